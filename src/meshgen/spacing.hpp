#pragma once

#include <vector>

namespace fluctus::meshgen {

/// `steps` + 1 places from 0 to `length` whose steps grow by a constant ratio from `first`. If equal steps are
/// shorter than `first`, they are equal.
std::vector<double> growing_steps(int steps, double first, double length);

}  // namespace fluctus::meshgen
