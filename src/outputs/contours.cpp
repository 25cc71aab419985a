#include "outputs/contours.hpp"

#include <algorithm>

#include "base/point.hpp"
#include "outputs/chains.hpp"
#include "outputs/sheet.hpp"

namespace fluctus {
namespace {

/// Adds the pieces of contour inside one polygon. `reaches(node)` says whether a node's value is at the level or above.
template <class Reaches>
void add_pieces(const Face& face, const Reaches& reaches, std::vector<Link>& links) {
  for (int last = 2; last < face.size(); ++last) {
    const std::array<Index, 3> triangle{face.nodes[0], face.nodes[last - 1], face.nodes[last]};
    Link link{-1, -1};
    for (int k = 0; k < 3; ++k) {
      const Index a = triangle[k];
      const Index b = triangle[(k + 1) % 3];
      if (reaches(a) && !reaches(b)) link.from = pair_key(b, a);
      if (!reaches(a) && reaches(b)) link.to = pair_key(a, b);
    }
    if (link.from != link.to) links.push_back(link);
  }
}

std::vector<Contour> trace(std::vector<Link> links, std::span<const double> values, double level) {
  std::vector<Contour> lines;
  for (const Chain& chain : join_links(std::move(links))) {
    Contour& line = lines.emplace_back();
    line.reserve(chain.size());
    for (const std::int64_t key : chain) {
      const auto [below, above] = pair_of(key);
      const double fraction = below == above ? 0 : (level - values[below]) / (values[above] - values[below]);
      line.push_back({below, above, std::isfinite(fraction) ? fraction : 1});
    }
  }
  return lines;
}

}  // namespace

Point Crossing::in(const Mesh& mesh) const {
  return mesh.points[below] + fraction * (mesh.points[above] - mesh.points[below]);
}

std::vector<Contour> contours(std::span<const Face> sheet, std::span<const double> values, double level) {
  const auto reaches = [&](Index node) { return values[node] >= level; };
  std::vector<Link> links;
  for (const Face& face : sheet) {
    const auto nodes = nodes_of(face);
    const auto reached = std::count_if(nodes.begin(), nodes.end(), reaches);
    if (reached > 0 && reached < face.size()) add_pieces(face, reaches, links);
  }
  return trace(std::move(links), values, level);
}

std::vector<std::vector<Contour>> filled_contours(std::span<const Face> sheet, std::span<const double> values,
                                                  std::span<const double> levels) {
  // With the number of levels that each node reaches, one pass over the sheet serves them all.
  std::vector<int> reached(values.size());
  for (std::size_t node = 0; node < values.size(); ++node) {
    const auto is_reached = [&](double level) { return values[node] >= level; };
    reached[node] = static_cast<int>(std::partition_point(levels.begin(), levels.end(), is_reached) - levels.begin());
  }
  std::vector<std::vector<Link>> links(levels.size());
  for (const Face& face : sheet) {
    const auto [low, high] = extremes(face, [&](Index node) { return reached[node]; });
    for (int level = low; level < high; ++level) {
      const auto reaches = [&](Index node) { return reached[node] > level; };
      add_pieces(face, reaches, links[level]);
    }
  }
  for (const auto [a, b] : open_edges(sheet)) {
    for (int level = 0; level < std::max(reached[a], reached[b]); ++level) {
      links[level].push_back({pair_key(a, reached[a] > level ? a : b), pair_key(b, reached[b] > level ? b : a)});
    }
  }
  std::vector<std::vector<Contour>> regions;
  for (std::size_t level = 0; level < levels.size(); ++level) {
    regions.push_back(trace(std::move(links[level]), values, levels[level]));
  }
  return regions;
}

}  // namespace fluctus
