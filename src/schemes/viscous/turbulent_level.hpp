#pragma once

#include "schemes/viscous/mean_flow_level.hpp"
#include "schemes/viscous/turbulence.hpp"

namespace fluctus {

/// The mean flow with the turbulence model's unknown after it.
template <int Dim>
class TurbulentLevel final : public Discretisation {
 public:
  TurbulentLevel(const LevelPlan& plan, MakeDiscretisation make_inviscid)
      : grid_(plan.grid()),
        distances_(plan.domain.wall_distances),
        tilde_(grid_.nodes()),
        flow_u_(tilde_.size() * flow_width),
        flow_r_(flow_u_),
        flow_(plan, make_inviscid, tilde_.data()),
        changes_(grid_.ranges.size()) {
    if (plan.level == 0) model_.emplace(flow_.state(), distances_);
  }

  [[nodiscard]] int width() const override { return flow_width + 1; }
  [[nodiscard]] int loose_width() const override { return 1; }

  void residual(const double* u, double* r) override {
    take_state(u);
    flow_.residual(flow_u_.data(), flow_r_.data());
    give(flow_r_, r, [](std::size_t) { return 0; });
    if (model_) model_->residual(tilde_.data(), 1 / unit(), r + flow_width, stride);
  }
  void convection(const double* u, double* r) override {
    take_state(u);
    flow_.convection(flow_u_.data(), flow_r_.data());
    give(flow_r_, r, [](std::size_t) { return 0; });
  }
  void radii(const double* u, double* radii) override {
    take_state(u);
    flow_.radii(flow_u_.data(), radii);
  }
  void precondition(double* r) override {
    take(r, flow_r_);
    flow_.precondition(flow_r_.data());
    give(flow_r_, r, [r](std::size_t i) { return r[i * stride + flow_width]; });
  }

  void jacobian(const double* u, double cfl, mg::BlockMatrix& matrix) override {
    take_state(u);
    drift_ = 0;
    if (matrix.width() == flow_width) return flow_.jacobian(flow_u_.data(), cfl, matrix);
    join_jacobians(cfl, matrix);
  }
  void loose_jacobian(double cfl, mg::BlockMatrix& matrix) override {
    if (model_) model_->jacobian(tilde_.data(), cfl, matrix);
  }

  [[nodiscard]] double change_scale(int unknown) const override {
    return unknown < flow_width ? flow_.change_scale(unknown) : flow_.change_scale(1) / std::min(1.0, flow().mach);
  }
  [[nodiscard]] double residual_scale(int unknown) const override {
    return flow_.residual_scale(unknown < flow_width ? unknown : 0);
  }
  [[nodiscard]] double drift() const override { return std::max(flow_.drift(), drift_weight * drift_); }
  [[nodiscard]] std::span<std::byte> spare_memory() override { return flow_.spare_memory(); }
  [[nodiscard]] double stiffness() const override { return flow_.stiffness(); }

  double advance(const double* from, const double* change, double scale, double* to) override {
    take(from, flow_u_);
    take(change, flow_r_);
    const double greatest = flow_.advance(flow_u_.data(), flow_r_.data(), scale, flow_u_.data());
    const double laminar = flow_.state().transport.free_stream / unit();
    std::ranges::fill(changes_, 0);
    for_each_part(changes_.size(), [&](int part) {
      double largest = 0;
      for (Index i = grid_.ranges[part].begin; i < grid_.ranges[part].end; ++i) {
        const std::size_t k = i * stride + flow_width;
        const double room = std::abs(from[k]) + laminar;
        const double step = model_ ? clamp(scale * change[k], -greatest_loss * room, greatest_gain * room) : 0;
        largest = std::max(largest, std::abs(step) / (room + 10 * laminar));
        to[k] = model_ && model_->is_on_wall(i) ? 0 : from[k] + step;
        std::copy_n(&flow_u_[static_cast<std::size_t>(i) * flow_width], flow_width, to + i * stride);
      }
      changes_[part] = largest;
    });
    drift_ += std::ranges::max(changes_);
    return greatest;
  }

  void refresh() override { flow_.refresh(); }
  void set_uniform(double* u) const override {
    flow_.set_uniform(flow_u_.data());
    give(flow_u_, u, [&](std::size_t i) {
      return distances_[i] > 0 ? sa::free_stream_ratio * flow_.state().transport.free_stream / unit() : 0;
    });
  }
  void set_initial(double* u) const override {
    flow_.set_initial(flow_u_.data());
    give(flow_u_, u, [&](std::size_t i) { return first_guess(i); });
  }
  void set_frictionless(bool is_frictionless) override { flow_.set_frictionless(is_frictionless); }
  void add_boundary_layers(double* u) const override {
    take(u, flow_u_);
    flow_.add_boundary_layers(flow_u_.data());
    give(flow_u_, u, [&](std::size_t i) { return first_guess(i); });
  }
  void from_fields(const double* fields, double* u) const override {
    take(fields, flow_r_);
    flow_.from_fields(flow_r_.data(), flow_u_.data());
    give(flow_u_, u, [&](std::size_t i) {
      const double given = fields[i * stride + flow_width] * flow_.state().transport.free_stream / unit();
      return std::isnan(given) || distances_[i] == 0 ? first_guess(i) : given;
    });
  }
  [[nodiscard]] Index first_inadmissible(const double* u) const override {
    for (Index i = 0; i < grid_.owned(); ++i) {
      if (!std::isfinite(u[i * stride + flow_width])) return i;
    }
    take(u, flow_u_);
    return flow_.first_inadmissible(flow_u_.data());
  }

  [[nodiscard]] std::vector<std::string> field_names() const override {
    std::vector<std::string> names = flow_.field_names();
    names.insert(names.begin() + flow_width, {"nu_tilde", "eddy_viscosity"});
    return names;
  }
  [[nodiscard]] std::vector<double> uniform_fields() const override {
    std::vector<double> fields = flow_.uniform_fields();
    fields.insert(fields.begin() + flow_width,
                  {sa::free_stream_ratio, sa::free_stream_ratio * sa::fv1(sa::free_stream_ratio)});
    return fields;
  }
  void to_fields(const double* u, double* fields) const override {
    const std::size_t count = flow_.field_names().size();
    const double laminar = flow_.state().transport.free_stream;
    take(u, flow_u_);
    flow_.to_fields(flow_u_.data(), fields);
    for (std::size_t i = grid_.owned(); i-- > 0;) {
      const double* from = fields + i * count;
      double* to = fields + i * (count + 2);
      std::copy_backward(from + flow_width, from + count, to + count + 2);
      std::copy_backward(from, from + flow_width, to + flow_width);
      to[flow_width] = u[i * stride + flow_width] * unit() / laminar;
      to[flow_width + 1] = flow_.state().at(static_cast<Index>(i))[ViscousState<Dim>::eddy] / laminar;
    }
  }

  [[nodiscard]] Forces forces() const override { return flow_.forces(); }
  [[nodiscard]] std::int64_t supersonic_points() const override { return flow_.supersonic_points(); }
  [[nodiscard]] std::vector<double> outflows() const override { return flow_.outflows(); }

  [[nodiscard]] Sensors sensors() override { return flow_.sensors(); }
  void hold(Sensors* sensors) override { flow_.hold(sensors); }
  void project(double* change, std::size_t step) const override {
    flow_.project(change, step);
    for (const mg::Facet& facet : grid_.facets) {
      if (model_ && model_->is_on_wall(facet.node)) change[facet.node * step + flow_width] = 0;
    }
  }
  void pull_back(const double* u, double* r, Pullback& back) override {
    Shadows& shadows = back.shadows;
    flow_.state().watch(shadows);
    const double* by_flow = shadows.watch(flow_u_);
    const double* by_tilde = shadows.watch(tilde_);
    if (r != nullptr && model_) {
      take(&shadows[*r], shadows.watch(flow_r_));
      std::ranges::fill(flow_r_, 0);
      model_->pull_back(tilde_.data(), 1 / unit(), r + flow_width, stride, shadows);
    }
    flow_.pull_back(flow_u_.data(), r != nullptr ? flow_r_.data() : nullptr, back);
    double* by_state = &shadows[*u];
    for (std::size_t i = 0; i < tilde_.size(); ++i) {
      std::copy_n(by_flow + i * flow_width, flow_width, by_state + i * stride);
      by_state[i * stride + flow_width] = unit() * by_tilde[i];
    }
  }
  void pull_back_constraints(const double* u, const double* /*r*/, Shadows& shadows) override {
    take(&shadows[*u], shadows.watch(flow_u_));
    flow_.pull_back_constraints(flow_u_.data(), flow_r_.data(), shadows);
  }

 private:
  /// The last unknown is the model's over this share of the free stream's speed times the reference length, which is
  /// about its size in a wake.
  static constexpr double typical_eddy = 2e-3;
  /// In one step it may lose or gain these shares of itself and of the laminar viscosity.
  static constexpr double greatest_loss = 0.7;
  static constexpr double greatest_gain = 2;
  /// How soon its changes call for a new Jacobian, beside the mean flow's.
  static constexpr double drift_weight = 0.5;
  static constexpr int flow_width = Dim + 2;
  static constexpr std::size_t stride = flow_width + 1;

  [[nodiscard]] const Flow& flow() const { return flow_.state().problem.flow; }
  [[nodiscard]] double unit() const { return typical_eddy * flow().mach * flow_.state().problem.reference.length; }

  [[nodiscard]] double first_guess(std::size_t node) const {
    return UsualLayer(flow_.state().problem).eddy(distances_[node]) / unit();
  }

  /// Copies the mean flow's part of the owned nodes.
  void take(const double* whole, mg::Vector& part) const { take(whole, part.data()); }
  void take(const double* whole, double* part) const {
    for_each_range(grid_.ranges, [&](Range range) {
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i)
        std::copy_n(whole + i * stride, flow_width, &part[i * flow_width]);
    });
  }
  void take_state(const double* u) {
    for_each_part(grid_.ranges.size(), [&](int part) {
      const Range range = with_ghosts(grid_, part);
      const double scale = unit();
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
        std::copy_n(u + i * stride, flow_width, &flow_u_[i * flow_width]);
        tilde_[i] = scale * u[i * stride + flow_width];
      }
    });
  }
  template <class Last>
  void give(const mg::Vector& part, double* whole, const Last& last) const {
    for_each_range(grid_.ranges, [&](Range range) {
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
        whole[i * stride + flow_width] = last(i);
        std::copy_n(&part[i * flow_width], flow_width, whole + i * stride);
      }
    });
  }

  /// For Newton's preconditioners. A coarse level gets a diagonal that holds the model's unknown still.
  void join_jacobians(double cfl, mg::BlockMatrix& matrix) {
    constexpr float immovable = 1e20F;
    if (!parts_) parts_ = {mg::BlockMatrix(grid_, flow_width), mg::BlockMatrix(grid_, 1)};
    auto& [flow, model] = *parts_;
    flow_.jacobian(flow_u_.data(), cfl, flow);
    loose_jacobian(cfl, model);
    for_each_range(grid_.ranges, [&, &of_flow = flow, &of_model = model](Range range) {
      matrix.clear_rows(range);
      for (Index row = range.begin; row < range.end; ++row) {
        matrix.for_each_block(row, [&](Index number) {
          for (std::size_t c = 0; c < flow_width; ++c)
            std::copy_n(of_flow.block(number) + c * flow_width, flow_width, matrix.block(number) + c * stride);
          matrix.block(number)[stride * stride - 1] = model_ || number != row ? *of_model.block(number) : immovable;
        });
      }
    });
  }

  const mg::Grid& grid_;
  const std::vector<double>& distances_;  ///< of the finest level
  std::vector<double> tilde_;
  mutable mg::Vector flow_u_;
  mutable mg::Vector flow_r_;
  MeanFlowLevel<Dim> flow_;
  std::optional<TurbulenceEquation<Dim>> model_;  ///< on the finest level
  std::optional<std::pair<mg::BlockMatrix, mg::BlockMatrix>> parts_;
  std::vector<double> changes_;  ///< by thread
  double drift_ = 0;
};

}  // namespace fluctus
