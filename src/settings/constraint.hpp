#pragma once

#include "problem/design.hpp"
#include "settings/types.hpp"

namespace fluctus::type {

Type<DesignConstraint> design_constraint();

}  // namespace fluctus::type
