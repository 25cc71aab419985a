#pragma once

#include "schemes/discretisation.hpp"

namespace fluctus {

using MakeDiscretisation = std::unique_ptr<Discretisation> (*)(const LevelPlan& plan);

/// The Navier-Stokes equations on one level: the Euler equations that `make_inviscid` gives, with the stresses. A
/// turbulence model adds a last unknown, which coarse levels only carry.
std::unique_ptr<Discretisation> make_viscous_level(const LevelPlan& plan, MakeDiscretisation make_inviscid);

}  // namespace fluctus
