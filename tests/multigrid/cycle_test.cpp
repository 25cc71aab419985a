#include <gtest/gtest.h>

#include "model.hpp"
#include "multigrid/anderson.hpp"

namespace fluctus::test {
namespace {

struct Plan {
  int levels = 9;
  int stages = 0;  ///< of the explicit smoother; 0 is the implicit one
  bool residual_smoothing = true;
  int visits = 2;
  int depth = 0;
  int threads = 1;
};

struct ModelRun {
  ModelRun(Index n, const Plan& plan)
      : model(n, plan.levels, plan.threads),
        cycle(
            model.levels,
            [&](mg::Level& level, bool finest) {
              return plan.stages == 0 ? mg::make_implicit_smoother(level, finest)
                                      : mg::make_explicit_smoother(level, plan.stages, plan.residual_smoothing);
            },
            model.communicator),
        control{.cfl = plan.stages == 0 ? 100 : 0.5 * mg::explicit_cfl(plan.stages, plan.residual_smoothing),
                .visits = plan.visits,
                .levels = count_of(model.levels),
                .first_step_up = plan.stages == 0 ? 0 : 1} {
    if (plan.depth > 0) anderson = std::make_unique<mg::Anderson>(model.fine(), plan.depth, model.communicator);
  }

  /// Returns the number of cycles.
  int converge(double drop) {
    const double goal = drop * model.residual();
    int cycles = 0;
    for (; cycles < 2000 && model.residual() > goal; ++cycles) {
      mg::Vector before = model.fine().u;
      cycle.run(control);
      if (anderson) anderson->after_step(before);
    }
    EXPECT_LE(model.residual(), goal);
    return cycles;
  }

  ModelLevels model;
  mg::Cycle cycle;
  mg::CycleControl control;
  std::unique_ptr<mg::Anderson> anderson;
};

TEST(Cycle, ReachesTheSameSolutionByEveryRoute) {
  ModelRun single(16, {.levels = 1});
  single.converge(1e-9);
  const Plan plans[] = {
      {}, {.visits = 1}, {.depth = 5}, {.threads = 2}, {.stages = 4}, {.stages = 5, .residual_smoothing = false}};
  for (const Plan& plan : plans) {
    SCOPED_TRACE(&plan - plans);
    ModelRun run(16, plan);
    ASSERT_GT(run.model.levels.size(), 1);
    run.converge(1e-9);
    EXPECT_LT(largest_difference(run.model.fine().u, single.model.fine().u), 1e-7);
  }
}

// The coarse levels' own equations have another solution, so only the right forcing leaves this one alone.
TEST(Cycle, LeavesASolutionWhereItIs) {
  ModelRun run(32, {});
  run.converge(1e-12);
  const mg::Vector solution = run.model.fine().u;
  run.cycle.run(run.control);
  EXPECT_LT(largest_difference(run.model.fine().u, solution), 1e-10);
}

TEST(Cycle, BeatsTheSingleGridWithEitherSmoother) {
  for (const int stages : {0, 5}) {
    const int single = ModelRun(32, {.levels = 1, .stages = stages}).converge(1e-4);
    EXPECT_LT(ModelRun(32, {.stages = stages}).converge(1e-4), 0.7 * single) << stages << " stages";
  }
}

TEST(Cycle, NeedsHardlyMoreCyclesOnAFinerGrid) {
  EXPECT_LE(ModelRun(64, {}).converge(1e-6), 2 * ModelRun(16, {}).converge(1e-6));
}

TEST(Cycle, VisitsCoarseLevelsMoreOftenInAWThanInAV) {
  const auto coarsest_residuals = [](int visits, int levels) {
    ModelRun run(32, {.levels = 3, .visits = visits});
    run.control.levels = levels;
    run.model.residual();
    run.cycle.run(run.control);
    return run.model.operators.at(2).residuals;
  };
  EXPECT_GT(coarsest_residuals(2, 3), coarsest_residuals(1, 3));
  EXPECT_GT(coarsest_residuals(1, 3), 0);
  EXPECT_EQ(coarsest_residuals(2, 2), 0);
}

TEST(Cycle, KeepsItsJacobiansUnlessAskedToPrepare) {
  ModelRun run(16, {});
  run.control.prepare = false;
  run.converge(1e-3);
  for (const ModelOperator& level : run.model.operators) EXPECT_EQ(level.jacobians, 1);
}

TEST(Cycle, StartsNearTheSolutionFromTheCoarseLevels) {
  ModelRun solved(32, {});
  solved.converge(1e-4);
  ModelRun started(32, {});
  started.cycle.start_from_coarse_levels(started.control, 4, 1);
  EXPECT_EQ(started.model.operators.front().residuals, 0);
  EXPECT_LT(largest_difference(started.model.fine().u, solved.model.fine().u),
            0.25 * largest_entry(solved.model.fine().u));
}

/// The error left by `steps` of an iteration towards `goal` that has three rates, of which one is unstable.
double error_of_linear_iteration(mg::Level& level, mg::Anderson& anderson, const mg::Vector& goal, int steps) {
  constexpr std::array rates{0.9, -0.5, -1.2};
  for (int step = 0; step < steps; ++step) {
    mg::Vector before = level.u;
    for (std::size_t k = 0; k < goal.size(); ++k) level.u[k] = goal[k] + rates[k % 3] * (level.u[k] - goal[k]);
    anderson.after_step(before);
  }
  return largest_difference(level.u, goal);
}

TEST(Anderson, SolvesAnIterationWithThreeRatesInAFewSteps) {
  for (const int threads : {1, 2}) {
    ModelLevels model(40, 1, threads);
    mg::Anderson anderson(model.fine(), 4, model.communicator);
    const mg::Vector goal = random_vector(model.fine().u.size());
    EXPECT_LT(error_of_linear_iteration(model.fine(), anderson, goal, 7), 1e-2);
    // Single-precision differences do not limit the accuracy.
    EXPECT_LT(error_of_linear_iteration(model.fine(), anderson, goal, 40), 1e-12);
  }
}

TEST(Anderson, ForgetsEverythingWhenCleared) {
  ModelLevels used(8, 1);
  ModelLevels fresh(8, 1);
  mg::Anderson cleared(used.fine(), 3, used.communicator);
  mg::Anderson unused(fresh.fine(), 3, fresh.communicator);
  error_of_linear_iteration(used.fine(), cleared, random_vector(used.fine().u.size(), 1), 5);
  cleared.clear();
  fresh.fine().u = used.fine().u;
  const mg::Vector goal = random_vector(used.fine().u.size(), 2);
  EXPECT_EQ(error_of_linear_iteration(used.fine(), cleared, goal, 3),
            error_of_linear_iteration(fresh.fine(), unused, goal, 3));
}

TEST(Anderson, StaysAtAFixedPoint) {
  ModelLevels model(8, 1);
  mg::Anderson anderson(model.fine(), 3, model.communicator);
  const mg::Vector goal = model.fine().u = random_vector(model.fine().u.size());
  EXPECT_EQ(error_of_linear_iteration(model.fine(), anderson, goal, 6), 0);
}

TEST(Anderson, SavesCycles) {
  EXPECT_LT(ModelRun(16, {.levels = 1, .stages = 5, .depth = 8}).converge(1e-6),
            ModelRun(16, {.levels = 1, .stages = 5}).converge(1e-6));
}

}  // namespace
}  // namespace fluctus::test
