#include "expectations.hpp"
#include "samples.hpp"

namespace fluctus::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const SampleBlock ring{{9, 3}, ring_point};

void expect_ring(const Mesh& mesh) {
  EXPECT_EQ(mesh.dimension, 2);
  EXPECT_EQ(mesh.points.size(), 24);
  EXPECT_NEAR(measure_quality(mesh).volume, std::sqrt(8) * (256 - 1), 1e-3);
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"farfield", 8}, {"wall", 8}}));
  EXPECT_NEAR(norm(mesh.points[mesh.boundaries[0].faces[0].nodes[0]]), 1, 1e-6);
}

TEST(Plot3d, ReadsEveryLayout) {
  for (const Encoding encoding : {Encoding::text, Encoding::native, Encoding::swapped}) {
    for (unsigned flags = 0; flags < 32; ++flags) {
      const Plot3dForm form{encoding, (flags & 1U) != 0, (flags & 2U) != 0, (flags & 4U) != 0, (flags & 8U) != 0};
      if (form.records && encoding == Encoding::text) continue;
      SCOPED_TRACE(flags);
      expect_ring(mesh_of(plot3d_sample({flags < 16 ? ring : SampleBlock{{9, 3, 1}, ring_point}}, form)));
    }
  }
}

TEST(Plot3d, ReadsFortranLists) {
  const Mesh mesh = mesh_of("2, 2\r\n0., 1.D0, 0., 1.D0,\r\n2*0.0, 2*3.0\r\n");
  EXPECT_DOUBLE_EQ(measure_quality(mesh).volume, 3);
}

TEST(Plot3d, JoinsBlocksOfEitherHandedness) {
  expect_ring(mesh_of(
      plot3d_sample({{{5, 3}, ring_point}, {{3, 5}, [](int j, int i, int) { return ring_point(i + 4, j, 0); }}})));
}

TEST(Plot3d, AGridOneCellThickIsItsSection) {
  const auto swept = [](int span, int i, int j) {
    return Point{ring_point(i, j, 0)[0], -1.0 * span, ring_point(i, j, 0)[1]};
  };
  expect_ring(mesh_of(plot3d_sample({{{2, 9, 3}, swept}})));
  EXPECT_EQ(face_counts(mesh_of(plot3d_sample({{{3, 9, 3}, swept}}))),
            (FaceCounts{{"farfield", 16}, {"symmetry", 32}, {"wall", 16}}));
}

TEST(Plot3d, ABodyOnAPlaneGetsASymmetryPlaneAndItsPoleWedges) {
  const auto dome = [](int i, int j, int k) {
    const double latitude = std::numbers::pi * k / 6;
    const Point round = std::cos(latitude) * ring_point(i, j, 0);
    return Point{round[0], std::pow(4, j) * std::sin(latitude), round[1]};
  };
  const Mesh mesh = mesh_of(plot3d_sample({{{9, 3, 4}, dome}}));
  EXPECT_THAT(measure_quality(mesh).cells, ElementsAre(0, 0, 0, 0, 16, 32));
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"farfield", 24}, {"symmetry", 16}, {"wall", 24}}));
}

TEST(Plot3d, NamesBlockFacesWhereTheShapeSaysNothing) {
  EXPECT_EQ(face_counts(mesh_of(plot3d_sample({{{5, 3}, ring_point}}))),
            (FaceCounts{{"block1_imin", 2}, {"block1_imax", 2}, {"block1_jmin", 4}, {"block1_jmax", 4}}));
  const auto annulus = [](int i, int j, int) { return (1.0 + j) * ring_point(i, 0, 0); };
  EXPECT_EQ(face_counts(mesh_of(plot3d_sample({{{9, 2}, annulus}}))),
            (FaceCounts{{"block1_jmin", 8}, {"block1_jmax", 8}}));
}

TEST(Plot3d, BlocksThatDoNotMatchAreNotTakenForABody) {
  const auto outer = [](int i, int j, int) {
    return std::pow(16, j + 1) *
           Point{std::cos(0.5 + i * std::numbers::pi / 3), std::sin(0.5 + i * std::numbers::pi / 3), 0};
  };
  EXPECT_FALSE(face_counts(mesh_of(plot3d_sample({ring, {{7, 2}, outer}}))).contains("wall"));
}

TEST(Plot3d, NamesWhatIsWrong) {
  const std::string text = plot3d_sample({ring});
  const std::string binary = plot3d_sample({ring}, {Encoding::swapped, true, true});
  EXPECT_THAT(refusal_of(text.substr(0, text.rfind(' ')), "a.x"),
              HasSubstr("27 points in 2D, which takes 57 numbers, but the file has 56"));
  EXPECT_THAT(refusal_of(binary.substr(0, 100), "a"), HasSubstr("record at byte 28 is incomplete"));
  EXPECT_THAT(refusal_of("1\n40000 40000\n0 1\n", "a.x"), HasSubstr("1600000000 points"));
  EXPECT_THAT(refusal_of("2 2\n0 1 0 1\n0 0 1 1\n1 1 0 1\n", "a.x"), HasSubstr("overset"));
  EXPECT_THAT(refusal_of("2 2\n0 1 0 1\n0 0 one 1\n", "a.x"), HasSubstr("line 3: expected a number"));
}

}  // namespace
}  // namespace fluctus::test
