#include <algorithm>
#include <cstdio>
#include <fluctus/fluctus.hpp>

int main(int argc, char** argv) try {
  fluctus::Case flow = fluctus::Case::load(argc > 1 ? argv[1] : "naca0012");
  flow.set("flow.mach", 0.8).set("flow.alpha", 1.25);
  const fluctus::Mesh mesh = fluctus::load_mesh(flow);
  const fluctus::Result result = fluctus::solve(flow, mesh, [](const fluctus::Step& step) {
    std::printf("cycle %d: residual %.1e\n", step.cycle, step.residual_drop);
    return true;  // false would stop the solve
  });
  const std::vector<double>& mach = fluctus::field(result, "mach");
  const auto peak = std::max_element(mach.begin(), mach.end()) - mach.begin();
  std::printf("CL %.6f, peak Mach %.3f at x = %.3f\n", result.forces.cl, mach[peak], mesh.points[peak][0]);
  return result.converged() ? 0 : 3;
} catch (const fluctus::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
