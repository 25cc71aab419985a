#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <set>
#include <string>
#include <vector>

#include "base/point.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/generate.hpp"
#include "mesh/prepare.hpp"
#include "mesh/quality.hpp"

namespace fluctus::test {

using std::numbers::pi;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

inline constexpr std::array all_mixes{CellMix::quad, CellMix::tri, CellMix::hybrid};

inline MeshSpec spec_of(const std::string& shape, const std::vector<int>& size = {},
                        std::optional<CellMix> cells = {}) {
  MeshSpec spec;
  spec.shape = shape;
  spec.size = size;
  spec.cells = cells;
  return spec;
}

/// A generated mesh, checked to conform: every side without a neighbour belongs to a named boundary.
inline Mesh closed_mesh(const MeshSpec& spec) {
  std::vector<std::string> notes;
  Mesh mesh = generate_mesh(spec, notes);
  EXPECT_TRUE(unassigned_faces(mesh).empty()) << spec.shape;
  EXPECT_EQ(measure_quality(mesh).unused_nodes, 0) << spec.shape;
  return mesh;
}

inline std::vector<std::string> notes_of(const MeshSpec& spec) {
  std::vector<std::string> notes;
  generate_mesh(spec, notes);
  return notes;
}

inline std::string refusal_of(const MeshSpec& spec) {
  try {
    notes_of(spec);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline std::vector<std::string> boundary_names(const Mesh& mesh) {
  std::vector<std::string> names;
  for (const Boundary& boundary : mesh.boundaries) names.push_back(boundary.name);
  return names;
}

inline const std::vector<Face>& faces_of(const Mesh& mesh, const std::string& name) {
  for (const Boundary& boundary : mesh.boundaries) {
    if (boundary.name == name) return boundary.faces;
  }
  throw Error("no boundary " + name);
}

inline std::vector<Point> points_on(const Mesh& mesh, const std::string& name) {
  std::set<Index> nodes;
  for (const Face& face : faces_of(mesh, name)) nodes.insert(face.nodes.begin(), face.nodes.begin() + face.size());
  std::vector<Point> points;
  for (const Index node : nodes) points.push_back(mesh.points[node]);
  return points;
}

inline std::int64_t count_of(const Mesh& mesh, CellType type) {
  return measure_quality(mesh).cells[static_cast<std::size_t>(type)];
}

/// The corner angles of a 2D mesh in degrees, in rising order.
inline std::vector<double> corner_angles(const Mesh& mesh) {
  std::vector<double> angles;
  for (const Block& block : mesh.blocks) {
    const std::size_t n = shape_of(block.type).nodes;
    for (std::size_t corner = 0; corner < block.nodes.size(); ++corner) {
      const auto at = [&](std::size_t step) { return mesh.points[block.nodes[corner / n * n + (corner + step) % n]]; };
      const Point a = at(1) - at(0);
      const Point b = at(n - 1) - at(0);
      angles.push_back(180 - std::atan2(cross(a, b)[2], -dot(a, b)) * 180 / pi);
    }
  }
  std::sort(angles.begin(), angles.end());
  return angles;
}

/// The half thickness of a NACA 0012 whose last coefficient closes the trailing edge.
inline double closed_naca0012(double x) {
  return 0.6 * (0.2969 * std::sqrt(std::max(x, 0.0)) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
}

}  // namespace fluctus::test
