#include "solver/system.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <limits>

#include "base/stopwatch.hpp"
#include "equations/registry.hpp"
#include "parallel/collective.hpp"
#include "physics/gas.hpp"

namespace fluctus {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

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

Setting setting_of(const Problem& problem, const mg::Grid& grid, Communicator& communicator) {
  std::array<double, 5> largest{-infinity, -infinity, -infinity, -infinity, magnitude_of(problem, grid)};
  for (const mg::Facet& facet : grid.facets) {
    if (problem.boundaries[facet.boundary].type != BoundaryType::wall) continue;
    const Point& point = grid.points[facet.node];
    for (int k = 0; k < 4; ++k) largest[k] = std::max(largest[k], k < 2 ? point[k] : -point[k - 2]);
  }
  communicator.max(largest.data(), largest.size());
  Setting setting{&problem, largest[4] > 0 && largest[4] < infinity ? largest[4] : 1};
  if (largest[0] > -infinity)
    setting.body_centre = {0.25 * largest[0] - 0.75 * largest[2], 0.5 * (largest[1] - largest[3]), 0};
  return setting;
}

Point stream_of(const Flow& flow, const EquationSet& set) {
  return set.is_gas ? WindAxes(flow, set.dimension).drag : Point{0.6, 0.8, 0};
}

}  // namespace

System::System(const Mesh& mesh, Problem problem, const Method& method, Communicator& communicator)
    : problem_(std::move(problem)), method_(method), communicator_(communicator) {
  double dimension = communicator.rank() == 0 ? mesh.dimension : 0;
  communicator.max(&dimension, 1);
  const EquationSet& set = find_equation_set(problem_.flow.equations, static_cast<int>(dimension));
  const Recipe recipe = make_recipe(method, problem_.flow, set.unknowns);
  is_gas_ = set.is_gas;
  const int levels = method.end_time ? 1 : method.multigrid.levels.value_or(std::numeric_limits<int>::max());
  const int threads = method.threads.value_or(communicator.size() > 1 ? 1 : omp_get_max_threads());
  domain_ = make_domain(mesh, {levels, threads, recipe.reach, stream_of(problem_.flow, set)}, communicator);

  const Setting setting = setting_of(problem_, domain_.levels[0].grid, communicator);
  share_input_error(communicator, [&] {
    for (int l = 0; l < count_of(domain_.levels); ++l)
      equations_.push_back(set.discretise({setting, recipe, domain_, l, communicator}));
  });
  domain_.cells = {};
  domain_.links = {};
  for (std::size_t l = 0; l < domain_.levels.size(); ++l) {
    const LevelPiece& piece = domain_.levels[l];
    halos_.push_back(piece.distributed ? communicator.make_halo(piece.halo) : nullptr);
    levels_.emplace_back(piece.grid, *equations_[l], halos_[l].get(), piece.parent);
  }
  partial_sums_.resize(fine().grid.ranges.size());
  measure_free_stream();
  set_initial_state();
}

System::~System() = default;

void System::set_free_stream(double mach, double alpha) {
  problem_.flow.mach = mach;
  problem_.flow.alpha = alpha;
  const Recipe recipe = make_recipe(method_, problem_.flow, fine().width);
  for (const auto& level : equations_) level->refresh(recipe);
  std::swap(fine().u, fine().start);
  measure_free_stream();
  std::swap(fine().u, fine().start);
}

void System::measure_free_stream() {
  mg::Level& level = fine();
  equations().set_uniform(level.u.data());
  level.update_residual();
  std::array<double, 2> sums{sum_of_squares(), 0};
  equations().radii(level.u.data(), level.r.data());
  for (Index i = 0; i < level.grid.owned(); ++i) sums[1] += square(level.r[i]);
  communicator_.sum(sums.data(), sums.size());
  const double typical_flux = std::sqrt(sums[1]);
  round_off_ = 4 * std::numeric_limits<double>::epsilon() * typical_flux;
  // Where the free stream is itself the solution, residuals are referred to the fluxes.
  reference_residual_ = std::sqrt(sums[0]) > 10 * round_off_ ? std::sqrt(sums[0]) : typical_flux;
}

void System::set_initial_state() {
  share_input_error(communicator_, [&] { equations().set_initial(fine().u.data()); });
  if (const std::string place = inadmissible_place(); !place.empty()) {
    throw InputError(fmt::format(
        "initial: the state at {} is impossible\nvalues must be finite, and density and pressure positive", place));
  }
}

double System::sum_of_squares() {
  const mg::Level& level = fine();
  for_each_part(partial_sums_.size(), [&](int part) {
    const Range range = level.grid.ranges[part];
    const double* r = level.r.data();
    const std::size_t width = level.width;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) sum += r[i * width] * r[i * width];
    partial_sums_[part] = sum;
  });
  return std::accumulate(partial_sums_.begin(), partial_sums_.end(), 0.0);
}

Step System::measure() {
  const Stopwatch watch;
  fine().update_residual();
  residual_seconds_ = std::min(residual_seconds_, watch.seconds());
  const Forces forces = equations().forces();
  std::array<double, 5> sums{sum_of_squares(), forces.cl, forces.cd, forces.cm,
                             static_cast<double>(equations().supersonic_points())};
  communicator_.sum(sums.data(), sums.size());
  return {.residual_drop = std::sqrt(sums[0]) / reference_residual_,
          .forces = {sums[1], sums[2], sums[3]},
          .supersonic_points = static_cast<std::int64_t>(sums[4]),
          .alpha = problem_.flow.alpha};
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
