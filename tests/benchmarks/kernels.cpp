// Names are KERNEL/.../CELLS/NODES. `node` is the time for each node of the finest level.

#include <map>

#include "multigrid/linear_cycle.hpp"
#include "workload.hpp"

namespace fluctus::bench {
namespace {

constexpr int tiny_mesh = 220;
constexpr int small_mesh = 5000;
constexpr int large_mesh = 66000;

using Pass = std::function<void()>;
/// Sets a pass up on a workload; the pass owns what it needs besides.
using MakePass = std::function<Pass(Workload&)>;

MakePass residual(test::Kernels kernels) {
  return [kernels](Workload& work) -> Pass {
    const std::shared_ptr<test::Discretised> level = work.discretised(kernels);
    return [level, &fine = work.fine()] { level->equations().residual(fine.u.data(), fine.r.data()); };
  };
}

struct ImplicitStep {
  explicit ImplicitStep(mg::Level& level)
      : matrix(level.grid, level.width), sweeps(level.grid, matrix, nullptr), x(level.make_vector()) {
    level.equations.jacobian(level.u.data(), Workload::cfl, matrix);
    sweeps.factor();
  }

  mg::BlockMatrix matrix;
  mg::Sweeps sweeps;
  mg::Vector x;
};

Pass jacobian(Workload& work) {
  return [step = std::make_shared<ImplicitStep>(work.fine()), &fine = work.fine()] {
    fine.equations.jacobian(fine.u.data(), Workload::cfl, step->matrix);
  };
}

Pass factorisation(Workload& work) {
  return [step = std::make_shared<ImplicitStep>(work.fine())] { step->sweeps.factor(); };
}

Pass two_sweeps(Workload& work) {
  return [step = std::make_shared<ImplicitStep>(work.fine()), &fine = work.fine()] {
    step->sweeps.solve(fine.r.data(), step->x.data(), 2);
  };
}

/// One implicit step on the finest level, from a known residual and with the Jacobian at hand.
Pass smoother(Workload& work) {
  const std::shared_ptr<mg::Smoother> implicit = mg::make_implicit_smoother(work.fine(), true);
  implicit->prepare(Workload::cfl);
  return [implicit, &work] {
    work.rewind();
    implicit->step(1);
  };
}

/// A W-cycle with its first residual.
MakePass cycle(bool new_jacobians) {
  return [new_jacobians](Workload& work) -> Pass {
    const auto multigrid = std::make_shared<mg::Cycle>(work.levels(), mg::make_implicit_smoother, work.communicator());
    const mg::CycleControl control{.cfl = Workload::cfl, .levels = count_of(work.levels()), .prepare = new_jacobians};
    return [multigrid, control, &work] {
      work.rewind();
      work.fine().update_residual();
      multigrid->run(control);
    };
  };
}

/// Returns the seconds of one pass.
double time_passes(benchmark::State& state, Workload& work, const MakePass& make_pass) {
  work.rewind();
  const Pass pass = make_pass(work);
  pass();
  const double start = cpu_seconds();
  for ([[maybe_unused]] const auto iteration : state) pass();
  const double nodes = work.fine().grid.nodes();
  state.counters["nodes"] = nodes;
  state.counters["node"] = {nodes, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
  return (cpu_seconds() - start) / static_cast<double>(state.iterations());
}

/// Counting is slow, so it is done once, on a tiny mesh.
Flops flops_per_edge(const std::string& kernel, Cells cells, const MakePass& make_pass) {
  static std::map<std::pair<std::string, Cells>, Flops> known;
  if (!known.contains({kernel, cells})) {
    Workload work(cells, tiny_mesh, "rd");
    const Flops flops = count_flops(make_pass(work));
    const double edges = count_of(work.fine().grid.edges);
    known[{kernel, cells}] = {flops.doubles / edges, flops.floats / edges};
  }
  return known[{kernel, cells}];
}

void compare_with_limits(benchmark::State& state, const std::string& kernel, Cells cells, int nodes) {
  const MakePass make_pass = kernel == "residual" ? residual(test::Kernels::vector) : smoother;
  const Flops each = flops_per_edge(kernel, cells, make_pass);
  Workload& work = Workload::get(cells, nodes);
  const mg::Grid& grid = work.fine().grid;
  Demand demand = kernel == "residual" ? work.residual_demand() : work.smoother_demand();
  demand.flops = {each.doubles * count_of(grid.edges), each.floats * count_of(grid.edges)};
  report_limits(state, demand, time_passes(state, work, make_pass));
  state.counters["flops/node"] = (demand.flops.doubles + demand.flops.floats) / grid.nodes();
  state.counters["bytes/node"] = demand.bytes / grid.nodes();
}

void register_mesh(Cells cells, const std::string& cells_name, int nodes) {
  const auto add = [&](const std::string& name, const auto& run) {
    const std::string full_name = name + "/" + cells_name + "/" + std::to_string(nodes);
    benchmark::RegisterBenchmark(full_name.c_str(), run)->Unit(benchmark::kMicrosecond);
  };
  const auto add_timed = [&](const std::string& name, const MakePass& make_pass, const std::string& scheme = "rd") {
    add(name, [=](benchmark::State& state) { time_passes(state, Workload::get(cells, nodes, scheme), make_pass); });
  };
  for (const std::string scheme : {"jst", "rd"}) {
    add_timed("residual/" + scheme + "/vector", residual(test::Kernels::vector), scheme);
    add_timed("residual/" + scheme + "/scalar", residual(test::Kernels::scalar), scheme);
  }
  add_timed("jacobian", jacobian);
  add_timed("factorisation", factorisation);
  add_timed("two_sweeps", two_sweeps);
  add_timed("smoother", smoother);
  add_timed("cycle/old_jacobians", cycle(false));
  add_timed("cycle/new_jacobians", cycle(true));
  // Among the few tets that can be counted in good time, the boundary would weigh too much.
  if (cells == Cells::tets) return;
  for (const std::string kernel : {"residual", "smoother"}) {
    add("limits/" + kernel, [=](benchmark::State& state) { compare_with_limits(state, kernel, cells, nodes); });
  }
}

[[maybe_unused]] const bool registered = [] {
  for (const int nodes : {small_mesh, large_mesh}) {
    register_mesh(Cells::triangles, "triangles", nodes);
    register_mesh(Cells::quads, "quads", nodes);
    register_mesh(Cells::hexes, "hexes", nodes);
    register_mesh(Cells::tets, "tets", nodes);
  }
  return true;
}();

}  // namespace
}  // namespace fluctus::bench
