#pragma once

#include "outputs/report/page.hpp"

namespace fluctus::report {

/// The history of an optimisation, and the shape and Cp before and after it.
void add_design(Page& page, const SolvedFlow& flow);

/// The derivatives, and the sensitivity of the surface.
void add_gradients(Page& page, const SolvedFlow& flow);

}  // namespace fluctus::report
