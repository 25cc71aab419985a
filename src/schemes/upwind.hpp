#pragma once

#include "multigrid/block_matrix.hpp"
#include "physics/equations.hpp"
#include "schemes/diffusion.hpp"
#include "schemes/slopes.hpp"
#include "schemes/slow_floors.hpp"

namespace fluctus {

/// The first-order scheme on the edges of any level, and the Jacobian that preconditions every scheme.
/// Each end of an edge receives half the flux difference, so a uniform flow has no residual even in round-off.
template <class Equations, class Real>
class Upwind {
 public:
  static constexpr int size = Equations::size;
  using State = Vec<Real, size>;

  /// Unless it `keeps_geometry`, each loop measures the edges again, which saves memory.
  Upwind(const Equations& equations, const mg::Grid& grid, bool is_viscous, bool is_finest, bool keeps_geometry)
      : equations_(equations),
        grid_(grid),
        ranges_(grid.ranges),
        slow_floors_(is_viscous ? std::make_shared<Surroundings>(grid) : nullptr, is_viscous,
                     is_finest ? fine_floors : coarse_floors),
        largest_faces_(grid.nodes()),
        edges_(ranges_.size()),
        batches_(ranges_.size()) {
    for (const mg::Edge& edge : grid.edges) {
      for (const Index node : {edge.a, edge.b})
        largest_faces_[node] = std::max(largest_faces_[node], dot(edge.normal, edge.normal));
    }
    for (double& face : largest_faces_) face = std::sqrt(face);
    for_each_part(ranges_.size(), [&](int part) {
      edges_[part] = mg::edges_touching(grid, ranges_[part]);
      if (!keeps_geometry) return;
      std::size_t count = 0;
      for (const Range& run : edges_[part]) count += run.end - run.begin;
      batches_[part].resize((count + lanes<Real> - 1) / lanes<Real>);
      Place next;
      for (EdgeBatch& batch : batches_[part]) measure(part, next, batch);
    });
    if (keeps_geometry) largest_faces_ = std::vector<double>();
  }

  /// Without diffusion, this is the central scheme.
  template <bool Diffusive>
  [[gnu::flatten]] void add_residual(int part, const double* z, Diffusion diffusion, double* r) const {
    [[maybe_unused]] auto floors = slow_floors_.begin(part);
    for_each_edge_batch(part, [&](const EdgeBatch& batch) {
      const auto& n = batch.geometry.normal;
      const Ends ends(batch, z);
      const auto waves = equations_.waves(ends.mean());
      const Real half_area = 0.5 * n.length;
      const State central = half_area * (waves.flux(ends.b, n.unit) - waves.flux(ends.a, n.unit));
      State diffusive = State::zero();
      if constexpr (Diffusive) {
        const Real jump = square(relative_jump(ends));
        const Real share = diffusion.share + (1 - diffusion.share) * jump / (jump + square(jump_level));
        const auto speeds = (share * half_area) * diffusion_speeds(waves, ends, n.unit, diffusion, floors,
                                                                   diffusion.sideways * batch.geometry.stretching, 0.0);
        diffusive = waves.to_conserved(multiplier(waves, n.unit, speeds) *
                                       waves.from_parameter(unknowns_of<Equations>(ends.b - ends.a)));
      }
      batch.add(0, central - diffusive, ranges_[part], r);
      batch.add(1, central + diffusive, ranges_[part], r);
    });
  }

  [[gnu::flatten]] void add_radii(int part, const double* z, double* radii) const {
    for_each_edge_batch(
        part, [&](const EdgeBatch& batch) { add_radius(batch, equations_.waves(Ends(batch, z).mean()), part, radii); });
  }

  /// Sets the off-diagonal blocks and adds to the diagonal ones. The ends of an edge receive A^- du and A^+ du, and A
  /// is taken as constant: that keeps the diagonal dominant at strong shocks, which the exact derivative does not.
  /// `roughness` may be null.
  [[gnu::flatten]] void add_jacobian(int part, const double* z, Diffusion diffusion, const double* roughness,
                                     mg::BlockMatrix& matrix) const {
    const Range range = ranges_[part];
    auto floors = slow_floors_.begin(part);
    for_each_edge_batch(part, [&](const EdgeBatch& batch) {
      const auto& n = batch.geometry.normal;
      const Ends ends(batch, z);
      const auto waves = equations_.waves(ends.mean());
      Real extra = diffusion.sideways * batch.geometry.stretching + diffusion.folds * batch.geometry.folding;
      const Real rough = roughness != nullptr ? mean_roughness<Real>(roughness, batch.nodes) : Real(0.0);
      const Real shock = diffusion.at_shock * shock_sensor(rough, shock_level);
      extra += shock_floor * shock;
      const Real strong = strong_shock_floor * shock_sensor(rough, strong_shock_level);
      const auto damping =
          (1.0 + shock) * diffusion_speeds(waves, ends, n.unit, diffusion, floors, extra + strong, strong);
#pragma GCC unroll 1
      for (int end = 0; end < 2; ++end) {
        const auto speeds = (0.5 * n.length) * (Real(end == 0 ? 1.0 : -1.0) * waves.speeds(n.unit) - damping);
        const auto blocks = rounded_rows(waves.conserved_matrix(n.unit, speeds));
        for (int lane = 0; lane < batch.count; ++lane) {
          if (!range.holds(batch.nodes[end][lane])) continue;
          float* __restrict diagonal = matrix.block(batch.nodes[end][lane]);
#pragma omp simd
          for (int k = 0; k < size * size; ++k) diagonal[k] -= blocks[lane][k];
          matrix.set_coupling<size>(
              matrix.block_of_edge(batch.geometry.edges[lane], end, batch.nodes[end][lane], batch.nodes[1 - end][lane]),
              blocks[lane]);
        }
      }
    });
  }

 private:
  /// At this relative jump in pressure, half of the diffusion that smooth flow is spared comes back. More overshoots.
  static constexpr double jump_level = 0.2;
  /// What a shock adds to the Jacobian's floor, to match the residual's. More slows the shock's movement.
  static constexpr double shock_floor = 0.3;
  /// Times the square of the relative jump, what is added to any floor. More is safer at bow shocks, and slower.
  static constexpr double jump_floor = 2;
  /// Keeps the time step finite where a wave stands still.
  static constexpr double radius_floor = 0.2;
  /// The finest level has them in its Jacobian alone. Less is unstable, and more slows the boundary layer's response.
  static constexpr FloorFade fine_floors{.from_aspect_ratio = 3, .least = 1e-4};
  static constexpr FloorFade coarse_floors{.from_aspect_ratio = 60, .least = 1e-4};

  struct Geometry {
    Normal<Real, Equations::dim> normal;
    Real stretching;  ///< by how much the largest face at either end exceeds this one, relative to it
    Real folding;     ///< by how much the area of its pieces exceeds its own, relative to it
    LaneNodes<Real> edges;
  };

  using EdgeBatch = Batch<Real, 2, Geometry>;

  /// Of an edge among a thread's.
  struct Place {
    std::size_t run = 0;
    Index within = 0;
  };

  [[gnu::noinline, gnu::flatten]] void measure(int part, Place& next, EdgeBatch& batch) const {
    const std::vector<Range>& runs = edges_[part];
    Geometry& geometry = batch.geometry;
    for (batch.count = 0; batch.count < lanes<Real> && next.run < runs.size(); ++batch.count) {
      geometry.edges[batch.count] = runs[next.run].begin + next.within++;
      if (runs[next.run].begin + next.within == runs[next.run].end) next = {next.run + 1, 0};
    }
    batch.is_inner = batch.count == lanes<Real>;
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      geometry.edges[lane] = geometry.edges[std::min(lane, batch.count - 1)];
      const mg::Edge& edge = grid_.edges[geometry.edges[lane]];
      batch.nodes[0][lane] = edge.a;
      batch.nodes[1][lane] = edge.b;
      batch.is_inner = batch.is_inner && ranges_[part].holds(edge.a) && ranges_[part].holds(edge.b);
    }
    constexpr int stride = sizeof(mg::Edge) / sizeof(double);
    const auto face = gather<Real, 4, stride>(grid_.edges[0].normal.data(), geometry.edges);
    geometry.normal = Normal<Real, Equations::dim>::along(face.template slice<0, Equations::dim>());
    const Real& area = face[3];
    geometry.folding = max(area / (geometry.normal.length + 1e-6 * area) - 1.0, Real(0.0));
    const Real largest = min(gather<Real, 1>(largest_faces_.data(), batch.nodes[0])[0],
                             gather<Real, 1>(largest_faces_.data(), batch.nodes[1])[0]);
    geometry.stretching = max(largest / geometry.normal.length - 1.5, Real(0.0));
  }

  template <class Body>
  void for_each_edge_batch(int part, const Body& body) const {
    const std::vector<EdgeBatch>& kept = batches_[part];
    EdgeBatch measured{};
    Place next;
    for (std::size_t k = 0; kept.empty() ? next.run < edges_[part].size() : k < kept.size(); ++k) {
      if (kept.empty()) measure(part, next, measured);
      body(kept.empty() ? measured : kept[k]);
    }
  }

  struct Ends {
    Parameter<Equations, Real> a;
    Parameter<Equations, Real> b;

    Ends(const EdgeBatch& batch, const double* z)
        : a(gather<Real, parameters<Equations>>(z, batch.nodes[0])),
          b(gather<Real, parameters<Equations>>(z, batch.nodes[1])) {}

    [[nodiscard]] Parameter<Equations, Real> mean() const { return Real(0.5) * (a + b); }
  };

  [[nodiscard]] Real relative_jump(const Ends& ends) const {
    const Real a = equations_.indicator(ends.a);
    const Real b = equations_.indicator(ends.b);
    return (b - a) / (b + a);
  }

  /// A strong jump raises the floor, since Roe's diffusion alone neither keeps pressure positive nor bow shocks smooth.
  template <class Waves, class Direction>
  [[nodiscard]] auto diffusion_speeds(const Waves& waves, const Ends& ends, const Direction& n, Diffusion diffusion,
                                      typename SlowFloors<Real>::Cursor& floors, const Real& extra,
                                      const Real& kept) const {
    using Speeds = typename Waves::Speeds;
    if (diffusion.scalar_share > 0) {
      const Real speed = diffusion.scalar_share * max(waves.radius(n), diffusion.floor * waves.scale());
      return Speeds::of([&](int) { return speed; });
    }
    Real floor = diffusion.floor + extra;
    if constexpr (Equations::is_gas) floor += jump_floor * square(relative_jump(ends));
    return floors.rounded(waves.speeds(n), floor * waves.scale(), kept * waves.scale());
  }

  template <class Waves>
  void add_radius(const EdgeBatch& batch, const Waves& waves, int part, double* radii) const {
    const auto& n = batch.geometry.normal;
    const Vec<Real, 1> half{0.5 * n.length * max(waves.radius(n.unit), radius_floor * waves.scale())};
    batch.add(0, half, ranges_[part], radii);
    batch.add(1, half, ranges_[part], radii);
  }

  const Equations& equations_;
  const mg::Grid& grid_;
  const std::vector<Range>& ranges_;
  SlowFloors<Real> slow_floors_;
  std::vector<double> largest_faces_;
  std::vector<std::vector<Range>> edges_;  ///< that touch each thread's range
  Batches<Real, 2, Geometry> batches_;
};

}  // namespace fluctus
