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
                                 {"uslip", on_edges(Antidiffusion::uslip, Splitting::roe, 2)},
                                 {"slip2", on_edges(Antidiffusion::slip2, Splitting::roe, 2)},
                                 {"slip4", on_edges(Antidiffusion::slip4, Splitting::roe, 2)},
                                 {"cusp", on_edges(Antidiffusion::cusp, Splitting::cusp, 3)},
                                 {"jstr", on_edges(Antidiffusion::slip, Splitting::roe, 3)},
                                 {"eno2", on_edges(Antidiffusion::eno, Splitting::roe, 2)}});
  return entries;
}

void resolve_distribution(Recipe& recipe) {
  const bool is_first_order = recipe.family == Family::published_rd && recipe.refinement == Refinement::none;
  recipe.background = recipe.options.background.value_or(is_first_order ? 0 : 0.25);
  // Even a published scheme needs some rounding, or the sum of the upwind matrices is singular at a stagnation point.
  recipe.floor = recipe.options.background == 0.0 ? 1e-6 : 0.1;
  const bool is_central = recipe.first_order == FirstOrder::lxf;
  if (is_first_order && is_central) recipe.sideways = 2.5;
  if (is_first_order && recipe.first_order == FirstOrder::n) recipe.sideways = 1.5;
  recipe.at_shock = recipe.family == Family::default_rd ? 1 : 0;

  // Each stiffness is a little above the least at which the implicit smoother stays stable, from Mach 0.1 up.
  recipe.jacobian_floor = is_central ? 1.0 : 0.2;
  recipe.stiffness = recipe.family == Family::default_rd ? 0.45 : 0.55;
  if (recipe.has_strong_shocks) recipe.stiffness = 0.6;
  if (is_central) recipe.stiffness = 1.2;
}

void resolve_edges(Recipe& recipe, const Flow& flow, bool is_steady) {
  const SchemeOptions& options = recipe.options;
  const bool is_gas = flow.equations == "euler";
  recipe.splitting = options.splitting.value_or(recipe.splitting);
  recipe.jst_switch = options.jst_switch.value_or(is_gas ? Switch::pressure : Switch::edge);
  // The soft limiter lets steady runs converge, at the price of ripples that a run in time need not pay.
  recipe.limiter = options.limiter.value_or(is_steady ? Limiter::soft : Limiter::q);
  const bool takes_alpha = recipe.limiter == Limiter::alpha_mean || recipe.limiter == Limiter::alpha_bee;
  recipe.limiter_parameter = options.limiter_parameter.value_or(takes_alpha ? 2 : recipe.limiter_parameter);
  recipe.least_threshold = is_gas ? 0.1 : 0.01;
  recipe.floor = 0.125;
  recipe.reach = recipe.antidiffusion == Antidiffusion::slip4 ? 3 : 2;

  // A limited scheme diffuses an odd-even mode twice as strongly as the first-order one; a switched one far less.
  const bool is_limited = !recipe.switches_on_pressure();
  const double scalar_floor = is_limited || recipe.has_strong_shocks ? 2 : 0.7;
  const double cusp_floor = is_limited ? 1 : 0.5;
  recipe.jacobian_floor = recipe.splitting == Splitting::cusp ? cusp_floor : scalar_floor;
  if (recipe.splitting == Splitting::roe) recipe.jacobian_floor = 0.3;
  recipe.stiffness = recipe.has_strong_shocks ? 0.9 : 0.55;
  if (is_limited) recipe.stiffness = 1.4;
  if (is_limited && is_gas && recipe.splitting == Splitting::scalar) {
    // So much diffusion makes the limiter chatter at a stagnation point, and Roe's coarse levels overcorrect it.
    recipe.least_threshold = 0.15;
    recipe.coarse_diffusion = CoarseDiffusion::scalar;
  }
}

}  // namespace

std::vector<std::string> recipe_names() {
  std::vector<std::string> names;
  for (const Entry& entry : catalogue()) names.push_back(entry.name);
  return names;
}

Recipe make_recipe(const Method& method, const Flow& flow, int unknowns) {
  const std::string& name = method.scheme.name;
  const std::vector<Entry> entries = catalogue();
  const auto entry = std::find_if(entries.begin(), entries.end(), [&](const Entry& e) { return e.name == name; });
  if (entry == entries.end()) throw InputError(fmt::format("scheme.name: there is no scheme \"{}\"", name));
  Recipe recipe = entry->recipe;
  recipe.options = method.scheme;
  recipe.has_strong_shocks = flow.has_strong_shocks();
  if (unknowns > 1 && (recipe.refinement == Refinement::psi_mezine || recipe.antidiffusion == Antidiffusion::eno)) {
    throw InputError(
        fmt::format("scheme.name: \"{}\" is defined for scalar equations only, and flow.equations is \"{}\"", name,
                    flow.equations));
  }
  if (recipe.family == Family::edge) {
    resolve_edges(recipe, flow, !method.end_time);
  } else {
    resolve_distribution(recipe);
  }
  recipe.coarse_diffusion = method.multigrid.diffusion.value_or(recipe.coarse_diffusion);
  return recipe;
}

}  // namespace fluctus
