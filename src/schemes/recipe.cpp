#include "schemes/recipe.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fluctus/error.hpp"

namespace fluctus {
namespace {

struct Entry {
  std::string name;
  Recipe recipe;
};

Recipe published(FirstOrder first_order, Refinement refinement) {
  return {.family = Family::published_rd, .options = {}, .first_order = first_order, .refinement = refinement};
}

Recipe on_edges(Antidiffusion antidiffusion, Splitting splitting, double limiter_parameter) {
  return {.family = Family::edge,
          .options = {},
          .antidiffusion = antidiffusion,
          .splitting = splitting,
          .limiter_parameter = limiter_parameter};
}

std::vector<Entry> catalogue() {
  std::vector<Entry> entries{{"rd", {}}};
  const std::pair<std::string, FirstOrder> bases[] = {
      {"lxf", FirstOrder::lxf}, {"n", FirstOrder::n}, {"roe", FirstOrder::roe}, {"roe2", FirstOrder::roe2}};
  const std::pair<std::string, Refinement> suffixes[] = {{"", Refinement::none},
                                                         {"-psi", Refinement::psi},
                                                         {"-psi-d", Refinement::psi_d},
                                                         {"-psi-mezine", Refinement::psi_mezine}};
  for (const auto& [suffix, refinement] : suffixes) {
    for (const auto& [base, first_order] : bases)
      entries.push_back({base + suffix, published(first_order, refinement)});
  }
  entries.insert(entries.end(), {{"lda", published(FirstOrder::n, Refinement::lda)},
                                 {"lw", published(FirstOrder::n, Refinement::lw)},
                                 {"b", published(FirstOrder::n, Refinement::b)},
                                 {"blend", published(FirstOrder::n, Refinement::blend)},
                                 {"jst", on_edges(Antidiffusion::jst, Splitting::scalar, 3)},
                                 {"slip", on_edges(Antidiffusion::slip, Splitting::scalar, 3)},
                                 {"slip-flux", on_edges(Antidiffusion::slip_flux, Splitting::scalar, 3)},
                                 {"uslip", on_edges(Antidiffusion::uslip, Splitting::roe, 2)},
                                 {"slip2", on_edges(Antidiffusion::slip2, Splitting::roe, 2)},
                                 {"slip4", on_edges(Antidiffusion::slip4, Splitting::roe, 2)},
                                 {"cusp", on_edges(Antidiffusion::cusp, Splitting::cusp, 3)},
                                 {"jstr", on_edges(Antidiffusion::slip, Splitting::roe, 3)},
                                 {"eno2", on_edges(Antidiffusion::eno, Splitting::roe, 2)}});
  return entries;
}

// Floors are shares of the wave speed, below which eigenvalues are rounded off.
/// More background damps noise sooner, and gives more false drag.
constexpr double usual_background = 0.25;
/// A higher floor smooths stagnation and sonic points, and smears contacts.
constexpr double default_floor = 0.4;
constexpr double distribution_floor = 0.1;
constexpr double edge_floor = 0.125;
/// Even a published scheme needs some, or the sum of the upwind matrices is singular at a stagnation point.
constexpr double published_floor = 1e-6;
/// Less lets the sweeps diverge at a stagnation point.
constexpr double cell_jacobian_floor = 0.3;
/// Less diffusion makes the coarse levels match the fine one for smooth waves, and in the end makes them unstable.
constexpr double coarse_share_for_implicit = 0.4;

/// How the implicit smoother suits a scheme. Each pair is a little above the least that is stable; more costs cycles.
struct Smoothing {
  double jacobian_floor;
  double stiffness;
};
constexpr Smoothing for_default{0.5, 1};
constexpr Smoothing for_upwind_cells{0.5, 1.5};
constexpr Smoothing for_bare_linear_cells{0.3, 1.2};
constexpr Smoothing for_central_cells{1, 2.7};
constexpr Smoothing for_switched_scalar{0.7, 1.2};
constexpr Smoothing for_switched_cusp{1, 1.4};
constexpr Smoothing for_switched_roe{0.3, 1.2};
// A limited scheme diffuses an odd-even mode twice as strongly as the first-order one; a switched one far less.
constexpr Smoothing for_limited_scalar{2, 3};
constexpr Smoothing for_limited_cusp{1, 3};
constexpr Smoothing for_limited_roe{0.3, 3};

/// How much the first-order RD schemes diffuse along stretched cells; see Diffusion. Too little is unstable.
constexpr double lxf_sideways = 2.5;
constexpr double n_sideways = 1.5;

/// The soft limiter's least threshold. More converges sooner, and lets larger ripples pass.
constexpr double gas_threshold = 0.1;
constexpr double model_threshold = 0.01;
/// Scalar diffusion makes a limiter chatter at a stagnation point unless it has more.
constexpr double scalar_gas_threshold = 0.15;

void set_smoothing(Recipe& recipe, const Smoothing& smoothing) {
  recipe.jacobian_floor = smoothing.jacobian_floor;
  recipe.stiffness = smoothing.stiffness;
}

void resolve_distribution(Recipe& recipe) {
  const bool is_default = recipe.family == Family::default_rd;
  const bool is_first_order = !is_default && recipe.refinement == Refinement::none;
  recipe.background = recipe.options.background.value_or(is_first_order ? 0 : usual_background);
  recipe.floor = recipe.options.background == 0.0 ? published_floor : (is_default ? default_floor : distribution_floor);
  const bool is_published = !is_default && recipe.options.background == 0.0;
  recipe.wall = is_published ? WallFlux::pressure : WallFlux::reacting;
  const bool is_on_cells = recipe.first_order == FirstOrder::n || recipe.first_order == FirstOrder::lxf;
  // Roe's finite volumes are monotone only with the nodal fluxes that define them.
  recipe.linearise = recipe.options.linearise.value_or(is_published && recipe.first_order != FirstOrder::roe);
  if (is_published && is_on_cells && recipe.refinement == Refinement::psi_d && !recipe.low_speed)
    recipe.cell_jacobian_floor = cell_jacobian_floor;
  const bool is_central = recipe.first_order == FirstOrder::lxf;
  if (is_first_order && is_central) recipe.sideways = lxf_sideways;
  if (is_first_order && recipe.first_order == FirstOrder::n) recipe.sideways = n_sideways;
  recipe.at_shock = is_default ? 1 : 0;
  set_smoothing(recipe, is_default ? for_default : (is_central ? for_central_cells : for_upwind_cells));
  if (is_published && !is_central && (is_first_order || recipe.refinement == Refinement::lda))
    set_smoothing(recipe, for_bare_linear_cells);
}

Smoothing smoothing_of_edges(const Recipe& recipe) {
  const bool is_switched = recipe.switches_on_pressure();
  if (recipe.splitting == Splitting::scalar) return is_switched ? for_switched_scalar : for_limited_scalar;
  if (recipe.splitting == Splitting::cusp) return is_switched ? for_switched_cusp : for_limited_cusp;
  return is_switched ? for_switched_roe : for_limited_roe;
}

void resolve_edges(Recipe& recipe, bool is_gas, bool is_steady) {
  const SchemeOptions& options = recipe.options;
  recipe.splitting = options.splitting.value_or(recipe.splitting);
  recipe.jst_switch = options.jst_switch.value_or(is_gas ? Switch::pressure : Switch::edge);
  // The soft limiter lets steady runs converge, at the price of ripples that a run in time need not pay.
  recipe.limiter = options.limiter.value_or(is_steady ? Limiter::soft : Limiter::q);
  const bool takes_alpha = recipe.limiter == Limiter::alpha_mean || recipe.limiter == Limiter::alpha_bee;
  recipe.limiter_parameter = options.limiter_parameter.value_or(takes_alpha ? 2 : recipe.limiter_parameter);
  recipe.least_threshold = is_gas ? gas_threshold : model_threshold;
  recipe.floor = edge_floor;
  recipe.is_original_cusp = recipe.antidiffusion == Antidiffusion::cusp && options.background == 0.0;
  recipe.reach = recipe.antidiffusion == Antidiffusion::slip4 || recipe.is_original_cusp ? 3 : 2;
  recipe.at_shock = 1;
  set_smoothing(recipe, smoothing_of_edges(recipe));
  if (!recipe.switches_on_pressure() && is_gas && recipe.splitting == Splitting::scalar) {
    recipe.least_threshold = scalar_gas_threshold;
    recipe.coarse_diffusion = CoarseDiffusion::scalar;  // Roe's would overcorrect so much diffusion
  }
  recipe.least_threshold = options.threshold.value_or(options.background == 0.0 ? 0 : recipe.least_threshold);
}

}  // namespace

std::vector<std::string> recipe_names() {
  std::vector<std::string> names;
  for (const Entry& entry : catalogue()) names.push_back(entry.name);
  return names;
}

Recipe make_recipe(const Method& method, const EquationTraits& equations) {
  const std::string& name = method.scheme.name;
  const std::vector<Entry> entries = catalogue();
  const auto entry = std::find_if(entries.begin(), entries.end(), [&](const Entry& e) { return e.name == name; });
  if (entry == entries.end()) throw InputError(fmt::format("scheme.name: there is no scheme \"{}\"", name));
  Recipe recipe = entry->recipe;
  recipe.options = method.scheme;
  recipe.low_speed = !method.end_time && method.scheme.low_speed.value_or(method.scheme.background != 0.0);
  if (equations.unknowns > 1 &&
      (recipe.refinement == Refinement::psi_mezine || recipe.antidiffusion == Antidiffusion::eno)) {
    throw InputError(
        fmt::format("scheme.name: \"{}\" is defined for scalar equations only, and flow.equations is \"{}\"", name,
                    equations.name));
  }
  if (recipe.family == Family::edge) {
    resolve_edges(recipe, equations.is_gas, !method.end_time);
  } else {
    resolve_distribution(recipe);
  }
  recipe.is_explicit = method.end_time || method.multigrid.smoother == SmootherKind::explicit_;
  recipe.floor = method.scheme.floor.value_or(recipe.floor);
  recipe.wall = method.scheme.wall.value_or(recipe.wall);
  recipe.coarse_diffusion = method.multigrid.diffusion.value_or(recipe.coarse_diffusion);
  if (method.multigrid.smoother == SmootherKind::implicit) recipe.coarse_share = coarse_share_for_implicit;
  return recipe;
}

}  // namespace fluctus
