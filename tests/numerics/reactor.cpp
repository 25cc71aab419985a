#include "numerics/reactor.hpp"

#include "physics/model/model_equation.hpp"
#include "schemes/edge/edge_scheme.hpp"
#include "schemes/level_equations.hpp"
#include "schemes/rd/default_scheme.hpp"
#include "schemes/rd/published_scheme.hpp"

namespace fluctus::test {
namespace {

constexpr int species = reactor_species;
constexpr Point wind{0.8, 0.6, 0};
constexpr double decay = 2;

Point wave_of(int k) { return {1 + 0.3 * k, 2.5 - 0.2 * k, 0}; }

/// The coefficients are the f_k.
class Reactor : public ModelEquation<Reactor, species, species> {
 public:
  static constexpr bool is_viscous = true;
  static constexpr bool has_sources = true;
  template <class Real>
  using Z = Vec<Real, 2 * species>;
  template <class Real>
  using Block = Vec<Real, species * species>;

  template <class Real>
  struct Waves : ModelWaves<Waves<Real>, Real, species> {
    using ModelWaves<Waves<Real>, Real, species>::ModelWaves;
    using Species = Vec<Real, species>;
    using Pair = Vec<Real, 2>;

    [[nodiscard]] Pair velocity() const { return {wind[0], wind[1]}; }
    [[nodiscard]] Real scale() const { return 1.0; }
    [[nodiscard]] Species flux(const Z<Real>& z, const Pair& n) const {
      return dot(velocity(), n) * z.template slice<0, species>();
    }
    [[nodiscard]] Species speeds(const Pair& n) const {
      return Species::of([&](int) { return dot(velocity(), n); });
    }
    [[nodiscard]] WaveMatrix<Real, species> matrix(const Pair& /*n*/, const Species& f) const {
      WaveMatrix<Real, species> diagonal{decltype(diagonal.entries)::zero()};
      for (int k = 0; k < species; ++k) diagonal(k, k) = f[k];
      return diagonal;
    }
    [[nodiscard]] Species to_characteristic(const Pair& /*n*/, const Species& v) const { return v; }
    [[nodiscard]] Species from_characteristic(const Pair& /*n*/, const Species& w) const { return w; }
  };

  /// The problem holds the viscosity in the place of a velocity field.
  explicit Reactor(const Setting& setting)
      : ModelEquation(setting), viscosity_(setting.problem->flow.velocity.at(0).at({})) {}

  [[nodiscard]] Vec<double, species> coefficients_at(const Point& x) const {
    return Vec<double, species>::of([&](int k) {
      const Point wave = wave_of(k);
      return dot(wind, wave) * std::cos(dot(wave, x)) +
             (viscosity_ * dot(wave, wave) + decay) * reactor_solution(k, x) -
             (k > 0 ? square(reactor_solution(k - 1, x)) : 0);
    });
  }
  template <class Real>
  [[nodiscard]] Waves<Real> waves(const Z<Real>& /*z*/) const {
    return Waves<Real>(magnitude);
  }

  [[nodiscard]] static std::vector<Constraint<species>> constraints(const Patch& patch, const Direction& /*n*/) {
    std::vector<Constraint<species>> fixed;
    for (int k = 0; patch && k < species; ++k)
      fixed.push_back({State<double>::of([&](int j) { return j == k ? 1.0 : 0.0; }), (*patch)[k]});
    return fixed;
  }

  template <class Real>
  [[nodiscard]] State<Real> viscous_flux(const Z<Real>& /*z*/, const Vec<Real, 2 * species>& gradient,
                                         const Vec<Real, 2>& n) const {
    return State<Real>::of([&](int k) { return viscosity_ * (n[0] * gradient[k] + n[1] * gradient[species + k]); });
  }
  template <class Real>
  [[nodiscard]] Block<Real> viscous_matrix(const Z<Real>& /*z*/, const Vec<Real, 2>& /*n*/) const {
    return times_identity<Real>(viscosity_);
  }
  template <class Real>
  [[nodiscard]] State<Real> source(const Z<Real>& z, const Vec<Real, 2 * species>& /*gradient*/) const {
    return State<Real>::of(
        [&](int k) { return (k > 0 ? square(z[k - 1]) : Real(0.0)) - decay * z[k] + z[species + k]; });
  }
  template <class Real>
  [[nodiscard]] Block<Real> sink_matrix(const Z<Real>& /*z*/, const Vec<Real, 2 * species>& /*gradient*/) const {
    return times_identity<Real>(decay);
  }

 private:
  template <class Real>
  static Block<Real> times_identity(double factor) {
    return Block<Real>::of([&](int entry) { return Real(entry % (species + 1) == 0 ? factor : 0.0); });
  }

  double viscosity_;
};

}  // namespace

const EquationSet& reactor_equations() {
  static const EquationSet set{{"reactor", species, false}, 2, &make_discretisation<Reactor, KernelReal>};
  return set;
}

double reactor_solution(int k, const Point& x) { return std::sin(dot(wave_of(k), x)); }

Problem reactor_problem(const Mesh& mesh, double viscosity) {
  Problem problem;
  problem.flow.velocity = {constant(viscosity)};
  for (const Boundary& side : mesh.boundaries) {
    BoundaryCondition& condition = problem.boundaries.emplace_back();
    const bool is_held = viscosity > 0 || side.name == "left" || side.name == "bottom";
    condition.type = is_held ? BoundaryType::inlet : BoundaryType::outlet;
    for (int k = 0; is_held && k < species; ++k)
      condition.state.u.push_back(formula([k](const Point& x) { return reactor_solution(k, x); }));
  }
  return problem;
}

}  // namespace fluctus::test
