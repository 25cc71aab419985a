#include "mesh/formats/exodus_crust.hpp"

#include <limits>

namespace fluctus {
namespace {

ExodusLayout layout_of(ExodusLayout layout, const Crust& crust) {
  layout.header_nodes.reset();
  for (const Crust::Node& node : crust.nodes) layout.node_ids.push_back(node.id);
  for (const std::int64_t element : crust.elements) layout.element_numbers.push_back(element + 1);
  for (std::size_t b = 0; b < layout.blocks.size(); ++b) {
    ExodusBlock& block = layout.blocks[b];
    for (const std::int64_t node : crust.block_nodes[b]) block.nodes.push_back(crust.numbering(node) + 1);
    block.elements = block.nodes.empty() ? 0 : std::ssize(block.nodes) / block.nodes_per_element;
  }
  for (std::size_t s = 0; s < layout.side_sets.size(); ++s) {
    ExodusSet& set = layout.side_sets[s];
    for (const std::int64_t element : crust.set_elements[s])
      set.entries.push_back(
          static_cast<Index>(std::ranges::lower_bound(crust.elements, element) - crust.elements.begin()) + 1);
    for (const std::int64_t side : crust.set_sides[s])
      set.sides.push_back(static_cast<Index>(std::clamp<std::int64_t>(side, -1, std::numeric_limits<Index>::max())));
  }
  for (std::size_t s = 0; s < layout.node_sets.size(); ++s) {
    std::vector<Index>& entries = layout.node_sets[s].entries;
    for (const std::int64_t node : crust.set_nodes[s]) {
      if (crust.numbering(node) >= 0) entries.push_back(crust.numbering(node) + 1);
    }
    // The smaller of two sets takes the faces that both hold, so each keeps its size.
    if (!entries.empty()) entries.resize(crust.set_nodes[s].size(), entries.front());
  }
  return layout;
}

}  // namespace

void find_skin(const ExodusLayout& header, const Crust& crust, const CellRepairs& repairs, SlicedFile& file) {
  Mesh mesh;
  mesh.label = file.skin.label;
  for (const Crust::Node& node : crust.nodes) mesh.points.push_back(node.point);
  fill_mesh(mesh, layout_of(header, crust), file.notes, &repairs);
  file.unassigned_faces = unassigned_faces(mesh);

  std::vector<std::vector<Face>*> lists{&file.unassigned_faces};
  for (Boundary& boundary : mesh.boundaries) lists.push_back(&boundary.faces);
  std::vector<Index> on_skin(mesh.points.size(), -1);
  for (std::vector<Face>* faces : lists) {
    // The others are where the crust was cut from the rest.
    std::erase_if(*faces, [&](const Face& face) {
      return std::ranges::none_of(face.nodes, [&](Index node) { return node >= 0 && crust.nodes[node].is_marked; });
    });
    for (const Face& face : *faces) {
      for (int k = 0; k < face.size(); ++k) on_skin[face.nodes[k]] = 0;
    }
  }
  const auto source = std::make_shared<MeshSource>();
  source->boundary_types = mesh.source->boundary_types;
  Mesh& skin = file.skin;
  for (std::size_t node = 0; node < on_skin.size(); ++node) {
    if (on_skin[node] < 0) continue;
    on_skin[node] = static_cast<Index>(skin.points.size());
    skin.points.push_back(mesh.points[node]);
    source->node_ids.push_back(crust.nodes[node].id);
    file.slice.skin_nodes.push_back(crust.numbering.numbers()[node]);
  }
  for (std::vector<Face>* faces : lists) {
    for (Face& face : *faces) {
      for (int k = 0; k < face.size(); ++k) face.nodes[k] = on_skin[face.nodes[k]];
    }
  }
  std::erase_if(mesh.boundaries, [](const Boundary& boundary) { return boundary.faces.empty(); });
  skin.dimension = mesh.dimension;
  skin.boundaries = std::move(mesh.boundaries);
  skin.source = source;
}

}  // namespace fluctus
