#pragma once

#include <optional>
#include <string>
#include <vector>

#include "physics/euler/euler_waves.hpp"
#include "physics/euler/gas_boundary.hpp"

namespace fluctus {

/// The Euler equations for u = (rho, rho u, rho E), less its value at rest (see GasConstants).
template <int Dim>
class Euler {
 public:
  static constexpr int dim = Dim;
  static constexpr int size = Dim + 2;
  static constexpr int coefficients = 0;
  static constexpr bool is_gas = true;
  template <class Real>
  using State = Vec<Real, size>;
  template <class Real>
  using Waves = EulerWaves<Real, Dim>;
  using Direction = Vec<double, Dim>;

  explicit Euler(const Setting& setting)
      : gas(setting.problem->flow, Dim), wall_reaction_(setting.reacting_walls ? usual_wall_reaction : 0) {
    if (setting.low_speed && gas.mach > 0) gas.slow_sound(std::max(gas.mach, setting.driven_speed));
    if (setting.problem->flow.reynolds)
      greatest_warming_ = 0.01 + 0.25 * square(std::max(gas.mach, setting.driven_speed));
  }

  Gas gas;

  /// Roe's parameter vector, in which state and flux are quadratic.
  template <class Real>
  [[nodiscard]] State<Real> parameter(State<Real> u) const {
    const Real root = sqrt(1.0 + u[0]);
    const Real both = 1.0 / (root * (1.0 + root));
    const Real inverse = both * (1.0 + root);
    u[0] *= both * root;
    u[last] =
        gas.gamma * u[last] - 0.5 * (gas.gamma - 1) * momentum_squared(u) * square(inverse) - gas.rest_enthalpy * u[0];
    return State<Real>::of([&](int k) { return k == 0 ? u[0] : inverse * u[k]; });
  }
  template <class Real>
  [[nodiscard]] Waves<Real> waves(const State<Real>& z) const {
    return {z, gas};
  }
  /// The positive quantity that shock sensors watch: the pressure.
  template <class Real>
  [[nodiscard]] Real indicator(const State<Real>& z) const {
    return gas.rest_pressure + gas.overpressure(z);
  }

  /// The pressure times the amount by which the square of the Mach number exceeds `mach_squared`.
  template <class Real>
  [[nodiscard]] Real speed_excess(const State<Real>& z, double mach_squared) const {
    return (1 / gas.gamma) * momentum_squared(z) - mach_squared * indicator(z);
  }

  /// The flux without the pressure's force: what the gas carries with it.
  template <class Real>
  [[nodiscard]] State<Real> carried_flux(const State<Real>& z, const Vec<Real, Dim>& n) const {
    return dot(z.template slice<1, Dim>(), n) * gas.whole_parameter(z);
  }
  /// Its derivative by the state, by columns.
  [[nodiscard]] Vec<double, size * size> carried_flux_matrix(const State<double>& z, const Direction& n) const {
    const State<double> carried = (1 / (1 + z[0])) * gas.whole_parameter(z);
    const Direction velocity = carried.template slice<1, Dim>();
    const double through = dot(velocity, n);
    const State<double> by_mass = Waves<double>::assemble(-through, n, 0);
    const State<double> by_pressure =
        (gas.gamma - 1) * Waves<double>::assemble(0.5 * dot(velocity, velocity), -1.0 * velocity, 1);
    return Vec<double, size * size>::of([&](int entry) {
      const int row = entry % size;
      const int column = entry / size;
      return carried[row] * by_mass[column] +
             through * ((row == column ? 1 : 0) + (row == last ? by_pressure[column] : 0));
    });
  }

  /// u + change to first order. The step is taken in density, velocity and pressure, and each is cut back by itself,
  /// so that a node whose pressure is held up can still move out of trouble.
  template <class Real>
  [[nodiscard]] Advanced<Real, size> advanced(const State<Real>& u, const State<Real>& change) const {
    const double rest_energy = gas.rest_pressure * gas.rest_enthalpy;
    const Real old_density = 1.0 + u[0];
    const Real inverse = 1.0 / old_density;
    const auto velocity = inverse * u.template slice<1, Dim>();
    const Real kinetic = 0.5 * dot(velocity, velocity);
    const Real excess_heat = u[last] - old_density * kinetic;
    const Real old_heat = rest_energy + excess_heat;
    const auto push = change.template slice<1, Dim>();
    const auto bounded = [](const Real& step, const Real& value) {
      return clamp(step, -greatest_loss * value, greatest_gain * value);
    };
    const Real heating = change[last] - dot(velocity, push) + kinetic * change[0];
    Real compression = change[0];
    if (greatest_warming_ > 0) [[unlikely]] {
      const Real isothermal = old_density * bounded(heating, old_heat) / old_heat;
      compression = clamp(compression, isothermal - greatest_warming_ * old_density,
                          isothermal + greatest_warming_ * old_density);
    }
    const Real excess_density = max(u[0] + bounded(compression, old_density), Real(vacuum - 1));
    const Real density = 1.0 + excess_density;
    const auto turn = (1.0 / max(density, old_density + change[0])) * (push - change[0] * velocity);
    const Real room = min(Real(1.0), 2 * gas.least_slowness + 4.0 * kinetic) * (u[last] + rest_energy) * inverse;
    const Real longest = greatest_turn * room;
    const auto moved = velocity + (longest / max(longest, dot(turn, turn))) * turn;
    const Real motion = 0.5 * density * dot(moved, moved);
    // Past Mach 200 the pressure would drown in the round-off of the kinetic energy.
    const Real heat = max(excess_heat + bounded(heating, old_heat), 1e-4 * motion + (vacuum - rest_energy));
    Real asked = max(abs(change[0]) * inverse, abs(heating) / old_heat);
    if (gas.is_slow()) asked = max(asked, sqrt(dot(turn, turn) / room));
    return {Waves<Real>::assemble(excess_density, density * moved, heat + motion), asked};
  }

  /// The size of each unknown's changes in this flow, relative to the others'.
  [[nodiscard]] State<double> change_scales() const {
    const double beta = std::sqrt(gas.beta_squared(0.0));
    return State<double>::of([&](int k) { return k == 0 ? 1 : (k == last ? beta * beta : beta); });
  }

  /// The same for the residuals.
  [[nodiscard]] State<double> residual_scales() const {
    const double beta = std::sqrt(gas.beta_squared(0.0));
    return State<double>::of([&](int k) { return k == 0 ? 1 : (k == last ? gas.rest_enthalpy : beta); });
  }

  [[nodiscard]] State<double> uniform_state() const { return conserved(gas.free_stream()); }
  [[nodiscard]] State<double> state_at(const StateSpec& spec, const Point& point) const {
    return conserved(gas.state_at(spec, point));
  }
  [[nodiscard]] bool is_admissible(const State<double>& u) const {
    return std::isfinite(dot(u, u)) && u[0] > -1 && gas.pressure(primitive(u)) > 0;
  }

  /// A boundary condition at one point.
  struct Patch {
    BoundaryType type;
    std::optional<OpenBoundary> open;
    bool is_no_slip = false;
  };

  [[nodiscard]] Patch patch(const Setting& setting, const BoundaryCondition& condition, const Point& point) const {
    if (condition.type == BoundaryType::symmetry) return {condition.type, {}};
    if (condition.type == BoundaryType::wall)
      return {condition.type, {}, setting.problem->flow.reynolds && !condition.is_slip};
    return {condition.type, OpenBoundary(gas, setting, condition, point)};
  }

  /// A symmetry plane holds exactly, so that half a mesh gives the flow of the whole. So does a no-slip wall.
  [[nodiscard]] std::vector<Constraint<size>> constraints(const Patch& patch, const Direction& n) const {
    if (patch.type == BoundaryType::symmetry) return {no_flow_along(n)};
    std::vector<Constraint<size>> at_rest;
    for (int d = 0; patch.is_no_slip && d < Dim; ++d)
      at_rest.push_back(no_flow_along(Direction::of([d](int k) { return k == d ? 1 : 0; })));
    return at_rest;
  }
  [[nodiscard]] static Constraint<size> no_flow_along(const Direction& n) {
    return {Waves<double>::assemble(0, n, 0), 0};
  }

  /// The flux through a boundary minus that of the inside state, per unit area. Its coefficients are taken at `about`,
  /// which the Jacobian holds still, since their derivatives would weaken its diagonal.
  template <class Number>
  [[nodiscard]] State<Number> boundary_term(const Patch& patch, const State<Number>& z, const State<Number>& about,
                                            const Vec<Number, Dim>& n, std::type_identity_t<Number> lift) const {
    if (!patch.open) {
      // No mass passes, and the pressure rises with the velocity into the wall.
      const auto normal_part = [&](const State<Number>& of) { return dot(of.template slice<1, Dim>(), n); };
      const Number through = normal_part(z) * (1.0 + z[0]) / (1.0 + about[0]);
      const Number reaction = wall_reaction_ * ((1.0 + about[0]) * waves(about).sound() + max(normal_part(about), 0.0));
      return through * (Waves<Number>::assemble(0.0, reaction * n, 0.0) - gas.whole_parameter(about));
    }
    const State<Number> outside =
        parameter(conserved(patch.open->outside(gas, primitive_of_parameter(z), point_of(n), lift)));
    // At an outlet into the free stream, the inside state alone says whether anything can come in.
    const bool is_free = patch.type == BoundaryType::outlet && !patch.open->holds_back_pressure(value_of(point_of(n)));
    return incoming_flux(waves(is_free ? about : Number(0.5) * (about + outside)), n, outside - z);
  }

  /// Where a back pressure holds a shock at an outlet, the term changes with the shock's speed, which the Jacobian
  /// holds still. This is about as much, for the diagonal.
  [[nodiscard]] double shock_stiffness(const Patch& patch, const State<double>& z, const Direction& n) const {
    constexpr double weight = 2;      // more slows the shock's way out
    constexpr double standing = 0.1;  // of the sound speed
    if (!patch.open || !patch.open->holds_back_pressure(point_of(n))) return 0;
    const Primitive inside = primitive_of_parameter(z);
    const Primitive outside = patch.open->outside(gas, inside, point_of(n), 0);
    const auto shock = waves(0.5 * (z + parameter(conserved(outside))));
    const double nearness = clamp(1 - shock.speeds(n)[2] / (standing * shock.sound()), 0.0, 1.0);
    return weight * nearness * shock.sound() * std::max(0.0, outside.density / inside.density - 1);
  }

  /// The first `size` fields hold the state.
  static std::vector<std::string> field_names() {
    std::vector<std::string> names{"density",  "velocity_x", "velocity_y", "velocity_z",
                                   "pressure", "mach",       "cp",         "entropy"};
    if (Dim == 2) names.erase(names.begin() + 3);
    return names;
  }
  void to_fields(const State<double>& u, double* fields) const {
    const Primitive state = primitive(u);
    fields[0] = state.density;
    std::copy_n(state.velocity.begin(), Dim, fields + 1);
    fields[last] = gas.pressure(state);
    fields[size] = norm(state.velocity) / gas.sound(state);
    fields[size + 1] = state.overpressure / gas.dynamic_pressure();
    fields[size + 2] = gas.gamma * gas.pressure(state) / std::pow(state.density, gas.gamma) - 1;
  }
  [[nodiscard]] State<double> from_fields(const State<double>& fields) const {
    return conserved({fields[0], point_of(fields.template slice<1, Dim>()), fields[last] - gas.rest_pressure});
  }

 private:
  static constexpr int last = Dim + 1;
  /// The share of the rise that a mirror state would give. More holds the flow to the wall, and adds false lift.
  static constexpr double usual_wall_reaction = 0.5;
  // Of one step: relative to density and pressure, and the velocity's change squared relative to the total energy.
  static constexpr double greatest_loss = 0.4;
  static constexpr double greatest_gain = 2;
  static constexpr double greatest_turn = 0.25;
  /// The least density and heat that their differences from the free stream's can still hold.
  static constexpr double vacuum = 1e-9;

  template <class Real>
  static Real momentum_squared(const State<Real>& u) {
    return dot(u.template slice<1, Dim>(), u.template slice<1, Dim>());
  }

  template <class Number = double>
  [[nodiscard]] State<Number> conserved(const PrimitiveOf<Number>& state) const {
    const Vec<Number, Dim> velocity = vec_of<Dim>(state.velocity);
    const Number density = state.density;
    const Number energy = state.overpressure * gas.rest_enthalpy + 0.5 * density * dot(velocity, velocity);
    return Waves<Number>::assemble(density - 1.0, density * velocity, energy);
  }

  [[nodiscard]] Primitive primitive(const State<double>& u) const {
    return {1 + u[0], point_of((1 / (1 + u[0])) * u.template slice<1, Dim>()),
            (gas.gamma - 1) * (u[last] - 0.5 * momentum_squared(u) / (1 + u[0]))};
  }
  template <class Number>
  [[nodiscard]] PrimitiveOf<Number> primitive_of_parameter(const State<Number>& z) const {
    return {square(1.0 + z[0]), point_of((1.0 / (1.0 + z[0])) * z.template slice<1, Dim>()), gas.overpressure(z)};
  }

  double wall_reaction_;
  /// In viscous flow, the share by which a step may change the temperature. Little holds it in a thin cell at a wall.
  double greatest_warming_ = 0;
};

}  // namespace fluctus
