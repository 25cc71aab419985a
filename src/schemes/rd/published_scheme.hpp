#pragma once

#include <numbers>

#include "schemes/rd/cell_scheme.hpp"
#include "schemes/rd/first_order.hpp"
#include "schemes/rd/hourglass.hpp"
#include "schemes/rd/limiters.hpp"

namespace fluctus {

/// The schemes of Abgrall and Mezine 2004 and Abgrall 2006: a first-order distribution, then a limiter or a blend,
/// then dissipation. The branches are on settings, so they cost nothing beside a pack of cells.
class PublishedDistribution {
 public:
  static constexpr bool has_jacobian = true;
  static constexpr bool needs_size = true;
  static constexpr bool has_single_precision = false;

  PublishedDistribution(const Recipe& recipe, Tau tau, double length)
      : first_order_(recipe.first_order),
        refinement_(recipe.refinement),
        limit_in_(recipe.options.limit_in),
        construction_(recipe.options.construction),
        theta_(recipe.options.theta),
        tau_(tau),
        theta_line_(recipe.options.theta_line),
        direction_{std::cos(recipe.options.limit_angle * std::numbers::pi / 180),
                   std::sin(recipe.options.limit_angle * std::numbers::pi / 180), 0},
        convects_hourglass_(recipe.background > 0 && refinement_ != Refinement::none),
        noise_(1e-10 + 3e-3 * recipe.background),
        floor_(recipe.floor),
        length_(length) {}

  template <class Equations, class Real, int M, class Roughness>
  auto operator()(const Cell<Equations, Real, M>& cell, const Roughness& roughness) const {
    using Parts = typename Cell<Equations, Real, M>::Parts;
    Parts parts;
    if (refinement_ == Refinement::lda) {
      parts = low_diffusion(cell);
    } else if (refinement_ == Refinement::lw) {
      parts.fill(Real(1.0 / M) * cell.total);
    } else {
      parts = first_order(cell);
      if (refinement_ != Refinement::none) refine(cell, parts);
    }
    if (refinement_ == Refinement::lw || refinement_ == Refinement::psi_d) {
      // The streamline term K_i theta tau Phi (Abgrall 2006, eq. 43).
      const auto step = (refinement_ == Refinement::lw ? Real(1.0) : theta(cell)) * times_tau(cell, cell.total);
      for (int j = 0; j < M; ++j) parts[j] += cell.convect(j, step);
    }
    if constexpr (M > Equations::dim + 1) {
      if (convects_hourglass_) {
        const Real smooth = 1.0 - shock_sensor(roughness(), shock_level);
        const Parts modes = convect_hourglass(cell);
        for (int j = 0; j < M; ++j) parts[j] += smooth * modes[j];
      }
    }
    return parts;
  }

  /// The paper's tau is 1 / h, with speeds in units of the sound's. The other is half the inverse of the sum of the
  /// K_j^+.
  template <class Equations, class Real, int M, class State>
  [[nodiscard]] State times_tau(const Cell<Equations, Real, M>& cell, const State& v) const {
    if (tau_ == Tau::matrix) return Real(0.5) * (cell.inverse * v);
    Real squares = 0.0;
    for (const auto& n : cell.geometry.normals) squares += square(n.length);
    Real speed = cell.speed;
    if constexpr (Equations::is_gas) speed = cell.waves.sound();
    return ((Equations::is_gas ? gas_tau : model_tau) / (speed * sqrt(squares))) * v;
  }

 private:
  /// The paper does not say which length h is. More converges sooner, and lets larger overshoots pass.
  static constexpr double gas_tau = 3;
  static constexpr double model_tau = 6;

  template <class Cell>
  static typename Cell::Parts low_diffusion(const Cell& cell) {
    const auto step = cell.inverse * cell.total;
    typename Cell::Parts parts;
    for (int j = 0; j < Cell::nodes; ++j) parts[j] = cell.upwind[j] * step;
    return parts;
  }

  template <class Cell>
  [[nodiscard]] typename Cell::Parts first_order(const Cell& cell) const {
    if (first_order_ == FirstOrder::roe || first_order_ == FirstOrder::roe2) {
      return finite_volumes(cell, floor_, first_order_ == FirstOrder::roe2);
    }
    typename Cell::Parts v;
    for (int j = 0; j < Cell::nodes; ++j) v[j] = cell.waves.from_parameter(cell.offset(j));
    return first_order_ == FirstOrder::n ? cell.narrow(v) : lax_friedrichs(cell, v);
  }

  /// Limits or blends the parts wave by wave.
  template <class Equations, class Real, int M>
  void refine(const Cell<Equations, Real, M>& cell, typename Cell<Equations, Real, M>::Parts& parts) const {
    using State = Vec<Real, Equations::size>;
    using Direction = Vec<Real, Equations::dim>;
    const auto& waves = cell.waves;
    const bool conservative = limit_in_ == LimitIn::conservative;
    const Direction n = limit_in_ == LimitIn::flow ? Normal<Real, Equations::dim>::along(waves.velocity()).unit
                                                   : Direction::of([&](int d) { return Real(direction_[d]); });
    const auto split = [&](const State& v) {
      return conservative ? waves.to_conserved(v) : waves.to_characteristic(n, v);
    };
    const auto wave = [&](int k) { return Vec<Real, M>::of([&](int j) { return parts[j][k]; }); };
    const State total = split(cell.total);
    for (State& part : parts) part = split(part);

    if (refinement_ == Refinement::b || refinement_ == Refinement::blend) {
      const Real noise = noise_ * waves.amplitude() * cell.speed * cell.geometry.normals[0].length;
      // One share for all waves compares the sizes of whole vectors. The entropy wave alone would be noise in smooth
      // flow.
      const auto sizes = Vec<Real, M>::of([&](int j) { return sqrt(dot(parts[j], parts[j])); });
      const Real common = blending_share(sizes, sqrt(dot(total, total)), noise);
      const State share = State::of(
          [&](int k) { return refinement_ == Refinement::b ? blending_share(wave(k), total[k], noise) : common; });
      const auto linear = low_diffusion(cell);
      for (int j = 0; j < M; ++j) {
        const State smooth = split(linear[j]);
        parts[j] = State::of([&](int k) { return smooth[k] + share[k] * (parts[j][k] - smooth[k]); });
      }
    } else {
#pragma GCC unroll 1
      for (int k = 0; k < Equations::size; ++k) {
        const auto limited =
            construction_ == Construction::psi ? limit_psi(wave(k), total[k]) : limit_from_largest(wave(k), total[k]);
        for (int j = 0; j < M; ++j) parts[j][k] = limited[j];
      }
    }
    for (State& part : parts) part = conservative ? waves.from_conserved(part) : waves.from_characteristic(n, part);
    if constexpr (Equations::size == 1) {
      if (refinement_ == Refinement::psi_mezine) send_to_lone_target(cell, parts);
    }
  }

  /// A cell with one downstream node sends it everything (Abgrall 2006, section 4.2.1).
  template <class Equations, class Real, int M>
  static void send_to_lone_target(const Cell<Equations, Real, M>& cell,
                                  typename Cell<Equations, Real, M>::Parts& parts) {
    Vec<Real, M> downstream;
    Real targets = 0.0;
    for (int j = 0; j < M; ++j) {
      downstream[j] =
          select(cell.waves.speeds(cell.geometry.normals[j].unit)[0] > 1e-12 * cell.speed, Real(1.0), Real(0.0));
      targets += downstream[j];
    }
    for (int j = 0; j < M; ++j) parts[j][0] = select(targets == Real(1.0), downstream[j] * cell.total[0], parts[j][0]);
  }

  /// Abgrall 2006, eq. 44, with the residual per volume made dimensionless by the reference length.
  template <class Equations, class Real, int M>
  [[nodiscard]] Real theta(const Cell<Equations, Real, M>& cell) const {
    if (theta_ == Theta::one) return 1.0;
    if (theta_ != Theta::smooth) {
      const Real beyond = (cell.geometry.height - theta_line_) * (theta_ == Theta::above ? 1.0 : -1.0);
      return select(beyond > Real(0.0), Real(1.0), Real(0.0));
    }
    // A scalar's residual is measured against its mean in the cell.
    const Real amplitude =
        Equations::size == 1 && tau_ == Tau::scalar ? abs(cell.mean[0]) + tiny : cell.waves.amplitude();
    const Real smooth_residual = amplitude * cell.speed * cell.geometry.volume * (1 / length_);
    return smooth_residual / max(smooth_residual, abs(cell.total[cell.waves.entropy_wave]));
  }

  FirstOrder first_order_;
  Refinement refinement_;
  LimitIn limit_in_;
  Construction construction_;
  Theta theta_;
  Tau tau_;
  double theta_line_;
  Point direction_;
  bool convects_hourglass_;  ///< as part of the background; the first-order distributions see those modes themselves
  double noise_;  ///< the background leaves small residuals in smooth flow, which a blend must not take for shocks
  double floor_;
  double length_;
};

template <class Equations, class Real>
std::unique_ptr<Scheme> make_published_scheme(const Equations& equations, const LevelPlan& plan) {
  // The paper's tau makes the scheme too stiff for the Jacobian on edges, which other cells need.
  const bool has_own_jacobian = plan.recipe.cell_jacobian_floor > 0 && plan.domain.has_only_simplices;
  const Tau tau = plan.recipe.options.tau.value_or(has_own_jacobian ? Tau::scalar : Tau::matrix);
  const PublishedDistribution distribution(plan.recipe, tau, plan.setting.problem->reference.length);
  // The linear schemes have nothing else to hold a shock with, so their background stays on there.
  const bool is_linear = plan.recipe.refinement == Refinement::lda || plan.recipe.refinement == Refinement::lw;
  const BackgroundWeights weights{
      .smooth = plan.recipe.background, .at_shock = is_linear ? plan.recipe.background : 0, .first_order = 0};
  return std::make_unique<CellScheme<Equations, Real, PublishedDistribution>>(equations, plan, distribution, weights);
}

}  // namespace fluctus
