#include <fmt/format.h>
#include <algorithm>
#include <map>

#include "base/buckets.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/generators/graded_sizes.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"
#include "mesh/generators/solid_file.hpp"
#include "mesh/generators/solid_skin.hpp"

// Any closed body in tets, by Gmsh.
namespace fluctus::meshgen {
namespace {

// At a fineness of 1. Finer cells give less false drag, and cost the cube in time.
/// Of the root of the whole body's area.
constexpr double longest_skin_edge = 1.0 / 40;
/// Of that longest edge.
constexpr double shortest_skin_edge = 1.0 / 14;
constexpr double ridge_edge = 1.0 / 5;
constexpr double skin_turn_per_edge = 9 * pi / 180;
constexpr double ridge_angle = 40 * pi / 180;
constexpr double skin_growth = 0.17;
constexpr double volume_growth = 0.2;

Point normal_of(const Triangles& skin, Index cell) {
  const auto& [a, b, c] = skin.cells[cell];
  return fluctus::cross(skin.points[b] - skin.points[a], skin.points[c] - skin.points[a]);
}

/// By the angle between the triangles at each edge.
SizeField skin_sizes(const Triangles& skin, bool is_half, double fineness) {
  double area = 0;
  for (Index cell = 0; cell < count_of(skin.cells); ++cell) area += (is_half ? 1 : 0.5) * norm(normal_of(skin, cell));
  const double longest = longest_skin_edge * std::sqrt(area) / fineness;
  std::vector<SizeSource> sources;
  for (const SkinEdge& edge : edges_of(skin)) {
    const Point first = normal_of(skin, edge.cells.front());
    const Point second = normal_of(skin, edge.cells.back());
    const Point along = skin.points[edge.b] - skin.points[edge.a];
    const double angle = std::atan2(norm(fluctus::cross(first, second)), dot(first, second));
    const double width = 0.5 * (norm(first) + norm(second)) / norm(along);
    const double size = angle > ridge_angle
                            ? ridge_edge * longest
                            : std::max(width * skin_turn_per_edge / (fineness * angle), shortest_skin_edge * longest);
    const int samples = size < longest ? 1 + static_cast<int>(norm(along) / size) : 0;
    for (int k = 0; k < samples; ++k) sources.push_back({skin.points[edge.a] + ((k + 0.5) / samples) * along, size});
  }
  return [sizes = GradedSizes(std::move(sources), skin_growth / fineness), longest](const Point& place) {
    return std::min(sizes(place), longest);
  };
}

Triangles scaled(Triangles skin, double factor) {
  for (Point& point : skin.points) point = factor * point;
  return skin;
}

/// The body's own triangles in the mesh.
Triangles body_skin(const MeshSpec& spec, std::optional<int> half, Notes& notes) {
  const auto checked = [&](const Triangles& raw) {
    Triangles skin = half ? half_of(welded(raw), *half) : welded(raw);
    check_and_orient(skin, half, spec.shape);
    return skin;
  };
  const double fineness = spec.fineness.value_or(1);
  if (is_step_file(spec.shape)) {
    const auto mesh_by = [&](const SizeField& size) {
      try {
        return mesher().mesh_step(spec.shape, half, size);
      } catch (const MissingPlugin&) {
        throw;
      } catch (const Error& error) {
        throw InputError(fmt::format("{}: {}\nit must be a STEP file of closed solids", spec.shape, error.what()));
      }
    };
    return checked(mesh_by(skin_sizes(checked(mesh_by({})), half.has_value(), fineness)));
  }
  Triangles given = checked(read_stl(spec.shape));
  try {
    // Gmsh's lengths for such a surface suit a body of about size 1. A power of two scales without rounding.
    const double unit = std::exp2(std::ceil(std::log2(std::ranges::max(box_of(given).extent()))));
    const Triangles small = scaled(given, 1 / unit);
    return checked(scaled(mesher().remesh(small, ridge_angle, skin_sizes(small, half.has_value(), fineness)), unit));
  } catch (const MissingPlugin&) {
    throw;
  } catch (const Error& error) {
    const std::string_view cause = error.what();
    notes.push_back(fmt::format("{}: its own triangles are used, since new ones failed ({})", spec.shape,
                                cause.substr(0, cause.find('\n'))));
    return given;
  }
}

/// The closed lines in which a half body meets its plane.
std::vector<std::vector<Index>> rims_of(const Triangles& skin) {
  std::multimap<Index, Index> links;
  for (const SkinEdge& edge : edges_of(skin)) {
    if (edge.cells.size() == 1) links.insert({{edge.a, edge.b}, {edge.b, edge.a}});
  }
  std::vector<std::vector<Index>> rims;
  while (!links.empty()) {
    std::vector<Index>& rim = rims.emplace_back();
    for (auto link = links.begin(); link != links.end();) {
      const auto [from, to] = std::pair<Index, Index>(*link);
      rim.push_back(from);
      links.erase(link);
      links.erase(std::find_if(links.lower_bound(to), links.end(),
                               [back = from](const auto& other) { return other.second == back; }));
      link = links.find(to);
    }
  }
  return rims;
}

/// The whole boundary of the flow, as it grows.
struct Enclosure {
  Triangles all;
  Mesh mesh;

  /// The patch's first points are those with these numbers.
  void add(const std::string& name, const Triangles& patch, std::vector<Index> numbers,
           const std::function<Point(const Point&)>& place) {
    while (numbers.size() < patch.points.size()) {
      all.points.push_back(place(patch.points[numbers.size()]));
      numbers.push_back(count_of(all.points) - 1);
    }
    for (const auto& [a, b, c] : patch.cells) {
      all.cells.push_back({numbers[a], numbers[b], numbers[c]});
      add_face(mesh, name, {{numbers[a], numbers[b], numbers[c], -1}});
    }
  }
};

}  // namespace

Mesh body_mesh(const MeshSpec& spec, Notes& notes) {
  if (spec.layer.reynolds > 0)
    throw InputError(spec.shape +
                     ": a body from an STL or STEP file gets no boundary layers\nleave out --reynolds, or give a mesh "
                     "that has them");
  if (!spec.size.empty() || spec.cells.value_or(CellMix::tri) != CellMix::tri)
    throw InputError(spec.shape +
                     ": a body gets tets, with no counts\nleave out --size and --cells; --fineness 2 halves the edges");
  const auto tell = [&](const std::string& text) {
    if (spec.progress) spec.progress(text);
  };
  const std::optional<int> half =
      spec.symmetry ? std::optional(*spec.symmetry == SymmetryAxis::y ? 1 : 2) : std::nullopt;
  const double radius = checked_farfield(spec, 15);
  tell(fmt::format("meshing the surface of {}", spec.shape));
  const Triangles skin = body_skin(spec, half, notes);

  // From here on the body has size 1 and lies about the origin.
  const int axis = half.value_or(1);
  const int up = 3 - axis;
  Box box = box_of(skin);
  if (half) box.low[axis] = -box.high[axis];
  const Point centre = 0.5 * (box.low + box.high);
  const double scale = std::ranges::max(box.extent());
  Enclosure enclosure;
  enclosure.add("body", skin, {}, [&](const Point& point) { return (1 / scale) * (point - centre); });
  std::vector<Point>& points = enclosure.all.points;
  const double growth = volume_growth / spec.fineness.value_or(1);
  std::vector<SizeSource> sources;
  for (const auto& [a, b, c] : skin.cells)
    sources.push_back({(1.0 / 3) * (points[a] + points[b] + points[c]),
                       (norm(points[a] - points[b]) + norm(points[b] - points[c]) + norm(points[c] - points[a])) / 3});
  const GradedSizes sizes(std::move(sources), growth);

  const auto in_space = [&](const Point& flat) {
    Point point{flat[0], 0, 0};
    point[up] = flat[1];
    point[axis] = flat[2];
    return point;
  };
  const auto on_equator = static_cast<int>(2 * pi / growth);
  Loops loops(1);
  std::vector<Index> rim;
  for (int k = 0; k < on_equator; ++k) {
    rim.push_back(count_of(points));
    points.push_back(in_space(loops[0].emplace_back(point_of(std::polar(radius, 2 * pi * k / on_equator)))));
  }
  const Triangles disc = mesher().fill(loops, [&](const Point&) { return 0.8 * growth * radius; });
  for (const double side : {1, -1}) {
    if (half && side < 0) break;
    enclosure.add("farfield", disc, rim, [&](const Point& flat) {
      const double angle = 0.5 * pi * norm(flat) / radius + 1e-12;
      const double stretch = 0.5 * pi * std::sin(angle) / angle;
      return in_space({stretch * flat[0], stretch * flat[1], side * radius * std::cos(angle)});
    });
  }
  if (half) {
    for (const std::vector<Index>& nodes : rims_of(skin)) {
      loops.emplace_back();
      for (const Index node : nodes) loops.back().push_back({points[node][0], points[node][up], 0});
      rim.insert(rim.end(), nodes.begin(), nodes.end());
    }
    enclosure.add("symmetry", mesher().fill(loops, [&](const Point& flat) { return sizes(in_space(flat)); }), rim,
                  in_space);
  }

  tell(fmt::format("filling the space round its {} triangles", skin.cells.size()));
  // Gmsh's tets come out longer than it is asked for.
  const Tets tets = mesher().fill(enclosure.all, [&](const Point& place) { return 0.85 * sizes(place); });
  Mesh mesh = std::move(enclosure.mesh);
  mesh.dimension = 3;
  for (const Point& point : tets.points) mesh.points.push_back(centre + scale * point);
  for (const auto& [a, b, c, d] : tets.cells) add_cell(mesh, CellType::tet, {a, b, c, d});
  return mesh;
}

}  // namespace fluctus::meshgen
