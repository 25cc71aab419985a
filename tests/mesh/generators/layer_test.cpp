#include "measures.hpp"

namespace fluctus::test {
namespace {

MeshSpec with_layer(MeshSpec spec, double reynolds = 6e6) {
  spec.layer = {reynolds, true};
  return spec;
}

TEST(ViscousMesh, ConformsForAnySectionCellsAndReynoldsNumber) {
  for (const char* name : {"naca0006", "naca2412", "naca6421", "naca23012"}) {
    for (const double reynolds : {1e2, 1e5, 1e8}) {
      for (const CellMix cells : {CellMix::quad, CellMix::hybrid})
        EXPECT_GT(
            measure_quality(closed_mesh(with_layer(spec_of(name, {64, 40}, cells), reynolds))).scaled_jacobian.value, 0)
            << name;
    }
  }
}

TEST(ViscousMesh, KeepsABluntTrailingEdge) {
  const auto thickness = [](double x) {
    return 0.6 * (0.2969 * std::sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x))));
  };
  const MeshSpec airfoil = with_layer(spec_of("naca0012", {64, 40}));
  MeshSpec wing = with_layer(spec_of("wing", {32, 16, 8}));
  wing.wing.section = "naca0012";
  for (const auto& [spec, wall, up] : {std::tuple{airfoil, "airfoil", 1}, {wing, "wing", 2}}) {
    EXPECT_TRUE(notes_of(spec).empty());
    int on_base = 0;
    for (const Point& p : points_on(closed_mesh(spec), wall)) {
      if (up == 2 && p[1] > 0) continue;
      if (p[0] > 1 - 1e-9) {
        on_base += std::abs(p[up]) < 0.99 * thickness(1) ? 1 : 0;
      } else if (p[0] > 0.01) {
        EXPECT_NEAR(std::abs(p[up]), thickness(p[0]), 1e-6) << wall;
      }
    }
    EXPECT_GE(on_base, 3) << wall;
  }
}

}  // namespace
}  // namespace fluctus::test
