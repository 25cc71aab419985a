#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <vector>

#include "fluctus/error.hpp"
#include "physics/equations.hpp"

// What the model equations share: they are symmetric as they stand, and every state is admissible.
namespace fluctus {

/// A linearisation whose own variables are the unknowns. `Derived` adds flux, speeds, matrix and the rest.
template <class Derived, class Real, int Size>
class ModelWaves {
 public:
  using State = Vec<Real, Size>;
  using Direction = Vec<Real, 2>;
  using Speeds = Vec<Real, Size>;
  using Matrix = WaveMatrix<Real, Size>;
  static constexpr int entropy_wave = 0;

  explicit ModelWaves(double magnitude) : magnitude_(magnitude) {}

  static constexpr int speed_of(int wave) { return wave; }
  [[nodiscard]] Real amplitude() const { return Real(magnitude_); }
  [[nodiscard]] State from_parameter(const State& dz) const { return dz; }
  [[nodiscard]] State from_conserved(const State& du) const { return du; }
  [[nodiscard]] State to_conserved(const State& v) const { return v; }
  [[nodiscard]] State preconditioned(const State& residual) const { return residual; }
  [[nodiscard]] State convected_change(const State& dz) const { return dz; }
  [[nodiscard]] State convected_scale() const {
    return State::of([&](int) { return amplitude(); });
  }
  [[nodiscard]] Real pressure_change(const State& dz) const { return dz[0]; }

  [[nodiscard]] Real radius(const Direction& n) const {
    const Speeds speeds = derived().speeds(n);
    return max(abs(speeds[0]), abs(speeds[Size - 1]));
  }
  [[nodiscard]] State convect(const Direction& n, const State& v) const {
    const auto normal = Normal<Real, 2>::along(n);
    return derived().matrix(normal.unit, normal.length * derived().speeds(normal.unit)) * v;
  }
  [[nodiscard]] Vec<Real, Size * Size> conserved_matrix(const Direction& n, const Speeds& f) const {
    const Matrix m = derived().matrix(n, f);
    return Vec<Real, Size * Size>::of([&](int entry) { return m(entry % Size, entry / Size); });
  }

 private:
  [[nodiscard]] const Derived& derived() const { return static_cast<const Derived&>(*this); }

  double magnitude_;
};

/// One unknown that moves with one velocity. `Derived` adds the flux.
template <class Derived, class Real>
class ScalarWaves : public ModelWaves<Derived, Real, 1> {
 public:
  using Scalar = Vec<Real, 1>;
  using Direction = Vec<Real, 2>;

  ScalarWaves(const Direction& velocity, double magnitude)
      : ModelWaves<Derived, Real, 1>(magnitude), velocity_(velocity) {}

  [[nodiscard]] const Direction& velocity() const { return velocity_; }
  [[nodiscard]] Real scale() const { return sqrt(dot(velocity_, velocity_) + 1e-24); }
  [[nodiscard]] Scalar speeds(const Direction& n) const { return {dot(velocity_, n)}; }
  [[nodiscard]] WaveMatrix<Real, 1> matrix(const Direction& /*n*/, const Scalar& f) const { return {f}; }
  [[nodiscard]] Scalar to_characteristic(const Direction& /*n*/, const Scalar& v) const { return v; }
  [[nodiscard]] Scalar from_characteristic(const Direction& /*n*/, const Scalar& w) const { return w; }

 private:
  Direction velocity_;
};

/// A model equation in 2D. Its parameter vector is its unknowns followed by its coefficients, which `Derived` gives
/// as coefficients_at(point).
template <class Derived, int Size, int Coefficients>
class ModelEquation {
 public:
  static constexpr int dim = 2;
  static constexpr int size = Size;
  static constexpr int coefficients = Coefficients;
  static constexpr bool is_gas = false;
  template <class Real>
  using State = Vec<Real, Size>;
  using Parameter = Vec<double, Size + Coefficients>;
  using Direction = Vec<double, 2>;

  explicit ModelEquation(const Setting& setting) : magnitude(setting.magnitude) {}

  double magnitude;

  template <class Real>
  [[nodiscard]] State<Real> parameter(const State<Real>& u) const {
    return u;
  }
  template <class Real, int Count>
  [[nodiscard]] Real indicator(const Vec<Real, Count>& z) const {
    return z[0] + 2 * magnitude;
  }
  template <class Real>
  [[nodiscard]] Advanced<Real, Size> advanced(const State<Real>& u, const State<Real>& change) const {
    const Real asked = sqrt(dot(change, change)) * (1 / magnitude);
    return {u + (1.0 / max(asked, Real(1.0))) * change, asked};
  }

  [[nodiscard]] State<double> change_scales() const {
    return State<double>::of([&](int) { return magnitude; });
  }
  [[nodiscard]] State<double> residual_scales() const { return change_scales(); }

  [[nodiscard]] State<double> uniform_state() const { return State<double>::zero(); }
  [[nodiscard]] State<double> state_at(const StateSpec& spec, const Point& point) const {
    if (spec.u.empty()) return uniform_state();
    if (spec.u.size() != Size)
      throw InputError(fmt::format("u has {} formulas, but the equations have {} unknowns", spec.u.size(), Size));
    return State<double>::of([&](int k) { return spec.u[k].at(point); });
  }
  [[nodiscard]] bool is_admissible(const State<double>& u) const { return std::isfinite(dot(u, u)); }

  /// The state outside, where one is given.
  using Patch = std::optional<Parameter>;

  [[nodiscard]] Patch patch(const Setting& setting, const BoundaryCondition& condition, const Point& point) const {
    if (condition.state.u.empty() && condition.type != BoundaryType::inlet && condition.type != BoundaryType::farfield)
      return {};
    const State<double> u = state_at(condition.state.u.empty() ? setting.problem->initial : condition.state, point);
    if (!is_admissible(u))
      throw InputError(fmt::format("the boundary value of u at ({:.6g}, {:.6g}) is not finite", point[0], point[1]));
    Parameter z;
    for (int k = 0; k < Size; ++k) z[k] = u[k];
    if constexpr (Coefficients > 0) {
      const auto given = derived().coefficients_at(point);
      for (int k = 0; k < Coefficients; ++k) z[Size + k] = given[k];
    }
    return z;
  }

  /// Where every wave enters, the given values hold exactly.
  [[nodiscard]] std::vector<Constraint<Size>> constraints(const Patch& patch, const Direction& n) const {
    if (!patch) return {};
    const auto waves = derived().waves(*patch);
    std::vector<Constraint<Size>> fixed;
    for (int k = 0; k < Size; ++k) {
      if (waves.speeds(n)[k] > -1e-9 * waves.scale()) return {};
      fixed.push_back({State<double>::of([&](int j) { return j == k ? 1.0 : 0.0; }), (*patch)[k]});
    }
    return fixed;
  }

  [[nodiscard]] State<double> boundary_term(const Patch& patch, const Parameter& z, const Parameter& about,
                                            const Direction& n, double /*lift*/) const {
    if (!patch) return State<double>::zero();
    return incoming_flux(derived().waves(0.5 * (about + *patch)), n, (*patch - z).template slice<0, Size>());
  }

  static std::vector<std::string> field_names() {
    std::vector<std::string> names;
    for (int k = 0; k < Size; ++k) names.push_back(k < 3 ? std::string(1, "uvw"[k]) : fmt::format("u{}", k + 1));
    return names;
  }
  void to_fields(const State<double>& u, double* fields) const { std::copy_n(&u[0], Size, fields); }
  [[nodiscard]] State<double> from_fields(const State<double>& fields) const { return fields; }

 private:
  [[nodiscard]] const Derived& derived() const { return static_cast<const Derived&>(*this); }
};

}  // namespace fluctus
