// Names are KERNEL/.../CELLS/NODES. `node` is the time for each node of the finest level.

#include <map>

#include "multigrid/estimate.hpp"
#include "multigrid/sweeps.hpp"
#include "workload.hpp"

namespace fluctus::bench {
namespace {

constexpr int tiny_mesh = 220;
constexpr int small_mesh = 5000;
constexpr int large_mesh = 66000;

using Pass = std::function<void()>;
/// Sets a pass up on a workload; the pass owns what it needs besides.
using MakePass = std::function<Pass(Workload&)>;

Pass residual(Workload& work) {
  return [&fine = work.fine()] { fine.update_residual(); };
}

Pass estimate(Workload& work) {
  mg::Level& fine = work.fine();
  const auto state = std::make_shared<mg::Vector>(fine.u);
  const auto estimate = std::make_shared<mg::ResidualEstimate>(fine, work.communicator());
  if (!estimate->anchor(*state)) throw std::logic_error("this flow has no estimates");
  fine.u[0] += 1e-6;
  return [state, estimate] { estimate->update(); };
}

struct ImplicitStep {
  explicit ImplicitStep(mg::Level& of)
      : level(of),
        matrix(of.grid, of.width, of.equations.suits_packed_blocks()),
        sweeps(mg::sweeps_in_place(of, matrix)),
        x(of.make_vector()) {
    prepare();
  }
  void prepare() {
    level.equations.jacobian(level.u.data(), Workload::cfl, matrix);
    sweeps->factor();
  }

  mg::Level& level;
  mg::BlockMatrix matrix;
  std::unique_ptr<mg::Relaxation> sweeps;
  mg::Vector x;
};

/// With its factorisation.
Pass jacobian(Workload& work) {
  return [step = std::make_shared<ImplicitStep>(work.fine())] { step->prepare(); };
}

Pass three_sweeps(Workload& work) {
  return [step = std::make_shared<ImplicitStep>(work.fine()), &fine = work.fine()] {
    step->sweeps->solve(fine.r.data(), step->x.data(), fine.width, 3);
  };
}

/// Each array's size times the passes over it.
Demand demand_of(const std::string& kernel, Workload& work) {
  mg::Level& fine = work.fine();
  const double vector = sizeof(double) * static_cast<double>(fine.u.size());
  if (kernel == "residual" || kernel == "estimate") {
    // The scheme's own arrays, then the state, the parameter vectors and the residual; an estimate adds the known ones.
    const double arrays = work.scheme_bytes() + (kernel == "estimate" ? 4.5 : 3) * vector;
    return {{}, arrays + (kernel == "estimate" ? 4 : 1) * vector, arrays};
  }
  const double before = heap_bytes();
  const ImplicitStep step(fine);
  const double matrix = heap_bytes() - before - vector;
  const double edges = sizeof(mg::Edge) * static_cast<double>(fine.grid.edges.size());
  if (kernel == "jacobian") return {{}, 2 * matrix + edges + 2 * vector, matrix + edges + 2 * vector};
  const double diagonal = vector * fine.width / 2;
  return {{}, 3 * (matrix - diagonal) + diagonal + (2 + 3 * 2.5) * vector, matrix + 3.5 * vector};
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

void compare_with_limits(benchmark::State& state, const std::string& kernel, const MakePass& make_pass, Cells cells,
                         int nodes) {
  const Flops each = flops_per_edge(kernel, cells, make_pass);
  Workload& work = Workload::get(cells, nodes);
  const mg::Grid& grid = work.fine().grid;
  Demand demand = demand_of(kernel, work);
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
  const std::map<std::string, MakePass> phases{
      {"residual", residual}, {"estimate", estimate}, {"jacobian", jacobian}, {"three_sweeps", three_sweeps}};
  for (const auto& phase : phases) add_timed(phase.first, phase.second);
  add_timed("residual_of_jst", residual, "jst");
  add_timed("smoother", smoother);
  add_timed("cycle/old_jacobians", cycle(false));
  add_timed("cycle/new_jacobians", cycle(true));
  // Among the few tets that can be counted in good time, the boundary would weigh too much.
  if (cells == Cells::tets) return;
  for (const auto& phase : phases) {
    add("limits/" + phase.first,
        [=](benchmark::State& state) { compare_with_limits(state, phase.first, phase.second, cells, nodes); });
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
