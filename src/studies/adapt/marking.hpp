#pragma once

#include <optional>

#include "studies/adapt/error_field.hpp"
#include "studies/adapt/refine.hpp"

namespace fluctus {

/// Halves the edges that err most, to gain about so many nodes. It leaves boundary layers and periodic boundaries
/// alone; nothing comes back if what is left holds too little of the error to be worth it.
std::optional<Refined> refine_worst(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields,
                                    const ErrorField& errors, double more_nodes);

}  // namespace fluctus
