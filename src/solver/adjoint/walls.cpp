#include "solver/adjoint/walls.hpp"

#include "mesh/levels/wall_distance.hpp"
#include "schemes/forces.hpp"

namespace fluctus {
namespace {

void pull_back_forces(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields, const Forces& weights,
                      double by_lift) {
  const Gas gas(problem.flow, mesh.dimension);
  const auto values_of = [&](const std::string& name) {
    const auto field = std::ranges::find(fields, name, &Field::name);
    return field != fields.end() ? field->values.data() : nullptr;
  };
  const double* cp = values_of("cp");
  const std::array cf{values_of("cf_x"), values_of("cf_y"), values_of("cf_z")};
  for (int b = 0; b < count_of(mesh.boundaries); ++b) {
    if (problem.boundaries[b].type != BoundaryType::wall || !problem.boundaries[b].counts_in_forces) continue;
    for (const Face& face : mesh.boundaries[b].faces) {
      const auto shares = shares_of<Traced>(face, mesh.points, problem.flow.axisymmetric);
      ForceSum<Traced> pressure(problem);
      ForceSum<Traced> friction(problem);
      for (int k = 0; k < face.size(); ++k) {
        const Index node = face.nodes[k];
        const Triple<Traced> place = input<Traced>(mesh.points[node]);
        pressure.add(place, gas.dynamic_pressure() * cp[node] * shares.basis[k]);
        Point shear{};
        for (int d = 0; problem.is_no_slip(b) && d < mesh.dimension; ++d)
          shear[d] = gas.dynamic_pressure() * cf[d][node];
        friction.add(place, norm(shares.basis[k]) * constant<Traced>(shear));
      }
      pressure.seed(gas, weights, by_lift);
      friction.seed(gas, weights);
      tape::rewind();
    }
  }
}

/// The vortex stands at the quarter chord of the walls' bounding box.
void add_vortex_place(const Mesh& mesh, const Problem& problem, const Point& by_centre, std::vector<Point>& by_points) {
  std::vector<Index> nodes;
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    for (const Face& face : mesh.boundaries[b].faces) {
      if (problem.boundaries[b].type == BoundaryType::wall) nodes.insert(nodes.end(), {face.nodes[0], face.nodes[1]});
    }
  }
  for (int d = 0; d < 2 && !nodes.empty(); ++d) {
    const auto [low, high] = std::ranges::minmax(nodes, {}, [&](Index node) { return mesh.points[node][d]; });
    by_points[low][d] += (1 - vortex_place[d]) * by_centre[d];
    by_points[high][d] += vortex_place[d] * by_centre[d];
  }
}

}  // namespace

void add_wall_derivatives(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields,
                          const Forces& weights, const Sensitivity& found, const std::vector<double>& by_distance,
                          int threads, std::vector<Point>& by_points) {
  Shadows shadows(mesh.dimension, threads);
  const double* shadow = shadows.watch(mesh.points);
  shadows.pull_back_alone([&] { pull_back_forces(mesh, problem, fields, weights, found.by_lift); });
  if (problem.flow.reynolds) {
    const WallDistance distance(mesh, no_slip_walls(problem), problem.seams);
    shadows.pull_back([&](std::size_t part) {
      WallDistance::Nearest nearest;
      for (std::size_t node = by_points.size() * part / threads; node < by_points.size() * (part + 1) / threads;
           ++node) {
        if (by_distance[node] == 0) continue;
        // A wall's own node stays on it.
        if (const auto away = distance.at<Traced>(mesh.points[node], nearest); away > 0.0)
          tape::seed(away, by_distance[node]);
        tape::rewind();
      }
    });
  }
  for (std::size_t node = 0; node < by_points.size(); ++node) {
    for (int d = 0; d < 3; ++d) by_points[node][d] += shadow[3 * node + d];
  }
  if (problem.flow.vortex) add_vortex_place(mesh, problem, found.by_centre, by_points);
}

}  // namespace fluctus
