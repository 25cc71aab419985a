#pragma once

#include "case/settings/editor.hpp"
#include "case/settings/su2_options.hpp"

namespace fluctus {

/// Sets the boundaries of one MARKER_ option. Throws InputError for a kind of boundary that Fluctus lacks.
void take_su2_markers(const Su2Option& option, bool is_viscous, Editor& editor);

}  // namespace fluctus
