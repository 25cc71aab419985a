#pragma once

#include "base/knob.hpp"
#include "multigrid/block_matrix.hpp"
#include "physics/equations.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

/// First-order diffusion 1/2 |A| du, with the eigenvalues rounded off below a share of the wave speed.
struct Diffusion {
  double floor;
  double scalar_share;  ///< if positive, every wave diffuses at this share of the spectral radius instead
};

/// The first-order scheme on the edges of any level, and the Jacobian that preconditions every scheme.
/// Each end of an edge receives half the flux difference, so a uniform flow has no residual even in round-off.
template <class Equations, class Real>
class Upwind {
 public:
  static constexpr int size = Equations::size;
  using State = Vec<Real, size>;

  Upwind(const Equations& equations, const mg::Grid& grid)
      : equations_(equations),
        ranges_(grid.ranges),
        batches_(make_batches<Real, 2, Geometry>(
            grid.ranges, count_of(grid.edges),
            [&](Index e) {
              return std::array{grid.edges[e].a, grid.edges[e].b};
            },
            [&](Geometry& geometry, int lane, Index e) {
              geometry.normal.set(lane, grid.edges[e].normal);
              geometry.edges[lane] = e;
            })) {}

  /// Without diffusion, this is the central scheme.
  template <bool Diffusive>
  [[gnu::flatten]] void add_residual(int part, const double* z, Diffusion diffusion, double* r) const {
    for (const auto& batch : batches_[part]) {
      const auto& n = batch.geometry.normal;
      const Ends ends(batch, z);
      const auto waves = equations_.waves(ends.mean());
      const Real half_area = 0.5 * n.length;
      const State central = half_area * (waves.flux(ends.b, n.unit) - waves.flux(ends.a, n.unit));
      State diffusive = State::zero();
      if constexpr (Diffusive) {
        const auto speeds = half_area * diffusion_speeds(waves, ends, n.unit, diffusion);
        diffusive = waves.to_conserved(waves.matrix(n.unit, speeds) *
                                       waves.from_parameter(unknowns_of<Equations>(ends.b - ends.a)));
      }
      batch.add(0, central - diffusive, ranges_[part], r);
      batch.add(1, central + diffusive, ranges_[part], r);
    }
  }

  [[gnu::flatten]] void add_radii(int part, const double* z, double* radii) const {
    for (const auto& batch : batches_[part]) add_radius(batch, equations_.waves(Ends(batch, z).mean()), part, radii);
  }

  /// Sets the off-diagonal blocks and adds to the diagonal ones. |A| is taken as constant.
  [[gnu::flatten]] void add_jacobian(int part, const double* z, Diffusion diffusion, mg::BlockMatrix& matrix,
                                     double* radii) const {
    for (const auto& batch : batches_[part]) {
      const auto& n = batch.geometry.normal;
      const Ends ends(batch, z);
      const auto waves = equations_.waves(ends.mean());
      const auto half_of = [&](const auto& about, const auto& speeds) {
        return rounded_rows(about.conserved_matrix(n.unit, (0.5 * n.length) * speeds));
      };
      const auto flux_jacobian = [&](const Parameter<Equations, Real>& end) {
        const auto about = equations_.waves(KNOB(frozen, 0) ? ends.mean() : ends.with_mean_coefficients(end));
        return half_of(about, about.speeds(n.unit));
      };
      const auto at_a = flux_jacobian(ends.a);
      const auto at_b = flux_jacobian(ends.b);
      const auto damping = half_of(waves, diffusion_speeds(waves, ends, n.unit, diffusion));
      add_radius(batch, waves, part, radii);
      for (int lane = 0; lane < batch.count; ++lane) {
        const auto& blocks = matrix.blocks_of_edge(batch.geometry.edges[lane]);
        const auto fill_row = [&](int end, float sign, const Block& own, const Block& other) {
          if (!ranges_[part].holds(batch.nodes[end][lane])) return;
          float* __restrict diagonal = matrix.block(batch.nodes[end][lane]);
          float* __restrict coupling = matrix.block(blocks[end]);
#pragma omp simd
          for (int k = 0; k < size * size; ++k) {
            diagonal[k] += damping[lane][k] - sign * own[k];
            coupling[k] = sign * other[k] - damping[lane][k];
          }
        };
        fill_row(0, 1, at_a[lane], at_b[lane]);
        fill_row(1, -1, at_b[lane], at_a[lane]);
      }
    }
  }

 private:
  using Block = std::array<float, static_cast<std::size_t>(size) * size>;

  struct Geometry {
    Normal<Real, Equations::dim> normal;
    LaneNodes<Real> edges;
  };

  struct Ends {
    Parameter<Equations, Real> a;
    Parameter<Equations, Real> b;

    Ends(const Batch<Real, 2, Geometry>& batch, const double* z)
        : a(gather<Real, parameters<Equations>>(z, batch.nodes[0])),
          b(gather<Real, parameters<Equations>>(z, batch.nodes[1])) {}

    [[nodiscard]] Parameter<Equations, Real> mean() const { return Real(0.5) * (a + b); }
    [[nodiscard]] Parameter<Equations, Real> with_mean_coefficients(const Parameter<Equations, Real>& end) const {
      return Parameter<Equations, Real>::of([&](int k) { return k < size ? end[k] : 0.5 * (a[k] + b[k]); });
    }
  };

  /// A strong jump raises the floor, since Roe's diffusion alone neither keeps pressure positive nor bow shocks smooth.
  template <class Waves, class Direction>
  [[nodiscard]] auto diffusion_speeds(const Waves& waves, const Ends& ends, const Direction& n,
                                      Diffusion diffusion) const {
    using Speeds = typename Waves::Speeds;
    if (diffusion.scalar_share > 0) {
      const Real speed = diffusion.scalar_share * max(waves.radius(n), diffusion.floor * waves.scale());
      return Speeds::of([&](int) { return speed; });
    }
    Real floor = diffusion.floor;
    if constexpr (Equations::is_gas) {
      const Real a = equations_.indicator(ends.a);
      const Real b = equations_.indicator(ends.b);
      floor += KNOB(jump, 2) * square((b - a) / (b + a));
    }
    return RoundedAbs(floor * waves.scale())(waves.speeds(n));
  }

  template <class Waves>
  void add_radius(const Batch<Real, 2, Geometry>& batch, const Waves& waves, int part, double* radii) const {
    const auto& n = batch.geometry.normal;
    const Vec<Real, 1> half{0.5 * n.length * max(waves.radius(n.unit), 0.2 * waves.scale())};
    batch.add(0, half, ranges_[part], radii);
    batch.add(1, half, ranges_[part], radii);
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  Batches<Real, 2, Geometry> batches_;
};

}  // namespace fluctus
