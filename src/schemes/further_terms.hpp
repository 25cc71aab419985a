#pragma once

#include <memory>

#include "physics/equations.hpp"
#include "schemes/discretisation.hpp"
#include "schemes/source_terms.hpp"
#include "schemes/viscous_terms.hpp"

namespace fluctus {

/// What a level carries beside convection, as far as its equations ask for it: gradients, viscous fluxes and sources.
template <class Equations, class Real>
class FurtherTerms {
 public:
  /// `scheme` is null on a coarse level.
  FurtherTerms(const Equations& equations, const mg::Grid& grid, Scheme* scheme) : parts_(count_of(grid.ranges)) {
    if constexpr (Viscous<Equations> || WithSources<Equations>) {
      if (WithSources<Equations> || scheme != nullptr)
        gradients_ =
            std::make_unique<Slopes<Equations, Real>>(equations, std::make_shared<Surroundings>(grid), ShockWatch{});
    }
    if constexpr (Viscous<Equations>)
      viscous_ = std::make_unique<ViscousTerms<Equations, Real>>(equations, grid,
                                                                 scheme != nullptr ? gradients_.get() : nullptr);
    if constexpr (WithSources<Equations>) {
      sources_ = std::make_unique<SourceTerms<Equations, Real>>(equations, grid, *gradients_);
      scheme_takes_sources_ = scheme != nullptr && scheme->take_sources(sources_->sources());
    }
  }

  /// Comes before a residual, on all threads.
  void prepare(const double* z) {
    if constexpr (Viscous<Equations> || WithSources<Equations>) {
      if (!gradients_) return;
      for_each_part(parts_, [&](int part) {
        gradients_->update(part, z);
        if constexpr (WithSources<Equations>) sources_->update(part, z);
      });
    }
  }

  void add_residual(int part, const double* z, double* r) const {
    if constexpr (Viscous<Equations>) viscous_->add_residual(part, z, r);
    if constexpr (WithSources<Equations>) {
      if (!scheme_takes_sources_) sources_->add_residual(part, r);
    }
  }

  void add_radii(int part, const double* z, double* radii) const {
    if constexpr (Viscous<Equations>) viscous_->add_radii(part, z, radii);
    if constexpr (WithSources<Equations>) sources_->add_radii(part, z, radii);
  }

  /// Takes the gradients of the last residual.
  void add_jacobian(int part, const double* z, mg::BlockMatrix& matrix) const {
    if constexpr (Viscous<Equations>) viscous_->add_jacobian(part, z, matrix);
    if constexpr (WithSources<Equations>) sources_->add_jacobian(part, z, matrix);
  }

 private:
  int parts_;
  std::unique_ptr<Slopes<Equations, Real>> gradients_;
  std::unique_ptr<ViscousTerms<Equations, Real>> viscous_;
  std::unique_ptr<SourceTerms<Equations, Real>> sources_;
  bool scheme_takes_sources_ = false;
};

}  // namespace fluctus
