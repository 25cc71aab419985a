#pragma once

#include <optional>
#include <tuple>

#include "base/numbers/subnormals.hpp"
#include "schemes/discretisation.hpp"
#include "schemes/narrowing.hpp"
#include "schemes/rd/background.hpp"
#include "schemes/rd/cell_jacobian.hpp"
#include "schemes/rd/cell_ring.hpp"
#include "schemes/rd/central_fluxes.hpp"
#include "schemes/rd/face_quadrature.hpp"
#include "schemes/rd/wall_faces.hpp"

namespace fluctus {

/// The loop over cells of every type, and the background. `Distribution` is called as distribution(cell, roughness),
/// where roughness() gives the cell's, and returns the parts that the cell sends to its nodes.
template <class Equations, class Real, class Distribution>
class CellScheme final : public Scheme {
 public:
  CellScheme(const Equations& equations, const LevelPlan& plan, const Distribution& distribution,
             BackgroundWeights weights)
      : equations_(equations),
        ranges_(plan.grid().ranges),
        floor_(plan.recipe.floor),
        jacobian_floor_(plan.domain.has_only_simplices ? plan.recipe.cell_jacobian_floor : 0),
        is_central_(plan.recipe.first_order == FirstOrder::lxf),
        distribution_(distribution) {
    if (plan.recipe.wall == WallFlux::reacting) walls_.emplace(equations, plan);
    const bool revolved = plan.setting.problem->flow.axisymmetric;
    weights.is_viscous = plan.setting.problem->flow.reynolds.has_value();
    if (plan.recipe.linearise && plan.domain.has_only_simplices && !revolved && !weights.is_viscous)
      quadrature_.emplace(equations, plan);
    if (weights.smooth > 0 || weights.first_order > 0) background_.emplace(equations, plan.domain, weights);
    std::shared_ptr<Centring> centring;
    if constexpr (Equations::is_gas) {
      if (weights.is_viscous && background_)
        central_.emplace(equations, plan.grid(), centring = std::make_shared<Centring>(plan));
    }
    if (is_traced<Real>) centring_ = centring;
    rounds_ = can_round && background_ && !quadrature_ && !revolved && !weights.is_viscous;
    for (const Block& block : plan.domain.cells) {
      std::apply([&](auto&... cells) { (cells.take(block, plan, centring), ...); }, cells_);
    }
  }

  [[nodiscard]] double* roughness() override { return background_ ? background_->slopes.roughness() : nullptr; }
  void prepare(int part, const double* z) override {
    if (background_) background_->slopes.update(part, z);
  }
  void watch(Shadows& shadows) const override {
    if (background_) background_->slopes.watch(shadows);
    if (centring_) centring_->watch(shadows);
  }
  void pull_back_metrics(Shadows& shadows) const override {
    if (centring_) centring_->pull_back(shadows);
  }

  bool take_sources(const double* sources) override {
    sources_ = sources;
    return true;
  }

  void add_residual(int part, const double* z, double* r) const override {
    std::apply([&](const auto&... cells) { (add_cells<Real>(cells, part, {z}, r), ...); }, cells_);
    if (walls_) walls_->add_residual(part, z, r);
    if (quadrature_) quadrature_->add_residual(part, z, r);
    if (background_) background_->template add_residual<Real>(part, {z}, r);
    if constexpr (Equations::is_gas) {
      if (central_) central_->add_residual(part, z, r);
    }
  }

  bool focus(const Focus* focus) override {
    std::apply([&](auto&... cells) { (cells.narrow(focus != nullptr ? focus->moved.data() : nullptr), ...); }, cells_);
    if (background_) background_->narrow(focus != nullptr ? focus->sloped.data() : nullptr);
    return true;
  }

  [[nodiscard]] std::span<std::byte> spare_memory() override {
    return background_ ? background_->slopes.memory() : std::span<std::byte>();
  }
  [[nodiscard]] float* rounded_parameters() override { return rounds_ ? background_->slopes.spare_floats() : nullptr; }
  void prepare_rounded(int part, const double* origin) override {
    if constexpr (can_round) {
      [[maybe_unused]] const FlushSubnormals flush;
      background_->slopes.template update<FloatPack>(part, rounded_source(origin));
    }
  }
  void set_rounded_residual(int part, const double* origin, const double* z, double* r) override {
    if constexpr (can_round) {
      [[maybe_unused]] const FlushSubnormals flush;
      const auto source = rounded_source(origin);
      const std::size_t begin = std::size_t{Equations::size} * ranges_[part].begin;
      const std::size_t end = std::size_t{Equations::size} * ranges_[part].end;
      float* sums = rounded_parameters() + background_->slopes.spare_length();
      std::fill(sums + begin, sums + end, 0.0F);
      std::apply([&](const auto&... cells) { (add_cells<FloatPack>(cells, part, source, sums), ...); }, cells_);
      background_->template add_residual<FloatPack>(part, source, sums);
      std::copy(sums + begin, sums + end, r + begin);
      if (walls_) walls_->add_residual(part, z, r);
    }
  }

  bool set_jacobian(int part, const double* z, mg::BlockMatrix& matrix) const override {
    if constexpr (Distribution::has_jacobian && !is_traced<Real>) {
      if (jacobian_floor_ == 0 || central_) return false;
      matrix.clear_rows(ranges_[part]);
      constexpr int m = Equations::dim + 1;
      for_each_batch<Real, m, Shape<Real, m>>(
          std::get<0>(cells_).batches[part], [&](const auto& batch, const auto& /*look_ahead*/) {
            std::array<Parameter<Equations, Real>, m> corners;
            for (int j = 0; j < m; ++j) corners[j] = gather<Real, parameters<Equations>>(z, batch.nodes[j]);
            const Cell<Equations, Real, m> cell(equations_, batch.geometry, corners, jacobian_floor_,
                                                quadrature_.has_value());
            add_cell_jacobian(cell, distribution_, is_central_, batch, ranges_[part], matrix);
          });
      return true;
    }
    return false;
  }

 private:
  static constexpr bool can_round =
      Equations::is_gas && std::is_same_v<Real, Pack> && Distribution::has_single_precision;

  template <class Number, int M>
  using Shape =
      StoredCell<Number, Equations::dim, M, Distribution::needs_size || Viscous<Equations> || WithSources<Equations>>;

  template <int M>
  struct Cells {
    using Geometry = Shape<Real, M>;
    CompactBatches<Real, M, Geometry> batches;
    Beside<Real, M, CellRing<Real, M>> rings;  ///< of the same cells, if the mesh is revolved
    Beside<Real, M, Real> weights;             ///< likewise, what the centring leaves of each
    Narrowing<Real, M, Geometry> narrowing;

    /// Data beside the batches would fall out of step, so with any it keeps all cells.
    void narrow(const std::uint8_t* flags) {
      if (!rings.begin(0) && !weights.begin(0)) narrowing.apply(flags, batches);
    }

    void take(const Block& block, const LevelPlan& plan, const std::shared_ptr<Centring>& centring) {
      using Number = OneLane<Real>;
      const CellShape& shape = shape_of(block.type);
      if (shape.nodes != M) return;
      const mg::Grid& grid = plan.grid();
      const Flow& flow = plan.setting.problem->flow;
      const auto cells = std::make_shared<std::vector<const Index*>>();
      for (std::size_t first = 0; first < block.nodes.size(); first += M) {
        if (!centring || centring->share_of(shape, points_of(shape, &block.nodes[first], grid.points)) < 1)
          cells->push_back(&block.nodes[first]);
      }
      const auto batch = [&]<class Item>(std::type_identity<Item>, const auto& describe) {
        using Lists =
            std::conditional_t<std::is_same_v<Item, Geometry>, CompactBatches<Real, M, Item>, Batches<Real, M, Item>>;
        return make_batches<Real, M, Item, Lists>(
            grid.ranges, count_of(*cells), [&](Index k) { return (*cells)[k]; },
            [&shape, &grid, cells, describe](Item& item, int lane, Index k) {
              describe(item, lane, points_of<Number>(shape, (*cells)[k], grid.points));
            });
      };
      batches = batch(std::type_identity<Geometry>(),
                      [&shape, &flow](Geometry& geometry, int lane, const CellVectors<Number>& points) {
                        geometry.set(lane, shape, points, flow.axisymmetric, flow.reynolds.has_value());
                      });
      if (centring)
        weights = decltype(weights)(batch(
            std::type_identity<Real>(), [&shape, centring](Real& weight, int lane, const CellVectors<Number>& points) {
              set_lane(weight, lane, 1.0 - centring->share_of(shape, points));
            }));
      if constexpr (Revolvable<Equations>) {
        if (!flow.axisymmetric) return;
        rings = decltype(rings)(
            batch(std::type_identity<CellRing<Real, M>>(),
                  [&shape, &flow](CellRing<Real, M>& ring, int lane, const CellVectors<Number>& points) {
                    ring.set(lane, shape, points, flow.reynolds.has_value());
                  }));
      }
    }
  };

  Parameters<Equations, FloatPack> rounded_source(const double* origin) {
    return {rounded_parameters(),
            Parameter<Equations, float>::of([&](int k) { return static_cast<float>(origin[k]); })};
  }

  template <class Number, int M>
  [[gnu::flatten, gnu::noinline]] void add_cells(const Cells<M>& cells, int part, const Parameters<Equations, Number> z,
                                                 Stored<Number>* r) const {
    if (cells.batches.empty()) return;
    // Copies, since the compiler must assume that stores to r change the originals.
    const Equations equations = equations_;
    const Distribution distribution = distribution_;
    const double floor = floor_;
    const bool linearise = quadrature_.has_value();
    const auto* nodal_roughness = background_ ? background_->slopes.template roughness<Number>() : nullptr;
    [[maybe_unused]] auto rings = cells.rings.begin(part);
    [[maybe_unused]] auto weights = cells.weights.begin(part);
    for_each_batch<Number, M, Shape<Number, M>>(cells.batches[part], [&](const auto& batch, const auto& look_ahead) {
      std::array<Parameter<Equations, Number>, M> corners;
      for (int j = 0; j < M; ++j) {
        corners[j] = z.at(batch.nodes[j]);
        look_ahead(j);
      }
      Cell<Equations, Number, M> cell(equations, batch.geometry, corners, floor, linearise, z);
      if constexpr (Revolvable<Equations> && !is_single<Number>) {
        if (rings) [[unlikely]]
          rings.next().add_to(cell);
      }
      if constexpr (WithSources<Equations>) cell.add_source(mean_over<Number, Equations::size>(sources_, batch.nodes));
      auto parts = distribution(cell, [&] { return mean_roughness<Number>(nodal_roughness, batch.nodes); });
      if constexpr (Viscous<Equations>) cell.centre_where_viscous(parts);
      if constexpr (!is_single<Number>) {
        if (weights) [[unlikely]] {
          const Real weight = weights.next();
          for (auto& share : parts) share = weight * share;
        }
      }
      for (int j = 0; j < M; ++j) {
        look_ahead(M + j);
        batch.add(j, cell.waves.to_conserved(parts[j]), ranges_[part], r);
      }
    });
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  double floor_;
  double jacobian_floor_;
  bool is_central_;
  bool rounds_ = false;
  const double* sources_ = nullptr;
  Distribution distribution_;
  std::optional<WallFaces<Equations, OneLane<Real>>> walls_;
  std::optional<FaceQuadrature<Equations, OneLane<Real>>> quadrature_;  ///< if the cells are linearised
  std::optional<Background<Equations, Real>> background_;
  std::optional<CentralFluxes<Equations, Real>> central_;
  std::shared_ptr<Centring> centring_;  ///< for traced numbers
  std::conditional_t<Equations::dim == 2, std::tuple<Cells<3>, Cells<4>>,
                     std::tuple<Cells<4>, Cells<5>, Cells<6>, Cells<8>>>
      cells_;
};

}  // namespace fluctus
