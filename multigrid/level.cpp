#include "multigrid/level.hpp"

#include "base/point.hpp"
#include "multigrid/estimate.hpp"
#include "multigrid/width.hpp"

namespace fluctus::mg {
namespace {

/// On stretched cells the short waves that limit the time step run across the broad faces, so those count for more.
template <std::size_t N>
void mix_with_neighbours(const Edge* edges, const std::vector<Range>& runs, const double* per_area, Range range,
                         double share, const double* source, const double* last, double* next) {
  for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
    const double kept = per_area[i] > 0 ? 1 - share : 1;
    for (std::size_t k = 0; k < N; ++k) next[i * N + k] = kept * source[i * N + k];
  }
  for (const Range& run : runs) {
    for (Index e = run.begin; e < run.end; ++e) {
      const double weight = share * norm(edges[e].normal);
      const auto add = [&](std::size_t to, std::size_t from) {
        if (!range.holds(static_cast<Index>(to))) return;
        std::array<double, N> sum;
        for (std::size_t k = 0; k < N; ++k) sum[k] = next[to * N + k] + weight * per_area[to] * last[from * N + k];
        std::copy_n(sum.begin(), N, next + to * N);
      };
      add(edges[e].a, edges[e].b);
      add(edges[e].b, edges[e].a);
    }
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
      edges_(grid.ranges.size()),
      per_area_(grid.owned()),
      scratch_(equations.spare_memory()) {
  for_each_part(edges_.size(), [&](int part) { edges_[part] = edges_touching(grid, grid.ranges[part]); });
  const std::vector<double> areas = areas_round_nodes(grid);
  for (Index i = 0; i < grid.owned(); ++i) per_area_[i] = areas[i] > 0 ? 1 / areas[i] : 0;
  const std::size_t needed = 3 * sizeof(float) * (width + width % 2) * grid.nodes();
  if (scratch_.size() >= needed) return;
  own_scratch_.resize(needed);
  scratch_ = own_scratch_;
}

void Level::update_residual() {
  exchange(u);
  if (estimate != nullptr) return estimate->update();
  equations.residual(u.data(), r.data());
  if (!forcing.empty()) for_each_entry([sum = r.data(), term = forcing.data()](std::size_t k) { sum[k] += term[k]; });
}

void Level::smooth(Vector& vector, const std::array<double, 2>& shares) const {
  const auto sweep = [&](double share, double* last, double* next) {
    if (halo != nullptr) halo->exchange(last, width);
    with_width(width, [&](auto n) {
      for_each_part(edges_.size(), [&](int part) {
        mix_with_neighbours<n()>(grid.edges.data(), edges_[part], per_area_.data(), grid.ranges[part], share,
                                 vector.data(), last, next);
      });
    });
  };
  auto* between = reinterpret_cast<double*>(scratch_.data());
  sweep(shares[0], vector.data(), between);
  sweep(shares[1], between, vector.data());
}

}  // namespace fluctus::mg
