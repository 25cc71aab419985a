#include "mesh/source.hpp"

#include <fmt/core.h>

#include "fluctus/error.hpp"
#include "mesh/cell_geometry.hpp"

namespace fluctus {

std::int64_t node_number(const Mesh& mesh, Index node) {
  if (!mesh.source) return node;
  const std::vector<std::int64_t>& ids = mesh.source->node_ids;
  if (node >= 0 && static_cast<std::size_t>(node) < ids.size()) return ids[node];
  return std::int64_t{node} + mesh.source->first_node;
}

std::string describe_point(const Point& point, int dimension) {
  if (dimension == 2) return fmt::format("({:.6g}, {:.6g})", point[0], point[1]);
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", point[0], point[1], point[2]);
}

std::string describe_nodes(const Mesh& mesh, const Index* nodes, int count) {
  std::string text = "nodes";
  for (int k = 0; k < count; ++k) text += fmt::format("{} {}", k == 0 ? "" : ",", node_number(mesh, nodes[k]));
  return text + " near " + describe_point(centre_of(mesh.points, nodes, count), mesh.dimension);
}

void refuse(const Mesh& mesh, const std::string& cause) {
  throw InputError(fmt::format("{}: {}", mesh.label.empty() ? "mesh" : mesh.label, cause));
}

}  // namespace fluctus
