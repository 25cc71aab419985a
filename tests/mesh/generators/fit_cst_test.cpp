#include <fmt/core.h>

#include <cstdlib>

#include "base/files/text_file.hpp"
#include "measures.hpp"
#include "support/files.hpp"

namespace fluctus::test {
namespace {

TEST(FitCst, RecoversTheCoefficientsOfAMeshedSection) {
  MeshSpec spec = spec_of("cst", {64, 4});
  spec.cst = {{0.17, 0.21, 0.12}, {-0.17, -0.05, 0.04}};
  std::string upper = "1 0\n";
  std::string lower = "0 0\n";
  for (const Point& p : points_on(closed_mesh(spec), "airfoil")) {
    if (p[0] > 0.01 && p[0] < 1) (lower.size() == 4 && p[1] > 0 ? upper : lower) += fmt::format("{} {}\n", p[0], p[1]);
  }
  const ScratchFolder folder;
  const std::string command =
      fmt::format("'{}/tools/fit-cst' --count 3 '{}' > '{}'", FLUCTUS_SOURCE_DIR,
                  folder.write("in.dat", upper + lower + "1 0\n").string(), (folder / "out.toml").string());
  ASSERT_EQ(std::system(command.c_str()), 0);
  EXPECT_THAT(read_text(folder / "out.toml"),
              HasSubstr("upper = [0.17000, 0.21000, 0.12000]\nlower = [-0.17000, -0.05000, 0.04000]\n"));
}

}  // namespace
}  // namespace fluctus::test
