#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace fluctus::meshgen {

/// The cubic spline through three or more real or complex values. Its end pieces are parabolas.
template <class Value>
class Spline {
 public:
  Spline() = default;

  /// `knots` must increase.
  Spline(std::vector<double> knots, std::vector<Value> values)
      : knots_(std::move(knots)), values_(std::move(values)), bends_(knots_.size()) {
    const std::size_t last = knots_.size() - 1;
    // The Thomas algorithm; bends_[i] + upper[i] bends_[i + 1] is known after the forward sweep.
    std::vector<double> upper(last, -1.0);
    for (std::size_t i = 1; i < last; ++i) {
      const double before = knots_[i] - knots_[i - 1];
      const double after = knots_[i + 1] - knots_[i];
      const Value jump = (values_[i + 1] - values_[i]) / after - (values_[i] - values_[i - 1]) / before;
      const double pivot = 2 * (before + after) - before * upper[i - 1];
      upper[i] = after / pivot;
      bends_[i] = (6.0 * jump - before * bends_[i - 1]) / pivot;
    }
    bends_[last] = bends_[last - 1] / (1 + upper[last - 1]);
    for (std::size_t i = last; i-- > 0;) bends_[i] -= upper[i] * bends_[i + 1];
  }

  Value operator()(double t) const {
    const auto i = static_cast<std::size_t>(std::upper_bound(knots_.begin() + 1, knots_.end() - 1, t) - knots_.begin());
    const double width = knots_[i] - knots_[i - 1];
    const double b = (t - knots_[i - 1]) / width;
    const double a = 1 - b;
    return a * values_[i - 1] + b * values_[i] +
           ((a * a * a - a) * bends_[i - 1] + (b * b * b - b) * bends_[i]) * (width * width / 6);
  }

  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }

 private:
  std::vector<double> knots_;
  std::vector<Value> values_;
  std::vector<Value> bends_;  ///< second derivatives
};

}  // namespace fluctus::meshgen
