#pragma once

#include "mesh/levels/stencils.hpp"
#include "multigrid/block_matrix.hpp"
#include "physics/equations.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

/// What a step in pseudo-time does at each node by itself. Calls work on one thread's range.
template <class Equations, class Real>
class PseudoTime {
 public:
  static constexpr int size = Equations::size;

  /// An implicit step's Courant number counts along a node's longest edge. The sweeps solve across thin cells, and a
  /// step that suited their thickness would leave them far behind their neighbours.
  PseudoTime(const Equations& equations, const mg::Grid& grid) : equations_(equations), sections_(longest_edges(grid)) {
    for (Index i = 0; i < grid.nodes(); ++i) sections_[i] = 3 * grid.volumes[i] / sections_[i];
  }

  /// See mg::Operator.
  [[gnu::flatten]] double advance(Range range, const double* from, const double* change, double scale,
                                  double* to) const {
    const Equations equations = equations_;
    Real greatest = 0.0;
    for_each_pack<Real>(range, [&](const LaneNodes<Real>& nodes) {
      const auto advanced =
          equations.advanced(gather<Real, size>(from, nodes), Real(scale) * gather<Real, size>(change, nodes));
      scatter<size>(advanced.state, nodes, to);
      greatest = max(greatest, advanced.change);
    });
    return largest_lane(greatest);
  }

  /// See mg::Operator.
  [[gnu::flatten]] void precondition(Range range, const double* z, double* r) const {
    if (!is_preconditioned()) return;
    for_each_pack<Real>(range, [&](const LaneNodes<Real>& nodes) {
      scatter<size>(waves_at(z, nodes).preconditioned(gather<Real, size>(r, nodes)), nodes, r);
    });
  }

  /// Adds V / dt to the diagonal blocks.
  [[gnu::flatten]] void add_inertia(Range range, const double* z, double cfl, mg::BlockMatrix& matrix) const {
    using Speeds = typename Equations::template Waves<Real>::Speeds;
    const auto any_direction = Vec<Real, Equations::dim>::of([](int d) { return Real(d == 0 ? 1.0 : 0.0); });
    for_each_pack<Real>(range, [&](const LaneNodes<Real>& nodes) {
      const auto waves = waves_at(z, nodes);
      const Real rate = (1 / cfl) * waves.scale() * gather<Real, 1>(sections_.data(), nodes)[0];
      const auto blocks = rounded_rows(waves.conserved_matrix(any_direction, Speeds::of([&](int) { return rate; })));
      for (int lane = 0; lane <= nodes.back() - nodes.front(); ++lane) {
        float* diagonal = matrix.block(nodes[lane]);
#pragma omp simd
        for (int k = 0; k < size * size; ++k) diagonal[k] += blocks[lane][k];
      }
    });
  }

 private:
  [[nodiscard]] bool is_preconditioned() const {
    if constexpr (Equations::is_gas) return equations_.gas.is_slow();
    return false;
  }
  [[nodiscard]] auto waves_at(const double* z, const LaneNodes<Real>& nodes) const {
    return equations_.waves(gather<Real, parameters<Equations>>(z, nodes));
  }

  const Equations& equations_;
  std::vector<double> sections_;  ///< each node's volume over a third of its longest edge
};

}  // namespace fluctus
