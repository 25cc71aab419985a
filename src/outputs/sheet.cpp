#include "outputs/sheet.hpp"

#include <numeric>

#include "base/point.hpp"
#include "mesh/cell_shape.hpp"
#include "outputs/chains.hpp"

namespace fluctus {
namespace {

template <class Visit>
void for_each_edge(const Face& face, const Visit& visit) {
  Index previous = face.nodes[face.size() - 1];
  for (const Index node : nodes_of(face)) {
    visit(previous, node);
    previous = node;
  }
}

Point centre_of(const Mesh& mesh, const Face& face) {
  Point sum{};
  for (const Index node : nodes_of(face)) sum += mesh.points[node];
  return (1.0 / face.size()) * sum;
}

std::int64_t midpoint_key(Index a, Index b) { return pair_key(std::min(a, b), std::max(a, b)); }

}  // namespace

std::vector<Face> sheet_of(const Mesh& mesh) {
  std::size_t count = 0;
  for (const Block& block : mesh.blocks) count += cell_count(block);
  std::vector<Face> sheet;
  sheet.reserve(count);
  for (const Block& block : mesh.blocks) {
    const int size = shape_of(block.type).nodes;
    for (auto cell = block.nodes.begin(); cell != block.nodes.end(); cell += size) {
      sheet.push_back({{cell[0], cell[1], cell[2], size == 4 ? cell[3] : -1}});
    }
  }
  return sheet;
}

std::vector<NodePair> open_edges(std::span<const Face> sheet) {
  // Each edge is listed under its lower node as its higher one, with a minus sign if it runs downward.
  Index nodes = 0;
  for (const Face& face : sheet) nodes = std::max(nodes, 1 + *std::max_element(face.nodes.begin(), face.nodes.end()));
  std::vector<std::size_t> start(nodes + 1, 0);
  for (const Face& face : sheet) for_each_edge(face, [&](Index a, Index b) { start[std::min(a, b)] += a != b; });
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<Index> ends(start.back());
  for (const Face& face : sheet) {
    for_each_edge(face, [&](Index a, Index b) {
      if (a != b) ends[--start[std::min(a, b)]] = a < b ? b : -a;
    });
  }

  std::vector<NodePair> rim;
  for (Index node = 0; node < nodes; ++node) {
    Index* const last = ends.data() + start[node + 1];
    for (Index* end = ends.data() + start[node]; end != last; ++end) {
      if (*end == 0) continue;
      if (Index* const twin = std::find(end + 1, last, -*end); twin != last) {
        *twin = 0;
      } else {
        rim.push_back(*end > 0 ? NodePair{node, *end} : NodePair{-*end, node});
      }
    }
  }
  return rim;
}

std::vector<Outline> group_outlines(const Mesh& mesh, std::span<const Face> sheet, std::span<const Index> group_of) {
  // A vertex is a node, the midpoint of an edge or, under a negative key, the centre of a polygon.
  std::vector<std::vector<Link>> links(group_of.empty() ? 0 : 1 + *std::max_element(group_of.begin(), group_of.end()));
  const auto add = [&](Index node, std::int64_t from, std::int64_t to) {
    if (group_of[node] < 0) return;
    std::vector<Link>& list = links[group_of[node]];
    if (list.empty()) list.reserve(32);
    list.push_back({from, to});
  };
  for (std::size_t f = 0; f < sheet.size(); ++f) {
    const std::int64_t centre = -1 - static_cast<std::int64_t>(f);
    for_each_edge(sheet[f], [&](Index a, Index b) {
      if (group_of[a] == group_of[b]) return;
      add(a, midpoint_key(a, b), centre);
      add(b, centre, midpoint_key(a, b));
    });
  }
  for (const auto [a, b] : open_edges(sheet)) {
    add(a, pair_key(a, a), midpoint_key(a, b));
    add(b, midpoint_key(a, b), pair_key(b, b));
  }

  const auto place = [&](std::int64_t key) {
    if (key < 0) return centre_of(mesh, sheet[-1 - key]);
    return 0.5 * (mesh.points[pair_of(key)[0]] + mesh.points[pair_of(key)[1]]);
  };
  std::vector<Outline> outlines;
  for (std::size_t group = 0; group < links.size(); ++group) {
    for (const Chain& chain : join_links(std::move(links[group]))) {
      outlines.push_back({static_cast<Index>(group), std::vector<Point>(chain.size())});
      std::transform(chain.begin(), chain.end(), outlines.back().points.begin(), place);
    }
  }
  return outlines;
}

}  // namespace fluctus
