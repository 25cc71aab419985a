#pragma once

#include <string>

#include "case/problem.hpp"

namespace fluctus {

inline constexpr std::size_t max_formula_length = 2000;

/// Compiles a number or an expression in x, y, z and pi, or throws InputError with the cause.
/// Several threads may evaluate the result.
Formula compile_formula(const std::string& text);

}  // namespace fluctus
