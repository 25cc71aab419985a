#pragma once

#include <memory>
#include "multigrid/block_matrix.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

/// Whether a mesh of these equations can stand for a body of revolution.
template <class Equations>
concept Revolvable = Equations::is_gas && Equations::dim == 2;

template <class Number>
void add_ring_sections(const mg::Grid& grid, std::vector<double>& sections) {
  for (const mg::Edge& edge : grid.edges) {
    add_to(sections[edge.a], input<Number>(edge.normal[1]));
    add_to(sections[edge.b], -input<Number>(edge.normal[1]));
    end_item<Number>();
  }
  for (const mg::Facet& facet : grid.facets) {
    add_to(sections[facet.node], input<Number>(facet.normal[1]));
    end_item<Number>();
  }
}

/// The meridian section of each owned control volume, times 2 pi; none if the grid is not revolved.
inline std::vector<double> ring_sections(const mg::Grid& grid, bool revolved) {
  std::vector<double> sections(revolved ? grid.nodes() : 0);
  if (revolved) add_ring_sections<double>(grid, sections);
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
  RingTerms(const Equations& equations, const mg::Grid& grid, std::shared_ptr<const std::vector<double>> sections)
      : equations_(equations), grid_(grid), sections_(std::move(sections)) {}

  void add_residual(int part, const double* z, double* r) const {
    if constexpr (Revolvable<Equations>) {
      for (Index i = grid_.ranges[part].begin; !sections_->empty() && i < grid_.ranges[part].end; ++i) {
        const Vec<Number, 2> section{Number(0.0), input<Number>((*sections_)[i])};
        scatter_add(equations_.carried_flux(gather<Number, size>(z, {i}), section), {i}, r);
        end_item<Number>();
      }
    }
  }

  void add_jacobian(int part, const double* z, mg::BlockMatrix& matrix) const {
    if constexpr (Revolvable<Equations>) {
      for (Index i = grid_.ranges[part].begin; !sections_->empty() && i < grid_.ranges[part].end; ++i) {
        const auto block = equations_.carried_flux_matrix(gather<double, size>(z, {i}), {0.0, (*sections_)[i]});
        for (int k = 0; k < size * size; ++k) matrix.block(i)[k] += static_cast<float>(block[k]);
      }
    }
  }

 private:
  const Equations& equations_;
  const mg::Grid& grid_;
  std::shared_ptr<const std::vector<double>> sections_;
};

}  // namespace fluctus
