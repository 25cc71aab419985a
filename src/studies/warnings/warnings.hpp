#pragma once

#include "studies/warnings/boundary_flow.hpp"

// Reasons to doubt that a flow is the one that was meant, each in a sentence and with what to do.
namespace fluctus {

/// Data of inlets and outlets that the flow does not hold.
std::vector<std::string> unused_data_warnings(const BoundaryFlow& flow);

/// Reference values that do not suit the body, separation, a near far field, and a coarse mesh.
std::vector<std::string> body_warnings(const BoundaryFlow& flow);

/// A first cell too high for the turbulence model, and a flow that looks stalled or unsteady.
std::vector<std::string> viscous_warnings(const BoundaryFlow& flow);

}  // namespace fluctus
