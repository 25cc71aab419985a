#include <fmt/core.h>

#include <algorithm>

#include "base/files/text_file.hpp"
#include "mesh/formats/gmsh_content.hpp"
#include "mesh/formats/gmsh_input.hpp"

namespace fluctus {
namespace {

using Tags = std::vector<std::int64_t>;

class GmshParser {
 public:
  GmshParser(std::string_view content, const std::string& label) : in_(content, label) {}

  GmshContent parse() {
    while (in_.text.find_word()) {
      const std::string_view line = in_.text.rest_of_line();
      if (!line.starts_with('$')) continue;
      const std::string section = lower_case(line.substr(1));
      if (section != "meshformat" && section != "comments" && version_ == 0) break;
      if (read_section(section)) {
        in_.text.find_word();
        const std::string_view end = in_.text.word();
        if (lower_case(end) != "$end" + section) in_.text.fail_expecting(fmt::format("$End{}", line.substr(1)), end);
      } else {
        const std::size_t end = in_.text.remaining().find(fmt::format("$End{}", line.substr(1)));
        if (end == std::string_view::npos) in_.fail(fmt::format("the section {} has no end", excerpt(line)));
        in_.text.advance(end + 1);
      }
    }
    if (version_ == 0) {
      in_.fail(
          "there is no $MeshFormat, so this is not a Gmsh mesh of version 2.2 or 4.1\n"
          "if it is Fluent's .msh, export CGNS instead");
    }
    return std::move(content_);
  }

 private:
  /// False for a section that says nothing about the mesh.
  bool read_section(const std::string& name) {
    if (name == "meshformat") {
      read_format();
    } else if (name == "physicalnames") {
      read_names();
    } else if (name == "entities" || name == "partitionedentities") {
      read_entities(name != "entities");
    } else if (name == "nodes" || name == "parametricnodes") {
      version_ == 2 ? read_nodes_2(name != "nodes") : read_nodes_4();
      index_nodes();
    } else if (name == "elements") {
      version_ == 2 ? read_elements_2() : read_elements_4();
    } else {
      return false;
    }
    return true;
  }

  void read_format() {
    in_.text.find_word();
    const double version = in_.text.number("the format's version");
    version_ = version >= 2 && version < 3 ? 2 : 4;
    if (version_ == 4 && version != 4.1) {
      in_.fail(fmt::format("this is Gmsh format {}\nsave it again with -format msh41 or -format msh22", version));
    }
    const bool binary = in_.text.integer("0 for text or 1 for binary") != 0;
    const std::int64_t width = in_.text.integer("the size of a number");
    in_.text.rest_of_line();
    if (binary) in_.start_binary(width);
  }

  /// A count on a line of its own, which is text in binary files too.
  std::size_t read_text_count(std::string_view items) {
    in_.text.find_word();
    const std::size_t count = in_.text.checked_count(in_.text.integer("a count"), 6, items);
    in_.text.rest_of_line();
    return count;
  }

  void read_names() {
    for (std::size_t left = read_text_count("names"); left > 0; --left) {
      in_.text.find_word();
      const std::int64_t dimension = in_.text.integer("a group's dimension");
      const std::int64_t tag = in_.text.integer("a group's number");
      std::string_view name = in_.text.rest_of_line();
      if (name.size() >= 2 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
      content_.names[{dimension, tag}] = clean_name(name);
    }
  }

  Tags read_tags(std::size_t count) {
    Tags tags(count);
    for (std::int64_t& tag : tags) tag = in_.integer("a tag");
    return tags;
  }

  void read_entities(bool partitioned) {
    if (partitioned) {
      content_.partitions.count = in_.size("the number of partitions");
      read_tags(2 * in_.count(2, "ghost entities"));
    }
    std::array<std::size_t, 4> counts{};
    for (std::size_t& count : counts) count = in_.count(5, "entities");
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (std::size_t k = 0; k < counts[dimension]; ++k) {
        const std::int64_t tag = in_.integer("an entity's tag");
        const bool interface = partitioned && read_tags(2)[0] != dimension;
        if (partitioned) {
          const Tags& partitions = partitions_[{dimension, tag}] = read_tags(in_.count(1, "partitions"));
          content_.partitions.mentioned.insert(partitions.begin(), partitions.end());
        }
        for (int bound = 0; bound < (dimension == 0 ? 3 : 6); ++bound) in_.real("a coordinate");
        const Tags physicals = read_tags(in_.count(1, "physical tags"));
        if (!interface) physicals_[{dimension, tag}] = physicals;
        if (dimension > 0) read_tags(in_.count(1, "bounding entities"));
      }
    }
  }

  Point read_point() { return {in_.real("a coordinate"), in_.real("a coordinate"), in_.real("a coordinate")}; }

  void read_nodes_2(bool parametric) {
    for (std::size_t left = read_text_count("nodes"); left > 0; --left) {
      content_.node_tags.push_back(in_.integer("a node's number"));
      content_.points.push_back(read_point());
      const std::int64_t dimension = parametric ? read_tags(2)[0] : 0;
      for (int p = 0; p < dimension % 3; ++p) in_.real("a parametric coordinate");
    }
  }

  /// Format 4 opens a section with the number of its blocks, and three figures that we do not need.
  std::size_t read_block_count() {
    const std::size_t blocks = in_.count(4, "blocks");
    for (int k = 0; k < 3; ++k) in_.size("a count or a tag");
    return blocks;
  }

  void read_nodes_4() {
    for (std::size_t left = read_block_count(); left > 0; --left) {
      const Tags header = read_tags(3);
      const std::int64_t parameters = header[2] != 0 ? header[0] : 0;
      const std::size_t count = in_.count(4, "nodes");
      for (std::size_t k = 0; k < count; ++k) content_.node_tags.push_back(in_.size("a node's number"));
      for (std::size_t k = 0; k < count; ++k) {
        content_.points.push_back(read_point());
        for (std::int64_t p = 0; p < parameters; ++p) in_.real("a parametric coordinate");
      }
    }
  }

  void index_nodes() {
    by_tag_.clear();
    for (const std::int64_t tag : content_.node_tags) by_tag_.emplace_back(tag, static_cast<Index>(by_tag_.size()));
    std::sort(by_tag_.begin(), by_tag_.end());
    for (std::size_t k = 1; k < by_tag_.size(); ++k) {
      if (by_tag_[k].first == by_tag_[k - 1].first)
        in_.fail(fmt::format("two nodes have the number {}", by_tag_[k].first));
    }
  }

  [[nodiscard]] Index node_with(std::int64_t tag) const {
    if (tag >= 1 && tag <= std::ssize(by_tag_) && by_tag_[tag - 1].first == tag) return by_tag_[tag - 1].second;
    const auto found = std::lower_bound(by_tag_.begin(), by_tag_.end(), std::pair(tag, Index{0}));
    if (found == by_tag_.end() || found->first != tag) in_.fail(fmt::format("there is no node {}", tag));
    return found->second;
  }

  GmshElementType read_type() {
    const std::int64_t code = in_.integer("an element type");
    const std::optional<GmshElementType> type = gmsh_element_type(code);
    if (!type) in_.fail(fmt::format("Fluctus does not know element type {}\nmesh again with -order 1", code));
    content_.higher_order |= type->nodes > type->corners;
    return *type;
  }

  /// `physical` is 0 for none, and negative for an entity that was added in reverse.
  GmshElements& group_for(const GmshElementType& type, std::int64_t physical, std::int64_t entity) {
    const std::int64_t tag = physical == 0 ? entity : std::abs(std::max(physical, -INT64_MAX));
    return content_.groups[{type.dimension, physical == 0, tag, type.cell}];
  }

  void read_element(const GmshElementType& type, std::int64_t tag, std::span<GmshElements* const> groups) {
    for (int k = 0; k < type.nodes; ++k) {
      const Index node = node_with(version_ == 2 ? in_.integer("a node's number") : in_.size("a node's number"));
      if (k >= type.corners) continue;
      for (GmshElements* group : groups) group->corners.push_back(node);
    }
    for (GmshElements* group : groups) group->tags.push_back(tag);
  }

  void read_elements_2() {
    const auto read_tag_count = [&] { return in_.text.checked_count(in_.integer("the number of tags"), 2, "tags"); };
    const auto read_rest = [&](const GmshElementType& type, std::int64_t tag, std::size_t tag_count) {
      Tags tags = read_tags(tag_count);
      // After the group and the entity: a count of partitions, the owner, and those that have it as a ghost, negated.
      if (tags.size() > 3 && tags[2] > 0 && tags[3] > 0) {
        content_.partitions.present[type.dimension].insert(tags[3]);
        content_.partitions.mentioned.insert(tags[3]);
      }
      tags.resize(2);
      read_element(type, tag, std::array{&group_for(type, tags[0], tags[1])});
    };
    for (std::size_t left = read_text_count("elements"); left > 0;) {
      if (!in_.binary()) {
        const std::int64_t tag = in_.integer("an element's number");
        const GmshElementType type = read_type();
        read_rest(type, tag, read_tag_count());
        --left;
        continue;
      }
      const GmshElementType type = read_type();
      const std::int64_t run = in_.integer("the length of a run of elements");
      if (run < 0 || static_cast<std::size_t>(run) > left) in_.fail("there are more elements than announced");
      const std::size_t tag_count = read_tag_count();
      for (std::int64_t k = 0; k < run; ++k, --left) read_rest(type, in_.integer("an element's number"), tag_count);
    }
  }

  void read_elements_4() {
    constexpr std::size_t most_groups = 64;
    for (std::size_t left = read_block_count(); left > 0; --left) {
      const Tags entity = read_tags(2);
      const GmshElementType type = read_type();
      const std::size_t count = in_.count(1 + type.nodes, "elements");
      const Tags& partitions = partitions_[{entity[0], entity[1]}];
      if (count > 0) content_.partitions.present[type.dimension].insert(partitions.begin(), partitions.end());
      Tags physicals = physicals_[{entity[0], entity[1]}];
      std::sort(physicals.begin(), physicals.end());
      physicals.resize(type.dimension == 3 ? 1 : std::clamp<std::size_t>(physicals.size(), 1, most_groups));
      std::vector<GmshElements*> groups;
      for (std::size_t k = 0; k < physicals.size() && count > 0; ++k) {
        GmshElements* group = &group_for(type, physicals[k], entity[1]);
        if (std::find(groups.begin(), groups.end(), group) == groups.end()) groups.push_back(group);
      }
      for (std::size_t k = 0; k < count; ++k) read_element(type, in_.size("an element's number"), groups);
    }
  }

  GmshInput in_;
  int version_ = 0;
  GmshContent content_;
  std::map<std::pair<std::int64_t, std::int64_t>, Tags> physicals_;  ///< by dimension and entity
  std::map<std::pair<std::int64_t, std::int64_t>, Tags> partitions_;
  std::vector<std::pair<std::int64_t, Index>> by_tag_;
};

bool is_binary(std::string_view bytes) {
  const std::size_t header = bytes.substr(0, 4096).find("$MeshFormat");
  if (header == std::string_view::npos) return false;
  Scanner in(bytes.substr(header), "");
  in.word();
  in.find_word();
  in.word();
  return in.word() == "1";
}

}  // namespace

bool looks_like_gmsh(std::string_view text) {
  const std::string start = lower_case(trim(text).substr(0, 11));
  return start == "$meshformat" || start.starts_with("$comments");
}

Mesh parse_gmsh(std::string bytes, const std::string& label, Notes& notes) {
  if (!is_binary(bytes)) bytes = decode_text(std::move(bytes));
  GmshContent content = GmshParser(bytes, label).parse();
  std::string().swap(bytes);
  return make_mesh(std::move(content), label, notes);
}

}  // namespace fluctus
