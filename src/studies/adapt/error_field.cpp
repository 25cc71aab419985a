#include "studies/adapt/error_field.hpp"

#include "mesh/face_shares.hpp"
#include "mesh/levels/dual.hpp"
#include "mesh/levels/stencils.hpp"
#include "outputs/surface.hpp"
#include "studies/adapt/plane_metric.hpp"

namespace fluctus {

ErrorField::ErrorField(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields,
                       const std::vector<double>& adjoint)
    : grid_(median_dual(mesh, EdgeIndex(mesh.blocks, count_of(mesh.points)))), neighbours_(mg::neighbours_of(grid_)) {
  const int dimension = mesh.dimension;
  std::vector<Point> offsets;
  std::vector<Point> weights;
  for (Index node = 0; node < grid_.nodes(); ++node) {
    offsets.clear();
    for (const mg::Neighbour& next : neighbours_[node]) offsets.push_back(mesh.points[next.node] - mesh.points[node]);
    gradient_weights(dimension, offsets, weights);
    weights_.insert(weights_.end(), weights.begin(), weights.end());
  }
  const Values& density = *find_field(fields, "density");
  const Values& pressure = *find_field(fields, "pressure");
  std::vector<Point> velocity;
  for (Index node = 0; node < grid_.nodes(); ++node) velocity.push_back(vector_at(fields, "velocity", node));
  const double gamma = problem.flow.gamma;
  const std::size_t width = adjoint.size() / density.size();
  Values values(density.size());
  for (int k = 0; k < dimension + 2; ++k) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = adjoint[i * width + k];
    const std::vector<Point> slopes = gradient_of(values);
    for (int d = 0; d < dimension; ++d) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        const Point& u = velocity[i];
        const double carried =
            k == 0 ? 1 : (k <= dimension ? u[k - 1] : gamma / (gamma - 1) * pressure[i] / density[i] + 0.5 * dot(u, u));
        values[i] = density[i] * u[d] * carried + (k == d + 1 ? pressure[i] : 0);
      }
      flux_slopes_.push_back(gradient_of(values));
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = std::abs(slopes[i][d]) * (problem.flow.axisymmetric ? circumference(mesh.points[i]) : 1);
      importances_.push_back(smoothed(values));
    }
  }
}

std::vector<Point> ErrorField::gradient_of(const Values& values) const {
  std::vector<Point> slopes(values.size());
  for (Index node = 0; node < grid_.nodes(); ++node) {
    for (Index k = neighbours_.start[node]; k < neighbours_.start[node + 1]; ++k)
      slopes[node] += (values[neighbours_.items[k].node] - values[node]) * weights_[k];
  }
  return slopes;
}

ErrorField::Values ErrorField::smoothed(Values values) const {
  const Values given = values;
  for (Index node = 0; node < grid_.nodes(); ++node) {
    for (const mg::Neighbour& next : neighbours_[node])
      values[node] += 0.6 * (given[next.node] - given[node]) / count_of(neighbours_[node]);
  }
  return values;
}

std::vector<double> ErrorField::of_edges() const {
  std::vector<double> errors;
  for (const mg::Edge& edge : grid_.edges) {
    const Point along = grid_.points[edge.b] - grid_.points[edge.a];
    double sum = 0;
    for (std::size_t f = 0; f < flux_slopes_.size(); ++f)
      sum += (importances_[f][edge.a] + importances_[f][edge.b]) *
             std::abs(dot(flux_slopes_[f][edge.b] - flux_slopes_[f][edge.a], along));
    errors.push_back(sum * std::abs(dot(edge.normal, along)) / 16);
  }
  return errors;
}

std::vector<PlaneMetric> ErrorField::hessians() const {
  std::array<Values, 3> sums;
  sums.fill(Values(grid_.nodes()));
  Values values(grid_.nodes());
  for (std::size_t f = 0; f < flux_slopes_.size(); ++f) {
    std::array<std::vector<Point>, 2> rows;
    for (int d = 0; d < 2; ++d) {
      std::ranges::transform(flux_slopes_[f], values.begin(), [d](const Point& slope) { return slope[d]; });
      rows[d] = gradient_of(values);
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      const PrincipalAxes axes({rows[0][i][0], 0.5 * (rows[0][i][1] + rows[1][i][0]), rows[1][i][1]});
      const PlaneMetric size = axes.with(std::abs(axes.first), std::abs(axes.second));
      for (int k = 0; k < 3; ++k) sums[k][i] += importances_[f][i] * size[k];
    }
  }
  for (Values& sum : sums) sum = smoothed(std::move(sum));
  std::vector<PlaneMetric> result;
  for (std::size_t i = 0; i < values.size(); ++i) result.push_back({sums[0][i], sums[1][i], sums[2][i]});
  return result;
}

}  // namespace fluctus
