#include "workload.hpp"

#include <cmath>

#include "numerics/meshes.hpp"
#include "solver/cycles.hpp"

namespace fluctus::bench {
namespace {

Mesh mesh_of(Cells cells, int nodes) {
  const CellMix mix = cells == Cells::quads || cells == Cells::hexes ? CellMix::quad : CellMix::tri;
  if (cells == Cells::triangles || cells == Cells::quads) {
    const auto with_round = [&](double round) {
      const int quarter = static_cast<int>(std::lround(round / 4));
      return test::generated("naca0012", {4 * quarter, quarter}, mix);
    };
    // Rings of triangles thin out away from the wall, so the size is found from a trial.
    return with_round(128 * std::sqrt(1.0 * nodes / count_of(with_round(128).points)));
  }
  Mesh mesh = test::generated("box", std::vector(3, static_cast<int>(std::lround(std::cbrt(nodes))) - 1), mix);
  for (Point& x : mesh.points) x[1] += 0.03 * (1 - x[1]) * std::exp(-30 * (std::pow(x[0] - 0.5, 2) + x[2] * x[2] / 9));
  for (Boundary& side : mesh.boundaries) side.name = side.name == "bottom" ? "wall" : side.name;
  return mesh;
}

/// Counts the exchanges of an implicit step: one for each residual, and one between any two sweeps of a stage.
struct PassCounter final : Halo {
  void exchange(double* values, int /*width*/) override { ++(values == level->u.data() ? residuals : later_sweeps); }

  void accumulate(double* /*values*/, int /*width*/) override {}

  const mg::Level* level = nullptr;
  int residuals = 0;
  int later_sweeps = 0;
};

}  // namespace

Workload& Workload::get(Cells cells, int nodes, const std::string& scheme) {
  static std::tuple<Cells, int, std::string> kept_for;
  static std::unique_ptr<Workload> kept;
  if (!kept || kept_for != std::tuple(cells, nodes, scheme)) {
    kept.reset();
    kept = std::make_unique<Workload>(cells, nodes, scheme);
    kept_for = {cells, nodes, scheme};
  }
  return *kept;
}

Workload::Workload(Cells cells, int nodes, const std::string& scheme)
    : mesh_(mesh_of(cells, nodes)),
      method_(test::cycles_with(scheme)),
      system_(mesh_, test::gas_problem(mesh_, 0.8), method_, alone_) {
  // The nodes stay numbered along x, as Discretised numbers them.
  system_.set_free_stream(0.8, mesh_.dimension == 2 ? 1.25 : 0);
  system_.set_initial_state();
  Observer nobody;
  Progress progress(system_, nobody);
  Cycles cycles(system_, method_.multigrid);
  cycles.begin(true);
  for (int cycle = 0; cycle < 15; ++cycle) cycles.cycle(progress);
  u_ = fine().u;
  r_ = fine().r;
}

void Workload::rewind() {
  fine().u = u_;
  fine().r = r_;
}

std::unique_ptr<test::Discretised> Workload::discretised(test::Kernels kernels) const {
  return std::make_unique<test::Discretised>(mesh_, system_.problem(), method_, kernels);
}

Demand Workload::residual_demand() const {
  const auto level = discretised(test::Kernels::vector);
  const double before = heap_bytes();
  const std::unique_ptr<Scheme> scheme = level->make_scheme();
  // The scheme's own arrays, then the state, the parameter vectors and the residual.
  const double bytes = heap_bytes() - before + 3.0 * sizeof(double) * static_cast<double>(u_.size());
  return {{}, bytes, bytes};
}

Demand Workload::smoother_demand() {
  PassCounter passes;
  mg::Level level(fine().grid, fine().equations, &passes, fine().parent);
  passes.level = &level;
  level.u = u_;
  level.r = r_;
  const double before = heap_bytes();
  const std::unique_ptr<mg::Smoother> smoother = mg::make_implicit_smoother(level, true);
  const double sweep = heap_bytes() - before;
  smoother->prepare(cfl);
  smoother->step(1);
  const int stages = passes.residuals + 1;
  const double residual = residual_demand().bytes;
  const double vector = sizeof(double) * static_cast<double>(u_.size());
  const double bytes = passes.residuals * residual + (stages + passes.later_sweeps) * sweep + stages * 3 * vector;
  return {{}, bytes, residual + sweep + vector};
}

}  // namespace fluctus::bench
