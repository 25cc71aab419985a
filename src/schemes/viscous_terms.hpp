#pragma once

#include "multigrid/block_matrix.hpp"
#include "schemes/slopes.hpp"

namespace fluctus {

/// The viscous fluxes through the dual faces of any level. Boundaries let none pass; see BoundaryTerms for walls.
template <class Equations, class Real>
class ViscousTerms {
 public:
  static constexpr int dim = Equations::dim;
  static constexpr int size = Equations::size;
  using State = Vec<Real, size>;
  using Gradients = Slopes<Equations, Real>;

  /// Without `gradients` only the slope across each face counts, which is enough for a coarse level.
  ViscousTerms(const Equations& equations, const mg::Grid& grid, const Gradients* gradients)
      : equations_(equations), ranges_(grid.ranges), gradients_(gradients) {
    batches_ = make_edge_batches<Real, Geometry>(grid, [&](Geometry& geometry, int lane, Index e) {
      const mg::Edge& edge = grid.edges[e];
      const Point along = grid.points[edge.b] - grid.points[edge.a];
      const double across = dot(along, edge.normal) / (norm(edge.normal) + tiny);
      geometry.normal.set(lane, edge.normal);
      set_lane(geometry.along, lane, along);
      set_lane(geometry.nearness, lane, 1 / std::max(across, least_cosine * norm(along)));
      geometry.edges[lane] = e;
    });
  }

  /// A face's gradient is the mean of its ends', corrected along the normal to fit the difference between them.
  [[gnu::flatten]] void add_residual(int part, const double* z, double* r) const {
    using Slope = typename Gradients::Gradient;
    for (const auto& batch : batches_[part]) {
      const Geometry& geometry = batch.geometry;
      const auto& n = geometry.normal;
      const auto a = gather<Real, parameters<Equations>>(z, batch.nodes[0]);
      const auto b = gather<Real, parameters<Equations>>(z, batch.nodes[1]);
      Slope gradient = Slope::zero();
      if (gradients_ != nullptr)
        gradient = Real(0.5) * (gradients_->gradient(batch.nodes[0]) + gradients_->gradient(batch.nodes[1]));
      State misfit = unknowns_of<Equations>(b - a);
      for (int k = 0; k < size * dim; ++k) misfit[k % size] -= geometry.along[k / size] * gradient[k];
      gradient += Slope::of([&](int k) { return geometry.nearness * n.unit[k / size] * misfit[k % size]; });
      const State flux = n.length * equations_.viscous_flux(Real(0.5) * (a + b), gradient, n.unit);
      batch.add(0, Real(-1.0) * flux, ranges_[part], r);
      batch.add(1, flux, ranges_[part], r);
    }
  }

  [[gnu::flatten]] void add_radii(int part, const double* z, double* radii) const {
    for (const auto& batch : batches_[part]) {
      const Vec<Real, 1> radius{largest_on_diagonal<size>(conductance(batch, z))};
      for (int end = 0; end < 2; ++end) batch.add(end, radius, ranges_[part], radii);
    }
  }

  [[gnu::flatten]] void add_jacobian(int part, const double* z, mg::BlockMatrix& matrix) const {
    for (const auto& batch : batches_[part]) {
      const auto blocks = rounded_rows(conductance(batch, z));
      for (int lane = 0; lane < batch.count; ++lane) {
        for (int end = 0; end < 2; ++end) {
          if (!ranges_[part].holds(batch.nodes[end][lane])) continue;
          float* diagonal = matrix.block(batch.nodes[end][lane]);
          float* coupling = matrix.block(matrix.blocks_of_edge(batch.geometry.edges[lane])[end]);
          for (int k = 0; k < size * size; ++k) {
            diagonal[k] += blocks[lane][k];
            coupling[k] -= blocks[lane][k];
          }
        }
      }
    }
  }

 private:
  /// Of the angle between an edge and its face's normal. Less is more accurate on skewed cells, and stiffer.
  static constexpr double least_cosine = 0.1;

  struct Geometry {
    Normal<Real, dim> normal;
    Vec<Real, dim> along;
    Real nearness;  ///< 1 over the distance between the ends, along the normal
    LaneNodes<Real> edges;
  };

  /// The flux through a face for a unit difference between its ends.
  [[nodiscard]] Vec<Real, size * size> conductance(const Batch<Real, 2, Geometry>& batch, const double* z) const {
    const auto sum =
        gather<Real, parameters<Equations>>(z, batch.nodes[0]) + gather<Real, parameters<Equations>>(z, batch.nodes[1]);
    const Geometry& geometry = batch.geometry;
    return (geometry.normal.length * geometry.nearness) *
           equations_.viscous_matrix(Real(0.5) * sum, geometry.normal.unit);
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  const Gradients* gradients_;
  Batches<Real, 2, Geometry> batches_;
};

}  // namespace fluctus
