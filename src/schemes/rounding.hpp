#pragma once

#include "schemes/batches.hpp"

namespace fluctus {

/// Readies the state of a gas for a residual in single precision; see mg::ResidualEstimate.
template <class Equations, class Real>
class Rounding {
 public:
  static constexpr int size = Equations::size;

  Rounding(const Equations& equations, const mg::Grid& grid) : equations_(equations), grid_(grid) {
    // The cubes of the faces' areas must lie well within the range of floats.
    fits_ = std::ranges::all_of(grid.edges, [](const mg::Edge& edge) { return edge.area > 1e-11 && edge.area < 1e11; });
  }

  /// See mg::Operator::rounding_step.
  [[gnu::flatten]] double step(const double* z) const {
    if constexpr (Equations::is_gas) {
      if (!fits_) return 0;
      double thinnest = 1;  // the least density or pressure, over the free stream's
#pragma omp parallel for reduction(min : thinnest) num_threads(grid_.ranges.size()) if (grid_.ranges.size() > 1)
      for (Index i = 0; i < grid_.owned(); ++i) {
        const auto own = gather<double, size>(z, {i});
        thinnest = min(min(square(1 + own[0]), equations_.gas.gamma * equations_.indicator(own)), thinnest);
      }
      if (thinnest > near_vacuum) return min(usual_step, 0.02 * thinnest);
    }
    return 0;
  }

  struct Stretched {
    const double* from;
    const double* u;
    double stretch;
  };

  [[gnu::flatten]] void set_parameters(Range range, Stretched state, const Vec<double, size> origin, double* z,
                                       float* rounded) const {
    const Equations equations = equations_;
    for_each_pack<Real>(range, [&](const LaneNodes<Real>& nodes) {
      const auto from = gather<Real, size>(state.from, nodes);
      const auto parameter =
          equations.parameter(from + Real(state.stretch) * (gather<Real, size>(state.u, nodes) - from));
      scatter<size>(parameter, nodes, z);
      const auto rows = rounded_rows(Vec<Real, size>::of([&](int k) { return parameter[k] - origin[k]; }));
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes<Real>; ++lane)
        std::memcpy(rounded + static_cast<std::size_t>(nodes[lane]) * size, rows[lane].data(), sizeof rows[lane]);
    });
  }

 private:
  /// More feels the bends of the shock sensor, and less the round-off.
  static constexpr double usual_step = 2e-3;
  static constexpr double near_vacuum = 0.03;

  const Equations& equations_;
  const mg::Grid& grid_;
  bool fits_;
};

}  // namespace fluctus
