#include "physics/euler/euler.hpp"
#include "physics/model/advection.hpp"
#include "physics/model/burgers.hpp"
#include "physics/model/cauchy_riemann.hpp"
#include "samples.hpp"

namespace fluctus::test {
namespace {

/// What the schemes ask of every equation set, at random states and in random directions.
template <class Equations>
class Linearisation : public testing::Test {
 protected:
  static constexpr int size = Equations::size;
  using State = Vec<double, size>;
  using Direction = Vec<double, Equations::dim>;
  using Waves = typename Equations::template Waves<double>;

  /// Calls check(u, n, du).
  template <class Check>
  void for_each_sample(const Check& check) {
    for (int sample = 0; sample < 100 && !HasFailure(); ++sample) {
      coefficients_ = random_vec<2>(random_, 2);
      // The axes come first, since a basis built on the normal can fail there.
      const Direction axis = Direction::of([&](int d) { return d == sample / 2 ? 1.0 - 2 * (sample % 2) : 0.0; });
      const Direction n = sample < 2 * Equations::dim ? axis : random_direction<Equations::dim>(random_);
      const State u = another_state();
      check(u, n, random_vec<size>(random_));
    }
  }

  State another_state() { return random_state(equations_, random_); }
  [[nodiscard]] auto parameter(const State& u) const {
    const State z = equations_.parameter(u);
    return Vec<double, size + Equations::coefficients>::of(
        [&](int k) { return k < size ? z[k] : coefficients_[k - size]; });
  }
  [[nodiscard]] Waves waves(const State& u) const { return equations_.waves(parameter(u)); }
  [[nodiscard]] State flux(const State& u, const Direction& n) const { return waves(u).flux(parameter(u), n); }

  template <class Function>
  static State derivative(const Function& function, const State& u, const State& du) {
    constexpr double step = 1e-6;
    return (0.5 / step) * (function(u + step * du) - function(u - step * du));
  }

  void expect_jacobians_to_match_differences() {
    for_each_sample([&](const State& u, const Direction& n, const State& du) {
      const Waves at = waves(u);
      const State expected = derivative([&](const State& moved) { return flux(moved, n); }, u, du);
      const State v = at.from_conserved(du);
      EXPECT_LT(distance(at.to_conserved(at.matrix(n, at.speeds(n)) * v), expected), 1e-7);
      EXPECT_LT(distance(at.to_conserved(at.convect(3.0 * n, v)), 3.0 * expected), 3e-7);
    });
  }

  void expect_both_forms_of_a_matrix_to_agree() {
    for_each_sample([&](const State& u, const Direction& n, const State& du) {
      const Waves at = waves(u);
      const auto speeds = RoundedAbs(0.3)(at.speeds(n));
      const auto columns = at.conserved_matrix(n, speeds);
      State product = State::zero();
      for (int k = 0; k < size * size; ++k) product[k % size] += columns[k] * du[k / size];
      EXPECT_LT(distance(product, at.to_conserved(at.matrix(n, speeds) * at.from_conserved(du))), 1e-11);
    });
  }

  void expect_changes_of_variables_to_agree() {
    for_each_sample([&](const State& u, const Direction& n, const State& du) {
      const Waves at = waves(u);
      const State v = at.from_conserved(du);
      const State dz = derivative([&](const State& moved) { return equations_.parameter(moved); }, u, du);
      EXPECT_LT(distance(at.to_conserved(v), du), 1e-12);
      EXPECT_LT(distance(at.from_parameter(dz), v), 1e-7);
      EXPECT_LT(distance(at.from_characteristic(n, at.to_characteristic(n, v)), v), 1e-12);
    });
  }

  void expect_each_wave_to_move_at_its_own_speed() {
    for_each_sample([&](const State& u, const Direction& n, const State& v) {
      const Waves at = waves(u);
      const auto speeds = at.speeds(n);
      const State w = at.to_characteristic(n, v);
      const State moved = State::of([&](int k) { return speeds[Waves::speed_of(k)] * w[k]; });
      EXPECT_LT(distance(at.to_characteristic(n, at.convect(n, v)), moved), 1e-12);
      EXPECT_NEAR(at.radius(n), largest_entry(speeds.values), 1e-14);
    });
  }

  void expect_roes_property() {
    for_each_sample([&](const State& a, const Direction& n, const State& /*du*/) {
      const State b = another_state();
      const Waves mean = equations_.waves(0.5 * (parameter(a) + parameter(b)));
      const State jump = mean.from_parameter(equations_.parameter(b) - equations_.parameter(a));
      EXPECT_LT(distance(mean.to_conserved(jump), b - a), 1e-12);
      EXPECT_LT(distance(mean.to_conserved(mean.convect(n, jump)), flux(b, n) - flux(a, n)), 1e-12);
    });
  }

  void expect_matrices_to_invert() {
    for_each_sample([&](const State& u, const Direction& n, const State& v) {
      const Waves at = waves(u);
      const Direction m = random_direction<Equations::dim>(random_);
      auto sum = at.matrix(n, RoundedAbs(0.1)(at.speeds(n)));
      sum.entries += at.matrix(m, RoundedAbs(0.1)(at.speeds(m))).entries;
      EXPECT_LT(distance(sum.inverse() * (sum * v), v), 1e-12);
    });
  }

  void expect_short_steps_to_be_taken_whole() {
    for_each_sample([&](const State& u, const Direction& /*n*/, const State& du) {
      const auto after = [&](const State& change) { return equations_.advanced(u, change).state; };
      EXPECT_LT(distance(after(State::zero()), u), 1e-14);
      EXPECT_LT(distance(derivative(after, State::zero(), du), du), 1e-7);
    });
  }

 private:
  static Problem any_problem() {
    Problem problem;
    problem.flow.gamma = 1.3;
    problem.flow.velocity = {constant(1), constant(0)};
    return problem;
  }

  Problem problem_ = any_problem();
  Equations equations_{Setting{&problem_}};
  Random random_;
  Vec<double, 2> coefficients_{};
};

using EquationSets = testing::Types<Euler<2>, Euler<3>, Advection, Burgers, CauchyRiemann>;
TYPED_TEST_SUITE(Linearisation, EquationSets, );

TYPED_TEST(Linearisation, FluxJacobianMatchesFiniteDifferences) { this->expect_jacobians_to_match_differences(); }
TYPED_TEST(Linearisation, ConservedMatrixIsTheSymmetricOne) { this->expect_both_forms_of_a_matrix_to_agree(); }
TYPED_TEST(Linearisation, ChangesOfVariablesAgree) { this->expect_changes_of_variables_to_agree(); }
TYPED_TEST(Linearisation, EachWaveMovesAtItsOwnSpeed) { this->expect_each_wave_to_move_at_its_own_speed(); }
TYPED_TEST(Linearisation, IsExactAcrossAnyJump) { this->expect_roes_property(); }
TYPED_TEST(Linearisation, SumsOfUpwindMatricesInvert) { this->expect_matrices_to_invert(); }
TYPED_TEST(Linearisation, ShortStepsAreTakenWhole) { this->expect_short_steps_to_be_taken_whole(); }

TEST(RoundedAbs, IsHalfTheFloorAtZeroAndExactBeyondIt) {
  const Vec<double, 5> rounded = RoundedAbs(0.2)(Vec<double, 5>{0, 0.1, -0.1, 0.2, -3});
  EXPECT_LT(distance(rounded, {0.1, 0.125, 0.125, 0.2, 3}), 1e-15);
}

}  // namespace
}  // namespace fluctus::test
