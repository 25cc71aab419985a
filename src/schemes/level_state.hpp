#pragma once

#include "schemes/boundary_terms.hpp"
#include "schemes/forces.hpp"

namespace fluctus {

/// The part of a discretisation that sets a level's state and reads results off it.
template <class Equations>
class LevelState : public Discretisation {
 public:
  static constexpr int size = Equations::size;

  explicit LevelState(const LevelPlan& plan)
      : setting_(plan.setting),
        grid_(plan.grid()),
        equations_(setting_),
        boundaries_(equations_, plan),
        z_(static_cast<std::size_t>(grid_.nodes()) * parameters<Equations>) {
    if (plan.level == 0) {
      std::ranges::copy_if(plan.domain.surface, std::back_inserter(walls_), [&](const SurfaceShare& share) {
        const BoundaryCondition& condition = setting_.problem->boundaries[share.boundary];
        return condition.type == BoundaryType::wall && condition.counts_in_forces;
      });
    }
    if constexpr (Equations::coefficients > 0) {
      for (Index i = 0; i < grid_.nodes(); ++i)
        scatter<parameters<Equations>>(equations_.coefficients_at(grid_.points[i]), {i}, z_.data() + size);
    }
  }

  [[nodiscard]] int width() const final { return size; }
  [[nodiscard]] double change_scale(int unknown) const final { return equations_.change_scales()[unknown]; }
  [[nodiscard]] double residual_scale(int unknown) const final { return equations_.residual_scales()[unknown]; }

  void refresh() final {
    equations_ = Equations(setting_);
    boundaries_.refresh();
  }

  void set_uniform(double* u) const final {
    if (!setting_.problem->flow.reynolds) return set_state(u, [&](Index) { return equations_.uniform_state(); });
    // Walls that held the gas at rest would leave it almost no mass residual to refer to.
    for (Index i = 0; i < grid_.owned(); ++i) scatter<size>(equations_.uniform_state(), {i}, u);
  }
  void set_initial(double* u) const final {
    set_state(u, [&](Index i) { return equations_.state_at(setting_.problem->initial, grid_.points[i]); });
  }
  void from_fields(const double* fields, double* u) const final {
    set_state(u, [&](Index i) { return equations_.from_fields(gather<double, size>(fields, {i})); });
  }

  [[nodiscard]] Index first_inadmissible(const double* u) const final {
    for (Index i = 0; i < grid_.owned(); ++i) {
      if (!equations_.is_admissible(gather<double, size>(u, {i}))) return i;
    }
    return -1;
  }

  [[nodiscard]] std::vector<std::string> field_names() const final { return Equations::field_names(); }
  [[nodiscard]] std::vector<double> uniform_fields() const final {
    std::vector<double> fields(field_names().size());
    equations_.to_fields(equations_.uniform_state(), fields.data());
    return fields;
  }
  void to_fields(const double* u, double* fields) const final {
    const std::size_t count = field_names().size();
    for_each_range(grid_.ranges, [&](Range range) {
      for (Index i = range.begin; i < range.end; ++i)
        equations_.to_fields(gather<double, size>(u, {i}), fields + i * count);
    });
  }

  [[nodiscard]] Forces forces() const final {
    if constexpr (Equations::is_gas) {
      ForceSum<> sum(*setting_.problem);
      for (const SurfaceShare& share : walls_)
        sum.add(share, equations_.gas.overpressure(gather<double, size>(z_.data(), {share.node})));
      return sum.coefficients(equations_.gas);
    }
    return {};
  }

  [[nodiscard]] std::int64_t supersonic_points() const final {
    std::int64_t count = 0;
    if constexpr (Equations::is_gas) {
#pragma omp parallel for reduction(+ : count) num_threads(parts()) if (parts() > 1)
      for (Index i = 0; i < grid_.owned(); ++i)
        count += equations_.speed_excess(gather<double, size>(z_.data(), {i}), 1) > 0 ? 1 : 0;
    }
    return count;
  }

  [[nodiscard]] std::vector<double> outflows() const final {
    std::vector<double> flows(setting_.problem->boundaries.size());
    boundaries_.for_each_piece(z_.data(), [&](int boundary, const auto& normal, const auto& z, const auto& term) {
      flows[boundary] += normal.length * (equations_.waves(z).flux(z, normal.unit)[0] + term()[0]);
    });
    return flows;
  }

  void project(double* change, std::size_t stride) const final {
    for (int part = 0; part < parts(); ++part) boundaries_.project(part, change, stride);
  }

  void pull_back_constraints(const double* u, const double* r, Shadows& shadows) final {
    if constexpr (Equations::is_gas)
      shadows.pull_back([&](int part) { boundaries_.pull_back_constraints(part, u, r, shadows); });
  }

 protected:
  void pull_back_forces(const Pullback& back) const {
    back.shadows.pull_back_alone([&] {
      for (const SurfaceShare& share : walls_) {
        ForceSum<Traced> sum(*setting_.problem);
        sum.add(share, equations_.gas.overpressure(gather<Traced, size>(z_.data(), {share.node})));
        sum.seed(equations_.gas, back.weights, back.lift);
        tape::rewind();
      }
    });
  }

  [[nodiscard]] int parts() const { return count_of(grid_.ranges); }

  Setting setting_;
  const mg::Grid& grid_;
  Equations equations_;
  BoundaryTerms<Equations> boundaries_;
  mg::Vector z_;  ///< the parameter vectors of the last residual

 private:
  template <class StateOf>
  void set_state(double* u, const StateOf& state_of) const {
    for (Index i = 0; i < grid_.owned(); ++i) scatter<size>(state_of(i), {i}, u);
    for (int part = 0; part < parts(); ++part) boundaries_.constrain_state(part, u);
  }

  std::vector<SurfaceShare> walls_;  ///< those whose forces count; empty on a coarse level
};

}  // namespace fluctus
