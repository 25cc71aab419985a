#include "numerics/reactor.hpp"
#include "runs.hpp"
#include "solver/fields.hpp"
#include "solver/steady.hpp"

namespace fluctus::test {
namespace {

struct Reaction {
  double error;  ///< the largest of the species' mean errors
  int cycles;
};

Reaction react(int n, CellMix cells, double viscosity, const Method& method = cycles_with()) {
  const Mesh mesh = distorted(generated("box", {n, n}, cells), 0.05);
  Communicator alone;
  Observer nobody;
  System system(mesh, reactor_problem(mesh, viscosity), method, alone, reactor_equations());
  Progress progress(system, nobody);
  EXPECT_EQ(SteadySolver(system, method).converge({1e-7, true, {}}, progress), Status::converged);
  const std::vector<Field> fields = gather_fields(system);
  const double error = largest_of(reactor_species, [&](std::size_t k) {
    return mean_error(mesh, fields.at(k).values,
                      [&](const Point& x) { return reactor_solution(static_cast<int>(k), x); });
  });
  return {error, progress.result.cycles};
}

TEST(SevenUnknowns, WithSourcesKeepSecondOrder) {
  for (const CellMix cells : {CellMix::quad, CellMix::tri})
    EXPECT_GT(std::log2(react(12, cells, 0).error / react(24, cells, 0).error), 1.8) << int(cells);
}

TEST(SevenUnknowns, WithStrongDiffusionHaveSecondOrderAndFewCycles) {
  const Reaction coarse = react(12, CellMix::hybrid, 5);
  const Reaction fine = react(24, CellMix::hybrid, 5);
  EXPECT_GT(std::log2(coarse.error / fine.error), 1.7);
  EXPECT_LE(fine.cycles, 8);
}

TEST(SevenUnknowns, AreSolvedByEveryFamilyOfSchemesAndEitherSmoother) {
  for (const char* scheme : {"lda", "roe-psi-d", "jst"})
    EXPECT_LT(react(14, CellMix::hybrid, 0.1, cycles_with(scheme)).error, 0.02) << scheme;
  Method method = cycles_with();
  method.multigrid.smoother = SmootherKind::explicit_;
  EXPECT_NEAR(react(14, CellMix::quad, 0.1, method).error, react(14, CellMix::quad, 0.1).error, 1e-5);
}

}  // namespace
}  // namespace fluctus::test
