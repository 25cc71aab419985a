#pragma once

#include "case/design.hpp"
#include "case/settings/types.hpp"

namespace fluctus::type {

Type<DesignConstraint> design_constraint();

}  // namespace fluctus::type
