#pragma once

#include "mesh/levels/cell_metrics.hpp"
#include "schemes/batches.hpp"
#include "schemes/discretisation.hpp"

namespace fluctus {

/// Linearised cells integrate the flux through a boundary face exactly, and the boundary terms node by node. This adds
/// the difference, so that nothing is lost there. At an inlet it would spoil data that jump.
template <class Equations, class Number>
class FaceQuadrature {
 public:
  FaceQuadrature(const Equations& equations, const LevelPlan& plan)
      : equations_(equations), ranges_(plan.grid().ranges), points_(plan.grid().points), faces_(ranges_.size()) {
    for (int b = 0; b < count_of(plan.domain.boundaries); ++b) {
      if (plan.setting.problem->boundaries[b].type == BoundaryType::inlet) continue;
      for (const Face& face : plan.domain.boundaries[b].faces) {
        const Side side{face, normal_of(face)};
        for (std::size_t part = 0; part < ranges_.size(); ++part) {
          if (std::ranges::any_of(face.nodes, [&](Index node) { return ranges_[part].holds(node); }))
            faces_[part].push_back(side);
        }
      }
    }
  }

  /// A quadratic's mean over a simplex of m nodes is its mean at them, less 2 / (m (m + 1)) times the sum of its second
  /// differences over the edges.
  void add_residual(int part, const double* z, double* r) const {
    constexpr int m = Equations::dim;
    using Z = Parameter<Equations, Number>;
    for (const Side& side : faces_[part]) {
      const auto normal = is_traced<Number> ? normal_of(side.face) : side.normal;
      auto excess = Vec<Number, Equations::size>::zero();
      for (int edge = 0; edge < m * (m - 1) / 2; ++edge) {
        const Z a = gather<Number, parameters<Equations>>(z, {side.face.nodes[edge]});
        const Z b = gather<Number, parameters<Equations>>(z, {side.face.nodes[(edge + 1) % m]});
        const Z middle = Number(0.5) * (a + b);
        const auto waves = equations_.waves(middle);
        const auto& n = normal.unit;
        excess += waves.flux(a, n) + waves.flux(b, n) - Number(2.0) * waves.flux(middle, n);
      }
      for (int k = 0; k < m; ++k) {
        if (ranges_[part].holds(side.face.nodes[k]))
          scatter_add((normal.length * (2.0 / (m * (m + 1)))) * excess, {side.face.nodes[k]}, r);
      }
      end_item<Number>();
    }
  }

 private:
  struct Side {
    Face face;
    Normal<Number, Equations::dim> normal;  ///< each node's share
  };

  [[nodiscard]] Normal<Number, Equations::dim> normal_of(const Face& face) const {
    Normal<Number, Equations::dim> normal{};
    normal.set(0, shares_of<Number>(face, points_).basis[0]);
    return normal;
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  const std::vector<Point>& points_;
  std::vector<std::vector<Side>> faces_;  ///< by thread
};

}  // namespace fluctus
