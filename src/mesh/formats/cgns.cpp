#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/files/text_file.hpp"
#include "mesh/formats/cgns_families.hpp"
#include "mesh/formats/cgns_patch.hpp"

namespace fluctus {
namespace {

/// Our type for one of CGNS, or "".
std::string type_for(const std::string& condition) {
  constexpr auto starts = std::to_array<std::pair<std::string_view, const char*>>({{"BCWallInviscid", "slip_wall"},
                                                                                   {"BCWall", "wall"},
                                                                                   {"BCSymmetry", "symmetry"},
                                                                                   {"BCAxisymmetricWedge", "symmetry"},
                                                                                   {"BCDegenerate", "symmetry"},
                                                                                   {"BCFarfield", "farfield"},
                                                                                   {"BCInflow", "inlet"},
                                                                                   {"BCTunnelInflow", "inlet"},
                                                                                   {"BCOutflow", "outlet"},
                                                                                   {"BCTunnelOutflow", "outlet"}});
  for (const auto& [start, type] : starts) {
    if (condition.starts_with(start)) return type;
  }
  return "";
}

[[noreturn]] void refuse_overset(const CgnsNode& node) {
  node.fail("this is an overset grid, whose zones overlap\ngive one grid, or zones that meet point to point");
}

std::optional<PeriodicMotion> periodic_motion(const CgnsNode& connection) {
  const std::optional<CgnsNode> property = connection.first("GridConnectivityProperty_t");
  const std::optional<CgnsNode> periodic = property ? property->first("Periodic_t") : std::nullopt;
  if (!periodic) return std::nullopt;
  PeriodicMotion motion{};
  for (int part = 0; part < 2; ++part) {
    const std::optional<CgnsNode> array = periodic->named(part == 0 ? "Translation" : "RotationAngle");
    const std::vector<double> values = array ? array->reals() : std::vector<double>();
    std::copy_n(values.begin(), std::min<std::size_t>(values.size(), 3), motion[part].begin());
  }
  return motion;
}

/// The first of those with zones and the most dimensions: others hold surfaces, cuts or families.
CgnsNode choose_base(const CgnsNode& root, Notes& notes) {
  const std::vector<CgnsNode> bases = root.children("CGNSBase_t");
  const CgnsNode* chosen = nullptr;
  std::int64_t most = 1;
  for (const CgnsNode& base : bases) {
    const std::int64_t dimension = base.integers(2)[0];
    if (dimension <= most || dimension > 3 || !base.first("Zone_t")) continue;
    chosen = &base;
    most = dimension;
  }
  if (chosen == nullptr) root.fail("the file holds no 2D or 3D grid");
  if (bases.size() > 1) {
    notes.push_back(fmt::format("of the file's {} bases, only {} is read", bases.size(), excerpt(chosen->name())));
  }
  return *chosen;
}

class CgnsReader {
 public:
  CgnsReader(const std::filesystem::path& path, Notes& notes)
      : notes_(notes), file_(path), base_(choose_base(file_.root(), notes)), families_(base_) {
    grid_.mesh.label = path.string();
  }

  Mesh read() {
    read_zones();
    for (const CgnsZone& zone : zones_) {
      for (const CgnsNode& list : zone.node.children("ZoneBC_t")) {
        for (const CgnsNode& condition : list.children("BC_t")) add_condition(zone, condition);
      }
      // Further lists are for later times.
      if (const std::optional<CgnsNode> list = zone.node.first("ZoneGridConnectivity_t")) add_connections(zone, *list);
    }
    note_physics();
    exterior_ = {};
    return grid_.finish(zones_.size() > 1 || zones_[0].structured || !grid_.connections.empty(), notes_);
  }

 private:
  void read_zones() {
    const std::vector<std::int64_t> dimensions = base_.integers(2);
    grid_.mesh.dimension = static_cast<int>(dimensions[0]);
    CgnsDialect dialect{dimensions[1] > 2 ? 3 : 2};
    if (const std::optional<CgnsNode> version = file_.root().first("CGNSLibraryVersion_t")) {
      for (const double number : version->reals()) dialect.version = number;
    }
    for (const CgnsNode& node : base_.children("Zone_t")) zones_.push_back(read_zone(node, dialect, grid_));
    if (std::any_of(zones_.begin(), zones_.end(), [](const CgnsZone& zone) { return zone.higher_order; })) {
      notes_.emplace_back(corners_only_note);
    }
  }

  void note_physics() {
    if (base_.first("Axisymmetry_t")) {
      notes_.emplace_back("the file says that the grid is axisymmetric; it is solved so only with --axisymmetric");
    }
    const auto rotates = [](const CgnsNode& node) { return node.first("RotatingCoordinates_t").has_value(); };
    if (rotates(base_) ||
        std::any_of(zones_.begin(), zones_.end(), [&](const CgnsZone& z) { return rotates(z.node); })) {
      notes_.emplace_back("the file gives a rotating frame, which is ignored: the grid is taken to be at rest");
    }
  }

  /// A condition's own type comes before that of its family.
  [[nodiscard]] CgnsFamily name_and_condition(const CgnsNode& node) const {
    CgnsFamily own{node.name(), node.text()};
    const std::string reference = node.text_of("FamilyName_t");
    if (reference.empty()) return own;
    const CgnsFamily family = families_.find(reference);
    // Pointwise puts what the user left alone in a family of this name.
    if (!family.name.empty() && family.name != "Unspecified") own.name = family.name;
    if (type_for(own.condition).empty() && is_specific_condition(family.condition)) own.condition = family.condition;
    return own;
  }

  void add_condition(const CgnsZone& zone, const CgnsNode& node) {
    auto [name, condition] = name_and_condition(node);
    const std::string type = type_for(condition);
    if (type.empty() && lower_case(name + condition).find("overset") != std::string::npos) refuse_overset(node);
    // Zones may use one name for different things.
    if (type_by_name_.emplace(name, type).first->second != type) name += "_" + condition;
    if (type.empty() && is_specific_condition(condition)) {
      note_once(notes_, fmt::format("boundary {} has the type {}, which Fluctus lacks", excerpt(name), condition));
    }
    if (!type.empty()) grid_.types[name] = type;
    CgnsPatch patch = read_patch(node, zone, notes_);
    if (patch.nodes.empty()) {
      grid_.mesh.boundaries.push_back({name, std::move(patch.faces)});
    } else {
      const bool whole_zone = std::ssize(patch.nodes) >= zone.block.node_count();
      (whole_zone ? grid_.whole_zone_sets : grid_.node_sets).push_back({name, 0, std::move(patch.nodes)});
    }
  }

  void add_connections(const CgnsZone& zone, const CgnsNode& list) {
    if (const std::optional<CgnsNode> holes = list.first("OversetHoles_t")) refuse_overset(*holes);
    for (const CgnsNode& node : list.children("GridConnectivity1to1_t")) add_connection(zone, node);
    for (const CgnsNode& node : list.children("GridConnectivity_t")) {
      const std::string type = node.text_of("GridConnectivityType_t");
      // Overset is the default, but some writers leave the type out where points plainly match.
      if (type == "Overset" || (type.empty() && !node.named("PointListDonor"))) refuse_overset(node);
      add_connection(zone, node);
    }
  }

  void add_connection(const CgnsZone& zone, const CgnsNode& node) {
    const std::string donor_path = node.text();
    const auto donor = std::find_if(zones_.begin(), zones_.end(), [&](const CgnsZone& other) {
      return other.node.name() == donor_path.substr(donor_path.rfind('/') + 1);
    });
    if (donor == zones_.end()) {
      node.fail(fmt::format("this connects to zone {}, which is not in the base\ngive the whole grid in one base",
                            excerpt(donor_path)));
    }
    grid_.connections.push_back({fmt::format("{}: {}", grid_.mesh.label, node.path()),
                                 {node.name(), ""},
                                 sides_of(read_patch(node, zone, notes_), read_donor_patch(node, *donor, notes_)),
                                 periodic_motion(node)});
  }

  std::array<std::vector<Face>, 2> sides_of(CgnsPatch own, CgnsPatch donor) {
    if (own.nodes.empty() && donor.nodes.empty()) return {std::move(own.faces), std::move(donor.faces)};
    if (exterior_.empty()) exterior_ = exterior_sides(grid_.mesh);
    if (own.nodes.size() == donor.nodes.size()) return matching_faces(exterior_, own.nodes, donor.nodes);
    for (CgnsPatch* patch : {&own, &donor}) {
      if (!patch->nodes.empty()) patch->faces = faces_among(exterior_, patch->nodes);
    }
    return {std::move(own.faces), std::move(donor.faces)};
  }

  Notes& notes_;
  CgnsFile file_;
  CgnsNode base_;
  CgnsFamilies families_;
  std::vector<CgnsZone> zones_;
  BlockGrid grid_;
  std::vector<CellSide> exterior_;
  std::map<std::string, std::string> type_by_name_;
};

}  // namespace

Mesh read_cgns(const std::filesystem::path& path, Notes& notes) { return CgnsReader(path, notes).read(); }

}  // namespace fluctus
