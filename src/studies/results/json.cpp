#include "studies/results/json.hpp"

#include <nlohmann/json.hpp>

#include "studies/results/text.hpp"

namespace fluctus {
namespace {

using Json = nlohmann::ordered_json;

/// A name from a mesh file need not be UTF-8.
std::string text_of(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

void add_forces(Json& json, const Forces& forces) {
  json["cl"] = forces.cl;
  json["cd"] = forces.cd;
  json["cm"] = forces.cm;
}

void add_details(Json& json, const Summary& summary) {
  const Result& result = summary.result;
  json["reference"]["length"] = summary.reference.length;
  json["reference"]["area"] = summary.reference.area;
  json["reference"]["moment_point"] = summary.reference.moment_point;
  if (result.time > 0) json["time"] = result.time;
  for (const MassFlow& flow : result.mass_flows) json["mass_outflow"][flow.boundary] = flow.outflow;
  if (summary.mass_imbalance) json["mass_imbalance"] = *summary.mass_imbalance;
  for (const MeanFlow& flow : result.mean_flows) {
    json["mean_flow"][flow.boundary] = {{"total_pressure", flow.total_pressure},
                                        {"total_temperature", flow.total_temperature},
                                        {"pressure", flow.pressure},
                                        {"mach", flow.mach},
                                        {"angle", flow.angle}};
  }
  if (const Friction& friction = result.friction; friction.reynolds > 0) {
    json["reynolds"] = friction.reynolds;
    json["cd_pressure"] = friction.cd_pressure;
    json["cd_friction"] = friction.cd_friction;
    json["y_plus_max"] = friction.y_plus_max;
    json["separation"] = Json::array();
    for (const auto& [boundary, x, y, reattaches] : friction.separation)
      json["separation"].push_back(
          {{"boundary", boundary}, {"x", x}, {"y", y}, {"kind", reattaches ? "reattachment" : "separation"}});
  }
  json["forces"] = Json::object();
  for (const WallForces& wall : result.wall_forces) add_forces(json["forces"][wall.boundary], wall.forces);
  json["units"] = summary.units == UnitSystem::si ? "si" : "scaled";
  if (const std::optional<Air>& air = summary.air) {
    json["free_stream"] = {{"temperature", air->temperature},
                           {"pressure", air->pressure},
                           {"density", air->density},
                           {"speed", result.mach * air->sound_speed}};
  }
  json["warnings"] = result.warnings;
  if (const std::optional<AdaptStory>& story = summary.adaptation) {
    json["error_estimate"][story->output] = story->steps.back().estimate;
    json["adaptations"] = story->steps.size() - 1;
    for (const auto& [nodes, value, estimate] : story->steps)
      json["meshes"].push_back({{"nodes", nodes}, {story->output, value}, {"error_estimate", estimate}});
  }
  for (const Section& section : summary.sections) {
    Json& entry = json["sections"].emplace_back();
    entry["station"] = section.station;
    entry["position"] = section.position;
    entry["chord"] = section.chord;
    add_forces(entry, section.forces);
  }
}

void add_summary(Json& json, const Summary& summary) {
  const Result& result = summary.result;
  json["format_version"] = json_format_version;
  json["version"] = FLUCTUS_VERSION;
  json["converged"] = result.converged();
  json["status"] = name_of(result.status);
  json["message"] = result.message;
  json["cycles"] = result.cycles;
  json["newton_steps"] = result.newton_steps;
  json["krylov_iterations"] = result.krylov_iterations;
  json["residual_drop"] = result.residual_drop;
  json["mach"] = result.mach;
  json["alpha"] = result.alpha;
  add_forces(json, result.forces);
  json["equations"] = summary.equations;
  json["scheme"] = summary.scheme;
  json["nodes"] = summary.nodes;
  json["levels"] = result.levels;
  json["threads"] = result.threads;
  json["ranks"] = result.ranks;
  json["seconds"]["total"] = summary.total_seconds;
  json["seconds"]["solve"] = result.solve_seconds;
  add_details(json, summary);
}

Json json_of(const WorstCell& cell) {
  Json json;
  json["value"] = cell.value;
  json["where"] = cell.where;
  json["cell"] = shape_of(cell.type).name;
  return json;
}

}  // namespace

std::string summary_json(const Summary& summary) {
  Json json;
  add_summary(json, summary);
  return text_of(json);
}

std::string gradient_json(const std::vector<Gradient>& gradients, bool at_fixed_lift) {
  Json json;
  for (const Gradient& gradient : gradients) {
    Json& entry = json[gradient.of] = {{"alpha", gradient.alpha}, {"mach", gradient.mach}};
    if (at_fixed_lift) entry["cl"] = gradient.cl;
    entry.update({{"converged", gradient.converged()},
                  {"residual_drop", gradient.residual_drop},
                  {"iterations", gradient.iterations},
                  {"seconds", gradient.seconds}});
  }
  return text_of(json);
}

std::string compare_json(const std::vector<Comparison>& runs) {
  Json json;
  json["format_version"] = json_format_version;
  for (const Comparison& run : runs) {
    Json& entry = json["runs"].emplace_back();
    entry["label"] = run.label;
    entry["differs"] = run.differs;
    add_summary(entry, run.summary);
    entry["work"] = run.work;
    entry["rate"] = run.rate;
    entry["cycles_to_settle"] = or_null(run.settled);
    entry["speed_up"] = or_null(run.speed_up);
  }
  return text_of(json);
}

std::string info_json(const MeshInfo& info) {
  const MeshQuality& quality = info.quality;
  Json json;
  json["format_version"] = json_format_version;
  json["dimension"] = info.dimension;
  json["nodes"] = info.nodes;
  for (int type = 0; type < cell_type_count; ++type) {
    json["cells"][std::string(shape_of(static_cast<CellType>(type)).name)] = quality.cells[type];
  }
  json["boundaries"] = Json::object();
  for (const SetSize& set : quality.sets) json["boundaries"][set.label] = set.listed;
  json["volume"] = quality.volume;
  json["unassigned_faces"] = info.unassigned_faces;
  json["unused_nodes"] = quality.unused_nodes;
  json["bounds"]["low"] = quality.low;
  json["bounds"]["high"] = quality.high;
  json["quality"]["smallest_volume"] = json_of(quality.smallest_volume);
  json["quality"]["scaled_jacobian"] = json_of(quality.scaled_jacobian);
  json["quality"]["aspect_ratio"] = json_of(quality.aspect_ratio);
  return text_of(json);
}

}  // namespace fluctus
