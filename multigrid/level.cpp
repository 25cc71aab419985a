#include "multigrid/level.hpp"

#include "base/point.hpp"
#include "multigrid/width.hpp"

namespace fluctus::mg {
namespace {

using Couplings = Buckets<Level::Coupling>;

/// On stretched cells the short waves that limit the time step run across the broad faces, so those count for more.
Couplings couplings_of(const Grid& grid) {
  const std::vector<double> totals = areas_round_nodes(grid);
  return {grid.nodes(), [&](const auto& add) {
            for (const Edge& edge : grid.edges) {
              const double area = norm(edge.normal);
              add(edge.a, Level::Coupling{edge.b, static_cast<float>(area / totals[edge.a])});
              add(edge.b, Level::Coupling{edge.a, static_cast<float>(area / totals[edge.b])});
            }
          }};
}

template <int N>
void mix_with_neighbours(const Couplings& couplings, Range range, double share, const double* source,
                         const double* last, double* next) {
  for (Index i = range.begin; i < range.end; ++i) {
    const std::size_t at = static_cast<std::size_t>(i) * N;
    std::array<double, N> sum{};
    for (const auto& [j, weight] : couplings[i]) {
      for (int k = 0; k < N; ++k) sum[k] += weight * (last[static_cast<std::size_t>(j) * N + k] - source[at + k]);
    }
    for (int k = 0; k < N; ++k) sum[k] = source[at + k] + share * sum[k];
    for (int k = 0; k < N; ++k) next[at + k] = sum[k];
  }
}

}  // namespace

Level::Level(const Grid& level_grid, Operator& level_equations, Halo* level_halo,
             const std::vector<Index>& level_parent)
    : grid(level_grid),
      equations(level_equations),
      halo(level_halo),
      parent(level_parent),
      width(equations.width()),
      u(make_vector()),
      r(make_vector()),
      start(make_vector()),
      couplings_(couplings_of(grid)) {}

void Level::update_residual() {
  exchange(u);
  equations.residual(u.data(), r.data());
  if (!forcing.empty()) for_each_entry([sum = r.data(), term = forcing.data()](std::size_t k) { sum[k] += term[k]; });
}

void Level::smooth(Vector& vector, Vector& scratch, const std::array<double, 2>& shares) const {
  const auto sweep = [&](double share, Vector& last, Vector& next) {
    exchange(last);
    with_width(width, [&](auto n) {
      for_each_range(grid.ranges, [&](Range range) {
        mix_with_neighbours<n()>(couplings_, range, share, vector.data(), last.data(), next.data());
      });
    });
  };
  sweep(shares[0], vector, scratch);
  sweep(shares[1], scratch, vector);
}

}  // namespace fluctus::mg
