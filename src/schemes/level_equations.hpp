#pragma once

#include "physics/gas.hpp"
#include "schemes/boundary_terms.hpp"
#include "schemes/upwind.hpp"

namespace fluctus {

/// Puts a level's residual together: parameter vectors, then the interior scheme, then the boundaries.
template <class Equations, class Real>
class LevelEquations final : public Discretisation {
 public:
  static constexpr int size = Equations::size;
  using State = Vec<double, size>;

  explicit LevelEquations(const LevelPlan& plan)
      : setting_(plan.setting),
        grid_(plan.grid()),
        communicator_(plan.communicator),
        equations_(setting_),
        upwind_(equations_, grid_),
        boundaries_(equations_, plan),
        scheme_(plan.level == 0 ? make_scheme(plan) : nullptr),
        z_(static_cast<std::size_t>(grid_.nodes()) * parameters<Equations>),
        brakes_(grid_.owned()),
        drifts_(parts()) {
    follow(plan.recipe);
    if constexpr (Equations::coefficients > 0) {
      for (Index i = 0; i < grid_.nodes(); ++i) {
        scatter<parameters<Equations>>(equations_.coefficients_at(grid_.points[i]), {i}, z_.data() + size);
      }
    }
  }

  [[nodiscard]] int width() const override { return size; }
  [[nodiscard]] double stiffness() const override { return stiffness_; }

  [[nodiscard]] double drift() const override { return *std::max_element(drifts_.begin(), drifts_.end()); }

  void residual(const double* u, double* r) override {
    const bool own_scheme = scheme_ && !first_order_;
    set_parameters(u);
    if (scheme_) update_vortex();
    if (own_scheme && scheme_->roughness() != nullptr)
      for_each_part(parts(), [&](int part) { scheme_->prepare(part, z_.data()); });
    assemble(u, r, [&](int part) {
      if (own_scheme) {
        scheme_->add_residual(part, z_.data(), r);
      } else {
        upwind_.template add_residual<true>(part, z_.data(), diffusion_, r);
      }
    });
  }

  void convection(const double* u, double* r) override {
    set_parameters(u);
    assemble(u, r, [&](int part) { upwind_.template add_residual<false>(part, z_.data(), diffusion_, r); });
  }

  void radii(const double* u, double* radii) override {
    set_parameters(u);
    for_each_part(parts(), [&](int part) {
      clear(radii, part, 1);
      upwind_.add_radii(part, z_.data(), radii);
      boundaries_.add_radii(part, z_.data(), radii);
    });
  }

  void jacobian(const double* u, mg::BlockMatrix& matrix, double* radii) override {
    set_parameters(u);
    for_each_part(parts(), [&](int part) {
      clear(radii, part, 1);
      clear(matrix.block(0), part, size * size);
      upwind_.add_jacobian(part, z_.data(), jacobian_diffusion_,
                           scheme_ && !first_order_ ? scheme_->roughness() : nullptr, matrix, radii);
      boundaries_.add_radii(part, z_.data(), radii);
      apply_brakes(part, radii, matrix);
      boundaries_.add_jacobian(part, u, z_.data(), matrix);
    });
  }

  void advance(const double* from, const double* change, double scale, double* to) override {
    for_each_part(parts(), [&](int part) {
      drifts_[part] += advance_range(grid_.ranges[part], from, change, scale, to);
      boundaries_.constrain_state(part, to);
    });
  }

  void refresh(const Recipe& recipe) override {
    follow(recipe);
    if (scheme_) scheme_->refresh(recipe);
    equations_ = Equations(setting_);
    boundaries_.refresh();
  }
  void use_first_order(bool first_order) override { first_order_ = first_order; }

  void set_uniform(double* u) const override {
    set_state(u, [&](Index) { return equations_.uniform_state(); });
  }
  void set_initial(double* u) const override {
    set_state(u, [&](Index i) { return equations_.state_at(setting_.problem->initial, grid_.points[i]); });
  }
  void from_fields(const double* fields, double* u) const override {
    set_state(u, [&](Index i) { return equations_.from_fields(gather<double, size>(fields, {i})); });
  }

  [[nodiscard]] Index first_inadmissible(const double* u) const override {
    for (Index i = 0; i < grid_.owned(); ++i) {
      if (!equations_.is_admissible(gather<double, size>(u, {i}))) return i;
    }
    return -1;
  }

  [[nodiscard]] std::vector<std::string> field_names() const override { return Equations::field_names(); }
  [[nodiscard]] std::vector<double> uniform_fields() const override {
    std::vector<double> fields(field_names().size());
    equations_.to_fields(equations_.uniform_state(), fields.data());
    return fields;
  }
  void to_fields(const double* u, double* fields) const override {
    const std::size_t count = field_names().size();
    for_each_range(grid_.ranges, [&](Range range) {
      for (Index i = range.begin; i < range.end; ++i)
        equations_.to_fields(gather<double, size>(u, {i}), fields + i * count);
    });
  }

  [[nodiscard]] Forces forces() const override {
    if constexpr (Equations::is_gas) {
      const Reference& reference = setting_.problem->reference;
      const Gas& gas = equations_.gas;
      Point force{};
      Point moment{};
      boundaries_.for_each_piece(
          z_.data(), [&](Index node, int boundary, const auto& normal, const State& z, const auto& term) {
            if (setting_.problem->boundaries[boundary].type != BoundaryType::wall) return;
            Point push{};
            // The force is the momentum that the scheme itself passes to the wall.
            const State flux = equations_.waves(z).flux(z, normal.unit) + term();
            const double excess = dot(flux.template slice<1, Equations::dim>(), normal.unit) - 1 / gas.gamma;
            for (int d = 0; d < Equations::dim; ++d) push[d] = excess * normal.length * normal.unit[d];
            force += push;
            moment += cross(grid_.points[node] - reference.moment_point, push);
          });
      const double scale = 1 / (gas.dynamic_pressure() * reference.area);
      return {scale * dot(force, gas.axes.lift), scale * dot(force, gas.axes.drag),
              scale * dot(moment, gas.axes.pitch) / reference.length};
    }
    return {};
  }

  [[nodiscard]] std::int64_t supersonic_points() const override {
    std::int64_t count = 0;
    if constexpr (Equations::is_gas) {
#pragma omp parallel for reduction(+ : count) num_threads(parts()) if (parts() > 1)
      for (Index i = 0; i < grid_.owned(); ++i)
        count += equations_.is_supersonic(gather<double, size>(z_.data(), {i})) ? 1 : 0;
    }
    return count;
  }

  [[nodiscard]] std::vector<double> outflows() const override {
    std::vector<double> flows(setting_.problem->boundaries.size());
    boundaries_.for_each_piece(
        z_.data(), [&](Index, int boundary, const auto& normal, const auto& z, const auto& term) {
          flows[boundary] += normal.length * (equations_.waves(z).flux(z, normal.unit)[0] + term()[0]);
        });
    return flows;
  }

 private:
  static constexpr double harmless_strain = 0.4;
  static constexpr double hardest_brake = 2;

  [[nodiscard]] int parts() const { return count_of(grid_.ranges); }

  [[nodiscard]] std::unique_ptr<Scheme> make_scheme(const LevelPlan& plan) const {
    if (plan.recipe.family == Family::default_rd) return make_default_scheme<Equations, Real>(equations_, plan);
    if (plan.recipe.family == Family::published_rd) return make_published_scheme<Equations, Real>(equations_, plan);
    return make_edge_scheme<Equations, Real>(equations_, plan);
  }

  void follow(const Recipe& recipe) {
    diffusion_ = {.floor = 0.2,
                  .scalar_share = recipe.coarse_diffusion == CoarseDiffusion::scalar ? 0.6 : 0,
                  .sideways = 0.75 * recipe.sideways};
    jacobian_diffusion_ =
        scheme_ ? Diffusion{recipe.jacobian_floor, 0, recipe.sideways, recipe.at_shock}
                : Diffusion{.floor = 0.3, .scalar_share = diffusion_.scalar_share, .sideways = diffusion_.sideways};
    stiffness_ = scheme_ ? recipe.stiffness : 1;
  }

  template <class Value>
  void clear(Value* records, int part, std::ptrdiff_t width) const {
    std::fill(records + grid_.ranges[part].begin * width, records + grid_.ranges[part].end * width, Value{});
  }

  template <class StateOf>
  void set_state(double* u, const StateOf& state_of) const {
    for (Index i = 0; i < grid_.owned(); ++i) scatter<size>(state_of(i), {i}, u);
    for (int part = 0; part < parts(); ++part) boundaries_.constrain_state(part, u);
  }

  template <class AddInterior>
  void assemble(const double* u, double* r, const AddInterior& add_interior) const {
    for_each_part(parts(), [&](int part) {
      clear(r, part, size);
      add_interior(part);
      boundaries_.add_residual(part, z_.data(), r);
      boundaries_.constrain_residual(part, u, r);
    });
  }

  void set_parameters(const double* u) {
    for_each_part(parts(), [&](int part) { set_parameters(with_ghosts(grid_, part), u); });
  }

  [[gnu::flatten]] void set_parameters(Range range, const double* u) {
    const Equations equations = equations_;
    double* z = z_.data();
    for (Index first = range.begin; first < range.end; first += lanes<Real>) {
      const LaneNodes<Real> nodes = consecutive_nodes<Real>(first, range.end);
      scatter<parameters<Equations>>(equations.parameter(gather<Real, size>(u, nodes)), nodes, z);
    }
  }

  /// Returns the greatest strain.
  [[gnu::flatten]] double advance_range(Range range, const double* from, const double* change, double scale,
                                        double* to) {
    const Equations equations = equations_;
    Real greatest = 0.0;
    for (Index first = range.begin; first < range.end; first += lanes<Real>) {
      const LaneNodes<Real> nodes = consecutive_nodes<Real>(first, range.end);
      const auto [state, strain] =
          equations.advanced(gather<Real, size>(from, nodes), Real(scale) * gather<Real, size>(change, nodes));
      scatter<size>(state, nodes, to);
      greatest = max(greatest, strain);
      if (!any(strain > Real(harmless_strain))) continue;
      const Real wanted = min(0.5 * (strain - harmless_strain), Real(hardest_brake));
      scatter<1>(Vec<Real, 1>{max(gather<Real, 1>(brakes_.data(), nodes)[0], wanted)}, nodes, brakes_.data());
    }
    return largest_lane(greatest);
  }

  /// Shortens the time step of the nodes whose steps had to be cut back, and lets it grow again.
  void apply_brakes(int part, const double* radii, mg::BlockMatrix& matrix) {
    drifts_[part] = 0;
    for (Index i = grid_.ranges[part].begin; i < grid_.ranges[part].end; ++i) {
      if (brakes_[i] == 0) continue;
      for (int k = 0; k < size; ++k) matrix.block(i)[k * (size + 1)] += static_cast<float>(brakes_[i] * radii[i]);
      drifts_[part] = 1;  // so that the next Jacobian comes soon
      brakes_[i] = brakes_[i] < 0.01 ? 0 : 0.5 * brakes_[i];
    }
  }

  /// The vortex follows the lift of the very state whose residual is taken, so Newton's products carry it too.
  void update_vortex() {
    if constexpr (Equations::is_gas && Equations::dim == 2) {
      if (!setting_.problem->flow.vortex) return;
      double lift = forces().cl * equations_.gas.dynamic_pressure() * setting_.problem->reference.area;
      communicator_.sum(&lift, 1);
      boundaries_.set_lift(lift);
    }
  }

  Setting setting_;
  const mg::Grid& grid_;
  Communicator& communicator_;
  Equations equations_;
  Upwind<Equations, Real> upwind_;
  BoundaryTerms<Equations> boundaries_;
  std::unique_ptr<Scheme> scheme_;  ///< null on coarse levels
  Diffusion diffusion_{};
  Diffusion jacobian_diffusion_{};
  double stiffness_ = 1;
  bool first_order_ = false;
  mg::Vector z_;
  mg::Vector brakes_;           ///< at each node, an inverse Courant number that its recent steps call for
  std::vector<double> drifts_;  ///< by thread
};

template <class Equations, class Real>
std::unique_ptr<Discretisation> make_discretisation(const LevelPlan& plan) {
  return std::make_unique<LevelEquations<Equations, Real>>(plan);
}

}  // namespace fluctus
