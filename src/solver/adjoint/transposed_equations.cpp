#include "solver/adjoint/transposed_equations.hpp"

#include "base/prefetch.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "multigrid/colouring.hpp"

namespace fluctus {
namespace {

/// Of a difference, relative to an unknown and to a tenth of its scale.
constexpr double difference_step = 1e-7;
constexpr double roughness_step = 1e-10;
/// A smoother node's roughness changes no residual in the sixth digit.
constexpr double least_roughness = 1e-12;

/// For each node, those that may depend on it: residuals of owned nodes, with the sensors held, and any roughness.
Buckets<> stencils_of(const System& system, int level) {
  const mg::Grid& grid = system.domain().levels[level].grid;
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  const bool on_cells = level == 0 && system.recipe().family != Family::edge;
  const Buckets<> mates = on_cells ? cell_mates(system.domain().cells, grid.nodes()) : Buckets<>();
  Buckets<> stencils;
  std::vector<Index> seen_from(grid.nodes(), -1);
  for (Index node = 0; node < grid.nodes(); ++node) {
    const auto add = [&](Index other) {
      if (seen_from[other] != node) stencils.items.push_back(other);
      seen_from[other] = node;
    };
    std::size_t known = stencils.items.size();
    add(node);
    for (int ring = 0; ring < (level == 0 ? system.recipe().reach : 1); ++ring) {
      for (const std::size_t end = stencils.items.size(); known < end; ++known) {
        for (const mg::Neighbour& next : neighbours[stencils.items[known]]) add(next.node);
      }
    }
    if (on_cells) std::ranges::for_each(mates[node], add);
    stencils.start.push_back(count_of(stencils.items));
  }
  return stencils;
}

/// Each colour costs a residual for each unknown, so a second try pays: the mesh's own order often follows grid lines.
Buckets<> colours_of(const Buckets<>& stencils, const std::vector<Index>& mesh_nodes) {
  std::vector<Index> order(stencils.keys());
  std::iota(order.begin(), order.end(), 0);
  Buckets<> colours = mg::colour_columns(stencils, stencils.keys(), order);
  if (mesh_nodes.empty()) return colours;
  std::ranges::stable_sort(order, {}, [&](Index node) { return mesh_nodes[node]; });
  Buckets<> other = mg::colour_columns(stencils, stencils.keys(), order);
  return other.keys() < colours.keys() ? other : colours;
}

Buckets<> other_owned_rows(const Buckets<>& stencils, Index owned) {
  return {stencils.keys(), [&](const auto& add) {
            // Stencils are symmetric, and this way round each list is sorted.
            for (Index row = 0; row < owned; ++row) {
              for (const Index node : stencils[row].subspan(1)) add(node, row);
            }
          }};
}

Focus focus_on(std::span<const Index> nodes, const Buckets<mg::Neighbour>& neighbours) {
  Focus focus{std::vector<std::uint8_t>(neighbours.keys()), std::vector<std::uint8_t>(neighbours.keys())};
  for (const Index node : nodes) {
    focus.moved[node] = focus.sloped[node] = 1;
    for (const mg::Neighbour& next : neighbours[node]) focus.sloped[next.node] = 1;
  }
  return focus;
}

/// Gives the equations back whole, after an exception too.
struct Release {
  void operator()(Discretisation* equations) const {
    equations->focus(nullptr);
    equations->hold(nullptr);
  }
};

}  // namespace

TransposedEquations::TransposedEquations(System& system, int level, const mg::Vector& lift_by_state)
    : TransposedEquations(system, level, lift_by_state, stencils_of(system, level)) {}

TransposedEquations::TransposedEquations(System& system, int level, const mg::Vector& lift_by_state,
                                         const Buckets<>& stencils)
    : level_(system.levels()[level]),
      flow_(system.equations(level)),
      communicator_(system.communicator()),
      is_finest_(level == 0),
      has_vortex_(is_finest_ && system.problem().flow.vortex),
      matrix_(level_.grid, level_.width, other_owned_rows(stencils, level_.grid.owned())) {
  differentiate(colours_of(stencils, level == 0 ? system.domain().mesh_nodes : std::vector<Index>()), lift_by_state);
}

// Ghost nodes count as unknowns of their own, so no values pass between ranks.
void TransposedEquations::differentiate(const Buckets<>& colours, const mg::Vector& lift_by_state) {
  const mg::Grid& grid = level_.grid;
  const std::size_t width = level_.width;
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  mg::Vector& u = level_.u;
  mg::Vector unmoved = level_.make_vector();
  const double* moved = level_.r.data();
  flow_.residual(u.data(), unmoved.data());
  const Sensors sensed = flow_.sensors();
  Sensors held = sensed;
  flow_.hold(&held);
  std::unique_ptr<Discretisation, Release> holding(&flow_);
  const auto evaluate = [&] { flow_.residual(u.data(), level_.r.data()); };
  const auto refocus = [&](const Focus* focus) {
    if (!flow_.focus(focus)) return;
    held.roughness = sensed.roughness;
    flow_.residual(u.data(), unmoved.data());
  };
  const auto is_rough = [&](Index node) {
    return !sensed.roughness.empty() && sensed.roughness[node] > least_roughness;
  };
  std::vector<Link> of_residuals;
  std::vector<Link> of_sensors;
  const auto add_link = [&](Index sensor, Index row, double step) {
    Link link{sensor, row, {}};
    for (std::size_t k = 0; k < width; ++k)
      link.slopes[k] = static_cast<float>((moved[row * width + k] - unmoved[row * width + k]) / step);
    if (link.slopes != decltype(link.slopes){}) of_residuals.push_back(link);
  };

  std::vector<double> kept;
  for (Index colour = 0; colour < colours.keys(); ++colour) {
    const std::span<const Index> nodes = colours[colour];
    const Focus focus = focus_on(nodes, neighbours);
    refocus(&focus);
    const std::size_t first_link = of_sensors.size();
    for (const Index node : nodes) {
      if (is_rough(node)) of_sensors.push_back({node, node, {}});
      for (const mg::Neighbour& next : neighbours[node]) {
        if (is_rough(next.node)) of_sensors.push_back({next.node, node, {}});
      }
    }
    for (int k = 0; k < level_.width - (is_finest_ ? 0 : loose_width()); ++k) {
      const auto step_at = [least = 0.1 * flow_.change_scale(k)](double value) {
        return difference_step * (std::abs(value) + least);
      };
      kept.clear();
      for (const Index node : nodes) {
        kept.push_back(u[node * width + k]);
        u[node * width + k] += step_at(kept.back());
      }
      held.roughness = sensed.roughness;
      evaluate();
      for (std::size_t n = 0; n < nodes.size(); ++n) u[nodes[n] * width + k] = kept[n];
      for_each_part(grid.ranges.size(), [&](std::size_t part) {
        for (std::size_t n = nodes.size() * part / grid.ranges.size();
             n < nodes.size() * (part + 1) / grid.ranges.size(); ++n)
          matrix_.set_column(nodes[n], k, moved, unmoved.data(), step_at(kept[n]));
      });
      for (Link& link : std::span(of_sensors).subspan(first_link))
        link.slopes[k] = static_cast<float>((held.roughness[link.sensor] - sensed.roughness[link.sensor]) /
                                            step_at(u[link.node * width + k]));
    }
    if (std::ranges::none_of(nodes, is_rough)) continue;
    held.roughness = sensed.roughness;
    for (const Index node : nodes) held.roughness[node] += roughness_step;
    evaluate();
    for (const Index node : nodes) {
      if (!is_rough(node)) continue;
      if (node < grid.owned()) add_link(node, node, roughness_step);
      for (const Index row : matrix_.rows_of(node)) add_link(node, row, roughness_step);
    }
  }
  refocus(nullptr);
  if (has_vortex_) {
    held = sensed;
    held.lift += difference_step;
    evaluate();
    for (Index node = 0; node < grid.owned(); ++node) {
      add_link(grid.nodes(), node, difference_step);
      Link link{grid.nodes(), node, {}};
      std::copy_n(&lift_by_state[node * width], width, link.slopes.begin());
      if (link.slopes != decltype(link.slopes){}) of_sensors.push_back(link);
    }
  }
  holding.reset();
  evaluate();
  if (!is_finest_) return;
  by_sensor_ = {grid.nodes() + 1, [&](const auto& add) {
                  for (const Link& link : of_residuals) add(link.sensor, link);
                }};
  by_state_ = {grid.nodes(), [&](const auto& add) {
                 for (const Link& link : of_sensors) add(link.node, link);
               }};
  sensed_.resize(grid.nodes() + 1);
}

void TransposedEquations::residual(const double* u, double* r) {
  matrix_.multiply(u, r);
  if (is_finest_) {
    const mg::Grid& grid = level_.grid;
    mg::with_width(level_.width, [&](auto width) {
      constexpr std::size_t n = width();
      const auto sense = [&](Index sensor) {
        std::array<double, n> sums{};  // apart, so that no product waits for the one before
        for (const Link& link : by_sensor_[sensor]) {
          fetch_ahead<1>(&link);
#pragma GCC unroll 8
          for (std::size_t k = 0; k < n; ++k) sums[k] += link.slopes[k] * u[link.node * n + k];
        }
        sensed_[sensor] = std::accumulate(sums.begin(), sums.end(), 0.0);
      };
      for_each_part(grid.ranges.size(), [&](int part) {
        for (Index node = with_ghosts(grid, part).begin, end = with_ghosts(grid, part).end; node < end; ++node)
          sense(node);
      });
      sense(grid.nodes());
      if (has_vortex_) communicator_.sum(&sensed_.back(), 1);
      for_each_part(grid.ranges.size(), [&](int part) {
        const Range range = with_ghosts(grid, part);
        for (Index l = by_state_.start[range.begin]; l < by_state_.start[range.end]; ++l) {
          const Link& link = by_state_.items[l];
          for (std::size_t k = 0; k < n; ++k) r[link.node * n + k] += link.slopes[k] * sensed_[link.sensor];
        }
      });
    });
  }
  if (level_.halo != nullptr) level_.halo->accumulate(r, level_.width);
  if (is_finest_) flow_.project(r, level_.width);
}

void TransposedEquations::jacobian(const double* /*u*/, double cfl, mg::BlockMatrix& matrix) {
  flow_.jacobian(level_.u.data(), cfl, matrix);
  matrix.transpose();
}

void TransposedEquations::loose_jacobian(double cfl, mg::BlockMatrix& matrix) {
  flow_.loose_jacobian(cfl, matrix);
  matrix.transpose();
}

double TransposedEquations::advance(const double* from, const double* change, double scale, double* to) {
  // Coarse levels only carry the loose unknowns.
  const std::size_t width = level_.width;
  const std::size_t moving = width - (is_finest_ ? 0 : loose_width());
  for_each_range(level_.grid.ranges, [&](Range range) {
    for (std::size_t i = range.begin * width; i < range.end * width; i += width) {
      for (std::size_t k = i; k < i + width; ++k) to[k] = k < i + moving ? from[k] + scale * change[k] : from[k];
    }
  });
  if (is_finest_) flow_.project(to, width);
  return 0;
}

}  // namespace fluctus
