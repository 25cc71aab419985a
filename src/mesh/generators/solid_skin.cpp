#include "mesh/generators/solid_skin.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "base/buckets.hpp"
#include "fluctus/error.hpp"
#include "mesh/box_tree.hpp"
#include "mesh/source.hpp"

namespace fluctus::meshgen {
namespace {

/// Of a body's size: about the rounding of single precision, which STL has.
constexpr double coincidence = 4e-7;

using Corners = std::array<Index, 3>;

std::optional<Point> piercing(const Triangles& skin, const Corners& by, const Corners& of) {
  const Point& origin = skin.points[of[0]];
  const Point u = skin.points[of[1]] - origin;
  const Point v = skin.points[of[2]] - origin;
  for (int k = 0; k < 3; ++k) {
    const Point& a = skin.points[by[k]];
    const Point way = skin.points[by[(k + 1) % 3]] - a;
    if (std::abs(fluctus::dot(way, fluctus::cross(u, v))) <= 1e-6 * norm(way) * norm(fluctus::cross(u, v))) continue;
    const auto rows = inverse_rows(u, v, -1.0 * way);
    const Point shares{fluctus::dot(rows[0], a - origin), fluctus::dot(rows[1], a - origin),
                       fluctus::dot(rows[2], a - origin)};
    if (std::ranges::min(shares) >= 0 && shares[0] + shares[1] <= 1 && shares[2] <= 1) return a + shares[2] * way;
  }
  return std::nullopt;
}

std::optional<Point> self_crossing(const Triangles& skin) {
  const auto box_at = [&](Index k) { return fluctus::box_of(skin.points, skin.cells[k].data(), 3); };
  const BoxTree tree(skin.cells.size(), box_at);
  std::optional<Point> place;
  for (Index k = 0; k < count_of(skin.cells) && !place; ++k) {
    const Box box = box_at(k);
    const Corners& own = skin.cells[k];
    tree.search(0.5 * (box.low + box.high), 0.5 * norm(box.extent()), [&](Index other) {
      const Corners& far = skin.cells[other];
      if (!place && std::find_first_of(own.begin(), own.end(), far.begin(), far.end()) == own.end())
        place = piercing(skin, own, far);
    });
  }
  return place;
}

void orient(Triangles& skin, const std::vector<SkinEdge>& edges) {
  const Buckets<const SkinEdge*> sides(count_of(skin.cells), [&](const auto& add) {
    for (const SkinEdge& edge : edges) {
      for (const Index cell : edge.cells) add(cell, &edge);
    }
  });
  const auto runs_along = [&](Index cell, const SkinEdge& edge) {
    const Corners& own = skin.cells[cell];
    return own[(std::ranges::find(own, edge.a) - own.begin() + 1) % 3] == edge.b;
  };
  std::vector<bool> seen(skin.cells.size());
  for (Index seed = 0; seed < count_of(skin.cells); ++seed) {
    for (std::vector<Index> waiting{seed}; !waiting.empty();) {
      const Index cell = waiting.back();
      waiting.pop_back();
      seen[cell] = true;
      for (const SkinEdge* edge : sides[cell]) {
        const Index next = edge->cells.front() + edge->cells.back() - cell;
        if (seen[next]) continue;
        if (runs_along(cell, *edge) == runs_along(next, *edge)) std::swap(skin.cells[next][0], skin.cells[next][1]);
        seen[next] = true;
        waiting.push_back(next);
      }
    }
  }
}

}  // namespace

Box box_of(const Triangles& skin) {
  Box box;
  for (const Point& point : skin.points) box.add(point);
  return box;
}

Triangles welded(const Triangles& skin) {
  if (skin.cells.empty()) return {};
  const double tolerance = coincidence * norm(box_of(skin).extent());
  const BoxTree tree(skin.points.size(), [&](Index k) { return Box{skin.points[k], skin.points[k]}; });
  std::vector<Index> leaders(skin.points.size(), -1);
  for (Index k = 0; k < count_of(leaders); ++k) {
    if (leaders[k] >= 0) continue;
    tree.search(skin.points[k], tolerance, [&](Index other) {
      if (leaders[other] < 0 && norm(skin.points[other] - skin.points[k]) <= tolerance) leaders[other] = k;
    });
  }
  Triangles joined;
  std::vector<Index> numbers(leaders.size(), -1);
  for (Corners cell : skin.cells) {
    for (Index& node : cell) node = leaders[node];
    if (cell[0] == cell[1] || cell[1] == cell[2] || cell[2] == cell[0]) continue;
    for (Index& node : cell) {
      if (numbers[node] < 0) {
        numbers[node] = count_of(joined.points);
        joined.points.push_back(skin.points[node]);
      }
      node = numbers[node];
    }
    joined.cells.push_back(cell);
  }
  return joined;
}

Triangles half_of(Triangles skin, int axis) {
  const double tolerance = 10 * coincidence * norm(box_of(skin).extent());
  for (Point& point : skin.points) point[axis] = std::abs(point[axis]) < tolerance ? 0 : point[axis];
  const auto on_plane = [&](const Point& a, const Point& b) {
    Point place = a + (a[axis] / (a[axis] - b[axis])) * (b - a);
    place[axis] = 0;
    return place;
  };
  // A point that the plane would cut a sliver from goes onto it.
  for (const Corners& cell : skin.cells) {
    for (int k = 0; k < 3; ++k) {
      Point& near = skin.points[cell[k]];
      const Point& far = skin.points[cell[(k + 1) % 3]];
      if (near[axis] * far[axis] < 0 && std::abs(near[axis]) < 0.05 * std::abs(far[axis])) near = on_plane(near, far);
    }
  }
  Triangles half;
  for (const Corners& cell : skin.cells) {
    if (std::ranges::none_of(cell, [&](Index node) { return skin.points[node][axis] > 0; })) continue;
    const Index first = count_of(half.points);
    for (int k = 0; k < 3; ++k) {
      const Point& a = skin.points[cell[k]];
      const Point& b = skin.points[cell[(k + 1) % 3]];
      if (a[axis] >= 0) half.points.push_back(a);
      if (a[axis] * b[axis] < 0) half.points.push_back(on_plane(a, b));
    }
    for (Index k = first + 2; k < count_of(half.points); ++k) half.cells.push_back({first, k - 1, k});
  }
  return welded(half);
}

std::vector<SkinEdge> edges_of(const Triangles& skin) {
  std::vector<Corners> uses;
  for (Index cell = 0; cell < count_of(skin.cells); ++cell) {
    for (int k = 0; k < 3; ++k) {
      const auto [a, b] = std::minmax(skin.cells[cell][k], skin.cells[cell][(k + 1) % 3]);
      uses.push_back({a, b, cell});
    }
  }
  std::ranges::sort(uses);
  std::vector<SkinEdge> edges;
  for (const auto& [a, b, cell] : uses) {
    if (edges.empty() || edges.back().a != a || edges.back().b != b) edges.push_back({a, b, {}});
    edges.back().cells.push_back(cell);
  }
  return edges;
}

void check_and_orient(Triangles& skin, std::optional<int> half, const std::string& label) {
  if (skin.cells.empty())
    throw InputError(
        fmt::format("{}: it has no surface{}", label, half ? fmt::format(" where {} > 0", "xyz"[*half]) : ""));
  const std::vector<SkinEdge> edges = edges_of(skin);
  for (const SkinEdge& edge : edges) {
    const bool is_rim = half && skin.points[edge.a][*half] == 0 && skin.points[edge.b][*half] == 0;
    if (edge.cells.size() == (is_rim ? 1 : 2)) continue;
    const std::string ends = fmt::format("the edge from {} to {}", describe_point(skin.points[edge.a], 3),
                                         describe_point(skin.points[edge.b], 3));
    if (edge.cells.size() == 1)
      throw InputError(
          fmt::format("{}: the surface is not closed: it has a hole at {}\nclose it; a half model that is open in y = "
                      "0 takes --symmetry y",
                      label, ends));
    throw InputError(fmt::format("{}: {} triangles meet in {}\nunite the parts, and remove inner or doubled faces",
                                 label, edge.cells.size(), ends));
  }
  if (const std::optional<Point> place = self_crossing(skin))
    throw InputError(fmt::format("{}: the surface intersects itself at {}\nunite parts that overlap", label,
                                 describe_point(*place, 3)));
  orient(skin, edges);
}

}  // namespace fluctus::meshgen
