#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "base/files/text_file.hpp"
#include "mesh/formats/formats.hpp"
#include "mesh/formats/scanner.hpp"
#include "mesh/formats/vtk_cells.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

constexpr std::string_view su2_comments = "%#";

/// Takes "KEY =" from the start of a line and returns it in lower case, without underscores or blanks; takes
/// nothing if the line has no key.
std::optional<std::string> take_key(Scanner& in) {
  const std::string_view text = in.remaining();
  const std::size_t end = text.find_first_of("=\n%");
  if (end == std::string_view::npos || text[end] != '=') return std::nullopt;
  in.advance(end + 1);
  std::string key = lower_case(trim(text.substr(0, end)));
  std::erase_if(key, [](char c) { return c == '_' || c == ' '; });
  return key;
}

/// Moves to the value of the first such key.
bool find_key(Scanner& in, std::initializer_list<std::string_view> keys) {
  for (; in.find_word(); in.rest_of_line()) {
    const std::optional<std::string> key = take_key(in);
    if (key && std::find(keys.begin(), keys.end(), *key) != keys.end()) return true;
  }
  return false;
}

class Su2Parser {
 public:
  Su2Parser(std::string_view text, const std::string& label, Notes& notes)
      : text_(text), in_(text, label, su2_comments), notes_(notes) {
    mesh_.label = label;
  }

  Mesh parse() {
    read_dimension();
    bool rows_allowed = true;  // under a key that is not ours, or as a title
    while (in_.find_word()) {
      if (const std::optional<std::string> key = take_key(in_)) {
        rows_allowed = !read_section(*key);
      } else if (rows_allowed) {
        in_.rest_of_line();
      } else {
        in_.fail(fmt::format("expected a keyword such as NPOIN=, but found {}\nthe count above it may be too small",
                             excerpt(in_.remaining().substr(0, in_.remaining().find('\n')))));
      }
    }
    if (mesh_.blocks.empty()) in_.fail_expecting("the cells, after NELEM=", "");
    if (mesh_.points.empty()) in_.fail_expecting("the nodes, after NPOIN=", "");
    if (mesh_.boundaries.size() < markers_) {
      in_.fail_expecting(fmt::format("marker {} of {}", mesh_.boundaries.size() + 1, markers_), "");
    }
    read_types();
    mesh_.source = std::make_shared<MeshSource>(std::move(source_));
    return std::move(mesh_);
  }

 private:
  /// Looks ahead, since sections come in any order.
  void read_dimension() {
    Scanner ahead = in_;
    if (!find_key(ahead, {"ndime"})) refuse(mesh_, "there is no NDIME= line, so this is not an SU2 mesh");
    const std::int64_t dimension = ahead.integer("the dimension");
    if (dimension != 2 && dimension != 3) ahead.fail(fmt::format("NDIME is {}; it must be 2 or 3", dimension));
    mesh_.dimension = static_cast<int>(dimension);
  }

  /// False for a key that says nothing about the mesh.
  bool read_section(const std::string& key) {
    const bool again = (key == "nelem" && !mesh_.blocks.empty()) || (key == "npoin" && !mesh_.points.empty());
    if (again || (key == "nzone" && in_.integer("the number of zones") > 1)) {
      in_.fail("this file has several zones\nmerge them into one, or save each zone in a file of its own");
    }
    if (key == "nelem") {
      read_cells();
    } else if (key == "npoin") {
      read_points();
    } else if (key == "nmark") {
      markers_ = read_count(20, "markers");
    } else if (key == "markertag") {
      read_marker();
    } else if (key == "aoaoffset") {
      source_.alpha_offset = read_offset("AOA_OFFSET", "attack; Fluctus adds it only when it runs an SU2 .cfg file");
    } else if (key == "aosoffset") {
      read_offset("AOS_OFFSET", "sideslip; Fluctus ignores it");
    } else {
      note_if_unknown(key);
      in_.rest_of_line();
      return false;
    }
    return true;
  }

  double read_offset(std::string_view key, std::string_view effect) {
    const double degrees = in_.number("an angle in degrees");
    if (!std::isfinite(degrees)) in_.fail(fmt::format("{} is {}", key, degrees));
    in_.rest_of_line();
    if (degrees != 0) {
      notes_.push_back(fmt::format("the mesh has {}= {}, which SU2 adds to the angle of {}", key, degrees, effect));
    }
    return degrees;
  }

  /// Boxes for shape design, and the periodic transforms of old files without halo cells, do not change the flow.
  void note_if_unknown(const std::string& key) {
    for (const char* start : {"ndime", "nzone", "izone", "ffd", "bspline", "nperiodic", "periodicindex"}) {
      if (key.starts_with(start)) return;
    }
    if (std::exchange(noted_unknown_, true)) return;
    notes_.push_back(fmt::format("line {} has a keyword that Fluctus does not know; it is skipped", in_.line_number()));
  }

  /// They end the file, after the last marker.
  void read_types() {
    std::string_view rest = text_.substr(std::min(text_.rfind("MARKER_ELEMS"), text_.size()));
    for (std::size_t at = 0; (at = rest.find(su2_type_comment)) != std::string_view::npos;) {
      rest.remove_prefix(at + su2_type_comment.size());
      const std::string_view line = rest.substr(0, rest.find('\n'));
      const std::size_t of = line.find(" of ");
      if (of != std::string_view::npos) source_.boundary_types[clean_name(line.substr(of + 4))] = line.substr(0, of);
    }
  }

  std::size_t read_count(std::size_t least_bytes, std::string_view items) {
    const std::size_t count =
        in_.checked_count(in_.integer(fmt::format("the number of {}", items)), least_bytes, items);
    in_.rest_of_line();
    return count;
  }

  Index read_node() {
    const std::int64_t node = in_.integer("a node number");
    if (node < 0 || node > std::numeric_limits<Index>::max()) in_.fail(fmt::format("there is no node {}", node));
    return static_cast<Index>(node);
  }

  void read_cells() {
    const std::size_t count = read_count(8, "cells");
    std::array<std::vector<Index>, cell_type_count> nodes;
    std::vector<std::uint8_t> types(count);
    for (std::size_t cell = 0; cell < count; ++cell) {
      in_.find_word();
      const std::int64_t code = in_.integer("a cell's type");
      const std::size_t type = std::find(vtk_codes.begin(), vtk_codes.end(), code) - vtk_codes.begin();
      if (type == vtk_codes.size() || shape_of(static_cast<CellType>(type)).dimension != mesh_.dimension) {
        in_.fail(fmt::format("{} is not the type of a {}D cell; those are {}", code, mesh_.dimension,
                             mesh_.dimension == 2 ? "5 and 9" : "10, 12, 13 and 14"));
      }
      const int size = shape_of(static_cast<CellType>(type)).nodes;
      if (cell == 0) nodes[type].reserve(count * size);
      for (int k = 0; k < size; ++k) nodes[type].push_back(read_node());
      types[cell] = type;
      in_.rest_of_line();
    }
    make_blocks(nodes, types);
  }

  /// One block for each type, in the order in which the types first appear.
  void make_blocks(std::array<std::vector<Index>, cell_type_count>& nodes, const std::vector<std::uint8_t>& types) {
    std::array<std::size_t, cell_type_count> block_of{};
    bool interleaved = false;
    for (const std::uint8_t type : types) {
      if (block_of[type] == 0) {
        block_of[type] = mesh_.blocks.size() + 1;
        mesh_.blocks.push_back({static_cast<CellType>(type), std::move(nodes[type]), std::int64_t(block_of[type])});
      }
      interleaved |= block_of[type] != mesh_.blocks.size();
    }
    source_.first_node = 0;
    if (!interleaved) return;
    source_.cell_ids.resize(mesh_.blocks.size());
    std::int64_t id = 0;
    for (const std::uint8_t type : types) source_.cell_ids[block_of[type] - 1].push_back(++id);
  }

  void read_points() {
    mesh_.points.resize(read_count(4, "nodes"));
    for (Point& point : mesh_.points) {
      in_.find_word();
      for (int d = 0; d < mesh_.dimension; ++d) point[d] = in_.number("a coordinate");
      in_.rest_of_line();
    }
  }

  void read_marker() {
    std::string_view name = in_.rest_of_line();
    name = name.substr(0, std::min(name.find(" %"), name.find("\t%")));
    Boundary boundary{clean_name(name), {}, std::ssize(mesh_.boundaries) + 1};
    if (!in_.find_word() || take_key(in_) != "markerelems") in_.fail_expecting("MARKER_ELEMS=", in_.word());
    if (boundary.name == "SEND_RECEIVE") {
      in_.fail("this is one piece of a partitioned mesh, or has periodic halo cells\ngive the whole, plain mesh");
    }
    boundary.faces.resize(read_count(6, "faces"));
    for (Face& face : boundary.faces) {
      in_.find_word();
      const std::int64_t code = in_.integer("a face's type");
      const bool polygon = code == vtk_code(CellType::tri) || code == vtk_code(CellType::quad);
      if (mesh_.dimension == 2 ? code != vtk_line : !polygon) {
        in_.fail(fmt::format("{} is not the type of a boundary face in {}D; that is {}", code, mesh_.dimension,
                             mesh_.dimension == 2 ? "3" : "5 or 9"));
      }
      const int size = code == vtk_code(CellType::quad) ? 4 : mesh_.dimension;
      for (int k = 0; k < size; ++k) face.nodes[k] = read_node();
      in_.rest_of_line();
    }
    mesh_.boundaries.push_back(std::move(boundary));
  }

  std::string_view text_;
  Scanner in_;
  Notes& notes_;
  bool noted_unknown_ = false;
  Mesh mesh_;
  MeshSource source_;
  std::size_t markers_ = 0;
};

}  // namespace

bool looks_like_su2(std::string_view text) {
  Scanner in(text, "", su2_comments);
  return find_key(in, {"ndime", "nelem", "npoin", "nmark"});
}

Mesh parse_su2(std::string bytes, const std::string& label, Notes& notes) {
  Mesh mesh = Su2Parser(decode_text(std::move(bytes)), label, notes).parse();
  prepare_mesh(mesh, notes);
  return mesh;
}

}  // namespace fluctus
