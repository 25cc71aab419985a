#include "solver/slow_error.hpp"

#include <numeric>
#include <random>

#include "base/simd/pack.hpp"

namespace fluctus {
namespace {

/// Of the error, in its norm. More leaves the linear range, and less drowns in the single precision of the sweeps.
constexpr double amplitude = 1e-6;

/// Each node's share of the square of the error, with each unknown on its own scale.
std::vector<double> squares_of(const mg::Vector& error, const mg::Level& level) {
  std::vector<double> squares(level.grid.owned());
  for (std::size_t k = 0; k < squares.size() * level.width; ++k)
    squares[k / level.width] += square(error[k] / level.equations.change_scale(static_cast<int>(k % level.width)));
  return squares;
}

double sum_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

SlowError find_slow_error(System& system, mg::Cycle& cycle, mg::CycleControl control, int iterations) {
  mg::Level& fine = system.fine();
  const mg::Vector solution = fine.u;
  const auto cycle_from = [&](const mg::Vector& error, double scale) {
    for (std::size_t k = 0; k < solution.size(); ++k) fine.u[k] = solution[k] + scale * error[k];
    fine.update_residual();
    cycle.run(control);
  };
  mg::Vector error = fine.make_vector();
  control.prepare = true;
  cycle_from(error, 0);
  control.prepare = false;
  const mg::Vector undisturbed = fine.u;

  std::mt19937 generator(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat
  std::uniform_real_distribution<double> noise(-1, 1);
  for (double& entry : error) entry = noise(generator);
  // The slowest error often turns from one cycle to the next, so the factor is a mean over the second half.
  const int counted = (iterations + 1) / 2;
  double logarithms = 0;
  for (int left = iterations; left > 0; --left) {
    cycle_from(error, amplitude / (std::sqrt(sum_of(squares_of(error, fine))) + tiny));
    for (std::size_t k = 0; k < error.size(); ++k) error[k] = fine.u[k] - undisturbed[k];
    if (left <= counted) logarithms += std::log(std::sqrt(sum_of(squares_of(error, fine))) / amplitude);
  }
  fine.u = solution;
  SlowError slow{std::exp(logarithms / counted), squares_of(error, fine)};
  const double total = sum_of(slow.share) + tiny;
  for (double& share : slow.share) share /= total;
  return slow;
}

}  // namespace fluctus
