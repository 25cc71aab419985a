#include "mesh/generators/spacing.hpp"

#include <algorithm>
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

std::vector<double> layer_steps(int steps, double first, double length) {
  double inner = first;
  const auto count = [&](double x) {
    return std::log1p(x / inner) + 1.2 * std::log1p(x / 0.1) - 1.6 * std::log1p(x / 3);
  };
  for (int i = 0; i < 20; ++i) inner = first / std::expm1(count(length) / steps);
  std::vector<double> places{0};
  for (int step = 1; step < steps; ++step) {
    double low = 0.01 * first;
    double high = length;
    for (int i = 0; i < 50; ++i) {
      const double middle = std::sqrt(low * high);
      (count(middle) * steps < count(length) * step ? low : high) = middle;
    }
    places.push_back(low);
  }
  places.push_back(length);
  return places;
}

double first_height(const LayerSpec& layer) {
  const double laminar = 0.04 / std::sqrt(layer.reynolds);
  const double friction = 0.027 * std::pow(0.5 * layer.reynolds, -1.0 / 7);
  return std::min({2e-3, laminar, layer.is_turbulent ? 0.6 / (layer.reynolds * std::sqrt(0.5 * friction)) : laminar});
}

}  // namespace fluctus::meshgen
