#include "multigrid/estimate.hpp"

#include <cmath>

#include "multigrid/width.hpp"

namespace fluctus::mg {

ResidualEstimate::ResidualEstimate(Level& level, Communicator& communicator)
    : level_(level), communicator_(communicator), residual_(level.r.size()), changes_(level.grid.ranges.size()) {}

bool ResidualEstimate::anchor(const Vector& state) {
  double least = -level_.equations.rounding_step();
  communicator_.max(&least, 1);
  step_ = -least;
  if (!(step_ > 0)) return false;
  state_ = state.data();
  level_.for_each_entry(
      [kept = residual_.data(), r = level_.r.data()](std::size_t k) { kept[k] = static_cast<float>(r[k]); });
  return true;
}

double ResidualEstimate::largest_change() {
  with_width(level_.width, [&](auto width) {
    for_each_part(changes_.size(), [&](int part) {
      constexpr std::size_t n = width();
      const double* u = level_.u.data();
      const double* from = state_;
      std::array<double, n> largest{};
      const Range range = level_.grid.ranges[part];
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
        for (std::size_t k = 0; k < n; ++k) {
          const double change = std::abs(u[i * n + k] - from[i * n + k]);
          largest[k] = largest[k] > change ? largest[k] : change;
        }
      }
      for (std::size_t k = 0; k < n; ++k) largest[k] /= level_.equations.change_scale(static_cast<int>(k));
      changes_[part] = std::ranges::max(largest);
    });
  });
  double largest = std::ranges::max(changes_);
  communicator_.max(&largest, 1);
  return largest;
}

void ResidualEstimate::update() {
  const double share = std::clamp(largest_change() / step_, 1e-100, 1.0);
  level_.equations.rounded_residual(state_, level_.u.data(), 1 / share, level_.r.data());
  if (share == 1) return;
  level_.for_each_entry([share, r = level_.r.data(), known = residual_.data()](std::size_t k) {
    r[k] = known[k] + share * (r[k] - known[k]);
  });
}

}  // namespace fluctus::mg
