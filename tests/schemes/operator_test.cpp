#include "catalogue.hpp"
#include "numerics/random.hpp"
#include "numerics/ranks.hpp"
#include "physics/equations.hpp"
#include "schemes/instances/registry.hpp"

namespace fluctus::test {
namespace {

mg::Vector random_change(const Discretised& level) {
  Random random(3);
  mg::Vector change = level.zeros();
  for (double& value : change) value = random.between(-1, 1);
  return change;
}

mg::Vector jacobian_times(const Discretised& level, const mg::Vector& u, const mg::Vector& x) {
  const int n = level.width();
  mg::BlockMatrix matrix(level.grid(), n);
  constexpr double steady = 1e20;
  level.equations().jacobian(u.data(), steady, matrix);
  mg::Vector product = level.zeros();
  for (Index row = 0; row < matrix.rows(); ++row) {
    matrix.for_each_block(row, [&](Index number) {
      const float* block = matrix.block(number);
      for (int k = 0; k < n * n; ++k) product[row * n + k % n] += block[k] * x[matrix.column(number) * n + k / n];
    });
  }
  return product;
}

/// The Jacobian freezes A, so it is the derivative of a coarse level's residual only about a uniform state that
/// fits the boundaries.
void expect_jacobian_to_match_differences(const Discretised& level) {
  constexpr double step = 1e-6;
  mg::Vector u = level.zeros();
  level.equations().set_initial(u.data());
  const mg::Vector direction = random_change(level);
  const auto residual_at = [&](double distance) {
    mg::Vector moved = u;
    for (std::size_t k = 0; k < u.size(); ++k) moved[k] += distance * direction[k];
    return level.residual(moved);
  };
  mg::Vector slope = residual_at(step);
  const mg::Vector behind = residual_at(-step);
  for (std::size_t k = 0; k < u.size(); ++k) slope[k] = (slope[k] - behind[k]) / (2 * step);
  EXPECT_LT(largest_difference(jacobian_times(level, u, direction), slope), 1e-4 * largest_entry(slope));
}

/// Under the explicit smoother, coarse levels keep the whole of their diffusion.
Method with_coarse_diffusion(CoarseDiffusion diffusion) {
  Method method = cycles_with();
  method.multigrid.smoother = SmootherKind::explicit_;
  method.multigrid.diffusion = diffusion;
  return method;
}

// Every wave crosses every face of these meshes fast, so it does not matter how slow ones are rounded off.
TEST(Jacobian, OfRoesDiffusionMatchesFiniteDifferences) {
  for (const std::vector<int>& size : {std::vector{23, 23}, {9, 9, 9}}) {
    SCOPED_TRACE(size.size());
    const Mesh mesh = generated("box", size);
    Problem problem = gas_problem(mesh, 8, 40);
    problem.initial.velocity = {constant(9), constant(-9), constant(size.size() == 3 ? 9 : 0)};
    for (BoundaryCondition& side : problem.boundaries) side.state = problem.initial;
    expect_jacobian_to_match_differences(
        Discretised(mesh, problem, with_coarse_diffusion(CoarseDiffusion::roe), Kernels::vector, 1));
  }
}

TEST(Jacobian, OfScalarDiffusionMatchesFiniteDifferencesForEveryEquationSet) {
  for (const EquationSet& set : equation_sets()) {
    SCOPED_TRACE(set.name);
    const Mesh mesh = generated("box", set.dimension == 2 ? std::vector{23, 23} : std::vector{9, 9, 9});
    Problem problem = gas_problem(mesh, 0.6);
    if (set.is_gas) {
      boundary(problem, mesh, "bottom").type = BoundaryType::wall;
      boundary(problem, mesh, "left").type = BoundaryType::inlet;
      boundary(problem, mesh, "left").total_temperature = constant(1 + 0.2 * 0.6 * 0.6);
      boundary(problem, mesh, "right").type = BoundaryType::outlet;
      boundary(problem, mesh, "right").state.pressure = constant(1 / 1.4);
    } else {
      problem = model_problem(mesh, std::string(set.name), [](const Point&) { return 0.7; });
      problem.flow.velocity = {constant(0.8), constant(0.7)};
      problem.initial = problem.boundaries[0].state;
    }
    expect_jacobian_to_match_differences(
        Discretised(mesh, problem, with_coarse_diffusion(CoarseDiffusion::scalar), Kernels::vector, 1));
  }
}

TEST(Kernels, GiveTheSameResidualOnPacksAndOnDoubles) {
  for_each_pair(small_boxes(), all_methods(false), [](const Mesh& mesh, const Method& method) {
    const Discretised vector(mesh, gas_problem(mesh, 0.9, 20), method, Kernels::vector);
    const Discretised scalar(mesh, gas_problem(mesh, 0.9, 20), method, Kernels::scalar);
    for (const double amplitude : {0.02, 0.4}) {
      const mg::Vector u = vector.noisy(amplitude);
      const mg::Vector r = vector.residual(u);
      EXPECT_LT(largest_difference(r, scalar.residual(u)), 1e-10 * largest_entry(r));
    }
  });
}

TEST(Kernels, GiveTheSmoothersTheSameOnPacksAndOnDoubles) {
  for (const Mesh& mesh : small_boxes()) {
    const auto results = [&](Kernels kernels) {
      const Discretised level(mesh, gas_problem(mesh, 0.9, 20), cycles_with(), kernels);
      const mg::Vector u = level.noisy(0.3);
      const mg::Vector change = random_change(level);
      std::array values{jacobian_times(level, u, change), level.zeros(), level.zeros(), level.zeros()};
      level.equations().convection(u.data(), values[1].data());
      level.equations().radii(u.data(), values[2].data());
      level.equations().advance(u.data(), change.data(), -2, values[3].data());
      return values;
    };
    const auto vector = results(Kernels::vector);
    const auto scalar = results(Kernels::scalar);
    for (std::size_t k = 0; k < vector.size(); ++k) {
      const double round_off = k == 0 ? 1e-5 : 1e-12;
      EXPECT_LT(largest_difference(vector[k], scalar[k]), round_off * largest_entry(vector[k])) << mesh.label << k;
    }
  }
}

TEST(Advance, KeepsEveryNodeAdmissibleWhateverTheStep) {
  for (const std::vector<int>& size : {std::vector{9, 9}, {4, 4, 4}}) {
    const Mesh mesh = generated("box", size);
    Problem problem = gas_problem(mesh, 2);
    boundary(problem, mesh, "bottom").type = BoundaryType::symmetry;
    const Discretised level(mesh, problem, cycles_with());
    const mg::Vector change = random_change(level);
    mg::Vector u = level.noisy(0.5);
    for (const double scale : {0.1, -1.0, 10.0, 10.0, -1e3, 1e6, -1e12}) {
      level.equations().advance(u.data(), change.data(), scale, u.data());
      ASSERT_EQ(level.equations().first_inadmissible(u.data()), -1) << scale;
      ASSERT_TRUE(std::isfinite(largest_entry(level.residual(u)))) << scale;
    }
    u[5 * level.width()] = -2;
    EXPECT_EQ(level.equations().first_inadmissible(u.data()), 5);
  }
}

/// How far the residuals on pieces of a mesh are from those on the whole, for a rough state.
double error_of_pieces(const Mesh& mesh, const Method& method, int ranks, int threads) {
  const Problem problem = gas_problem(mesh, 0.9, 20);
  const Discretised whole(mesh, problem, method);
  const int width = whole.width();
  const mg::Vector u = whole.noisy(0.1);
  const mg::Vector r = whole.residual(u);
  std::vector<Index> in_whole(mesh.points.size());
  for (Index i = 0; i < whole.grid().nodes(); ++i) in_whole[whole.domain().mesh_nodes[i]] = i;

  const Recipe recipe = make_recipe(method, find_equation_set("euler", mesh.dimension));
  Communicator alone;
  double error = 0;
  for (const Domain& piece : RanksInTurn(ranks).domains_of(mesh, {1, threads, recipe.reach})) {
    const mg::Grid& grid = piece.levels[0].grid;
    EXPECT_EQ(grid.ranges.size(), threads);
    const auto place = [&](std::size_t k) { return in_whole[piece.mesh_nodes[k / width]] * width + k % width; };
    mg::Vector own_u(grid.nodes() * width);
    mg::Vector own_r(own_u.size());
    for (std::size_t k = 0; k < own_u.size(); ++k) own_u[k] = u[place(k)];
    find_equation_set("euler", mesh.dimension)
        .discretise({Setting{&problem}, recipe, piece, 0, alone})
        ->residual(own_u.data(), own_r.data());
    error = std::max(error, largest_of(grid.owned() * width, [&](std::size_t k) { return own_r[k] - r[place(k)]; }));
  }
  return error / largest_entry(r);
}

std::vector<Method> one_method_of_each_stencil() {
  return {cycles_with("rd"), cycles_with("n-psi-d"), cycles_with("jst"), cycles_with("slip4")};
}

TEST(Residual, DoesNotDependOnTheRanks) {
  for (const auto& meshes : {distorted_boxes(2, 16), distorted_boxes(3, 7)}) {
    for_each_pair(meshes, one_method_of_each_stencil(), [](const Mesh& mesh, const Method& method) {
      EXPECT_LT(error_of_pieces(mesh, method, 3, 1), 1e-11);
    });
  }
}

TEST(Residual, DoesNotDependOnTheThreads) {
  const std::vector<Mesh> meshes{distorted(generated("box", {80, 80}, CellMix::hybrid), 0.1),
                                 distorted(generated("box", {18, 18, 18}, CellMix::hybrid), 0.1)};
  for_each_pair(meshes, one_method_of_each_stencil(), [](const Mesh& mesh, const Method& method) {
    EXPECT_LT(error_of_pieces(mesh, method, mesh.dimension == 2 ? 2 : 1, 2), 1e-11);
  });
}

TEST(Residual, ChangesAlikeWhenFocusedOnTheNodesThatMove) {
  for_each_pair(small_boxes(), {cycles_with("rd"), cycles_with("n-psi-d")}, [](const Mesh& mesh, const Method& method) {
    const Discretised level(mesh, gas_problem(mesh, 0.9, 20), method);
    const mg::Vector u = level.noisy(0.1);
    const mg::Vector whole = level.residual(u);
    const Index node = level.grid().nodes() / 2;
    mg::Vector moved = u;
    moved[node * level.width()] += 0.05;
    Focus focus{std::vector<std::uint8_t>(mesh.points.size()), std::vector<std::uint8_t>(mesh.points.size())};
    focus.moved[node] = 1;
    for (const mg::Edge& edge : level.grid().edges) {
      if (edge.a == node || edge.b == node) focus.sloped[edge.a] = focus.sloped[edge.b] = 1;
    }
    const Sensors sensed = level.equations().sensors();
    const auto held_residual = [&](const mg::Vector& state) {
      Sensors held = sensed;
      level.equations().hold(&held);
      mg::Vector r = level.residual(state);
      level.equations().hold(nullptr);
      return r;
    };
    const mg::Vector whole_moved = held_residual(moved);

    ASSERT_TRUE(level.equations().focus(&focus));
    const mg::Vector part = held_residual(u);
    const mg::Vector part_moved = held_residual(moved);
    EXPECT_GT(largest_difference(part, whole), 1e-4);
    const auto misfit = [&](std::size_t k) { return (part_moved[k] - part[k]) - (whole_moved[k] - whole[k]); };
    EXPECT_LT(largest_of(u.size(), misfit), 1e-13);
    level.equations().focus(nullptr);
    EXPECT_EQ(level.residual(u), whole);
  });
}

}  // namespace
}  // namespace fluctus::test
