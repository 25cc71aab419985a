#pragma once

#include "physics/euler.hpp"
#include "schemes/discretisation.hpp"

namespace fluctus::test {

/// A scheme whose kernels run on dual numbers. In 3D it is the default one.
std::unique_ptr<Scheme> make_dual_scheme(const Euler<2>& gas, const LevelPlan& plan);
std::unique_ptr<Scheme> make_dual_scheme(const Euler<3>& gas, const LevelPlan& plan);

}  // namespace fluctus::test
