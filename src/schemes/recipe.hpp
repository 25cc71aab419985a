#pragma once

#include <string_view>

#include "case/method.hpp"

namespace fluctus {

enum class Family : std::uint8_t { default_rd, published_rd, edge };

/// The monotone distribution that an RD scheme starts from.
enum class FirstOrder : std::uint8_t { lxf, n, roe, roe2 };
/// What it does with that distribution.
enum class Refinement : std::uint8_t { none, lda, lw, b, blend, psi, psi_d, psi_mezine };
/// How an edge scheme turns first-order diffusion into diffusion of higher order.
enum class Antidiffusion : std::uint8_t { jst, cusp, slip, slip_flux, uslip, slip2, slip4, eno };

/// A scheme as a choice of parts, with every default resolved.
struct Recipe {  // NOLINT(clang-analyzer-optin.performance.Padding): there is one for a run
  Family family = Family::default_rd;
  SchemeOptions options;
  bool low_speed = false;  ///< whether slow flow is preconditioned
  WallFlux wall = WallFlux::reacting;

  FirstOrder first_order = FirstOrder::n;
  Refinement refinement = Refinement::none;
  double background = 0;
  bool linearise = false;          ///< if the mesh has only simplices
  double cell_jacobian_floor = 0;  ///< if positive, implicit steps take the first-order distribution's own Jacobian
  double floor = 0;                ///< below this share of the wave speed, the scheme's own eigenvalues are rounded off

  Antidiffusion antidiffusion = Antidiffusion::jst;
  Splitting splitting = Splitting::scalar;
  Switch jst_switch = Switch::pressure;
  Limiter limiter = Limiter::soft;
  double limiter_parameter = 3;
  double least_threshold = 0;     ///< of the soft limiter, as a share of each component's typical size
  bool is_original_cusp = false;  ///< with the switch over four nodes, and the downwind Mach number

  double jacobian_floor = 0;  ///< the same for the first-order Jacobian, which must be as diffusive as the scheme
  double sideways = 0;        ///< see Diffusion
  double at_shock = 0;        ///< see Diffusion
  double stiffness = 0;       ///< see mg::Operator
  CoarseDiffusion coarse_diffusion = CoarseDiffusion::roe;
  double coarse_share = 1;   ///< of first-order diffusion, that coarse levels take in smooth flow
  bool is_explicit = false;  ///< whether its steps are
  int reach = 2;             ///< see DomainOptions

  /// Whether one switch, on the pressure, serves all components.
  [[nodiscard]] bool switches_on_pressure() const {
    return antidiffusion == Antidiffusion::cusp ||
           (antidiffusion == Antidiffusion::jst && jst_switch == Switch::pressure);
  }
};

std::vector<std::string> recipe_names();

/// What a recipe needs to know of an equation set.
struct EquationTraits {
  std::string_view name;
  int unknowns;
  bool is_gas;
};

/// Throws InputError for an unknown name, or a scheme that is not defined for the equations.
Recipe make_recipe(const Method& method, const EquationTraits& equations);

}  // namespace fluctus
