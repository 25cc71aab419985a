#include <map>
#include <set>

#include "fluctus/error.hpp"
#include "runs.hpp"

namespace fluctus::test {
namespace {

struct Route {
  const char* name;
  void (*choose)(MultigridOptions&);
};

void PrintTo(const Route& route, std::ostream* out) { *out << route.name; }

constexpr Route routes[] = {
    {"OneLevel", [](MultigridOptions& o) { o.levels = 1; }},
    {"TwoLevels", [](MultigridOptions& o) { o.levels = 2; }},
    {"VCycle", [](MultigridOptions& o) { o.cycle = CycleKind::v; }},
    {"ScalarDiffusion", [](MultigridOptions& o) { o.diffusion = CoarseDiffusion::scalar; }},
    {"NoAcceleration", [](MultigridOptions& o) { o.acceleration = 0; }},
    {"NoCoarseStart", [](MultigridOptions& o) { o.coarse_start = false; }},
    {"FiveStages", [](MultigridOptions& o) { o.smoother = SmootherKind::explicit_; }},
    {"FourStages",
     [](MultigridOptions& o) {
       o.smoother = SmootherKind::explicit_;
       o.stages = 4;
     }},
    {"PlainFiveStages",
     [](MultigridOptions& o) {
       o.smoother = SmootherKind::explicit_;
       o.diffusion = CoarseDiffusion::scalar;
       o.residual_smoothing = false;
       o.acceleration = 0;
     }},
};

Problem lifting_flow(const Mesh& mesh) {
  Problem problem = gas_problem(mesh, 0.75, 2);
  problem.flow.vortex = true;
  return problem;
}

Method to_ten_orders(const std::string& scheme = "rd") {
  Method method = cycles_with(scheme);
  method.tolerance = 1e-10;
  return method;
}

void expect_same_flow(const Result& a, const Result& b) {
  EXPECT_NEAR(a.forces.cl, b.forces.cl, 1e-6);
  EXPECT_NEAR(a.forces.cd, b.forces.cd, 1e-6);
  EXPECT_NEAR(a.forces.cm, b.forces.cm, 1e-6);
  EXPECT_LT(largest_difference(field(a, "mach"), field(b, "mach")), 1e-5);
}

class SameAnswer : public testing::TestWithParam<Route> {};
INSTANTIATE_TEST_SUITE_P(Routes, SameAnswer, testing::ValuesIn(routes), testing::PrintToStringParamName());

TEST_P(SameAnswer, AsTheDefaultCycle) {
  const Mesh mesh = small_airfoil(CellMix::hybrid);
  const Result usual = converged(mesh, lifting_flow(mesh), to_ten_orders());
  ASSERT_GT(usual.levels.size(), 2);
  Method method = to_ten_orders();
  GetParam().choose(method.multigrid);
  const Result result = converged(mesh, lifting_flow(mesh), method);
  EXPECT_EQ(result.levels.size(), method.multigrid.levels.value_or(usual.levels.size()));
  expect_same_flow(result, usual);
}

TEST(SameFlow, OnTwoThreads) {
  const Mesh mesh = generated("naca0012", {112, 32});
  Method method = to_ten_orders();
  method.threads = 2;
  const Result threaded = converged(mesh, lifting_flow(mesh), method);
  EXPECT_EQ(threaded.threads, 2);
  expect_same_flow(threaded, converged(mesh, lifting_flow(mesh), to_ten_orders()));
}

TEST(SameFlow, InAnyNodeOrder) {
  const Mesh mesh = small_airfoil(CellMix::hybrid);
  for (const char* scheme : {"rd", "jst"}) {
    const Result usual = converged(mesh, lifting_flow(mesh), to_ten_orders(scheme));
    EXPECT_NEAR(converged(shuffled(mesh), lifting_flow(mesh), to_ten_orders(scheme)).forces.cl, usual.forces.cl, 1e-6);
  }
}

TEST(SameFlow, InAnyUnitsAndAtAnyPlace) {
  const Mesh mesh = small_airfoil(CellMix::hybrid);
  for (const char* scheme : {"rd", "n-psi-d", "cusp"}) {
    const Result usual = converged(mesh, lifting_flow(mesh), to_ten_orders(scheme));
    for (const double unit : {1e-3, 1e3}) {
      SCOPED_TRACE(testing::Message() << scheme << " with a chord of " << unit);
      const auto moved = [&](const Point& point) { return unit * (point + Point{30, -7, 0}); };
      Mesh scaled = mesh;
      for (Point& point : scaled.points) point = moved(point);
      Problem problem = lifting_flow(mesh);
      problem.reference = {unit, unit, moved(problem.reference.moment_point)};
      expect_same_flow(converged(scaled, problem, to_ten_orders(scheme)), usual);
    }
  }
}

TEST(SameFlow, AfterAWarmStartAResetOrARestart) {
  const Mesh mesh = small_airfoil();
  const Result cold = converged(mesh, lifting_flow(mesh), to_ten_orders());
  Communicator alone;
  Observer nobody;
  FlowSolver solver(mesh, lifting_flow(mesh), to_ten_orders(), alone);
  solver.set_free_stream(0.6, 0);
  EXPECT_NEAR(solver.solve(nobody).forces.cl, 0, 1e-6);
  solver.set_free_stream(0.75, 2);
  expect_same_flow(solver.solve(nobody), cold);
  solver.reset();
  EXPECT_LT(largest_entry(solver.fields().back().values), 1e-14) << "the free stream has no entropy";
  expect_same_flow(solver.solve(nobody), cold);
  solver.reset();
  solver.restart(cold.fields);
  const Result restarted = solver.solve(nobody);
  EXPECT_LE(restarted.cycles, 1);
  expect_same_flow(restarted, cold);
}

TEST(SameFlow, AfterAChangeOfAngle) {
  const Mesh mesh = small_airfoil();
  Problem problem = lifting_flow(mesh);
  problem.flow.alpha = -1;
  Method method = to_ten_orders();
  method.change_after = 4;
  method.change_alpha = 2;
  const Result result = converged(mesh, problem, method);
  EXPECT_EQ(result.history.at(4).alpha, -1);
  EXPECT_EQ(result.history.at(5).alpha, 2);
  expect_same_flow(result, converged(mesh, lifting_flow(mesh), to_ten_orders()));
}

TEST(Sweep, IntoStrongShocksSolvesTheEquationsOfASingleRun) {
  const Mesh mesh = small_airfoil();
  Method method = to_ten_orders();
  method.scheme.name = "cusp";
  Communicator alone;
  Observer nobody;
  FlowSolver solver(mesh, gas_problem(mesh, 1.3, 2), method, alone);
  ASSERT_TRUE(solver.solve(nobody).converged());
  solver.set_free_stream(1.8, 2);
  expect_same_flow(solver.solve(nobody), converged(mesh, gas_problem(mesh, 1.8, 2), method));
}

TEST(FixedLift, FindsTheAngleThatGivesIt) {
  const Mesh mesh = small_airfoil();
  Method method = cycles_with();
  method.target_cl = 0.5;
  Problem problem = lifting_flow(mesh);
  const Result result = converged(mesh, problem, method);
  EXPECT_NEAR(result.forces.cl, 0.5, 1e-5);
  problem.flow.alpha = result.alpha;
  EXPECT_NEAR(converged(mesh, problem).forces.cl, 0.5, 1e-5);
}

TEST(Multigrid, NeedsFewerCyclesThanTheSingleGrid) {
  const Mesh mesh = generated("naca0012", {128, 32});
  Method single = cycles_with();
  single.multigrid.levels = 1;
  single.max_cycles = 3 * converged(mesh, lifting_flow(mesh)).cycles / 2;
  EXPECT_EQ(solve(mesh, lifting_flow(mesh), single).status, Status::cycle_limit);
}

TEST(Acceleration, SavesCyclesWithEitherSmootherOnTriangles) {
  const Mesh mesh = small_airfoil(CellMix::tri);
  for (const SmootherKind smoother : {SmootherKind::implicit, SmootherKind::explicit_}) {
    Method method = cycles_with();
    method.multigrid.smoother = smoother;
    const int accelerated = converged(mesh, lifting_flow(mesh), method).cycles;
    method.multigrid.acceleration = 0;
    EXPECT_LT(accelerated, converged(mesh, lifting_flow(mesh), method).cycles);
  }
}

/// Without the D term the limited schemes stall, as the papers found; so does ENO's choice of stencil.
double reachable_drop(const std::string& scheme) { return scheme.ends_with("-psi") || scheme == "eno2" ? 2e-3 : 1e-4; }

class EveryScheme : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Schemes, EveryScheme, testing::ValuesIn(scheme_names()), [](const auto& test) {
  std::string name = test.param;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
});

TEST_P(EveryScheme, SolvesTheRotationUnderMultigrid) {
  const Mesh mesh = distorted(generated("box", {32, 32}, CellMix::hybrid), 0.15);
  const Function exact = [](const Point& x) { return std::sin(2 * dot(x, x)); };
  Method method = cycles_with(GetParam());
  method.tolerance = reachable_drop(GetParam());
  const Result result = converged(mesh, model_problem(mesh, "advection", exact), method);
  EXPECT_GT(result.levels.size(), 2);
  const bool is_first_order = std::set<std::string>{"lxf", "n", "roe", "roe2"}.contains(GetParam());
  EXPECT_LT(mean_error(mesh, field(result, "u"), exact), is_first_order ? 0.15 : 0.02);
}

TEST_P(EveryScheme, SolvesAnAirfoilUnderMultigridOrRefusesTheGas) {
  const Mesh mesh = small_airfoil(CellMix::hybrid);
  Method method = cycles_with(GetParam());
  method.tolerance = reachable_drop(GetParam());
  if (is_for_scalars(GetParam())) {
    EXPECT_THROW(solve(mesh, lifting_flow(mesh), method), InputError);
    return;
  }
  const Result result = converged(mesh, lifting_flow(mesh), method);
  expect_physical(result);
  // No theory gives the lift on so coarse a mesh. These are the schemes' own, so that any change in one shows.
  const std::map<std::string, double> lifts{
      {"rd", 0.4492},      {"lxf", 0.1937},       {"n", 0.3800},          {"roe", 0.3047},      {"roe2", 0.3050},
      {"lxf-psi", 0.4310}, {"n-psi", 0.4377},     {"roe-psi", 0.4322},    {"roe2-psi", 0.4316}, {"lxf-psi-d", 0.4340},
      {"n-psi-d", 0.4388}, {"roe-psi-d", 0.4349}, {"roe2-psi-d", 0.4333}, {"lda", 0.4691},      {"lw", 0.4626},
      {"b", 0.4471},       {"blend", 0.4465},     {"jst", 0.4356},        {"slip", 0.4099},     {"slip-flux", 0.4088},
      {"uslip", 0.4392},   {"slip2", 0.4362},     {"slip4", 0.4292},      {"cusp", 0.4444},     {"jstr", 0.4301}};
  EXPECT_NEAR(result.forces.cl, lifts.at(GetParam()), GetParam().ends_with("-psi") ? 1e-2 : 1e-3);
}

}  // namespace
}  // namespace fluctus::test
