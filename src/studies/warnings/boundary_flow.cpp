#include "studies/warnings/boundary_flow.hpp"

#include <algorithm>

#include "base/buckets.hpp"
#include "outputs/surface.hpp"
#include "schemes/forces.hpp"

namespace fluctus {

BoundaryFlow::BoundaryFlow(const Setup& setup, const Result& result)
    : setup_(setup), result_(result), flow_(setup.problem().flow) {
  flow_.mach = result.mach;
  flow_.alpha = result.alpha;
}

std::span<const SurfaceShare> BoundaryFlow::shares_of(int boundary) const {
  return {std::ranges::lower_bound(setup_.surface(), boundary, {}, &SurfaceShare::boundary),
          std::ranges::upper_bound(setup_.surface(), boundary, {}, &SurfaceShare::boundary)};
}

std::vector<SurfaceShare> BoundaryFlow::shares_of(BoundaryType type) const {
  std::vector<SurfaceShare> shares;
  std::ranges::copy_if(setup_.surface(), std::back_inserter(shares), [&](const SurfaceShare& share) {
    return setup_.problem().boundaries[share.boundary].type == type;
  });
  return shares;
}

NodeState BoundaryFlow::at(Index node) const {
  const auto value = [&](std::string_view name) {
    const std::vector<double>* values = find_field(result_.fields, name);
    return values != nullptr ? (*values)[node] : 0;
  };
  const Units& units = setup_.problem().units;
  const double gamma = flow_.gamma;
  const double pressure = value("pressure");
  const double temperature = units.temperature * gamma * pressure / (value("density") * square(units.speed));
  const double heating = 1 + 0.5 * (gamma - 1) * square(value("mach"));
  return {value("density"),
          {value("velocity_x"), value("velocity_y"), value("velocity_z")},
          pressure,
          temperature,
          value("mach"),
          value("cp"),
          value("entropy"),
          pressure * std::pow(heating, gamma / (gamma - 1)),
          temperature * heating,
          {value("cf_x"), value("cf_y"), value("cf_z")},
          value("y_plus")};
}

std::vector<WallForces> BoundaryFlow::wall_forces() const {
  const Problem& problem = setup_.problem();
  const Gas gas(flow_, setup_.dimension());
  const std::vector<double>& cp = *find_field(result_.fields, "cp");
  std::vector<WallForces> walls;
  for (int b = 0; b < count_of(problem.boundaries); ++b) {
    if (problem.boundaries[b].type != BoundaryType::wall) continue;
    ForceSum<> sum(problem);
    for (const SurfaceShare& share : shares_of(b))
      sum.add(share, gas.dynamic_pressure() * cp[share.node],
              problem.is_no_slip(b) ? gas.dynamic_pressure() * at(share.node).cf : Point{});
    walls.push_back({setup_.boundary_labels()[b], sum.coefficients(gas)});
  }
  return walls;
}

Friction BoundaryFlow::friction() const {
  const Problem& problem = setup_.problem();
  const Gas gas(flow_, setup_.dimension());
  Friction friction{flow_.reynolds.value_or(0)};
  ForceSum<> sum(problem);
  for (const SurfaceShare& share : setup_.surface()) {
    if (!problem.is_no_slip(share.boundary)) continue;
    const NodeState state = at(share.node);
    friction.y_plus_max = std::max(friction.y_plus_max, state.y_plus);
    if (problem.boundaries[share.boundary].counts_in_forces) sum.add(share, 0, gas.dynamic_pressure() * state.cf);
  }
  friction.cd_friction = sum.coefficients(gas).cd;
  friction.cd_pressure = result_.forces.cd - friction.cd_friction;
  return friction;
}

std::vector<MeanFlow> BoundaryFlow::mean_flows() const {
  std::vector<MeanFlow> flows;
  for (int b = 0; b < count_of(setup_.problem().boundaries); ++b) {
    const BoundaryType type = setup_.problem().boundaries[b].type;
    if (type == BoundaryType::inlet || type == BoundaryType::outlet) flows.push_back(mean_flow(b));
  }
  return flows;
}

MeanFlow BoundaryFlow::mean_flow(int boundary) const {
  const Units& units = setup_.problem().units;
  const double least_flux = 1e-14 * units.density * units.speed;  // a gas at rest is averaged by area
  MeanFlow sum{setup_.boundary_labels()[boundary]};
  Point velocity{};
  double mass = tiny;
  double area = tiny;
  for (const SurfaceShare& share : shares_of(boundary)) {
    const NodeState state = at(share.node);
    const double weight = std::abs(state.density * dot(state.velocity, share.normal)) + least_flux * share.area;
    mass += weight;
    area += share.area;
    velocity += weight * state.velocity;
    sum.total_pressure += weight * state.total_pressure;
    sum.total_temperature += weight * state.total_temperature;
    sum.mach += weight * state.mach;
    sum.pressure += share.area * state.pressure;
  }
  const double angle = std::atan2(velocity[flow_.up == UpAxis::y ? 1 : 2], velocity[0]) * 180 / std::numbers::pi;
  return {sum.boundary,        sum.total_pressure / mass, sum.total_temperature / mass,
          sum.pressure / area, sum.mach / mass,           angle};
}

}  // namespace fluctus
