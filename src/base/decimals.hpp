#pragma once

#include <fmt/core.h>

#include <cmath>
#include <string>

namespace fluctus {

/// A force coefficient as people read it: round-off in a symmetric flow gets no minus sign.
inline std::string six_decimals(double value) { return fmt::format("{:.6f}", std::abs(value) < 5e-7 ? 0.0 : value); }

}  // namespace fluctus
