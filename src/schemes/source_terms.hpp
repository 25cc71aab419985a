#pragma once

#include "multigrid/block_matrix.hpp"
#include "schemes/slopes.hpp"

namespace fluctus {

/// The sources at the nodes of any level.
template <class Equations, class Real>
class SourceTerms {
 public:
  static constexpr int size = Equations::size;

  SourceTerms(const Equations& equations, const mg::Grid& grid, const Slopes<Equations, Real>& gradients)
      : equations_(equations),
        grid_(grid),
        gradients_(gradients),
        sources_(static_cast<std::size_t>(grid.nodes()) * size) {}

  /// Per unit volume, as of the last update().
  [[nodiscard]] const double* sources() const { return sources_.data(); }

  [[gnu::flatten]] void update(int part, const double* z) {
    for_each_pack<Real>(with_ghosts(grid_, part), [&](const LaneNodes<Real>& nodes) {
      scatter<size>(equations_.source(at(z, nodes), gradients_.gradient(nodes)), nodes, sources_.data());
    });
  }

  /// Gives each control volume its own node's source.
  void add_residual(int part, double* r) const {
    using Number = OneLane<Real>;
    for (Index i = grid_.ranges[part].begin; i < grid_.ranges[part].end; ++i)
      scatter_add(Number(-grid_.volumes[i]) * gather<Number, size>(sources(), {i}), {i}, r);
  }

  [[gnu::flatten]] void add_radii(int part, const double* z, double* radii) const {
    for_each_sink(part, z, [&](Index node, const auto& block) {
      double fastest = 0;
      for (int k = 0; k < size; ++k) fastest = max(fastest, block[k * (size + 1)]);
      radii[node] += grid_.volumes[node] * fastest;
    });
  }

  [[gnu::flatten]] void add_jacobian(int part, const double* z, mg::BlockMatrix& matrix) const {
    for_each_sink(part, z, [&](Index node, const auto& block) {
      for (int k = 0; k < size * size; ++k) matrix.block(node)[k] += static_cast<float>(grid_.volumes[node]) * block[k];
    });
  }

 private:
  static auto at(const double* z, const LaneNodes<Real>& nodes) {
    return gather<Real, parameters<Equations>>(z, nodes);
  }

  template <class Visit>
  void for_each_sink(int part, const double* z, const Visit& visit) const {
    for_each_pack<Real>(grid_.ranges[part], [&](const LaneNodes<Real>& nodes) {
      const auto blocks = rounded_rows(equations_.sink_matrix(at(z, nodes), gradients_.gradient(nodes)));
      for (int lane = 0; lane <= nodes.back() - nodes.front(); ++lane) visit(nodes[lane], blocks[lane]);
    });
  }

  const Equations& equations_;
  const mg::Grid& grid_;
  const Slopes<Equations, Real>& gradients_;
  AlignedVector<double> sources_;
};

}  // namespace fluctus
