#pragma once

#include "outputs/report/page.hpp"

namespace fluctus::report {

/// The output against the number of nodes with its error bars, and the first and the last mesh.
void add_adaptation(Page& page, const SolvedFlow& flow);

}  // namespace fluctus::report
