#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/files/text_file.hpp"
#include "mesh/boundary_sets.hpp"
#include "mesh/formats/exodus_layout.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// A block that has elements.
struct Part {
  const ExodusBlock* block;
  ElementKind kind;
  std::int64_t first_element;  ///< counted from 1
  int first_edge = 1;          ///< the side number of a 2D cell's first edge: 3 for a shell

  [[nodiscard]] std::array<Index, max_cell_nodes> corners(std::int64_t element) const {
    std::array<Index, max_cell_nodes> nodes{};
    const Index* listed = &block->nodes[(element - first_element) * block->nodes_per_element];
    std::transform(listed, listed + kind.corners, nodes.begin(), [](Index node) { return node - 1; });
    return nodes;
  }

  [[nodiscard]] Face as_face(std::int64_t element) const {
    Face face;
    std::copy_n(corners(element).begin(), std::min(kind.corners, 4), face.nodes.begin());
    return face;
  }

  /// `side` counts from 0.
  [[nodiscard]] std::optional<Face> side_face(std::int64_t element, std::int64_t side) const {
    if (!kind.type || side < 0 || side >= shape_of(*kind.type).side_count) return std::nullopt;
    return side_of(shape_of(*kind.type), corners(element).data(), static_cast<int>(side));
  }
};

class MeshFiller {
 public:
  MeshFiller(Mesh& mesh, const ExodusLayout& layout, Notes& notes) : mesh_(mesh), layout_(layout), notes_(notes) {}

  void fill(const CellRepairs* of_whole) {
    list_parts();
    add_cells();
    if (mesh_.dimension == 2 && !layout_.side_sets.empty()) choose_edge_numbers();
    for (const ExodusSet& set : layout_.side_sets) add_side_set(set);
    for (const Part& part : parts_) {
      if (part.kind.dimension == mesh_.dimension - 1) add_boundary_block(part);
    }
    prepare_mesh(mesh_, notes_, of_whole);
    add_node_sets();
  }

 private:
  void list_parts() {
    for (const ExodusBlock& block : layout_.blocks) {
      if (block.elements == 0) continue;
      const std::optional<ElementKind> kind = kind_of(block);
      if (!kind) {
        refuse(mesh_, fmt::format("block {} has elements of type {} with {} nodes, which Fluctus cannot use\n"
                                  "export triangles, quads, tets, pyramids, wedges or hexes",
                                  block.id, excerpt(block.type), block.nodes_per_element));
      }
      for (const Index node : block.nodes) {
        if (node >= 1 && node <= std::ssize(mesh_.points)) continue;
        refuse(mesh_,
               fmt::format("block {} names node {}, but there are {} nodes", block.id, node, mesh_.points.size()));
      }
      parts_.push_back({&block, *kind, elements_ + 1});
      elements_ += block.elements;
    }
  }

  void add_cells() {
    mesh_.dimension = 2;
    for (const Part& part : parts_) mesh_.dimension = std::max(mesh_.dimension, part.kind.dimension);
    bool higher_order = false;
    for (const Part& part : parts_) {
      if (part.kind.dimension != mesh_.dimension || !part.kind.type) continue;
      Block block{*part.kind.type, {}, part.block->id, clean_name(part.block->name)};
      block.nodes.reserve(part.block->elements * part.kind.corners);
      for (std::int64_t k = 0; k < part.block->elements; ++k) {
        const std::array<Index, max_cell_nodes> cell = part.corners(part.first_element + k);
        block.nodes.insert(block.nodes.end(), cell.begin(), cell.begin() + part.kind.corners);
      }
      mesh_.blocks.push_back(std::move(block));
      higher_order |= part.block->nodes_per_element > part.kind.corners;
    }
    if (higher_order) notes_.emplace_back(corners_only_note);
  }

  std::size_t part_of(const ExodusSet& set, Index element) const {
    if (element < 1 || element > elements_) {
      refuse(mesh_, fmt::format("side set {} names element {}, but there are {} elements", set.id, element, elements_));
    }
    const auto after = std::partition_point(parts_.begin(), parts_.end(),
                                            [&](const Part& part) { return part.first_element <= element; });
    return after - parts_.begin() - 1;
  }

  /// Writers disagree on whether a flat cell's edges are sides 1, 2... or, as for a shell, 3, 4... Each block takes
  /// the numbering that puts its sides on the boundary; the type's name and the coordinates settle a tie.
  void choose_edge_numbers() {
    const std::vector<CellSide> exterior = exterior_sides(mesh_);
    std::vector<std::int64_t> for_shell(parts_.size());
    for (const ExodusSet& set : layout_.side_sets) {
      std::vector<std::int64_t> listed(parts_.size());
      for (const Index element : set.entries) ++listed[part_of(set, element)];
      const bool one_side =
          std::equal(set.sides.begin() + (set.sides.empty() ? 0 : 1), set.sides.end(), set.sides.begin());
      for (std::size_t k = 0; k < set.entries.size(); ++k) {
        const std::size_t p = part_of(set, set.entries[k]);
        const auto fit = [&](int first_edge) {
          const std::optional<Face> face = parts_[p].side_face(set.entries[k], std::int64_t{set.sides[k]} - first_edge);
          if (face) return find_sides(exterior, *face).empty() ? -1 : 1;
          if (set.sides[k] < 1 || set.sides[k] >= first_edge) return -1000;
          // This is the top or bottom of a shell, which any flat cell with three coordinates may be.
          if (parts_[p].kind.shell) return 0;
          if (layout_.coordinates < 3) return -1000;
          return one_side && listed[p] == parts_[p].block->elements ? 0 : -2;
        };
        for_shell[p] += fit(3) - fit(1);
      }
    }
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      const ElementKind& kind = parts_[p].kind;
      const bool by_convention = kind.shell || (kind.type == CellType::tri && layout_.coordinates == 3);
      if (for_shell[p] > 0 || (for_shell[p] == 0 && by_convention)) parts_[p].first_edge = 3;
    }
  }

  void add_side_set(const ExodusSet& set) {
    Boundary boundary{clean_name(set.name), {}, set.id};
    for (std::size_t k = 0; k < set.entries.size(); ++k) {
      const Part& part = parts_[part_of(set, set.entries[k])];
      const Index side = set.sides[k];
      if (part.kind.dimension == mesh_.dimension - 1) {
        if (mesh_.dimension == 2 || side <= 2) boundary.faces.push_back(part.as_face(set.entries[k]));
      } else if (part.kind.dimension == mesh_.dimension && (side < 1 || side >= part.first_edge)) {
        const std::optional<Face> face = part.side_face(set.entries[k], std::int64_t{side} - part.first_edge);
        if (!face) {
          refuse(mesh_, fmt::format("side set {} names side {} of element {}, which a {} does not have", set.id, side,
                                    layout_.element_numbers.empty() ? set.entries[k]
                                                                    : layout_.element_numbers[set.entries[k] - 1],
                                    excerpt(part.block->type)));
        }
        boundary.faces.push_back(*face);
      }
    }
    labels_.insert(label_of(boundary));
    mesh_.boundaries.push_back(std::move(boundary));
  }

  /// Side sets, blocks and node sets number themselves apart, so an unnamed one may need a name to stay distinct.
  std::string distinct_name(const std::string& name, std::string_view kind, std::int64_t id) {
    if (!name.empty() || labels_.insert(std::to_string(id)).second) return name;
    return fmt::format("{}_{}", kind, id);
  }

  void add_boundary_block(const Part& part) {
    Boundary boundary{distinct_name(clean_name(part.block->name), "block", part.block->id), {}, part.block->id};
    for (std::int64_t k = 0; k < part.block->elements; ++k)
      boundary.faces.push_back(part.as_face(part.first_element + k));
    mesh_.boundaries.push_back(std::move(boundary));
  }

  void add_node_sets() {
    labels_.clear();
    for (const Boundary& boundary : mesh_.boundaries) labels_.insert(label_of(boundary));
    std::vector<NodeSet> sets;
    for (const ExodusSet& set : layout_.node_sets) {
      sets.push_back({distinct_name(clean_name(set.name), "nodeset", set.id), set.id, set.entries});
      for (Index& node : sets.back().nodes) node = std::max(node, 0) - 1;
    }
    add_node_set_boundaries(mesh_, sets);
  }

  Mesh& mesh_;
  const ExodusLayout& layout_;
  Notes& notes_;
  std::vector<Part> parts_;
  std::int64_t elements_ = 0;
  std::set<std::string> labels_;
};

}  // namespace

std::optional<ElementKind> kind_of(const ExodusBlock& block) {
  const std::string type = lower_case(trim(block.type));
  const std::int64_t nodes = block.nodes_per_element;
  const auto is = [&](std::initializer_list<std::string_view> prefixes) {
    return std::any_of(prefixes.begin(), prefixes.end(),
                       [&](std::string_view prefix) { return type.starts_with(prefix); });
  };
  const auto cell = [&](CellType cell_type) -> std::optional<ElementKind> {
    const CellShape& shape = shape_of(cell_type);
    if (nodes < shape.nodes) return std::nullopt;
    return ElementKind{shape.dimension, cell_type, shape.nodes, type.find("shell") != std::string::npos};
  };
  if (is({"sphere", "circle", "point", "vertex", "node"})) return ElementKind{};
  if (is({"shellline"}) || (is({"shell"}) && nodes == 2) || is({"bar", "beam", "truss", "edge", "line", "rod"})) {
    if (nodes < 2) return std::nullopt;
    return ElementKind{1, std::nullopt, 2};
  }
  if (is({"tri"}) || (is({"shell"}) && (nodes == 3 || nodes == 6 || nodes == 7))) return cell(CellType::tri);
  if (is({"quad", "shell"})) return cell(CellType::quad);
  if (is({"tet"})) return cell(CellType::tet);
  if (is({"pyr"})) return cell(CellType::pyramid);
  if (is({"wedge", "prism", "penta"})) return cell(CellType::wedge);
  if (is({"hex"})) return cell(CellType::hex);
  return std::nullopt;
}

void fill_mesh(Mesh& mesh, ExodusLayout layout, Notes& notes, const CellRepairs* of_whole) {
  const auto source = std::make_shared<MeshSource>();
  source->node_ids = layout.node_ids;
  mesh.source = source;
  const auto at_first_z = [&](const Point& point) { return point[2] == mesh.points[0][2]; };
  const bool level = !mesh.points.empty() && std::all_of(mesh.points.begin(), mesh.points.end(), at_first_z);
  if (level) layout.flat_z = mesh.points[0][2];
  const std::size_t nodes = mesh.points.size();
  MeshFiller(mesh, layout, notes).fill(of_whole);
  if (mesh.dimension == 2 && !level) layout.coordinate_names.clear();  // the mesh was turned into the x-y plane
  for (const ExodusSet& set : layout.side_sets) {
    if (set.boundary_type <= 0 || set.boundary_type >= std::ssize(exodus_boundary_types)) continue;
    source->boundary_types[label_of({clean_name(set.name), {}, set.id})] = exodus_boundary_types[set.boundary_type];
  }
  if (mesh.points.size() != nodes) {
    notes.emplace_back("since cells were split, a file written from this one keeps only its cells and boundaries");
    return;
  }
  for (const ExodusSet& set : layout.side_sets) {
    if (!set.entries.empty())
      source->set_sizes.emplace_back(label_of({clean_name(set.name), {}, set.id}), set.entries.size());
  }
  layout.boundary_count = mesh.boundaries.size();
  layout.fingerprint = fingerprint_of(mesh, layout.boundary_count);
  source->exodus = std::make_shared<ExodusLayout>(std::move(layout));
}

}  // namespace fluctus
