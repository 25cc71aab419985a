#include "frontends/cli/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "base/decimals.hpp"
#include "case/settings/key_reference.hpp"
#include "frontends/cli/terminal.hpp"
#include "mesh/source.hpp"
#include "studies/results/text.hpp"
#include "studies/setup/boundaries.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {
namespace {

/// The summary has them all.
constexpr std::size_t most_walls_listed = 20;

/// Lines under one heading, in the left margin.
std::string block(std::string_view heading, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += fmt::format("{:<12}{}\n", text.empty() ? heading : "", line);
  return text;
}

std::size_t widest_label(const Mesh& mesh) {
  std::size_t width = 0;
  for (const Boundary& boundary : mesh.boundaries) width = std::max(width, label_of(boundary).size());
  return width;
}

std::string sweep_text(const std::vector<double>& sweep, double single) {
  if (sweep.size() < 2) return fmt::format("{}", single);
  return fmt::format("{} to {} ({} values)", sweep.front(), sweep.back(), sweep.size());
}

std::string flow_text(const Setup& setup) {
  const Settings& settings = setup.settings();
  const Flow& flow = setup.problem().flow;
  if (!settings.is_gas()) return flow.equations;
  std::string text = "Mach " + sweep_text(settings.polar.mach, flow.mach);
  text += settings.method.target_cl ? fmt::format(", CL {}", *settings.method.target_cl)
                                    : ", alpha " + sweep_text(settings.polar.alpha, flow.alpha);
  if (setup.dimension() == 3) text += flow.up == UpAxis::z ? ", z up" : ", y up";
  const auto is_far = [](const BoundarySetting& boundary) { return boundary.type == BoundaryType::farfield; };
  if (flow.reynolds)
    text += fmt::format(", Reynolds {:g}, {}", *flow.reynolds, flow.is_turbulent() ? "Spalart-Allmaras" : "laminar");
  if (flow.axisymmetric) text += ", axisymmetric";
  if (setup.dimension() == 2 && !flow.axisymmetric &&
      std::any_of(settings.boundaries.begin(), settings.boundaries.end(), is_far)) {
    text += flow.vortex ? ", far-field vortex on" : ", far-field vortex off";
  }
  text += fmt::format(", gamma {}", flow.gamma);
  if (settings.units == UnitSystem::scaled && !settings.air.altitude) return text;
  const Air air = air_of(settings);
  return text + fmt::format(", {:.6g} K, {:.6g} Pa", air.temperature, air.pressure);
}

std::string method_text(const Settings& settings) {
  const Method& method = settings.method;
  const std::string scheme = settings.compare.schemes.empty() ? fmt::format("scheme {}, ", method.scheme.name) : "";
  if (method.end_time)
    return fmt::format("{}time steps at CFL {:.3g} until {}", scheme, method.time_cfl, *method.end_time);
  return fmt::format("{}{} smoother, tolerance {}", scheme,
                     method.multigrid.smoother == SmootherKind::implicit ? "implicit" : "explicit", method.tolerance);
}

std::string set_text(const Mesh& mesh, std::size_t place, const SetSize& set) {
  std::string text = fmt::format("{:<{}}  {}", set.label, widest_label(mesh), counted(set.listed, "face"));
  if (place >= mesh.boundaries.size()) return text + ", none its own on the boundary; takes no type";
  if (set.on_boundary != set.listed) text += fmt::format(" ({} its own on the boundary)", set.on_boundary);
  const Boundary& boundary = mesh.boundaries[place];
  const PresumedType presumed = presumed_type(mesh, boundary);
  return fmt::format("{}, id {}; {}", text, boundary.id,
                     presumed.type ? fmt::format("{}, {}", name_of(*presumed.type), presumed.reason) : "needs a type");
}

std::string worst_text(std::string_view measure, const WorstCell& cell, int dimension) {
  return fmt::format("{} {:.4g}, a {} at {}", measure, cell.value, shape_of(cell.type).name,
                     describe_point(cell.where, dimension));
}

}  // namespace

std::string setup_text(const Setup& setup, bool has_forces) {
  const Mesh& mesh = setup.mesh();
  const std::size_t width = widest_label(mesh);
  std::vector<std::string> boundaries;
  for (std::size_t i = 0; i < mesh.boundaries.size(); ++i) {
    const std::string_view reason = setup.reason_for_type(i);
    boundaries.push_back(fmt::format("{:<{}}  {:<9} {}{}{}", label_of(mesh.boundaries[i]), width,
                                     name_of(setup.settings().boundaries[i].type.value_or(BoundaryType::wall)),
                                     counted(mesh.boundaries[i].faces.size(), "face"), reason.empty() ? "" : ", type ",
                                     reason));
  }
  std::string text = block("mesh", {mesh.label + ": " + size_text(setup.size())}) + block("boundaries", boundaries) +
                     block("flow", {flow_text(setup)});
  if (has_forces) {
    const Reference& reference = setup.problem().reference;
    text += block("reference", {fmt::format("length {}, area {}, moments about {}", reference.length, reference.area,
                                            describe_point(reference.moment_point, mesh.dimension))});
  }
  const int ranks = setup.context().communicator.size();
  return text + block("method", {method_text(setup.settings()) + (ranks > 1 ? ", " + counted(ranks, "rank") : "")});
}

std::string levels_text(const std::vector<std::int64_t>& levels, int threads) {
  std::string counts;
  for (const std::int64_t nodes : levels) counts += (counts.empty() ? "" : ", ") + std::to_string(nodes);
  return block("levels", {fmt::format("{}: {} nodes; {}", levels.size(), counts, counted(threads, "thread"))});
}

std::string ranks_text(const RankLoad& load) {
  if (load.ranks == 1) return {};
  const std::string sharing = load.holders.empty()
                                  ? "sharing " + counted(load.distributed_levels, "level")
                                  : fmt::format("from slices, with the levels on {}", fmt::join(load.holders, ", "));
  return block("ranks", {fmt::format("{}, {}; each has at most {} nodes, {} ghost nodes and {}", load.ranks, sharing,
                                     load.owned, load.ghosts, counted(load.neighbours, "neighbour"))});
}

std::string outcome_text(const Result& result) {
  const bool in_time = !result.history.empty() && result.history.back().phase == Phase::time;
  std::string steps = counted(result.cycles, in_time ? "step" : "cycle");
  if (result.newton_steps > 0) {
    steps += fmt::format(" and {} ({})", counted(result.newton_steps, "Newton step"),
                         counted(result.krylov_iterations, "GMRES iteration"));
  }
  const std::string state =
      in_time ? fmt::format("time {:.6g}", result.time) : fmt::format("residual {:.1e}", result.residual_drop);
  const std::string verdict = !result.converged() ? fmt::format("not converged ({})", name_of(result.status))
                              : in_time           ? "done"
                                                  : "converged";
  return fmt::format("{}, {} after {}, {:.2f} s", verdict, state, steps, result.solve_seconds);
}

std::string summary_text(const Summary& summary, bool has_forces) {
  const Result& result = summary.result;
  std::string text = outcome_text(result) + "\n";
  if (has_forces) {
    text += fmt::format("CL {}  CD {}  CM {}  at Mach {}, alpha {:.7g}\n", six_decimals(result.forces.cl),
                        six_decimals(result.forces.cd), six_decimals(result.forces.cm), result.mach, result.alpha);
  }
  if (const std::optional<AdaptStory>& story = summary.adaptation;
      story && std::isfinite(story->steps.back().estimate)) {
    const AdaptStep& step = story->steps.back();
    text += fmt::format("{} is {:.7f} +- {:.1e}, on {} nodes after {}\n", story->output, step.value, step.estimate,
                        step.nodes, counted(story->steps.size() - 1, "adaptation"));
  }
  if (const Friction& friction = result.friction; friction.reynolds > 0) {
    text += fmt::format("CD is {} from pressure and {} from friction; y+ is at most {:.2g}\n",
                        six_decimals(friction.cd_pressure), six_decimals(friction.cd_friction), friction.y_plus_max);
    constexpr std::size_t most_told = 6;
    for (const SeparationPoint& point :
         std::span(friction.separation).first(std::min(most_told, friction.separation.size())))
      text += fmt::format("the flow {} {} at ({:.4g}, {:.4g})\n", point.reattaches ? "comes back to" : "separates from",
                          point.boundary, point.x, point.y);
  }
  const bool is_si = summary.units == UnitSystem::si;
  std::vector<std::string> walls;
  for (const auto& [name, forces] : result.wall_forces) {
    if (has_forces && result.wall_forces.size() > 1 && result.wall_forces.size() <= most_walls_listed)
      walls.push_back(fmt::format("CL {:>9}  CD {:>9}  CM {:>9}  on {}", six_decimals(forces.cl),
                                  six_decimals(forces.cd), six_decimals(forces.cm), name));
  }
  std::vector<std::string> means;
  for (const MeanFlow& flow : result.mean_flows) {
    means.push_back(
        fmt::format("totals {0:.6g}{1} and {2:.6g}{3}, pressure {4:.6g}{1}, Mach {5:.4f}, {6:.2f} degrees at {7}",
                    flow.total_pressure, is_si ? " Pa" : "", flow.total_temperature, is_si ? " K" : "", flow.pressure,
                    flow.mach, std::round(100 * flow.angle) / 100 + 0.0, flow.boundary));
  }
  std::vector<std::string> flows;
  for (const MassFlow& flow : result.mass_flows) {
    flows.push_back(fmt::format("{:.6g}{} {} through {}", std::abs(flow.outflow), is_si ? " kg/s" : "",
                                flow.outflow < 0 ? "in" : "out", flow.boundary));
  }
  if (summary.mass_imbalance) flows.push_back(fmt::format("imbalance {:.1e} of the inflow", *summary.mass_imbalance));
  std::vector<std::string> sections;
  for (const Section& section : summary.sections) {
    sections.push_back(fmt::format("{:>5.4g}% of the span: CL {:.5f}  CD {:.5f}  chord {:.4g}", 100 * section.station,
                                   section.forces.cl, section.forces.cd, section.chord));
  }
  return text + block("walls", walls) + block("mass flow", flows) + block("mean flow", means) +
         block("sections", sections);
}

std::string gradient_text(const std::vector<Gradient>& gradients) {
  std::vector<std::string> lines;
  for (const Gradient& gradient : gradients) {
    lines.push_back(fmt::format("{}: {:>12.6g} per degree, {:>12.6g} by Mach; {} iterations, {:.2f} s", gradient.of,
                                gradient.alpha, gradient.mach, gradient.iterations, gradient.seconds));
  }
  return block("gradients", lines);
}

std::string design_text(const Summary& summary) {
  if (!summary.design) return "";
  const DesignStep& first = summary.design->steps.front();
  return fmt::format("the first design had CL {}  CD {}  CM {}; the best of {}:\n", six_decimals(first.forces[0].cl),
                     six_decimals(first.forces[0].cd), six_decimals(first.forces[0].cm),
                     counted(summary.design->steps.size(), "design"));
}

std::string compare_text(const CompareOutcome& outcome) {
  return fmt::format(
      "{}\n{}\nwork: time, in fine-level residual evaluations. rate: mean factor on the residual per cycle or step.\n"
      "settled: cycles until CL and CD stay within 0.1%. speed-up: in seconds, over the single grid.\n",
      table_text(outcome.table), outcome.shared);
}

std::string polar_text(const PolarOutcome& outcome) {
  TextTable table{{"Mach", "alpha", "CL", "CD", "CM", "cycles", ""}, {}};
  for (const PolarPoint& p : outcome.points) {
    table.rows.push_back({fmt::format("{}", p.mach), fmt::format("{:.4f}", p.alpha), six_decimals(p.forces.cl),
                          six_decimals(p.forces.cd), six_decimals(p.forces.cm), std::to_string(p.cycles),
                          !p.converged ? "not converged" : (p.returning ? "returning" : "")});
  }
  return table_text(table);
}

std::string info_text(const Mesh& mesh, const MeshInfo& info) {
  const MeshQuality& quality = info.quality;
  const int dimension = info.dimension;
  const std::string volume = dimension == 2 ? "area" : "volume";
  std::vector<std::string> boundaries;
  for (std::size_t i = 0; i < quality.sets.size(); ++i) boundaries.push_back(set_text(mesh, i, quality.sets[i]));
  if (info.unassigned_faces > 0) {
    boundaries.push_back(fmt::format("{} in no set; give a type with --bc {}=TYPE",
                                     counted(info.unassigned_faces, "face"), unassigned_name));
  }
  std::vector<std::string> size{mesh.label + ": " + size_text(size_of(mesh))};
  if (quality.unused_nodes > 0) size.push_back(counted(quality.unused_nodes, "node") + " in no cell");
  return block("mesh", size) +
         block("bounds", {describe_point(quality.low, dimension) + " to " + describe_point(quality.high, dimension)}) +
         block(volume, {fmt::format("{:.9g}", quality.volume)}) + block("boundaries", boundaries) +
         block("worst cells", {worst_text("least scaled Jacobian", quality.scaled_jacobian, dimension),
                               worst_text("largest aspect ratio", quality.aspect_ratio, dimension),
                               worst_text("smallest " + volume, quality.smallest_volume, dimension)});
}

}  // namespace fluctus
