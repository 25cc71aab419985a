#pragma once

#include "multigrid/block_matrix.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

/// Whether a mesh of these equations can stand for a body of revolution.
template <class Equations>
concept Revolvable = Equations::is_gas && Equations::dim == 2;

/// The meridian section of each owned control volume of a revolved grid, times 2 pi.
inline std::vector<double> ring_sections(const mg::Grid& grid) {
  std::vector<double> sections(grid.nodes());
  for (const mg::Edge& edge : grid.edges) {
    sections[edge.a] += edge.normal[1];
    sections[edge.b] -= edge.normal[1];
  }
  for (const mg::Facet& facet : grid.facets) sections[facet.node] += facet.normal[1];
  return sections;
}

/// What control volumes add to an edge scheme when they are rings round the x axis. Their normals then sum to their
/// meridian section, and edges see only differences of the flux. So each node's own flux through that section is left
/// over, less the pressure's, which the ring's hoop force balances. With it, the scheme is conservative.
template <class Equations, class Number>
class RingTerms {
 public:
  static constexpr int size = Equations::size;

  /// `sections` is empty for plane flow.
  RingTerms(const Equations& equations, const mg::Grid& grid, std::vector<double> sections)
      : equations_(equations), grid_(grid), sections_(std::move(sections)) {}

  void add_residual(int part, const double* z, double* r) const {
    if constexpr (Revolvable<Equations>) {
      for (Index i = grid_.ranges[part].begin; !sections_.empty() && i < grid_.ranges[part].end; ++i) {
        const Vec<Number, 2> section{Number(0.0), Number(sections_[i])};
        scatter_add(equations_.carried_flux(gather<Number, size>(z, {i}), section), {i}, r);
      }
    }
  }

  void add_jacobian(int part, const double* z, mg::BlockMatrix& matrix) const {
    if constexpr (Revolvable<Equations>) {
      for (Index i = grid_.ranges[part].begin; !sections_.empty() && i < grid_.ranges[part].end; ++i) {
        const auto block = equations_.carried_flux_matrix(gather<double, size>(z, {i}), {0.0, sections_[i]});
        for (int k = 0; k < size * size; ++k) matrix.block(i)[k] += static_cast<float>(block[k]);
      }
    }
  }

 private:
  const Equations& equations_;
  const mg::Grid& grid_;
  std::vector<double> sections_;
};

}  // namespace fluctus
