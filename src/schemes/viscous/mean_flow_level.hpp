#pragma once

#include "physics/navier_stokes/usual_layer.hpp"
#include "schemes/forces.hpp"
#include "schemes/viscous/stresses.hpp"
#include "schemes/viscous/viscous_level.hpp"

namespace fluctus {

/// The mean flow of one level: an inviscid discretisation with the stresses added, their forces and their fields.
template <int Dim>
class MeanFlowLevel final : public Discretisation {
 public:
  /// `tilde` is the turbulence model's unknown, which the caller keeps current; null for laminar flow.
  MeanFlowLevel(const LevelPlan& plan, MakeDiscretisation make_inviscid, const double* tilde)
      : state_(plan),
        stresses_(state_),
        distances_(plan.domain.wall_distances),
        turns_(plan.domain.turns),
        tilde_(tilde),
        inviscid_(make_inviscid({plan.setting, plan.recipe, plan.domain, plan.level, plan.communicator, &stresses_})) {
    for (const SurfaceShare& share : plan.domain.surface) {
      if (plan.level == 0 && state_.problem.is_no_slip(share.boundary) &&
          state_.problem.boundaries[share.boundary].counts_in_forces)
        walls_.push_back(share);
    }
    std::ranges::stable_sort(walls_, {}, &SurfaceShare::node);
  }

  [[nodiscard]] const ViscousState<Dim>& state() const { return state_; }

  [[nodiscard]] int width() const override { return Dim + 2; }
  void residual(const double* u, double* r) override {
    state_.set_values(u, tilde_);
    state_.set_gradients();
    inviscid_->residual(u, r);
  }
  void convection(const double* u, double* r) override { inviscid_->convection(u, r); }
  void radii(const double* u, double* radii) override {
    state_.set_values(u, tilde_);
    inviscid_->radii(u, radii);
  }
  void precondition(double* r) override { inviscid_->precondition(r); }
  void jacobian(const double* u, double cfl, mg::BlockMatrix& matrix) override {
    state_.set_values(u, tilde_);
    inviscid_->jacobian(u, cfl, matrix);
  }
  [[nodiscard]] double change_scale(int unknown) const override { return inviscid_->change_scale(unknown); }
  [[nodiscard]] double residual_scale(int unknown) const override { return inviscid_->residual_scale(unknown); }
  double advance(const double* from, const double* change, double scale, double* to) override {
    return inviscid_->advance(from, change, scale, to);
  }
  [[nodiscard]] double drift() const override { return inviscid_->drift(); }
  [[nodiscard]] std::span<std::byte> spare_memory() override { return inviscid_->spare_memory(); }
  [[nodiscard]] double stiffness() const override { return inviscid_->stiffness(); }

  void refresh() override {
    state_.refresh();
    inviscid_->refresh();
  }
  void set_uniform(double* u) const override { inviscid_->set_uniform(u); }
  void set_initial(double* u) const override { inviscid_->set_initial(u); }
  void set_frictionless(bool is_frictionless) override { stresses_.switch_off(is_frictionless && !state_.is_finest); }
  void add_boundary_layers(double* u) const override {
    const UsualLayer layer(state_.problem);
    for (std::size_t i = 0; i < static_cast<std::size_t>(state_.grid.owned()); ++i) {
      double* gas = u + i * (Dim + 2);
      const double share = layer.speed_share(distances_[i]);
      double kinetic = 0;
      for (int d = 1; d <= Dim; ++d) kinetic += 0.5 * square(gas[d]) / (1 + gas[0]);
      // The pressure stays, and so does the total enthalpy.
      const double gamma = state_.problem.flow.gamma;
      const double enthalpy = gamma * (gas[Dim + 1] - kinetic) + 1 / (gamma - 1);
      const double thinning = enthalpy / (enthalpy + (1 - share * share) * kinetic);
      gas[0] += (thinning - 1) * (1 + gas[0]);
      for (int d = 1; d <= Dim; ++d) gas[d] *= share * thinning;
      gas[Dim + 1] += (share * share * thinning - 1) * kinetic;
    }
  }
  [[nodiscard]] Index first_inadmissible(const double* u) const override { return inviscid_->first_inadmissible(u); }
  void from_fields(const double* fields, double* u) const override { inviscid_->from_fields(fields, u); }
  [[nodiscard]] std::int64_t supersonic_points() const override { return inviscid_->supersonic_points(); }
  [[nodiscard]] std::vector<double> outflows() const override { return inviscid_->outflows(); }

  [[nodiscard]] Forces forces() const override {
    ForceSum<> sum(state_.problem);
    stresses_.walls().for_each_load([&](Index node, const auto& load) { add_shear(node, load.shear, sum); });
    const Forces friction = sum.coefficients(Gas(state_.problem.flow, Dim));
    const Forces pressure = inviscid_->forces();
    return {pressure.cl + friction.cl, pressure.cd + friction.cd, pressure.cm + friction.cm};
  }

  [[nodiscard]] Sensors sensors() override { return inviscid_->sensors(); }
  void hold(Sensors* sensors) override { inviscid_->hold(sensors); }
  void project(double* change, std::size_t stride) const override { inviscid_->project(change, stride); }
  void pull_back_constraints(const double* u, const double* r, Shadows& shadows) override {
    inviscid_->pull_back_constraints(u, r, shadows);
  }
  void pull_back(const double* u, double* r, Pullback& back) override {
    state_.watch(back.shadows);
    inviscid_->pull_back(u, r, back);
    if (r != nullptr) stresses_.pull_back(r, back.shadows);
    const Gas gas(state_.problem.flow, Dim);
    back.shadows.pull_back_alone([&] {
      stresses_.walls().for_each_traced_load([&](Index node, const auto& load) {
        ForceSum<Traced> sum(state_.problem);
        add_shear(node, load.shear, sum);
        sum.seed(gas, back.weights);
      });
    });
    state_.pull_back(u, tilde_, r != nullptr, back.shadows);
  }

  /// Those after the distance are zero off the walls.
  [[nodiscard]] std::vector<std::string> field_names() const override {
    std::vector<std::string> names = inviscid_->field_names();
    names.insert(names.end(), {"temperature", "wall_distance", "y_plus", "heat_flux", "cf_x", "cf_y"});
    if (Dim == 3) names.emplace_back("cf_z");
    return names;
  }
  [[nodiscard]] std::vector<double> uniform_fields() const override {
    std::vector<double> fields = inviscid_->uniform_fields();
    fields.push_back(1);
    fields.resize(field_names().size());
    return fields;
  }
  void to_fields(const double* u, double* fields) const override {
    const std::size_t first = inviscid_->field_names().size();
    const std::size_t count = field_names().size();
    inviscid_->to_fields(u, fields);
    for (std::size_t i = state_.grid.owned(); i-- > 0;) {
      double* own = fields + i * count;
      std::copy_backward(fields + i * first, fields + (i + 1) * first, own + first);
      std::fill(own + first, own + count, 0);
      own[first] = state_.problem.flow.gamma * own[Dim + 1] / own[0];
      own[first + 1] = distances_[i];
    }
    const double dynamic_pressure = Gas(state_.problem.flow, Dim).dynamic_pressure();
    stresses_.walls().for_each_load([&](Index node, const auto& load) {
      double* own = fields + node * count + first;
      own[2] = y_plus(node);
      own[3] = load.heat;
      for (int d = 0; d < Dim; ++d) own[4 + d] = load.shear[d] / dynamic_pressure;
    });
  }

 private:
  using State = ViscousState<Dim>;

  template <class Number>
  void add_shear(Index node, const Triple<Number>& shear, ForceSum<Number>& sum) const {
    auto share = std::ranges::lower_bound(walls_, node, {}, &SurfaceShare::node);
    for (; share != walls_.end() && share->node == node; ++share) {
      Triple<Number> turned = shear;
      for (int d = 0; share->turn >= 0 && d < 3; ++d)
        turned[d] = dot(constant<Number>(turns_[share->turn].rows[d]), shear);
      sum.add(*share, 0.0, turned);
    }
  }

  /// Of the nearest neighbour that is off the wall, by the shear between the two.
  [[nodiscard]] double y_plus(Index node) const {
    Index above = node;
    for (const mg::Neighbour& next : state_.neighbours[node]) {
      if (distances_[next.node] > 0 && (above == node || distances_[next.node] < distances_[above])) above = next.node;
    }
    const double* wall = state_.at(node);
    return std::sqrt(distances_[above] * norm(state_.velocity(above)) * wall[State::density] / wall[State::laminar]);
  }

  State state_;
  Stresses<Dim> stresses_;
  const std::vector<double>& distances_;
  const std::vector<Motion>& turns_;
  const double* tilde_;
  std::unique_ptr<Discretisation> inviscid_;
  std::vector<SurfaceShare> walls_;  ///< the no-slip ones whose forces count, by node
};

}  // namespace fluctus
