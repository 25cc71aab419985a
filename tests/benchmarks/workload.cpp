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

double Workload::scheme_bytes() const {
  test::Discretised level(mesh_, system_.problem(), method_);
  const double before = heap_bytes();
  const std::unique_ptr<Scheme> scheme = level.make_scheme();
  return heap_bytes() - before;
}

}  // namespace fluctus::bench
