#include "studies/adapt/curved_walls.hpp"

#include <map>

#include "outputs/sheet.hpp"
#include "studies/design/mesh_motion.hpp"

namespace fluctus {
namespace {

/// Faces whose normals have a smaller cosine meet in a ridge.
constexpr double ridge_cosine = 0.75;

Point unit(const Point& vector) { return (1 / (norm(vector) + 1e-300)) * vector; }

/// For each edge of the walls, how far the cubic through its ends lies from its middle.
std::map<NodePair, Point> bulges_of(const Body& body) {
  const std::vector<Point>& points = body.mesh.points;
  const Buckets<const Face*> around(count_of(points), [&](const auto& add) {
    for (const Face& face : body.faces) {
      for (const Index node : nodes_of(face)) add(node, &face);
    }
  });
  // Max's weights, which are exact on a circle or a sphere.
  const auto normal_at = [&](Index node, const Point& own) {
    Point sum{};
    for (const Face* face : around[node]) {
      const Point normal = face_normal(points, *face);
      if (dot(unit(normal), own) < ridge_cosine) continue;
      const auto k = std::ranges::find(face->nodes, node) - face->nodes.begin();
      const Point a = points[face->nodes[(k + 1) % face->size()]] - points[node];
      const Point b = points[face->nodes[(k + face->size() - 1) % face->size()]] - points[node];
      sum += face->size() == 2 ? (1 / dot(a, a)) * normal : (1 / (dot(a, a) * dot(b, b))) * cross(a, b);
    }
    return unit(sum);
  };
  std::map<NodePair, Point> bulges;
  for (const Face& face : body.faces) {
    const Point own = unit(face_normal(points, face));
    for (int k = 0; k < (face.size() == 2 ? 1 : face.size()); ++k) {
      const auto [a, b] = std::minmax(face.nodes[k], face.nodes[(k + 1) % face.size()]);
      const Point along = points[b] - points[a];
      const Point at_a = normal_at(a, own);
      const Point at_b = normal_at(b, own);
      const Point bulge = 0.125 * (dot(at_b, along) * at_b - dot(at_a, along) * at_a);
      // On a ridge the more curved side counts.
      if (Point& kept = bulges[{a, b}]; norm(bulge) > norm(kept)) kept = bulge;
    }
  }
  return bulges;
}

}  // namespace

void curve_walls(const Mesh& coarse, const Problem& problem, Refined& refined) {
  std::vector<int> walls;
  for (int b = 0; b < count_of(problem.boundaries); ++b) {
    if (problem.boundaries[b].type == BoundaryType::wall) walls.push_back(b);
  }
  const std::map<NodePair, Point> bulges = bulges_of(Body(coarse, problem, walls));
  Mesh& mesh = refined.mesh;
  const Body body(mesh, problem, walls);
  std::vector<Point> shifts(mesh.points.size());
  for (const Index node : body.nodes) {
    if (node < count_of(coarse.points)) continue;
    const std::span<const Index> parents = refined.parents[node - count_of(coarse.points)];
    // The middle of a quad takes half of each side's, as Coons's patch does.
    for (std::size_t k = 0; k < parents.size(); ++k) {
      const auto [a, b] = std::minmax(parents[k], parents[(k + 1) % parents.size()]);
      shifts[node] += 0.5 * bulges.at({a, b});
    }
  }
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    for (const Face& face : mesh.boundaries[b].faces) {
      if (problem.boundaries[b].type != BoundaryType::symmetry) break;
      const Point normal = unit(face_normal(mesh.points, face));
      for (const Index node : nodes_of(face)) shifts[node] -= dot(shifts[node], normal) * normal;
    }
  }
  std::vector<Point> points = mesh.points;
  for (const Index node : body.nodes) points[node] += shifts[node];
  if (!problem.flow.reynolds && !tangled_place(mesh, points)) {
    mesh.points = std::move(points);
    return;
  }
  const MeshMotion motion(body);
  // Where even that folds a cell, the wall stays flat.
  for (int doublings = 0; doublings < 14; ++doublings) {
    const double reach = std::ldexp(1e-3, doublings);
    points = motion.moved(shifts);
    const std::optional<Point> fold = tangled_place(mesh, points);
    if (!fold) {
      mesh.points = std::move(points);
      return;
    }
    for (const Index node : body.nodes) {
      if (norm(mesh.points[node] - *fold) < reach * body.box.extent()[0]) shifts[node] = {};
    }
  }
}

}  // namespace fluctus
