#include "meshgen/spacing.hpp"

#include <cmath>

namespace fluctus::meshgen {

std::vector<double> growing_steps(int steps, double first, double length) {
  const auto fraction = [&](double growth, int step) { return std::expm1(growth * step / steps) / std::expm1(growth); };
  double low = 1e-12;
  double high = 50;
  for (int i = 0; i < 60; ++i) {
    const double middle = (low + high) / 2;
    (length * fraction(middle, 1) > first ? low : high) = middle;
  }
  std::vector<double> places;
  for (int step = 0; step <= steps; ++step) places.push_back(length * fraction(low, step));
  return places;
}

}  // namespace fluctus::meshgen
