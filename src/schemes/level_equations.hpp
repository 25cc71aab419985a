#pragma once

#include "schemes/further_terms.hpp"
#include "schemes/level_state.hpp"
#include "schemes/pseudo_time.hpp"
#include "schemes/ring_terms.hpp"
#include "schemes/rounding.hpp"
#include "schemes/upwind.hpp"

namespace fluctus {

/// Puts a level's residual and Jacobian together: parameter vectors, then the interior scheme, then the boundaries.
template <class Equations, class Real>
class LevelEquations final : public LevelState<Equations> {
 public:
  static constexpr int size = Equations::size;

  explicit LevelEquations(const LevelPlan& plan)
      : LevelState<Equations>(plan),
        communicator_(plan.communicator),
        recipe_(plan.recipe),
        domain_(plan.domain),
        added_(plan.added),
        upwind_(equations_, grid_, plan.added != nullptr, plan.level == 0,
                (plan.level > 0 && grid_.nodes() < small_level) || plan.recipe.is_explicit || plan.added != nullptr),
        pseudo_time_(equations_, grid_),
        rounding_(equations_, grid_),
        scheme_(plan.level == 0 ? make_scheme<Equations, Real>(equations_, plan) : nullptr),
        further_(equations_, grid_, scheme_.get()),
        sections_(std::make_shared<std::vector<double>>(ring_sections(grid_, plan.setting.problem->flow.axisymmetric))),
        rings_(equations_, grid_, sections_),
        on_edges_(!scheme_ || plan.recipe.family == Family::edge),
        diffusion_(coarse_diffusion(plan.recipe)),
        jacobian_diffusion_(scheme_ ? fine_jacobian_diffusion(plan.recipe) : coarse_jacobian_diffusion(plan.recipe)),
        stiffness_(scheme_ ? plan.recipe.stiffness : 1),
        changes_(parts()) {}

  [[nodiscard]] double stiffness() const override { return stiffness_; }
  [[nodiscard]] double drift() const override { return drift_; }

  void residual(const double* u, double* r) override {
    set_parameters(u);
    if (scheme_) update_vortex();
    if (roughness() != nullptr) for_each_part(parts(), [&](int part) { scheme_->prepare(part, z_.data()); });
    if (held_ != nullptr) std::swap_ranges(held_->roughness.begin(), held_->roughness.end(), roughness());
    further_.prepare(z_.data());
    assemble(u, r, [&](int part) {
      further_.add_residual(part, z_.data(), r);
      if (on_edges_) rings_.add_residual(part, z_.data(), r);
      if (scheme_) {
        scheme_->add_residual(part, z_.data(), r);
      } else {
        upwind_.template add_residual<true>(part, z_.data(), diffusion_, r);
      }
      if (added_ != nullptr) added_->add_residual(part, r);
    });
  }

  [[nodiscard]] std::span<std::byte> spare_memory() override {
    return scheme_ ? scheme_->spare_memory() : std::span<std::byte>();
  }

  [[nodiscard]] bool has_estimates() const override { return scheme_ && scheme_->rounded_parameters() != nullptr; }
  [[nodiscard]] double rounding_step() const override {
    return has_estimates() && is_moderate() ? rounding_.step(z_.data()) : 0;
  }
  void rounded_residual(const double* from, const double* u, double stretch, double* r) override {
    if constexpr (Equations::is_gas) {
      const auto origin = equations_.parameter(equations_.uniform_state());
      for_each_part(parts(), [&](int part) {
        rounding_.set_parameters(with_ghosts(grid_, part), {from, u, stretch}, origin, z_.data(),
                                 scheme_->rounded_parameters());
      });
      update_vortex();
      for_each_part(parts(), [&](int part) { scheme_->prepare_rounded(part, origin.values.data()); });
      for_each_part(parts(), [&](int part) {
        scheme_->set_rounded_residual(part, origin.values.data(), z_.data(), r);
        boundaries_.add_residual(part, u, z_.data(), r);
        boundaries_.constrain_residual(part, u, r);
      });
    }
  }

  void convection(const double* u, double* r) override {
    set_parameters(u);
    assemble(u, r, [&](int part) {
      upwind_.template add_residual<false>(part, z_.data(), diffusion_, r);
      rings_.add_residual(part, z_.data(), r);
    });
  }

  void radii(const double* u, double* radii) override {
    set_parameters(u);
    for_each_part(parts(), [&](int part) {
      clear(radii, part, 1);
      upwind_.add_radii(part, z_.data(), radii);
      further_.add_radii(part, z_.data(), radii);
      if (added_ != nullptr) added_->add_radii(part, radii);
      boundaries_.add_radii(part, z_.data(), radii);
    });
  }

  void precondition(double* r) override {
    for_each_range(grid_.ranges, [&](Range range) { pseudo_time_.precondition(range, z_.data(), r); });
  }

  [[nodiscard]] bool suits_packed_blocks() const override {
    return is_moderate() && added_ == nullptr && (!scheme_ || recipe_.cell_jacobian_floor == 0);
  }

  void jacobian(const double* u, double cfl, mg::BlockMatrix& matrix) override {
    drift_ = 0;
    set_parameters(u);
    for_each_part(parts(), [&](int part) {
      if (!scheme_ || !scheme_->set_jacobian(part, z_.data(), matrix)) {
        clear(matrix.block(0), part, size * size);
        upwind_.add_jacobian(part, z_.data(), jacobian_diffusion_, roughness(), matrix);
      }
      further_.add_jacobian(part, z_.data(), matrix);
      rings_.add_jacobian(part, z_.data(), matrix);
      if (added_ != nullptr) added_->add_jacobian(part, matrix);
      pseudo_time_.add_inertia(grid_.ranges[part], z_.data(), cfl, matrix);
      boundaries_.add_jacobian(part, u, z_.data(), matrix);
    });
  }

  double advance(const double* from, const double* change, double scale, double* to) override {
    for_each_part(parts(), [&](int part) {
      changes_[part] = pseudo_time_.advance(grid_.ranges[part], from, change, scale, to);
      boundaries_.constrain_state(part, to);
    });
    const double greatest = std::ranges::max(changes_);
    drift_ += greatest;
    return greatest;
  }

  [[nodiscard]] Sensors sensors() override {
    return {{roughness(), roughness() + (roughness() != nullptr ? grid_.nodes() : 0)}, boundaries_.lift()};
  }
  void hold(Sensors* sensors) override { held_ = sensors; }
  bool focus(const Focus* focus) override { return scheme_ && scheme_->focus(focus); }

  void pull_back(const double* u, double* r, Pullback& back) override {
    if constexpr (Equations::is_gas) {
      Shadows& shadows = back.shadows;
      shadows.watch(z_);
      if (r != nullptr) pull_back_residual(r, back);
      this->pull_back_forces(back);
      shadows.pull_back([&](int part) {
        for_each_pack<Traced>(with_ghosts(grid_, part), [&](const LaneNodes<Traced>& node) {
          if (!is_idle<Traced>(&z_[static_cast<std::size_t>(node[0]) * size], size))
            scatter<size>(equations_.parameter(gather<Traced, size>(u, node)), node, z_.data());
        });
      });
    }
  }

 private:
  /// On a larger one, memory counts for more than the time that it takes to measure the edges again.
  static constexpr Index small_level = 15'000;

  using State = LevelState<Equations>;
  using State::boundaries_, State::equations_, State::grid_, State::parts, State::setting_, State::z_;

  /// The passes of residual(), last first.
  void pull_back_residual(double* r, Pullback& back) {
    Shadows& shadows = back.shadows;
    const double* z = z_.data();
    const auto scheme = make_scheme<Equations, Traced>(equations_, {setting_, recipe_, domain_, 0, communicator_});
    const RingTerms<Equations, Traced> rings(equations_, grid_, sections_);
    for_each_part(parts(), [&](int part) { scheme->prepare(part, z); });
    scheme->watch(shadows);
    shadows.watch(*sections_);
    double* by_lift = shadows.watch(&boundaries_.lift(), sizeof(double));
    // Users' formulas are not for several threads at once.
    shadows.pull_back_alone([&] {
      for (int part = 0; part < parts(); ++part) back.centre += boundaries_.pull_back(part, z, r);
    });
    shadows.pull_back([&](int part) {
      scheme->add_residual(part, z, r);
      if (on_edges_) rings.add_residual(part, z, r);
    });
    shadows.pull_back([&](int part) { scheme->prepare(part, z); });
    scheme->pull_back_metrics(shadows);
    if (!sections_->empty()) shadows.pull_back_alone([&] { add_ring_sections<Traced>(grid_, *sections_); });

    communicator_.sum(by_lift, 1);
    back.lift += *by_lift;
    shadows.forget_after(z);
  }

  /// In slower or faster flow, the unknowns differ too much in size for short numbers.
  [[nodiscard]] bool is_moderate() const {
    if constexpr (Equations::is_gas) return equations_.gas.mach >= 0.25 && equations_.gas.mach <= 2;
    return false;
  }

  [[nodiscard]] double* roughness() const { return scheme_ ? scheme_->roughness() : nullptr; }

  template <class Value>
  void clear(Value* records, int part, std::ptrdiff_t width) const {
    std::fill(records + grid_.ranges[part].begin * width, records + grid_.ranges[part].end * width, Value{});
  }

  template <class AddInterior>
  void assemble(const double* u, double* r, const AddInterior& add_interior) const {
    for_each_part(parts(), [&](int part) {
      clear(r, part, size);
      add_interior(part);
      boundaries_.add_residual(part, u, z_.data(), r);
      boundaries_.constrain_residual(part, u, r);
    });
  }

  void set_parameters(const double* u) {
    for_each_part(parts(), [&](int part) { set_parameters(with_ghosts(grid_, part), u); });
  }

  [[gnu::flatten]] void set_parameters(Range range, const double* u) {
    const Equations equations = equations_;
    double* z = z_.data();
    for_each_pack<Real>(range, [&](const LaneNodes<Real>& nodes) {
      scatter<parameters<Equations>>(equations.parameter(gather<Real, size>(u, nodes)), nodes, z);
    });
  }

  /// The vortex follows the lift of the very state whose residual is taken, so Newton's products carry it too.
  void update_vortex() {
    if constexpr (Equations::is_gas && Equations::dim == 2) {
      if (!setting_.problem->flow.vortex) return;
      if (held_ != nullptr) return boundaries_.set_lift(held_->lift);
      double lift = this->forces().cl * equations_.gas.dynamic_pressure() * setting_.problem->reference.area;
      communicator_.sum(&lift, 1);
      boundaries_.set_lift(lift);
    }
  }

  Communicator& communicator_;
  Recipe recipe_;
  const Domain& domain_;
  const AddedTerms* added_;
  Upwind<Equations, Real> upwind_;
  PseudoTime<Equations, Real> pseudo_time_;
  Rounding<Equations, Real> rounding_;
  std::unique_ptr<Scheme> scheme_;  ///< null on coarse levels
  FurtherTerms<Equations, Real> further_;
  std::shared_ptr<std::vector<double>> sections_;
  RingTerms<Equations, double> rings_;
  bool on_edges_;
  Diffusion diffusion_;
  Diffusion jacobian_diffusion_;
  double stiffness_;
  double drift_ = 0;
  Sensors* held_ = nullptr;
  std::vector<double> changes_;  ///< the greatest of the last step, by thread
};

template <class Equations, class Real>
std::unique_ptr<Discretisation> make_discretisation(const LevelPlan& plan) {
  return std::make_unique<LevelEquations<Equations, Real>>(plan);
}

}  // namespace fluctus
