#pragma once

#include <optional>
#include <string>
#include <vector>

#include "physics/euler_waves.hpp"
#include "physics/gas_boundary.hpp"

namespace fluctus {

/// The Euler equations for u = (rho, rho u, rho E).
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

  explicit Euler(const Setting& setting) : gas(setting.problem->flow, Dim) {}

  Gas gas;

  /// Roe's parameter vector, in which state and flux are quadratic.
  template <class Real>
  [[nodiscard]] State<Real> parameter(State<Real> u) const {
    const Real root = sqrt(u[0]);
    const Real inverse = 1.0 / u[0];
    u[last] = gas.gamma * u[last] - 0.5 * (gas.gamma - 1) * momentum_squared(u) * inverse;
    return (root * inverse) * u;
  }
  template <class Real>
  [[nodiscard]] Waves<Real> waves(const State<Real>& z) const {
    return {z, gas.gamma};
  }
  /// The positive quantity that shock sensors watch: the pressure.
  template <class Real>
  [[nodiscard]] Real indicator(const State<Real>& z) const {
    return (1 - 1 / gas.gamma) * (z[0] * z[last] - 0.5 * momentum_squared(z));
  }

  /// Over the indicator, this goes from 0 to 1 as the Mach number goes from 0.7 to 1.
  template <class Real>
  [[nodiscard]] Real shock_readiness(const State<Real>& z) const {
    return (2 / gas.gamma) * momentum_squared(z) - indicator(z);
  }

  /// u + change to first order. The step is taken in density, velocity and pressure, and each is cut back by itself,
  /// so that a node whose pressure is held up can still move out of trouble.
  template <class Real>
  [[nodiscard]] Advanced<Real, size> advanced(const State<Real>& u, const State<Real>& change) const {
    const Real inverse = 1.0 / u[0];
    const auto velocity = inverse * u.template slice<1, Dim>();
    const Real kinetic = 0.5 * dot(velocity, velocity);
    const Real internal = u[last] - u[0] * kinetic;
    const auto push = change.template slice<1, Dim>();
    const auto bounded = [](const Real& value, const Real& step) {
      return value + clamp(step, -greatest_loss * value, greatest_gain * value);
    };
    const Real density = bounded(u[0], change[0]);
    const auto turn = (1.0 / max(density, u[0] + change[0])) * (push - change[0] * velocity);
    const Real longest = greatest_turn * u[last] * inverse;
    const auto moved = velocity + (longest / max(longest, dot(turn, turn))) * turn;
    const Real heating = change[last] - dot(velocity, push) + kinetic * change[0];
    const Real motion = 0.5 * density * dot(moved, moved);
    // Past Mach 200 the pressure would drown in the round-off of the kinetic energy.
    const Real heat = max(bounded(internal, heating), 1e-4 * motion);
    return {Waves<Real>::assemble(density, density * moved, heat + motion),
            max(abs(change[0]) * inverse, abs(heating) / internal)};
  }

  [[nodiscard]] State<double> uniform_state() const { return conserved(gas.free_stream()); }
  [[nodiscard]] State<double> state_at(const StateSpec& spec, const Point& point) const {
    return conserved(gas.state_at(spec, point));
  }
  [[nodiscard]] bool is_admissible(const State<double>& u) const {
    return std::isfinite(dot(u, u)) && u[0] > 0 && primitive(u).pressure > 0;
  }

  /// A boundary condition at one point.
  struct Patch {
    BoundaryType type;
    std::optional<OpenBoundary> open;
  };

  [[nodiscard]] Patch patch(const Setting& setting, const BoundaryCondition& condition, const Point& point) const {
    if (condition.type == BoundaryType::wall || condition.type == BoundaryType::symmetry) return {condition.type, {}};
    return {condition.type, OpenBoundary(gas, setting, condition, point)};
  }

  /// A symmetry plane holds exactly, so that half a mesh gives the flow of the whole.
  [[nodiscard]] std::vector<Constraint<size>> constraints(const Patch& patch, const Direction& n) const {
    if (patch.type != BoundaryType::symmetry) return {};
    return {{Waves<double>::assemble(0, n, 0), 0}};
  }

  /// The flux through a boundary minus that of the inside state, per unit area.
  [[nodiscard]] State<double> boundary_term(const Patch& patch, const State<double>& z, const Direction& n, double lift,
                                            double wall_upwinding) const {
    if (!patch.open) {
      const double through = dot(z.template slice<1, Dim>(), n);
      const double reaction = wall_upwinding * (std::sqrt(gas.gamma * indicator(z)) + std::max(through, 0.0));
      return through * (Waves<double>::assemble(0, reaction * n, 0) - z);
    }
    const Primitive inside{z[0] * z[0], point_of((1 / z[0]) * z.template slice<1, Dim>()), indicator(z)};
    const State<double> outside = parameter(conserved(patch.open->outside(gas, inside, point_of(n), lift)));
    // At an outlet the inside state alone says whether anything can come in.
    return incoming_flux(waves(patch.type == BoundaryType::outlet ? z : 0.5 * (z + outside)), n, outside - z);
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
    fields[last] = state.pressure;
    fields[size] = norm(state.velocity) / gas.sound(state);
    fields[size + 1] = (state.pressure - 1 / gas.gamma) / gas.dynamic_pressure();
    fields[size + 2] = gas.gamma * state.pressure / std::pow(state.density, gas.gamma) - 1;
  }
  [[nodiscard]] State<double> from_fields(const State<double>& fields) const {
    return conserved({fields[0], point_of(fields.template slice<1, Dim>()), fields[last]});
  }

  [[nodiscard]] bool is_supersonic(const State<double>& z) const {
    return momentum_squared(z) > gas.gamma * indicator(z);
  }

 private:
  static constexpr int last = Dim + 1;
  // Of one step: relative to density and pressure, and the velocity's change squared relative to the total energy.
  static constexpr double greatest_loss = 0.4;
  static constexpr double greatest_gain = 2;
  static constexpr double greatest_turn = 0.25;

  template <class Real>
  static Real momentum_squared(const State<Real>& u) {
    return dot(u.template slice<1, Dim>(), u.template slice<1, Dim>());
  }
  static Point point_of(const Direction& v) { return {v[0], v[1], Dim == 3 ? v[Dim - 1] : 0}; }

  [[nodiscard]] State<double> conserved(const Primitive& state) const {
    const Direction velocity = vec_of<Dim>(state.velocity);
    const double energy = state.pressure / (gas.gamma - 1) + 0.5 * state.density * dot(velocity, velocity);
    return Waves<double>::assemble(state.density, state.density * velocity, energy);
  }
  [[nodiscard]] Primitive primitive(const State<double>& u) const {
    return {u[0], point_of((1 / u[0]) * u.template slice<1, Dim>()),
            (gas.gamma - 1) * (u[last] - 0.5 * momentum_squared(u) / u[0])};
  }
};

}  // namespace fluctus
