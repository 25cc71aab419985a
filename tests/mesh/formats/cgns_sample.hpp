#pragma once

#include <cgns_io.h>
#include <cgnslib.h>

#include <utility>

#include "expectations.hpp"

namespace fluctus::test {

using Sizes = std::vector<cgsize_t>;

/// A CGNS file that a test writes, with the library's usual interface, and then edits as a tree.
class CgnsSample {
 public:
  explicit CgnsSample(int storage = CG_FILE_ADF, int dimension = 2) : dimension_(dimension) {
    cg_set_file_type(storage);
    cg_open(path().c_str(), CG_MODE_WRITE, &file);
    cg_base_write(file, "base", dimension, dimension, &last);
  }
  CgnsSample(const CgnsSample&) = delete;
  CgnsSample& operator=(const CgnsSample&) = delete;
  ~CgnsSample() { close(); }

  [[nodiscard]] std::filesystem::path path() const { return folder / "grid"; }

  /// Nodes at unit spacing from `corner`, with i running fastest. An unstructured zone gets no cells.
  void add_zone(ZoneType_t type, Sizes nodes, const Point& corner = {}, const std::string& name = "") {
    Sizes size = nodes;
    for (const cgsize_t count : nodes) size.push_back(count - 1);
    size.resize(3 * nodes.size());
    nodes.resize(3, 1);
    std::vector<Point> points;
    for (int k = 0; k < nodes[0] * nodes[1] * nodes[2]; ++k) {
      const std::array at{k % nodes[0], k / nodes[0] % nodes[1], k / (nodes[0] * nodes[1])};
      points.push_back({corner[0] + at[0], corner[1] + at[1], corner[2] + at[2]});
    }
    add_points(type, type == Structured ? size : Sizes{static_cast<cgsize_t>(points.size()), 1, 0}, points, name);
  }

  void add_points(ZoneType_t type, const Sizes& size, const std::vector<Point>& points, std::string name = "") {
    if (name.empty()) name = "zone" + std::to_string(zone + 1);
    ASSERT_EQ(cg_zone_write(file, 1, name.c_str(), size.data(), type, &zone), CG_OK) << cg_get_error();
    for (int d = 0; d < dimension_; ++d) {
      std::vector<float> values;
      for (const Point& point : points) values.push_back(static_cast<float>(point[d]));
      cg_coord_write(file, 1, zone, RealSingle, (std::string("Coordinate") + "XYZ"[d]).c_str(), values.data(), &last);
    }
    elements_ = 0;
  }

  /// An unstructured zone of quads, which are its first elements.
  void add_quads(cgsize_t across, cgsize_t up, const Point& corner = {}) {
    add_zone(Unstructured, {across + 1, up + 1}, corner);
    Sizes nodes;
    for (cgsize_t cell = 0; cell < across * up; ++cell) {
      const cgsize_t first = cell + cell / across + 1;
      nodes.insert(nodes.end(), {first, first + 1, first + across + 2, first + across + 1});
    }
    add_section("fluid", QUAD_4, nodes);
  }

  void add_section(const char* name, ElementType_t type, const Sizes& nodes) {
    int size = 0;
    cg_npe(type, &size);
    const cgsize_t first = elements_ + 1;
    elements_ += static_cast<cgsize_t>(nodes.size()) / size;
    ASSERT_EQ(cg_section_write(file, 1, zone, name, type, first, elements_, 0, nodes.data(), &last), CG_OK);
  }

  void add_condition(const char* name, BCType_t type, PointSetType_t form, cgsize_t count, const Sizes& indices,
                     GridLocation_t location = Vertex) {
    ASSERT_EQ(cg_boco_write(file, 1, zone, name, type, form, count, indices.data(), &last), CG_OK);
    if (location == Vertex) return;
    const std::string text = GridLocationName[location];
    later_.push_back({zone_path() + "/ZoneBC/" + name, "GridLocation", "GridLocation_t", text});
  }

  void name_family(const std::string& condition, const std::string& family) {
    later_.push_back({zone_path() + "/ZoneBC/" + condition, "FamilyName", "FamilyName_t", family});
  }

  /// Of the zone last added, by ranges of vertices.
  void connect(const char* name, const char* donor, const Sizes& range, const Sizes& donor_range) {
    ASSERT_EQ(
        cg_1to1_write(file, 1, zone, name, donor, range.data(), donor_range.data(), std::array{1, 2, 3}.data(), &last),
        CG_OK)
        << cg_get_error();
  }

  /// Adds a node with a text, or none, once the file is complete: the usual interface would reject some.
  void add_node(const std::string& parent, const std::string& name, const std::string& label,
                const std::string& text = "") {
    later_.push_back({parent, name, label, text});
  }

  /// Replaces the data of a node. `type` is CGNS's name for that of the values.
  template <class Value>
  void rewrite(const std::string& node, const char* type, const std::vector<Value>& values) {
    edit(node, [&](int tree, double id) {
      const auto size = static_cast<cgsize_t>(values.size());
      cgio_set_dimensions(tree, id, type, 1, &size);
      EXPECT_EQ(cgio_write_all_data(tree, id, values.data()), 0);
    });
  }

  template <class Edit>
  void edit(const std::string& node, const Edit& change) {
    close();
    int tree = 0;
    double id = 0;
    ASSERT_EQ(cgio_open_file(path().c_str(), CGIO_MODE_MODIFY, CGIO_FILE_NONE, &tree), 0);
    cgio_get_root_id(tree, &id);
    EXPECT_EQ(cgio_get_node_id(tree, id, node.c_str(), &id), 0) << node;
    change(tree, id);
    cgio_close_file(tree);
  }

  Mesh read() {
    close();
    notes.clear();
    return read_mesh(path(), notes);
  }

  std::string refusal() {
    return input_error_of([&] { read(); });
  }

  ScratchFolder folder;
  int file = 0;
  int zone = 0;
  int last = 0;  ///< the number of what was last written
  std::vector<std::string> notes;

 private:
  struct TextNode {
    std::string parent;
    std::string name;
    std::string label;
    std::string text;
  };

  [[nodiscard]] std::string zone_path() const { return "/base/zone" + std::to_string(zone); }

  void close() {
    if (file != 0) cg_close(std::exchange(file, 0));
    for (const TextNode& node : std::exchange(later_, {})) {
      edit(node.parent, [&](int tree, double id) {
        const auto size = static_cast<cgsize_t>(node.text.size());
        EXPECT_EQ(cgio_new_node(tree, id, node.name.c_str(), node.label.c_str(), size > 0 ? "C1" : "MT",
                                size > 0 ? 1 : 0, &size, node.text.data(), &id),
                  0);
      });
    }
  }

  int dimension_;
  cgsize_t elements_ = 0;
  std::vector<TextNode> later_;
};

}  // namespace fluctus::test
