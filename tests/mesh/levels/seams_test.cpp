#include "mesh/levels/seams.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "numerics/meshes.hpp"
#include "support/input_error.hpp"

namespace fluctus::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::vector<PeriodicSet> sets_named(const Mesh& mesh, const std::vector<std::string>& names) {
  std::vector<PeriodicSet> sets;
  for (const std::string& name : names)
    sets.push_back(
        {static_cast<int>(std::ranges::find(mesh.boundaries, name, &Boundary::name) - mesh.boundaries.begin())});
  return sets;
}

Boundary& set_named(Mesh& mesh, const std::string& name) {
  return mesh.boundaries[sets_named(mesh, {name})[0].boundary];
}

/// Moves the faces of a set that lie beyond x = 0.5 into a new one.
void cut_in_two(Mesh& mesh, const std::string& name) {
  Boundary rear{name + "_rear", set_named(mesh, name).faces};
  const auto is_rear = [&](const Face& face) {
    return mesh.points[face.nodes[0]][0] + mesh.points[face.nodes[1]][0] > 1;
  };
  std::erase_if(rear.faces, std::not_fn(is_rear));
  std::erase_if(set_named(mesh, name).faces, is_rear);
  mesh.boundaries.push_back(rear);
}

void expect_motion(const Motion& found, const Motion& wanted) {
  for (const Point& x : {Point{0, 0, 0}, Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, 1}})
    EXPECT_LT(norm(found.moved(x) - wanted.moved(x)), 1e-9);
}

// Neighbouring sides of a square also match, under a rotation.
TEST(Seams, PairOppositeSidesOfABox) {
  const Mesh mesh = generated("box", {6, 6});
  const std::vector<Seam> seams = find_seams(mesh, sets_named(mesh, {"left", "bottom", "top", "right"}));
  ASSERT_EQ(seams.size(), 2);
  expect_motion(seams[0].motion, Motion::translation({1, 0, 0}));
  expect_motion(seams[1].motion, Motion::translation({0, 1, 0}));
}

TEST(Seams, FindARotationAboutAnyAxis) {
  const Motion tilt = Motion::translation({3, -1, 2}).after(Motion::rotation(0.7, {1, 2, 3}, {}));
  for (const double angle : {0.01, 0.5, 2.0}) {
    SCOPED_TRACE(angle);
    Mesh mesh = generated("box", {4, 3, 5}, CellMix::quad, {1, 2, 0, angle, 0, 1.3});
    for (Point& x : mesh.points) x = tilt.moved({x[0] * std::cos(x[1]), x[0] * std::sin(x[1]), x[2]});
    const std::vector<Seam> seams = find_seams(mesh, sets_named(mesh, {"bottom", "top"}));
    expect_motion(seams.at(0).motion, tilt.after(Motion::rotation(angle, {0, 0, 1}, {})).after(tilt.inverse()));
  }
}

TEST(Seams, JoinThePairsThatShareAMotion) {
  Mesh mesh = generated("box", {8, 4});
  cut_in_two(mesh, "bottom");
  cut_in_two(mesh, "top");
  const std::vector<Seam> seams = find_seams(mesh, sets_named(mesh, {"bottom", "top_rear", "top", "bottom_rear"}));
  ASSERT_EQ(seams.size(), 1);
  EXPECT_EQ(seams[0].from.faces.size(), 8);
  expect_motion(seams[0].motion, Motion::translation({0, 1, 0}));
}

TEST(Seams, PartOneSetThatHoldsBothSides) {
  Mesh mesh = generated("box", {5, 4});
  std::ranges::copy(set_named(mesh, "top").faces, std::back_inserter(set_named(mesh, "bottom").faces));
  expect_motion(find_seams(mesh, sets_named(mesh, {"bottom"})).at(0).motion, Motion::translation({0, 1, 0}));
}

TEST(Seams, AskForAPartnerWhereTwoFit) {
  Mesh mesh = generated("box", {8, 4});
  cut_in_two(mesh, "bottom");
  cut_in_two(mesh, "top");
  std::vector<PeriodicSet> sets = sets_named(mesh, {"bottom", "top", "top_rear"});
  EXPECT_THAT(input_error_of([&] { find_seams(mesh, sets); }), HasSubstr("boundaries.bottom.partner=top"));
  sets = sets_named(mesh, {"bottom", "top", "top_rear", "bottom_rear"});
  sets[0].partner = sets[2].boundary;
  expect_motion(find_seams(mesh, sets).at(0).motion, Motion::translation({0.5, 1, 0}));
}

TEST(Seams, ShowWhereTheSidesDiffer) {
  Mesh mesh = generated("box", {4, 4});
  EXPECT_THAT(input_error_of([&] { find_seams(mesh, sets_named(mesh, {"top"})); }), HasSubstr("has no partner"));
  std::ranges::find(mesh.points, Point{0.25, 1, 0})->front() = 0.3;
  EXPECT_THAT(input_error_of([&] {
                find_seams(mesh, sets_named(mesh, {"top", "bottom"}));
              }),
              AllOf(HasSubstr("do not match"), testing::ContainsRegex(R"(\(0.3, 1\)|\(0.25, 0\))"), HasSubstr("0.05")));
}

}  // namespace
}  // namespace fluctus::test
