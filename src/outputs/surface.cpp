#include "outputs/surface.hpp"

#include <algorithm>
#include <cmath>

#include "outputs/chains.hpp"

namespace fluctus {
namespace {

/// Twice the area inside a closed curve; positive if it runs anticlockwise.
double signed_area(const Mesh& mesh, const std::vector<Index>& nodes) {
  const Point& origin = mesh.points[nodes.front()];
  double area = 0;
  for (std::size_t i = 1; i + 1 < nodes.size(); ++i) {
    const Point& a = mesh.points[nodes[i]];
    const Point& b = mesh.points[nodes[i + 1]];
    area += (a[0] - origin[0]) * (b[1] - origin[1]) - (a[1] - origin[1]) * (b[0] - origin[0]);
  }
  return area;
}

void put_in_order(const Mesh& mesh, BoundaryCurve& curve) {
  std::vector<Index>& nodes = curve.nodes;
  const auto before = [&](Index a, Index b) { return mesh.points[a] < mesh.points[b]; };
  if (curve.closed ? signed_area(mesh, nodes) < 0 : before(nodes.back(), nodes.front())) {
    std::reverse(nodes.begin(), nodes.end());
  }
  if (curve.closed) std::rotate(nodes.begin(), std::max_element(nodes.begin(), nodes.end(), before), nodes.end());
}

std::vector<Index> ordered_nodes(const Mesh& mesh, const std::vector<Face>& faces) {
  std::vector<Index> nodes;
  if (mesh.dimension == 2) {
    for (const BoundaryCurve& curve : boundary_curves(mesh, faces)) {
      nodes.insert(nodes.end(), curve.nodes.begin(), curve.nodes.end());
    }
  } else {
    for (const Face& face : faces) nodes.insert(nodes.end(), face.nodes.begin(), face.nodes.begin() + face.size());
    std::sort(nodes.begin(), nodes.end());
  }
  return nodes;
}

}  // namespace

const std::vector<double>* find_field(const std::vector<Field>& fields, std::string_view name) {
  const auto found = std::find_if(fields.begin(), fields.end(), [&](const Field& field) { return field.name == name; });
  return found == fields.end() ? nullptr : &found->values;
}

Point vector_at(const std::vector<Field>& fields, const std::string& name, Index node) {
  Point vector{};
  for (int d = 0; d < 3; ++d) {
    if (const std::vector<double>* values = find_field(fields, name + "_" + "xyz"[d])) vector[d] = (*values)[node];
  }
  return vector;
}

std::vector<Face> no_slip_faces(const Mesh& mesh, const Problem& problem) {
  std::vector<Face> faces;
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    if (problem.is_no_slip(b))
      faces.insert(faces.end(), mesh.boundaries[b].faces.begin(), mesh.boundaries[b].faces.end());
  }
  return faces;
}

std::vector<Face> wall_faces(const Mesh& mesh, const Problem& problem) {
  std::vector<Face> faces;
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    if (problem.boundaries[b].type != BoundaryType::wall) continue;
    faces.insert(faces.end(), mesh.boundaries[b].faces.begin(), mesh.boundaries[b].faces.end());
  }
  return faces;
}

std::vector<BoundaryCurve> boundary_curves(const Mesh& mesh, const std::vector<Face>& faces) {
  std::vector<Link> links;
  links.reserve(faces.size());
  for (const Face& face : faces) links.push_back({face.nodes[0], face.nodes[1]});
  std::vector<BoundaryCurve> curves;
  for (const Chain& chain : join_links(links)) {
    BoundaryCurve& curve = curves.emplace_back();
    curve.closed = chain.front() == chain.back();
    curve.nodes.assign(chain.begin(), chain.end() - (curve.closed ? 1 : 0));
    put_in_order(mesh, curve);
  }
  std::sort(curves.begin(), curves.end(), [&](const BoundaryCurve& a, const BoundaryCurve& b) {
    return mesh.points[a.nodes.front()] < mesh.points[b.nodes.front()];
  });
  return curves;
}

std::vector<std::pair<int, std::vector<Index>>> nodes_of_walls(const Mesh& mesh, const Problem& problem) {
  std::vector<std::pair<int, std::vector<Index>>> walls;
  std::vector<bool> listed(mesh.points.size(), false);
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    if (problem.boundaries[b].type != BoundaryType::wall) continue;
    std::vector<Index>& nodes = walls.emplace_back(static_cast<int>(b), std::vector<Index>()).second;
    for (const Index node : ordered_nodes(mesh, mesh.boundaries[b].faces)) {
      if (!listed[node]) nodes.push_back(node);
      listed[node] = true;
    }
  }
  return walls;
}

std::vector<SurfaceRow> surface_rows(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields) {
  const std::vector<double>* cp = find_field(fields, "cp");
  const std::vector<double>* mach = find_field(fields, "mach");
  if (!cp || !mach) return {};
  std::vector<SurfaceRow> rows;
  for (const auto& [boundary, nodes] : nodes_of_walls(mesh, problem)) {
    for (const Index node : nodes) rows.push_back({boundary, mesh.points[node], (*cp)[node], (*mach)[node], node});
  }
  return rows;
}

double critical_cp(double mach, double gamma) {
  const double temperature_ratio = (2 + (gamma - 1) * mach * mach) / (gamma + 1);
  return 2 / (gamma * mach * mach) * (std::pow(temperature_ratio, gamma / (gamma - 1)) - 1);
}

}  // namespace fluctus
