#include "solver/system.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <limits>

#include "base/parallel/collective.hpp"
#include "base/spare_threads.hpp"
#include "base/stopwatch.hpp"
#include "mesh/levels/level_halo.hpp"
#include "mesh/levels/slices/levels.hpp"
#include "physics/euler/gas_boundary.hpp"
#include "schemes/viscous/viscous_level.hpp"

namespace fluctus {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// The other equations may end this far behind the first. Less would cost cycles that change no result.
constexpr double tolerable_lag = 10;
/// Along a flat plate the free stream has no mass residual. Its boundary layer displaces about this share of the
/// fluxes.
constexpr double displaced_share = 1e-2;

/// The largest value among a model equation's data.
double magnitude_of(const Problem& problem, const mg::Grid& grid) {
  double magnitude = 0;
  const auto include = [&](const StateSpec& state, Index node) {
    for (const Formula& formula : state.u) magnitude = std::max(magnitude, std::abs(formula.at(grid.points[node])));
  };
  for (const mg::Facet& facet : grid.facets) include(problem.boundaries[facet.boundary].state, facet.node);
  for (Index node = 0; node < grid.owned(); ++node) include(problem.initial, node);
  return magnitude;
}

Setting setting_of(const Problem& problem, const Recipe& recipe, const mg::Grid& grid, Communicator& communicator) {
  std::array<double, 6> largest{-infinity, -infinity, -infinity, -infinity, magnitude_of(problem, grid), 0};
  const Gas gas(problem.flow, grid.dimension);
  for (const mg::Facet& facet : grid.facets) {
    const BoundaryCondition& condition = problem.boundaries[facet.boundary];
    const Point& point = grid.points[facet.node];
    largest[5] = std::max(largest[5], driven_speed(gas, condition, point));
    if (condition.type != BoundaryType::wall) continue;
    for (int k = 0; k < 4; ++k) largest[k] = std::max(largest[k], k < 2 ? point[k] : -point[k - 2]);
  }
  communicator.max(largest.data(), largest.size());
  Setting setting{.problem = &problem,
                  .magnitude = largest[4] > 0 && largest[4] < infinity ? largest[4] : 1,
                  .driven_speed = largest[5],
                  .low_speed = recipe.low_speed};
  for (int d = 0; d < 2 && largest[0] > -infinity; ++d)
    setting.body_centre[d] = vortex_place[d] * largest[d] - (1 - vortex_place[d]) * largest[2 + d];
  return setting;
}

/// Joins each plain wall of a gas to the first, so that no result depends on how the walls are cut into boundaries.
std::vector<int> joined_walls(const Problem& problem, const EquationSet& set) {
  std::vector<int> joined_to;
  std::optional<int> first;
  for (int b = 0; set.is_gas && b < count_of(problem.boundaries); ++b) {
    const BoundaryCondition& condition = problem.boundaries[b];
    const bool is_wall = condition.type == BoundaryType::wall && !condition.state.temperature.given() &&
                         problem.is_no_slip(b) == problem.flow.reynolds.has_value();
    if (is_wall && !first) first = b;
    joined_to.push_back(is_wall ? first.value_or(b) : b);
  }
  return joined_to;
}

Point stream_of(const Flow& flow, const EquationSet& set) {
  return set.is_gas ? WindAxes(flow, set.dimension).drag : Point{0.6, 0.8, 0};
}

int dimension_of(const Mesh& mesh, Communicator& communicator) {
  double dimension = communicator.rank() == 0 ? mesh.dimension : 0;
  communicator.max(&dimension, 1);
  return static_cast<int>(dimension);
}

}  // namespace

int most_threads(const Method& method, const Communicator& communicator) {
  return method.threads.value_or(communicator.size() > 1 ? 1 : omp_get_max_threads());
}

std::vector<int> no_slip_walls(const Problem& problem) {
  std::vector<int> walls;
  for (int b = 0; b < count_of(problem.boundaries); ++b) {
    if (problem.is_no_slip(b)) walls.push_back(b);
  }
  return walls;
}

System::System(const Mesh& mesh, const Problem& problem, const Method& method, Communicator& communicator,
               const MeshSlice* slice)
    : System(mesh, problem, method, communicator,
             find_equation_set(problem.flow.equations, dimension_of(mesh, communicator)), slice) {}

System::System(const Mesh& mesh, Problem problem, const Method& method, Communicator& communicator,
               const EquationSet& set, const MeshSlice* slice)
    : problem_(std::move(problem)), communicator_(communicator) {
  const Recipe& recipe = recipe_ = make_recipe(method, set);
  is_gas_ = set.is_gas;
  const int levels = method.end_time ? 1 : method.multigrid.levels.value_or(std::numeric_limits<int>::max());
  const int threads = most_threads(method, communicator);
  const DomainOptions options{levels,
                              threads,
                              recipe.reach,
                              stream_of(problem_.flow, set),
                              joined_walls(problem_, set),
                              problem_.seams,
                              problem_.flow.axisymmetric,
                              no_slip_walls(problem_),
                              recipe.family == Family::edge};
  domain_ = slice != nullptr ? make_sliced_domain(*slice, mesh, options, communicator)
                             : make_domain(mesh, options, communicator);

  const SpareThreads spare(count_of(domain_.levels[0].grid.ranges));
  Setting setting = setting_of(problem_, recipe, domain_.levels[0].grid, communicator);
  share_input_error(communicator, [&] {
    for (int l = 0; l < count_of(domain_.levels); ++l) {
      setting.reacting_walls = l > 0 || recipe.wall == WallFlux::reacting;
      const LevelPlan plan{setting, recipe, domain_, l, communicator};
      equations_.push_back(problem_.flow.reynolds ? make_viscous_level(plan, set.discretise) : set.discretise(plan));
    }
  });
  if (!method.keeps_cells) {
    domain_.cells = {};
    domain_.boundaries = {};
    domain_.links = LineLinks();
  }
  domain_.surface = std::vector<SurfaceShare>();
  for (std::size_t l = 0; l < domain_.levels.size(); ++l) {
    const LevelPiece& piece = domain_.levels[l];
    halos_.push_back(make_level_halo(piece, is_gas_, communicator));
    levels_.emplace_back(piece.grid, *equations_[l], halos_.back().get(), piece.parent);
    if (piece.to_parents)
      levels_.back().to_parents = halos_.emplace_back(communicator.make_halo(*piece.to_parents)).get();
  }
  partial_sums_.resize(fine().grid.ranges.size());
  measure_free_stream();
  set_initial_state();
}

System::~System() = default;

void System::set_free_stream(double mach, double alpha) {
  problem_.flow.mach = mach;
  problem_.flow.alpha = alpha;
  for (const auto& level : equations_) level->refresh();
  const mg::Vector state = fine().u;
  measure_free_stream();
  fine().u = state;
}

void System::shift_free_stream(double mach, double alpha) {
  problem_.flow.mach = mach;
  problem_.flow.alpha = alpha;
  equations().refresh();
}

void System::measure_free_stream() {
  mg::Level& level = fine();
  equations().set_uniform(level.u.data());
  level.update_residual();
  PerEquation own = sums_of_squares();
  communicator_.sum(own.data(), own.size());
  double squared_flux = 0;
  equations().radii(level.u.data(), level.r.data());
  for (Index i = 0; i < level.grid.owned(); ++i) squared_flux += square(level.r[i]);
  communicator_.sum(&squared_flux, 1);
  const double typical_flux = std::sqrt(squared_flux);
  round_off_ = 4 * std::numeric_limits<double>::epsilon() * typical_flux;
  // Where the free stream is itself the solution, residuals are referred to the fluxes.
  references_[0] = std::sqrt(own[0]) > 10 * round_off_ ? std::sqrt(own[0]) : typical_flux;
  if (problem_.flow.reynolds && references_[0] == typical_flux) references_[0] *= displaced_share;
  for (int k = 1; k < level.width; ++k) {
    const double like_first = references_[0] * equations().residual_scale(k) / equations().residual_scale(0);
    references_[k] = std::max(std::sqrt(own[k]), like_first);
  }
}

void System::set_initial_state() {
  share_input_error(communicator_, [&] { equations().set_initial(fine().u.data()); });
  if (const std::string place = inadmissible_place(); !place.empty()) {
    throw InputError(fmt::format(
        "initial: the state at {} is impossible\nvalues must be finite, and density and pressure positive", place));
  }
}

void System::start_inviscid(const std::function<void()>& start) {
  for (const auto& level : equations_) level->set_frictionless(true);
  start();
  for (const auto& level : equations_) level->set_frictionless(false);
  equations().add_boundary_layers(fine().u.data());
}

System::PerEquation System::sums_of_squares() {
  const mg::Level& level = fine();
  mg::with_width(level.width, [&](auto width) {
    constexpr int n = width();
    for_each_part(partial_sums_.size(), [&](int part) {
      const Range range = level.grid.ranges[part];
      const double* r = level.r.data();
      PerEquation sums{};
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
#pragma GCC unroll 8
        for (int k = 0; k < n; ++k) sums[k] += square(r[i * n + k]);
      }
      partial_sums_[part] = sums;
    });
  });
  PerEquation total{};
  for (const PerEquation& sums : partial_sums_) std::ranges::transform(total, sums, total.begin(), std::plus());
  return total;
}

Step System::measure() {
  const Stopwatch watch;
  fine().update_residual();
  residual_seconds_ = std::min(residual_seconds_, watch.seconds());
  const Forces forces = equations().forces();
  constexpr int outputs = 4;
  std::array<double, outputs + mg::max_width> sums{forces.cl, forces.cd, forces.cm,
                                                   static_cast<double>(equations().supersonic_points())};
  std::ranges::copy(sums_of_squares(), sums.begin() + outputs);
  communicator_.sum(sums.data(), sums.size());
  for (int k = 0; k < fine().width; ++k) drops_[k] = std::sqrt(sums[outputs + k]) / references_[k];
  return {.residual_drop = drops_[0],
          .forces = {sums[0], sums[1], sums[2]},
          .supersonic_points = static_cast<std::int64_t>(sums[3]),
          .alpha = problem_.flow.alpha};
}

double System::governing_drop() const {
  double drop = drops_[0];
  for (int k = 1; k < fine().width; ++k) drop = std::max(drop, drops_[k] / tolerable_lag);
  return drop;
}

std::vector<double> System::outflows() const {
  std::vector<double> flows = equations().outflows();
  communicator_.sum(flows.data(), flows.size());
  return flows;
}

std::string System::place_of(Index node, double score) const {
  double highest = score;
  communicator_.max(&highest, 1);
  if (highest < 0) return {};
  double rank = score == highest ? communicator_.rank() : -1;
  communicator_.max(&rank, 1);
  Point point = rank == communicator_.rank() ? fine().grid.points[node] : Point{};
  communicator_.sum(point.data(), point.size());
  if (fine().grid.dimension == 2) return fmt::format("({:.5g}, {:.5g})", point[0], point[1]);
  return fmt::format("({:.5g}, {:.5g}, {:.5g})", point[0], point[1], point[2]);
}

std::string System::worst_place() const {
  const mg::Level& level = fine();
  Index worst = 0;
  double largest = -1;
  for (Index i = 0; i < level.grid.owned(); ++i) {
    const double r = level.r[static_cast<std::size_t>(i) * level.width];
    const double size = std::isfinite(r) ? std::abs(r) : infinity;
    if (size > largest) worst = i;
    largest = std::max(largest, size);
  }
  return place_of(worst, largest);
}

std::string System::inadmissible_place() const {
  const Index node = equations().first_inadmissible(fine().u.data());
  return place_of(node, node < 0 ? -1 : 1);
}

}  // namespace fluctus
