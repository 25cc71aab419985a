#include "fluctus/error.hpp"
#include "physics/euler/euler.hpp"
#include "samples.hpp"

namespace fluctus::test {
namespace {

class Air : public testing::Test {
 protected:
  using State = Vec<double, 5>;

  /// States are stored less their values in the free stream at rest.
  static constexpr double rest_energy = 1 / (1.4 * 0.4);

  static Problem free_stream() {
    Problem stream;
    stream.flow.mach = 0.5;
    return stream;
  }
  static BoundaryCondition of_type(BoundaryType type) {
    BoundaryCondition condition;
    condition.type = type;
    return condition;
  }

  /// The whole flux through a boundary.
  [[nodiscard]] State flux_through(const BoundaryCondition& condition, const State& u, const Vec<double, 3>& n) const {
    const State z = euler.parameter(u);
    return euler.waves(z).flux(z, n) + euler.boundary_term(euler.patch(setting, condition, {}), z, z, n, 0);
  }
  [[nodiscard]] double entropy(const Primitive& state) const {
    return gas.pressure(state) / std::pow(state.density, gas.gamma);
  }
  /// The Riemann invariant that leaves along n.
  [[nodiscard]] double outgoing(const Primitive& state, const Point& n) const {
    return dot(state.velocity, n) + 5 * gas.sound(state);
  }

  Problem problem = free_stream();
  Setting setting{&problem};
  Euler<3> euler{setting};
  Gas gas = euler.gas;
  Random random;
};

TEST_F(Air, HasTheTextbookFluxAndFields) {
  const State u = euler.from_fields({2, 0.3, 0.4, 1.2, 3});
  const double energy = 3 / 0.4 + 1.69;
  EXPECT_LT(distance(u, {2 - 1, 0.6, 0.8, 2.4, energy - rest_energy}), 1e-14);
  const State z = euler.parameter(u);
  EXPECT_LT(distance(euler.waves(z).flux(z, {0, 1, 0}), {0.8, 0.24, 3.32 - 1 / 1.4, 0.96, 0.4 * (energy + 3)}), 1e-14);
  Vec<double, 8> fields{};
  euler.to_fields(u, &fields[0]);
  const double cp = (3 - 1 / 1.4) / 0.125;
  EXPECT_LT(distance(fields, {2, 0.3, 0.4, 1.2, 3, 1.3 / std::sqrt(2.1), cp, 4.2 / std::pow(2, 1.4) - 1}), 1e-13);
}

TEST_F(Air, RefusesImpossibleStates) {
  EXPECT_TRUE(euler.is_admissible({0, 1, 0, 0, 0.51 - rest_energy}));
  EXPECT_FALSE(euler.is_admissible({0, 1, 0, 0, 0.49 - rest_energy}));
  EXPECT_FALSE(euler.is_admissible({-2, 0, 0, 0, 1}));
  EXPECT_FALSE(euler.is_admissible({1, std::nan(""), 0, 0, 1}));
}

TEST_F(Air, StaysAdmissibleAfterAnySteps) {
  for (int walk = 0; walk < 300; ++walk) {
    State u = random_state(euler, random);
    for (int step = 0; step < 20; ++step) {
      const State change = State::of([&](int) { return random.between(-1, 1) * std::pow(10, random.between(-3, 8)); });
      u = euler.advanced(u, change).state;
      ASSERT_TRUE(euler.is_admissible(u)) << "walk " << walk << ", step " << step;
    }
  }
}

TEST_F(Air, StaysAdmissibleWhenDrainedAgainAndAgain) {
  for (const State& drain : {State{-1, 0, 0, 0, 0}, State{0, 0, 0, 0, -9}, State{0, 9, 0, 0, 0}}) {
    State u = euler.uniform_state();
    for (int step = 0; step < 100; ++step) u = euler.advanced(u, drain).state;
    EXPECT_TRUE(euler.is_admissible(u));
  }
}

TEST_F(Air, PassesNoMassEnergyOrShearThroughAWall) {
  for (int sample = 0; sample < 50; ++sample) {
    const auto n = random_direction<3>(random);
    const State flux = flux_through(of_type(BoundaryType::wall), random_state(euler, random), n);
    const double push = dot(flux.slice<1, 3>(), n);
    EXPECT_LT(distance(flux, Euler<3>::Waves<double>::assemble(0, push * n, 0)), 1e-12);
  }
}

TEST_F(Air, TakesSupersonicFluxesFromUpstream) {
  BoundaryCondition open = of_type(BoundaryType::inlet);
  open.state.velocity = {constant(3)};
  const State outside = euler.state_at(open.state, {});
  const State inside = euler.from_fields({1.2, 2.8, 0.1, -0.2, 0.8});
  const auto own_flux = [&](const State& u, const Vec<double, 3>& n) {
    return euler.waves(euler.parameter(u)).flux(euler.parameter(u), n);
  };
  EXPECT_LT(distance(flux_through(open, inside, {-1, 0, 0}), own_flux(outside, {-1, 0, 0})), 1e-12);
  open.type = BoundaryType::outlet;
  open.state.pressure = constant(2);
  EXPECT_LT(distance(flux_through(open, inside, {1, 0, 0}), own_flux(inside, {1, 0, 0})), 1e-12);
}

// At Mach 2 a normal shock raises the pressure 4.5 times.
TEST_F(Air, LetsInABackPressureThatANormalShockCannotReach) {
  const State inside = euler.from_fields({1, 2, 0, 0, 1 / 1.4});
  const auto mass_flux = [&](double ratio) {
    BoundaryCondition outlet = of_type(BoundaryType::outlet);
    outlet.state.pressure = constant(ratio / 1.4);
    return flux_through(outlet, inside, {1, 0, 0})[0];
  };
  EXPECT_NEAR(mass_flux(0.1), 2, 1e-12);
  EXPECT_NEAR(mass_flux(4.49), 2, 1e-12);
  // Behind a shock of Mach 3, which moves upstream at the speed of sound.
  EXPECT_NEAR(mass_flux(31.0 / 3), 27.0 / 7 * (2 - 20.0 / 9), 1e-12);
}

TEST_F(Air, EntersFromAReservoirWithItsTotalsAndDirection) {
  BoundaryCondition inlet = of_type(BoundaryType::inlet);
  inlet.total_pressure = constant(1.1);
  inlet.total_temperature = constant(1.2);
  inlet.direction = {constant(4), constant(3)};
  const Primitive inside{1.1, {0.4, 0.1, 0}, 0.2};
  const Point n{-1, 0, 0};
  const Primitive outside = OpenBoundary(gas, setting, inlet, {}).outside(gas, inside, n, 0);
  const double heating = 1 + 0.2 * square(norm(outside.velocity) / gas.sound(outside));
  EXPECT_NEAR(gas.pressure(outside) * std::pow(heating, 3.5), 1.1, 1e-13);
  EXPECT_NEAR(square(gas.sound(outside)) * heating, 1.2, 1e-13);
  EXPECT_NEAR(outside.velocity[1] / outside.velocity[0], 0.75, 1e-13);
  EXPECT_NEAR(outgoing(outside, n), outgoing(inside, n), 1e-13);
}

TEST_F(Air, LeavesAgainstABackPressureThroughOneWave) {
  BoundaryCondition outlet = of_type(BoundaryType::outlet);
  outlet.state.pressure = constant(0.6);
  const Primitive inside{1.1, {0.4, 0.1, 0}, 0.2};
  const Point n{1, 0, 0};
  const Primitive outside = OpenBoundary(gas, setting, outlet, {}).outside(gas, inside, n, 0);
  EXPECT_DOUBLE_EQ(gas.pressure(outside), 0.6);
  EXPECT_DOUBLE_EQ(outside.velocity[1], 0.1);
  const double speed = (outside.density * outside.velocity[0] - 1.1 * 0.4) / (outside.density - 1.1);
  EXPECT_LT(speed, 0);
  EXPECT_NEAR(1.1 * (0.4 - speed) * (outside.velocity[0] - 0.4), inside.overpressure - outside.overpressure, 1e-13);
  EXPECT_NEAR(outgoing(outside, n), outgoing(inside, n), 0.01);
}

TEST_F(Air, CirculatesInTheFarFieldAsKuttaAndJoukowskiSay) {
  problem.flow.vortex = true;
  problem.flow.alpha = 4;
  const Gas plane(problem.flow, 2);
  constexpr int points = 64;
  constexpr double lift = 0.1;
  double clockwise = 0;
  for (int k = 0; k < points; ++k) {
    const double step = 2 * std::numbers::pi / points;
    const Point n{std::cos(k * step), std::sin(k * step), 0};
    const Primitive outside = OpenBoundary(plane, setting, of_type(BoundaryType::farfield), 20.0 * n)
                                  .outside(plane, plane.free_stream(), n, lift);
    clockwise += 20 * step * cross(outside.velocity, n)[2];
    EXPECT_NEAR(entropy(outside), entropy(plane.free_stream()), 1e-13);
  }
  EXPECT_NEAR(plane.mach * clockwise, lift, 1e-12);
}

TEST_F(Air, KeepsTheDigitsOfItsPressureAtVeryLowSpeed) {
  problem.flow.mach = 1e-5;
  const Gas slow(problem.flow, 3);
  EXPECT_NEAR(slow.isentropic(slow.free_stream(), {}).overpressure / slow.dynamic_pressure(), 1, 1e-9);
  const Euler<3> slow_euler(setting);
  EXPECT_LT(std::abs(slow.overpressure(slow_euler.parameter(slow_euler.uniform_state()))) / slow.dynamic_pressure(),
            1e-12);
}

TEST_F(Air, SlowsItsSoundToTheFlowsSpeedAndFadesThatOutSmoothly) {
  setting.low_speed = true;
  const auto fastest_wave = [&](double mach) {
    problem.flow.mach = mach;
    const Euler<3> slowed(setting);
    return slowed.waves(slowed.parameter(slowed.uniform_state())).radius({1, 0, 0});
  };
  for (const double mach : {1e-3, 1e-2, 0.1}) EXPECT_LT(fastest_wave(mach), 2.5 * mach);
  for (const double mach : {0.72, 0.9, 3.0}) EXPECT_NEAR(fastest_wave(mach), 1 + mach, 1e-14);
  constexpr double step = 1e-3;
  for (int k = 10; k < 800; ++k) {
    const double bend = fastest_wave((k + 1) * step) - 2 * fastest_wave(k * step) + fastest_wave((k - 1) * step);
    ASSERT_LT(std::abs(bend), 100 * step * step) << "at Mach " << k * step;
  }
}

TEST_F(Air, RefusesAnImpossibleBoundaryState) {
  BoundaryCondition inlet = of_type(BoundaryType::inlet);
  inlet.state.density = constant(-1);
  EXPECT_THROW(OpenBoundary(gas, setting, inlet, {}), InputError);
}

}  // namespace
}  // namespace fluctus::test
