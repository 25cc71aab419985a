#pragma once

#include <algorithm>

#include "multigrid/agglomerate.hpp"
#include "multigrid/cycle.hpp"
#include "numerics/random.hpp"
#include "numerics/vectors.hpp"

namespace fluctus::test {

/// Control volumes in rows and columns on the unit square, split evenly among threads. Each side is a boundary.
inline mg::Grid square_grid(Index columns, Index rows, int threads = 1) {
  const double dx = 1.0 / columns;
  const double dy = 1.0 / rows;
  mg::Grid grid;
  for (Index j = 0, node = 0; j < rows; ++j) {
    for (Index i = 0; i < columns; ++i, ++node) {
      grid.points.push_back({(i + 0.5) * dx, (j + 0.5) * dy, 0});
      grid.volumes.push_back(dx * dy);
      const auto add_facet = [&](int side, const Point& n) { grid.facets.push_back({node, side, n, n}); };
      if (i == 0) add_facet(0, {-dy, 0, 0});
      if (j == 0) add_facet(1, {0, -dx, 0});
      if (i + 1 == columns) add_facet(2, {dy, 0, 0});
      if (j + 1 == rows) add_facet(3, {0, dx, 0});
      if (i + 1 < columns) grid.edges.push_back({node, node + 1, {dy, 0, 0}});
      if (j + 1 < rows) grid.edges.push_back({node, node + columns, {0, dx, 0}});
    }
  }
  for (int part = 0; part < threads; ++part) {
    grid.ranges.push_back({grid.nodes() * part / threads, grid.nodes() * (part + 1) / threads});
  }
  return grid;
}

/// Two unknowns that obey u_t + (a u)_x + v_x = -u^3 and v_t + (a v)_x + u_x = 0, and likewise in y, with first-order
/// diffusion. Waves run both ways, as in subsonic flow. Outside, u is x + y and v is 0.
class ModelOperator : public mg::Operator {
 public:
  explicit ModelOperator(const mg::Grid& grid) : grid_(grid) {}

  int residuals = 0;
  int jacobians = 0;

  [[nodiscard]] int width() const override { return 2; }
  void residual(const double* u, double* r) override {
    ++residuals;
    balance(u, 1, r);
  }
  void convection(const double* u, double* r) override { balance(u, 0, r); }

  void radii(const double* /*u*/, double* radii) override {
    std::fill_n(radii, grid_.nodes(), 0);
    for (const mg::Edge& edge : grid_.edges) {
      for (const Index node : {edge.a, edge.b}) radii[node] += diffusion(edge.normal);
    }
    for (const mg::Facet& facet : grid_.facets) radii[facet.node] += diffusion(facet.normal);
  }

  void jacobian(const double* u, double cfl, mg::BlockMatrix& matrix) override {
    ++jacobians;
    std::vector<double> node_radii(grid_.nodes());
    radii(u, node_radii.data());
    for (Index i = 0; i < grid_.nodes(); ++i) {
      set_block(matrix.block(i), (1 + 1 / cfl) * node_radii[i], 0);
      matrix.block(i)[0] += static_cast<float>(3 * grid_.volumes[i] * u[2 * i] * u[2 * i]);
    }
    for (Index e = 0; e < count_of(grid_.edges); ++e) {
      for (int end = 0; end < 2; ++end) {
        const Point n = (end == 0 ? 1.0 : -1.0) * grid_.edges[e].normal;
        set_block(matrix.block(matrix.blocks_of_edge(e)[end]), dot(wind, n) / 2 - diffusion(n), dot(swap, n) / 2);
      }
    }
  }

  double advance(const double* from, const double* change, double scale, double* to) override {
    for (Index k = 0; k < 2 * grid_.nodes(); ++k) to[k] = from[k] + scale * change[k];
    return 0;
  }
  [[nodiscard]] double drift() const override { return 0; }
  [[nodiscard]] double stiffness() const override { return 1; }

 private:
  static constexpr Point wind{0.3, 0.2, 0};
  static constexpr Point swap{0.8, -0.6, 0};

  static double diffusion(const Point& n) { return 0.7 * norm(n); }
  static void set_block(float* block, double own, double other) {
    block[0] = block[3] = static_cast<float>(own);
    block[1] = block[2] = static_cast<float>(other);
  }

  static void add_flux(const double* own, const double* other, const Point& n, double diffusive, double* r) {
    for (int k = 0; k < 2; ++k) {
      r[k] += (dot(wind, n) * (own[k] + other[k]) + dot(swap, n) * (own[1 - k] + other[1 - k])) / 2 -
              diffusive * diffusion(n) * (other[k] - own[k]);
    }
  }

  void balance(const double* u, double diffusive, double* r) const {
    for (Index i = 0; i < grid_.nodes(); ++i) {
      r[2 * i] = grid_.volumes[i] * u[2 * i] * u[2 * i] * u[2 * i];
      r[2 * i + 1] = 0;
    }
    for (const mg::Edge& edge : grid_.edges) {
      add_flux(&u[2 * edge.a], &u[2 * edge.b], edge.normal, diffusive, &r[2 * edge.a]);
      add_flux(&u[2 * edge.b], &u[2 * edge.a], -1.0 * edge.normal, diffusive, &r[2 * edge.b]);
    }
    for (const mg::Facet& facet : grid_.facets) {
      const std::array outside{grid_.points[facet.node][0] + grid_.points[facet.node][1], 0.0};
      add_flux(&u[2 * facet.node], outside.data(), facet.normal, 1, &r[2 * facet.node]);
    }
  }

  const mg::Grid& grid_;
};

/// The model equations on a square of n by n nodes and on its coarse levels, starting from zero.
struct ModelLevels {
  ModelLevels(Index n, int most_levels, int threads = 1)
      : fine_grid(square_grid(n, n, threads)), coarse(mg::coarse_grids(fine_grid, most_levels - 1)) {
    for (std::size_t l = 0; l <= coarse.size(); ++l) {
      if (l > 0) coarse[l - 1].grid.ranges = {{0, coarse[l - 1].grid.nodes()}};
      const mg::Grid& grid = l == 0 ? fine_grid : coarse[l - 1].grid;
      levels.emplace_back(grid, operators.emplace_back(grid), nullptr, l < coarse.size() ? coarse[l].parent : none);
    }
  }

  mg::Level& fine() { return levels.front(); }
  /// Updates the finest level's residual.
  double residual() {
    fine().update_residual();
    return largest_entry(fine().r);
  }

  Communicator communicator;
  mg::Grid fine_grid;
  std::vector<mg::Coarsening> coarse;
  std::vector<Index> none;
  std::deque<ModelOperator> operators;
  std::deque<mg::Level> levels;
};

inline mg::Vector random_vector(std::size_t size, int seed = 1) {
  Random random(seed);
  mg::Vector values(size);
  for (double& value : values) value = random.between(-1, 1);
  return values;
}

}  // namespace fluctus::test
