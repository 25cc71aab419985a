#include "multigrid/level.hpp"

#include "multigrid/width.hpp"

namespace fluctus::mg {
namespace {

template <int N>
void jacobi_sweep(const Buckets<>& neighbours, Range range, double weight, const double* source, const double* last,
                  double* next) {
  for (Index i = range.begin; i < range.end; ++i) {
    std::array<double, N> sum{};
    const auto around = neighbours[i];
    for (const std::size_t j : around) {
      for (int k = 0; k < N; ++k) sum[k] += last[j * N + k];
    }
    const double scale = 1 / (1 + weight * static_cast<double>(around.size()));
    const std::size_t at = static_cast<std::size_t>(i) * N;
    for (int k = 0; k < N; ++k) sum[k] = scale * (source[at + k] + weight * sum[k]);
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
      neighbours_(grid.nodes(),
                  [&](const auto& add) {
                    for (const Edge& edge : grid.edges) {
                      add(edge.a, edge.b);
                      add(edge.b, edge.a);
                    }
                  }),
      scratch_{make_vector(), make_vector()} {}

void Level::update_residual() {
  exchange(u);
  equations.residual(u.data(), r.data());
  if (!forcing.empty()) for_each_entry([sum = r.data(), term = forcing.data()](std::size_t k) { sum[k] += term[k]; });
}

Vector& Level::smoothed(Vector& source, double weight, int sweeps) {
  Vector* last = &source;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    exchange(*last);
    Vector& next = scratch_[sweep % 2];
    with_width(width, [&](auto n) {
      for_each_range(grid.ranges, [&](Range range) {
        jacobi_sweep<n()>(neighbours_, range, weight, source.data(), last->data(), next.data());
      });
    });
    last = &next;
  }
  return *last;
}

}  // namespace fluctus::mg
