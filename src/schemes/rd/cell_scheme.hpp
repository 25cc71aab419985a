#pragma once

#include <optional>
#include <tuple>

#include "schemes/discretisation.hpp"
#include "schemes/rd/background.hpp"
#include "schemes/rd/cell.hpp"
#include "schemes/rd/wall_faces.hpp"

namespace fluctus {

/// The loop over cells of every type, and the background. `Distribution` is called as distribution(cell, roughness),
/// where roughness() gives the cell's, and returns the parts that the cell sends to its nodes.
template <class Equations, class Real, class Distribution>
class CellScheme final : public Scheme {
 public:
  CellScheme(const Equations& equations, const LevelPlan& plan, const Distribution& distribution,
             const BackgroundWeights& weights)
      : equations_(equations),
        ranges_(plan.grid().ranges),
        floor_(plan.recipe.floor),
        distribution_(distribution),
        walls_(equations, plan) {
    if (weights.smooth > 0 || weights.first_order > 0) background_.emplace(equations, plan.grid(), weights);
    for (const Block& block : plan.domain.cells) {
      std::apply([&](auto&... cells) { (cells.take(block, plan.grid()), ...); }, cells_);
    }
  }

  [[nodiscard]] const double* roughness() const override {
    return background_ ? background_->slopes.roughness() : nullptr;
  }
  void prepare(int part, const double* z) override {
    if (background_) background_->slopes.update(part, z);
  }
  bool take_sources(const double* sources) override {
    sources_ = sources;
    return true;
  }

  void add_residual(int part, const double* z, double* r) const override {
    std::apply([&](const auto&... cells) { (add_cells(cells, part, z, r), ...); }, cells_);
    walls_.add_residual(part, z, r);
    if (background_) background_->add_residual(part, z, r);
  }

 private:
  template <int M>
  struct Cells {
    using Geometry = CellGeometry<Real, Equations::dim, M>;
    Batches<Real, M, Geometry> batches;

    void take(const Block& block, const mg::Grid& grid) {
      const CellShape& shape = shape_of(block.type);
      if (shape.nodes != M) return;
      const auto nodes_of = [&](Index cell) { return &block.nodes[static_cast<std::size_t>(cell) * M]; };
      batches = make_batches<Real, M, Geometry>(
          grid.ranges, cell_count(block), nodes_of, [&](Geometry& geometry, int lane, Index cell) {
            geometry.set(lane, shape, points_of(shape, nodes_of(cell), grid.points));
          });
    }
  };

  template <int M>
  [[gnu::flatten, gnu::noinline]] void add_cells(const Cells<M>& cells, int part, const double* z, double* r) const {
    if (cells.batches.empty()) return;
    // Copies, since the compiler must assume that stores to r change the originals.
    const Equations equations = equations_;
    const Distribution distribution = distribution_;
    const double floor = floor_;
    const double* nodal_roughness = roughness();
    for (const auto& batch : cells.batches[part]) {
      std::array<Parameter<Equations, Real>, M> corners;
      for (int j = 0; j < M; ++j) corners[j] = gather<Real, parameters<Equations>>(z, batch.nodes[j]);
      Cell<Equations, Real, M> cell(equations, batch.geometry, corners, floor);
      if constexpr (WithSources<Equations>) cell.add_source(mean_over<Real, Equations::size>(sources_, batch.nodes));
      auto parts = distribution(cell, [&] { return mean_roughness<Real>(nodal_roughness, batch.nodes); });
      if constexpr (Viscous<Equations>) cell.centre_where_viscous(parts);
      for (int j = 0; j < M; ++j) batch.add(j, cell.waves.to_conserved(parts[j]), ranges_[part], r);
    }
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  double floor_;
  const double* sources_ = nullptr;
  Distribution distribution_;
  WallFaces<Equations, OneLane<Real>> walls_;
  std::optional<Background<Equations, Real>> background_;
  std::conditional_t<Equations::dim == 2, std::tuple<Cells<3>, Cells<4>>,
                     std::tuple<Cells<4>, Cells<5>, Cells<6>, Cells<8>>>
      cells_;
};

}  // namespace fluctus
