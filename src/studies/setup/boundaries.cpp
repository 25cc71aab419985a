#include "studies/setup/boundaries.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/buckets.hpp"
#include "base/files/text_file.hpp"
#include "base/point.hpp"
#include "case/settings/key_reference.hpp"
#include "case/settings/value.hpp"
#include "case/settings/words.hpp"
#include "fluctus/error.hpp"
#include "mesh/cell_shape.hpp"
#include "mesh/levels/seams.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"
#include "studies/results/text.hpp"
#include "studies/setup/boundary_names.hpp"

namespace fluctus {
namespace {

constexpr std::size_t most_sets_listed = 30;

/// The centre of the face that is nearest to the centre of them all, so that the place lies on the boundary.
Point middle_of(const Mesh& mesh, const Boundary& boundary) {
  std::vector<Point> centres;
  Point mean{};
  for (const Face& face : boundary.faces) {
    Point& centre = centres.emplace_back();
    for (int i = 0; i < face.size(); ++i) centre += (1.0 / face.size()) * mesh.points[face.nodes[i]];
    mean += (1.0 / static_cast<double>(boundary.faces.size())) * centre;
  }
  return *std::min_element(centres.begin(), centres.end(),
                           [&](const Point& a, const Point& b) { return norm(a - mean) < norm(b - mean); });
}

std::string title_of(const Boundary& boundary) {
  if (boundary.name.empty()) return fmt::format("side set {}", boundary.id);
  return fmt::format("side set {} (\"{}\")", boundary.id, boundary.name);
}

/// The name, unless a case file cannot hold it.
std::string handle_of(const Boundary& boundary) {
  return decode_text(boundary.name) == boundary.name ? label_of(boundary) : std::to_string(boundary.id);
}

std::string list_of_sets(const Mesh& mesh) {
  std::vector<std::string> sets;
  for (const Boundary& boundary : mesh.boundaries) {
    if (sets.size() == most_sets_listed) return join_words(sets, ", ") + " and more; `fluctus info` lists them";
    const bool has_both = !boundary.name.empty() && boundary.name != unassigned_name;
    sets.push_back(has_both ? fmt::format("{} (id {})", boundary.name, boundary.id) : label_of(boundary));
  }
  return join_words(sets, " and ");
}

/// The sets with this name; failing that, with this id; failing that, with this name in another letter case.
std::vector<std::size_t> find_sets(const Mesh& mesh, const std::string& name) {
  const std::function<bool(const Boundary&)> rules[] = {
      [&](const Boundary& set) { return label_of(set) == name; },
      [&](const Boundary& set) { return std::to_string(set.id) == name; },
      [&](const Boundary& set) { return lower_case(set.name) == lower_case(name); }};
  std::vector<std::size_t> found;
  for (const auto& matches : rules) {
    for (std::size_t i = 0; i < mesh.boundaries.size(); ++i) {
      if (matches(mesh.boundaries[i])) found.push_back(i);
    }
    if (!found.empty()) return found;
  }
  std::vector<std::string> labels;
  for (const Boundary& boundary : mesh.boundaries) labels.push_back(label_of(boundary));
  const std::string nearest = nearest_word(name, labels);
  throw InputError(
      fmt::format("{}: it has no boundary {}{}\nits boundaries are {}\n"
                  "(a set that is empty, lies between cells or is covered by smaller sets takes no type)",
                  mesh.label, excerpt(name), nearest.empty() ? "" : fmt::format("; did you mean {}?", nearest),
                  list_of_sets(mesh)));
}

[[noreturn]] void refuse_untyped(const Mesh& mesh, bool last_is_unassigned, const std::vector<std::size_t>& untyped) {
  std::string message;
  std::string flags;
  for (std::size_t k = 0; k < std::min(untyped.size(), most_sets_listed); ++k) {
    const Boundary& set = mesh.boundaries[untyped[k]];
    const std::string faces = counted(set.faces.size(), "face");
    const std::string place = describe_point(middle_of(mesh, set), mesh.dimension);
    message += last_is_unassigned && &set == &mesh.boundaries.back()
                   ? fmt::format("part of the boundary is in no set, so it has no type: {} near {}\n", faces, place)
                   : fmt::format("{} has no boundary type; it has {} near {}\n", title_of(set), faces, place);
    flags += " --bc " + shell_word(handle_of(set) + "=wall");
  }
  if (untyped.size() > most_sets_listed)
    message += fmt::format("and so do {} more\n", untyped.size() - most_sets_listed);
  if (untyped.size() < mesh.boundaries.size()) message += fmt::format("the boundaries are {}\n", list_of_sets(mesh));
  throw InputError(
      fmt::format("{}: {}add{} (or symmetry, farfield, inlet, outlet, periodic)", mesh.label, message, flags));
}

/// What is wrong with the data of a boundary, or "".
std::string misfit(const BoundarySetting& setting, std::size_t dimension) {
  const BoundaryCondition& c = setting.condition;
  const bool is_heated = c.type == BoundaryType::wall && !c.is_slip;
  const bool state = c.state.density.given() || c.state.pressure.given() ||
                     (c.state.temperature.given() && !is_heated) || !c.state.velocity.empty();
  const bool closed =
      c.type == BoundaryType::wall || c.type == BoundaryType::symmetry || c.type == BoundaryType::periodic;
  if ((c.has_totals() || !c.direction.empty()) && c.type != BoundaryType::inlet)
    return "only an inlet takes totals or a direction";
  if (state && closed) return "it takes no density, velocity, pressure or temperature";
  if (c.has_totals() && state) return "give either totals or a state, not both";
  if (is_overdetermined(c.state)) return "give at most two of density, pressure and temperature";
  if (!setting.partner.empty() && c.type != BoundaryType::periodic) return "only a periodic boundary has a partner";
  if (setting.forces && c.type != BoundaryType::wall) return "only a wall has forces";
  for (const std::size_t size : {c.direction.size(), c.state.velocity.size()}) {
    if (size != 0 && size != dimension) return fmt::format("its vectors need {} components on this mesh", dimension);
  }
  const bool no_direction =
      std::all_of(c.direction.begin(), c.direction.end(), [](const Formula& x) { return parse_number(x.text) == 0.0; });
  return !c.direction.empty() && no_direction ? "its direction must not be zero" : "";
}

}  // namespace

bool add_unassigned_boundary(Mesh& mesh, std::vector<Face> faces) {
  Boundary loose{std::string(unassigned_name), std::move(faces)};
  if (loose.faces.empty()) return false;
  for (const Boundary& boundary : mesh.boundaries) loose.id = std::max(loose.id, boundary.id);
  if (loose.id < std::numeric_limits<std::int64_t>::max()) ++loose.id;
  const auto taken = [&](const Boundary& boundary) { return boundary.name == loose.name; };
  while (std::any_of(mesh.boundaries.begin(), mesh.boundaries.end(), taken)) loose.name += '_';
  mesh.boundaries.push_back(std::move(loose));
  return true;
}

BoundaryCondition condition_of(const BoundarySetting& setting) {
  BoundaryCondition condition = setting.condition;
  condition.is_slip = setting.type == BoundaryType::slip_wall;
  condition.type = condition.is_slip ? BoundaryType::wall : setting.type.value_or(BoundaryType::wall);
  condition.counts_in_forces = setting.forces.value_or(true);
  return condition;
}

PresumedType presumed_type(const Mesh& mesh, const Boundary& boundary) {
  if (mesh.source && mesh.source->boundary_types.contains(label_of(boundary))) {
    if (mesh.source->boundary_types.at(label_of(boundary)) == no_boundary_type) return {};
    const std::vector<std::string>& names = boundary_type_names();
    const auto name = std::find(names.begin(), names.end(), mesh.source->boundary_types.at(label_of(boundary)));
    if (name != names.end()) return {static_cast<BoundaryType>(name - names.begin()), "as the file declares"};
  }
  return {infer_boundary_type(boundary.name), "inferred from the name"};
}

TypedBoundaries type_boundaries(const Mesh& mesh, bool last_is_unassigned, const std::vector<BoundarySetting>& given) {
  TypedBoundaries typed{std::vector<BoundarySetting>(mesh.boundaries.size()), {}};
  for (const BoundarySetting& setting : given) {
    for (const std::size_t i : find_sets(mesh, setting.name)) typed.settings[i] = setting;
  }
  std::vector<std::size_t> untyped;
  for (std::size_t i = 0; i < mesh.boundaries.size(); ++i) {
    BoundarySetting& setting = typed.settings[i];
    setting.name = handle_of(mesh.boundaries[i]);
    const PresumedType presumed = setting.type ? PresumedType{setting.type} : presumed_type(mesh, mesh.boundaries[i]);
    setting.type = presumed.type;
    typed.reasons.push_back(presumed.reason);
    if (!setting.type) {
      untyped.push_back(i);
      continue;
    }
    setting.condition = condition_of(setting);
    if (const std::string cause = misfit(setting, mesh.dimension); !cause.empty()) {
      throw InputError(
          fmt::format("{} has the type {}: {}", toml_key({"boundaries", setting.name}), name_of(*setting.type), cause));
    }
  }
  if (!untyped.empty()) refuse_untyped(mesh, last_is_unassigned, untyped);
  return typed;
}

std::vector<Seam> seams_of(const Mesh& mesh, const std::vector<BoundarySetting>& boundaries) {
  std::vector<PeriodicSet> sets;
  for (int b = 0; b < count_of(boundaries); ++b) {
    if (boundaries[b].type != BoundaryType::periodic) continue;
    sets.push_back({b});
    if (boundaries[b].partner.empty()) continue;
    const std::size_t partner = find_sets(mesh, boundaries[b].partner).front();
    sets.back().partner = static_cast<int>(partner);
    if (boundaries[partner].type != BoundaryType::periodic) {
      refuse(mesh, fmt::format("{} is the partner of {}, so it needs the type periodic too", boundaries[partner].name,
                               boundaries[b].name));
    }
  }
  return find_seams(mesh, sets);
}

bool is_body_in_free_stream(const Mesh& mesh, const std::vector<BoundarySetting>& boundaries) {
  if (mesh.dimension != 2) return false;
  std::vector<Index> starts;
  std::vector<Index> ends;
  double wall_reach = std::numeric_limits<double>::lowest();
  double farfield_reach = wall_reach;
  for (std::size_t i = 0; i < boundaries.size(); ++i) {
    const bool wall = boundaries[i].condition.type == BoundaryType::wall;
    if (!wall && boundaries[i].type != BoundaryType::farfield) return false;
    double& reach = wall ? wall_reach : farfield_reach;
    for (const Face& face : mesh.boundaries[i].faces) {
      reach = std::max(reach, mesh.points[face.nodes[0]][0]);
      if (!wall) continue;
      starts.push_back(face.nodes[0]);
      ends.push_back(face.nodes[1]);
    }
  }
  std::sort(starts.begin(), starts.end());
  std::sort(ends.begin(), ends.end());
  return !starts.empty() && starts == ends && farfield_reach > wall_reach;
}

}  // namespace fluctus
