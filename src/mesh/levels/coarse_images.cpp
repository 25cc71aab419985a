#include "mesh/levels/coarse_images.hpp"

#include <algorithm>
#include <map>

namespace fluctus {

mg::Grid without_images(const mg::Grid& grid, Index nodes) {
  mg::Grid inner = grid;
  inner.points.resize(nodes);
  inner.volumes.resize(nodes);
  std::erase_if(inner.edges, [&](const mg::Edge& edge) { return std::max(edge.a, edge.b) >= nodes; });
  std::erase_if(inner.facets, [&](const mg::Facet& facet) { return facet.node >= nodes; });
  return inner;
}

std::vector<Image> add_coarse_images(const mg::Grid& fine, const std::vector<Image>& fine_images,
                                     const std::vector<Index>& parent, mg::Grid& coarse) {
  const Index first_image = count_of(parent);
  std::vector<Image> images;
  std::map<std::pair<Index, Periods>, Index> nodes;
  std::map<std::pair<Index, Index>, Index> edges;
  for (const mg::Edge& edge : fine.edges) {
    const auto [inner, outer] = std::minmax(edge.a, edge.b);
    if (inner >= first_image || outer < first_image) continue;
    Image image = fine_images[outer - first_image];
    image.source = parent[image.source];
    const auto [node, is_new_node] = nodes.try_emplace({image.source, image.periods}, coarse.nodes());
    if (is_new_node) {
      images.push_back(image);
      coarse.points.push_back(image.motion.moved(coarse.points[image.source]));
      coarse.volumes.push_back(coarse.volumes[image.source]);
    }
    const auto [number, is_new_edge] = edges.try_emplace({parent[inner], node->second}, count_of(coarse.edges));
    if (is_new_edge) coarse.edges.push_back({parent[inner], node->second, {}});
    coarse.edges[number->second].normal += (inner == edge.a ? 1.0 : -1.0) * edge.normal;
    coarse.edges[number->second].area += edge.area;
  }
  return images;
}

}  // namespace fluctus
