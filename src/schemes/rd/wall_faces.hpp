#pragma once

#include "mesh/levels/cell_metrics.hpp"
#include "schemes/batches.hpp"
#include "schemes/discretisation.hpp"

namespace fluctus {

/// Shares the flux that a wall face holds back evenly among its nodes. Each node's own flux through a face is of first
/// order on a curved wall, but their mean is of second, and that keeps a cell scheme's order.
template <class Equations, class Number>
class WallFaces {
 public:
  WallFaces(const Equations& equations, const LevelPlan& plan)
      : equations_(equations), ranges_(plan.grid().ranges), domain_(plan.domain), faces_(ranges_.size()) {
    for (int b = 0; Equations::is_gas && b < count_of(plan.domain.boundaries); ++b) {
      if (plan.setting.problem->boundaries[b].type != BoundaryType::wall) continue;
      for (const Face& face : plan.domain.boundaries[b].faces) add(face);
    }
  }

  void add_residual(int part, const double* z, double* r) const {
    if constexpr (Equations::is_gas) {
      for (const WallFace& wall : faces_[part]) {
        const Face& face = wall.face;
        const Normals normals = is_traced<Number> ? normals_of(face) : wall.normals;
        const int size = face.size();
        std::array<State, 4> fluxes;
        State sum = State::zero();
        for (int k = 0; k < size; ++k) {
          const State inside = gather<Number, Equations::size, parameters<Equations>>(z, {face.nodes[k]});
          fluxes[k] = equations_.carried_flux(inside, normals[k]);
          sum += fluxes[k];
        }
        for (int k = 0; k < size; ++k) {
          if (ranges_[part].holds(face.nodes[k])) scatter_add(fluxes[k] - Number(1.0 / size) * sum, {face.nodes[k]}, r);
        }
        end_item<Number>();
      }
    }
  }

 private:
  using State = Vec<Number, Equations::size>;
  using Normals = std::array<Vec<Number, Equations::dim>, 4>;  ///< each node's share
  struct WallFace {
    Face face;
    Normals normals;
  };

  [[nodiscard]] Normals normals_of(const Face& face) const {
    const auto shares = shares_of<Number>(face, domain_.levels[0].grid.points, domain_.revolved);
    Normals normals{};
    for (int k = 0; k < face.size(); ++k) set_lane(normals[k], 0, shares.basis[k]);
    return normals;
  }

  void add(const Face& face) {
    const WallFace wall{face, normals_of(face)};
    for (std::size_t part = 0; part < ranges_.size(); ++part) {
      const auto is_own = [&](Index node) { return ranges_[part].holds(node); };
      if (std::ranges::any_of(face.nodes, is_own)) faces_[part].push_back(wall);
    }
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  const Domain& domain_;
  std::vector<std::vector<WallFace>> faces_;  ///< by thread
};

}  // namespace fluctus
