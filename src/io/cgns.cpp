#include <cgnslib.h>
#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "io/block_grid.hpp"
#include "io/cgns_elements.hpp"
#include "io/text_file.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

using Name = std::array<char, 1024>;  // a family's name may be a path

/// Empty for a type that is none of ours.
std::string type_name(BCType_t type) {
  switch (type) {
    case BCWall:
    case BCWallInviscid:
    case BCWallViscous:
    case BCWallViscousHeatFlux:
    case BCWallViscousIsothermal:
      return "wall";
    case BCSymmetryPlane:
      return "symmetry";
    case BCFarfield:
      return "farfield";
    case BCInflow:
    case BCInflowSubsonic:
    case BCInflowSupersonic:
    case BCTunnelInflow:
      return "inlet";
    case BCOutflow:
    case BCOutflowSubsonic:
    case BCOutflowSupersonic:
    case BCTunnelOutflow:
      return "outlet";
    default:
      return "";
  }
}

struct Condition {
  std::string name;
  BCType_t type = BCTypeNull;
  bool is_range = false;
  GridLocation_t location = Vertex;
  std::vector<cgsize_t> indices;
};

struct Zone {
  int number = 0;
  std::string name;
  bool structured = false;
  GridBlock block;  ///< an unstructured zone has all its nodes along i
};

class CgnsReader {
 public:
  CgnsReader(const std::filesystem::path& path, Notes& notes) : notes_(notes) {
    grid_.mesh.label = path.string();
    file_size_ = static_cast<double>(file_size(path));
    if (cg_open(path.c_str(), CG_MODE_READ, &file_) != CG_OK) {
      refuse(grid_.mesh, fmt::format("cannot open this as a CGNS file: {}\n"
                                     "it may be cut short or too new: export it again, as CGNS 3",
                                     clean_name(cg_get_error())));
    }
  }
  CgnsReader(const CgnsReader&) = delete;
  CgnsReader& operator=(const CgnsReader&) = delete;
  ~CgnsReader() { cg_close(file_); }

  Mesh read() {
    choose_base();
    read_families();
    int zones = 0;
    check(cg_nzones(file_, base_, &zones));
    bool join = zones > 1;
    for (int number = 1; number <= zones; ++number) {
      const Zone zone = read_zone(number);
      join |= zone.structured;
      if (zone.structured) grid_.add_cells(zone.block, zone.name);
      const CgnsFaces faces = zone.structured ? CgnsFaces() : read_sections(zone);
      int conditions = 0;
      check(cg_nbocos(file_, base_, number, &conditions));
      for (int k = 1; k <= conditions; ++k) add_condition(zone, read_condition(zone, k), faces);
    }
    const auto source = std::make_shared<MeshSource>();
    for (const auto& [name, type] : types_) {
      if (!type.empty()) source->boundary_types[name] = type;
    }
    grid_.mesh.source = source;
    if (higher_order_) notes_.emplace_back(corners_only_note);
    return grid_.finish(join, notes_);
  }

 private:
  void check(int status) const {
    if (status != CG_OK) refuse(grid_.mesh, "cannot read this CGNS file: " + clean_name(cg_get_error()));
  }

  [[nodiscard]] std::size_t checked(double count) const {
    if (count < 0 || count > std::numeric_limits<Index>::max() || count > 256 * file_size_) {
      refuse(grid_.mesh, fmt::format("{} items are announced, which is more than the file or Fluctus can hold", count));
    }
    return static_cast<std::size_t>(count);
  }

  /// The first of those with the most dimensions: others hold surfaces or cuts.
  void choose_base() {
    int bases = 0;
    check(cg_nbases(file_, &bases));
    grid_.mesh.dimension = 0;
    for (int base = 1; base <= bases; ++base) {
      Name name{};
      int cell_dimension = 0;
      int coordinates = 0;
      check(cg_base_read(file_, base, name.data(), &cell_dimension, &coordinates));
      if (cell_dimension <= grid_.mesh.dimension) continue;
      base_ = base;
      grid_.mesh.dimension = cell_dimension;
      coordinates_ = std::min(coordinates, 3);
    }
    if (grid_.mesh.dimension < 2 || grid_.mesh.dimension > 3) refuse(grid_.mesh, "the file holds no 2D or 3D grid");
    if (bases > 1) notes_.push_back(fmt::format("of the file's {} bases, number {} is read", bases, base_));
  }

  void read_families() {
    int families = 0;
    check(cg_nfamilies(file_, base_, &families));
    for (int family = 1; family <= families; ++family) {
      Name name{};
      Name condition{};
      int conditions = 0;
      int geometries = 0;
      BCType_t type = BCTypeNull;
      check(cg_family_read(file_, base_, family, name.data(), &conditions, &geometries));
      if (conditions > 0) check(cg_fambc_read(file_, base_, family, 1, condition.data(), &type));
      families_[clean_name(name.data())] = type;
    }
  }

  Zone read_zone(int number) {
    Name name{};
    std::array<cgsize_t, 9> size{};
    ZoneType_t type = ZoneTypeNull;
    check(cg_zone_type(file_, base_, number, &type));
    check(cg_zone_read(file_, base_, number, name.data(), size.data()));
    std::vector<Point>& points = grid_.mesh.points;
    Zone zone{number, clean_name(name.data()), type == Structured, {{1, 1, 1}, static_cast<Index>(points.size())}};
    double count = 1;
    for (int d = 0; d < (zone.structured ? grid_.mesh.dimension : 1); ++d) {
      if (size[d] < 2) refuse(grid_.mesh, fmt::format("zone {} has no cells", excerpt(zone.name)));
      count *= zone.block.size[d] = static_cast<Index>(checked(size[d]));
    }
    points.resize(checked(zone.block.first_node + count));
    std::vector<double> values(checked(count));
    const std::array<cgsize_t, 3> first{1, 1, 1};
    for (int d = 0; d < coordinates_; ++d) {
      const std::string coordinate = std::string("Coordinate") + "XYZ"[d];
      check(cg_coord_read(file_, base_, number, coordinate.c_str(), RealDouble, first.data(), size.data(),
                          values.data()));
      for (std::size_t k = 0; k < values.size(); ++k) points[zone.block.first_node + k][d] = values[k];
    }
    return zone;
  }

  CgnsFaces read_sections(const Zone& zone) {
    CgnsFaces faces;
    int sections = 0;
    check(cg_nsections(file_, base_, zone.number, &sections));
    for (int number = 1; number <= sections; ++number) {
      Name name{};
      CgnsSection section;
      cgsize_t last = 0;
      cgsize_t size = 0;
      int ignored = 0;
      check(cg_section_read(file_, base_, zone.number, number, name.data(), &section.type, &section.first, &last,
                            &ignored, &ignored));
      section.name = clean_name(name.data());
      if (section.type == NGON_n || section.type == NFACE_n) {
        refuse(grid_.mesh, "the cells are stored as polyhedra\nexport them as tets, pyramids, wedges and hexes");
      }
      check(cg_ElementDataSize(file_, base_, zone.number, number, &size));
      section.data.resize(checked(size));
      if (section.type == MIXED) {
        std::vector<cgsize_t> offsets(checked(2.0 + last - section.first));
        check(cg_poly_elements_read(file_, base_, zone.number, number, section.data.data(), offsets.data(), nullptr));
      } else {
        check(cg_elements_read(file_, base_, zone.number, number, section.data.data(), nullptr));
      }
      higher_order_ |= add_section(section, zone.block, grid_, faces);
    }
    return faces;
  }

  Condition read_condition(const Zone& zone, int number) {
    Condition condition;
    Name name{};
    PointSetType_t form = PointSetTypeNull;
    cgsize_t count = 0;
    std::array<int, 3> normal{};
    cgsize_t normals = 0;
    DataType_t normal_type = DataTypeNull;
    int data_sets = 0;
    check(cg_boco_info(file_, base_, zone.number, number, name.data(), &condition.type, &form, &count, normal.data(),
                       &normals, &normal_type, &data_sets));
    check(cg_boco_gridlocation_read(file_, base_, zone.number, number, &condition.location));
    condition.indices.resize(checked(count) * (zone.structured ? grid_.mesh.dimension : 1));
    condition.is_range = (form == PointRange || form == ElementRange) && count == 2;
    if (count > 0) check(cg_boco_read(file_, base_, zone.number, number, condition.indices.data(), nullptr));
    if (form == ElementRange || form == ElementList) condition.location = FaceCenter;
    condition.name = clean_name(name.data());
    if (cg_goto(file_, base_, "Zone_t", zone.number, "ZoneBC_t", 1, "BC_t", number, "end") == CG_OK &&
        cg_famname_read(name.data()) == CG_OK) {
      const std::string family = clean_name(name.data());
      // Pointwise puts what the user left alone in a family of this name.
      if (!family.empty() && family != "Unspecified") condition.name = family;
      if (type_name(condition.type).empty() && families_.contains(family)) condition.type = families_[family];
    }
    // Zones may use one name for different things.
    if (types_.emplace(condition.name, type_name(condition.type)).first->second != type_name(condition.type)) {
      condition.name = fmt::format("{}_{}", condition.name, BCTypeName[condition.type]);
      types_.emplace(condition.name, type_name(condition.type));
    }
    return condition;
  }

  /// The place of the k-th point that a condition lists, counted from 0.
  [[nodiscard]] GridIndex place(const Zone& zone, const Condition& condition, std::size_t k) const {
    const int indices = zone.structured ? grid_.mesh.dimension : 1;
    GridIndex at{};
    for (int d = 0; d < indices; ++d) {
      const cgsize_t index = condition.indices[k * indices + d];
      if (index < 1 || index > zone.block.size[d]) {
        refuse(grid_.mesh, fmt::format("boundary {} has the index {}, which lies outside zone {}",
                                       excerpt(condition.name), index, excerpt(zone.name)));
      }
      at[d] = static_cast<Index>(index - 1);
    }
    return at;
  }

  [[nodiscard]] std::vector<Face> patch_faces(const Zone& zone, const Condition& condition) const {
    GridIndex low = place(zone, condition, 0);
    GridIndex high = place(zone, condition, 1);
    int across = condition.location == IFaceCenter ? 0 : condition.location == JFaceCenter ? 1 : 2;
    const bool told = across < 2 || condition.location == KFaceCenter;
    for (int d = 0; d < grid_.mesh.dimension; ++d) {
      if (low[d] > high[d]) std::swap(low[d], high[d]);
      if (!told && low[d] == high[d] && (low[d] == 0 || low[d] == zone.block.size[d] - 1)) across = d;
    }
    for (int d = 0; d < grid_.mesh.dimension && condition.location != Vertex; ++d) {
      if (d != across) high[d] = std::min(high[d] + 1, zone.block.size[d] - 1);  // the range counts faces
    }
    return zone.block.faces(low, high);
  }

  void add_condition(const Zone& zone, const Condition& condition, const CgnsFaces& faces) {
    if (condition.type == BCDegenerateLine || condition.type == BCDegeneratePoint) return;  // joined like a cut
    if (zone.structured && condition.is_range) {
      grid_.mesh.boundaries.push_back({condition.name, patch_faces(zone, condition)});
    } else if (!zone.structured && condition.location != Vertex) {
      grid_.mesh.boundaries.push_back({condition.name, faces.select(condition.indices, condition.is_range)});
    } else if (condition.location == Vertex) {
      NodeSet set{condition.name, 0, {}};
      const std::size_t count = condition.indices.size() / (zone.structured ? grid_.mesh.dimension : 1);
      for (std::size_t k = 0; k < count; ++k) set.nodes.push_back(zone.block.node(place(zone, condition, k)));
      for (Index node = condition.is_range ? set.nodes[0] + 1 : 0; condition.is_range && node < set.nodes[1]; ++node) {
        set.nodes.push_back(node);
      }
      grid_.node_sets.push_back(std::move(set));
    }
  }

  Notes& notes_;
  int file_ = 0;
  double file_size_ = 0;
  int base_ = 1;
  int coordinates_ = 0;
  bool higher_order_ = false;
  BlockGrid grid_;
  std::map<std::string, BCType_t> families_;
  std::map<std::string, std::string> types_;  ///< by the boundary's name
};

}  // namespace

Mesh read_cgns(const std::filesystem::path& path, Notes& notes) { return CgnsReader(path, notes).read(); }

}  // namespace fluctus
