#include "mesh/formats/connections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "fluctus/error.hpp"
#include "mesh/boundary_sets.hpp"
#include "mesh/cell_geometry.hpp"

namespace fluctus {
namespace {

/// Of lengths and areas that should be equal, in files of single precision too.
constexpr double relative_tolerance = 1e-4;

/// Whether `a` is `b` times `sign`. A motion of zero says nothing, and matches none.
bool same_motion(const PeriodicMotion& a, const PeriodicMotion& b, double sign) {
  const auto close = [&](int part) { return norm(a[part] - sign * b[part]) <= relative_tolerance * norm(a[part]); };
  return norm(a[0]) + norm(a[1]) > 0 && close(0) && close(1);
}

struct PeriodicPair {
  PeriodicMotion motion;
  std::array<Boundary, 2> sides;
};

std::vector<PeriodicPair> periodic_pairs(const std::vector<Connection>& connections) {
  std::map<FaceKey, std::string> listed_by;
  for (const Connection& connection : connections) {
    for (std::size_t k = 0; connection.periodic && k < connection.sides[0].size(); ++k) {
      listed_by.emplace(key_of(connection.sides[0][k]), connection.names[0]);
    }
  }
  std::vector<PeriodicPair> pairs;
  std::set<FaceKey> taken;
  for (const Connection& connection : connections) {
    if (!connection.periodic) continue;
    auto pair = std::find_if(pairs.begin(), pairs.end(), [&](const PeriodicPair& other) {
      return same_motion(other.motion, *connection.periodic, 1) || same_motion(other.motion, *connection.periodic, -1);
    });
    if (pair == pairs.end()) pair = pairs.insert(pair, {*connection.periodic, {}});
    const bool backwards = same_motion(pair->motion, *connection.periodic, -1);
    for (int side = 0; side < 2; ++side) {
      Boundary& boundary = pair->sides[backwards ? 1 - side : side];
      for (const Face& face : connection.sides[side]) {
        if (!taken.insert(key_of(face)).second) continue;
        boundary.faces.push_back(face);
        if (boundary.name.empty()) boundary.name = connection.names[side];
        if (boundary.name.empty()) boundary.name = listed_by[key_of(face)];
        if (boundary.name.empty()) boundary.name = connection.names[0] + "_donor";
      }
    }
  }
  return pairs;
}

struct Extent {
  double area = 0;
  Point centre{};
};

Extent extent_of(const Mesh& mesh, const std::vector<Face>& faces) {
  Extent extent;
  for (const Face& face : faces) {
    extent.area += norm(face_normal(mesh.points, face));
    extent.centre += (1.0 / static_cast<double>(faces.size())) * centre_of(mesh.points, face.nodes.data(), face.size());
  }
  return extent;
}

/// The step from one side to the other, if they are alike and lie apart.
std::optional<Point> step_between(const Mesh& mesh, const std::array<std::vector<Face>, 2>& sides) {
  const Extent from = extent_of(mesh, sides[0]);
  const Extent to = extent_of(mesh, sides[1]);
  const Point step = to.centre - from.centre;
  const bool alike =
      sides[0].size() == sides[1].size() && std::abs(to.area - from.area) <= relative_tolerance * to.area;
  if (!alike || norm(step) <= 1e-6 * norm(box_of(mesh.points, sides[0]).extent())) return std::nullopt;
  return step;
}

}  // namespace

std::array<std::vector<Face>, 2> matching_faces(const std::vector<CellSide>& exterior, const std::vector<Index>& nodes,
                                                const std::vector<Index>& images) {
  std::map<Index, Index> image_of{{-1, -1}};
  for (std::size_t k = 0; k < nodes.size(); ++k) image_of[nodes[k]] = images[k];
  std::array<std::vector<Face>, 2> sides;
  for (const Face& face : faces_among(exterior, nodes)) {
    Face image = face;
    for (Index& node : image.nodes) node = image_of.at(node);
    if (find_sides(exterior, image).empty()) continue;
    sides[0].push_back(face);
    sides[1].push_back(image);
  }
  return sides;
}

void add_periodic_boundaries(Mesh& mesh, const std::vector<Connection>& connections, BoundaryTypes& types) {
  for (PeriodicPair& pair : periodic_pairs(connections)) {
    for (Boundary& boundary : pair.sides) {
      if (boundary.faces.empty()) continue;
      const std::string stem = boundary.name;
      const auto same_name = [&](const Boundary& other) { return other.name == boundary.name && !other.faces.empty(); };
      for (int number = 2;
           types.contains(boundary.name) || std::any_of(mesh.boundaries.begin(), mesh.boundaries.end(), same_name);
           ++number) {
        boundary.name = fmt::format("{}_{}", stem, number);
      }
      types[boundary.name] = "periodic";
      mesh.boundaries.push_back(std::move(boundary));
    }
  }
}

void close_open_connections(Mesh& mesh, std::vector<Connection> connections, BoundaryTypes& types, Notes& notes) {
  if (connections.empty()) return;
  const std::vector<CellSide> open_sides = unassigned_sides(mesh);
  // Faces at a pole repeat a node until the mesh is prepared, and cannot be looked up.
  const auto is_proper = [](const Face& face) { return without_repeats(face).nodes == face.nodes; };
  const auto is_open = [&](const Face& face) { return is_proper(face) && !find_sides(open_sides, face).empty(); };
  std::vector<Connection> periodic;
  for (Connection& connection : connections) {
    const std::vector<Face>& faces = connection.sides[0];
    const auto first_open = std::find_if(faces.begin(), faces.end(), is_open);
    if (first_open == faces.end()) continue;
    const auto open = std::count_if(faces.begin(), faces.end(), is_open);
    const std::optional<Point> step = open == std::count_if(faces.begin(), faces.end(), is_proper)
                                          ? step_between(mesh, connection.sides)
                                          : std::nullopt;
    if (!step) {
      throw InputError(fmt::format(
          "{}: {} of the {} faces of this connection meet no face of the other side, the first near {}\n"
          "blocks must meet point to point",
          connection.place, open, faces.size(),
          describe_point(centre_of(mesh.points, first_open->nodes.data(), first_open->size()), mesh.dimension)));
    }
    notes.push_back(connection.place + ": the two sides of this connection lie apart, and are taken as periodic");
    connection.periodic = PeriodicMotion{*step, {}};
    periodic.push_back(std::move(connection));
  }
  add_periodic_boundaries(mesh, periodic, types);
}

}  // namespace fluctus
