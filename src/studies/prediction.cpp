#include "studies/prediction.hpp"

#include <algorithm>
#include <cmath>

namespace fluctus {
namespace {

constexpr std::size_t highest_degree = 3;
/// By which a prediction may change a density or a pressure, so that they stay possible.
constexpr double greatest_factor = 1.3;

}  // namespace

void Prediction::add(double place, std::vector<Field> fields) {
  if (!flows_.empty() && place == flows_[0].place) flows_.clear();
  if (is_ready() && (place > flows_[0].place) != (flows_[0].place > flows_[1].place)) flows_.resize(1);
  flows_.push_front({place, std::move(fields)});
  if (flows_.size() > highest_degree + 2) flows_.pop_back();
}

std::vector<double> Prediction::extrapolated(std::size_t field, std::size_t first, std::size_t degree,
                                             double place) const {
  std::vector<double> sum(flows_[0].fields[field].values.size());
  for (std::size_t k = first; k <= first + degree; ++k) {
    double weight = 1;
    for (std::size_t other = first; other <= first + degree; ++other) {
      if (other != k) weight *= (place - flows_[other].place) / (flows_[k].place - flows_[other].place);
    }
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weight * flows_[k].fields[field].values[i];
  }
  return sum;
}

std::size_t Prediction::best_degree(Communicator& communicator) const {
  const std::vector<Field>& last = flows_[0].fields;
  const auto pressure = std::ranges::find(last, "pressure", &Field::name);  // a rank may hold no fields
  std::vector<double> misses(flows_.size() - 1);
  for (std::size_t degree = 0; pressure != last.end() && degree < misses.size(); ++degree) {
    const std::vector<double> foretold = extrapolated(pressure - last.begin(), 1, degree, flows_[0].place);
    for (std::size_t i = 0; i < foretold.size(); ++i) misses[degree] += std::abs(foretold[i] - pressure->values[i]);
  }
  communicator.sum(misses.data(), misses.size());
  const auto best = static_cast<std::size_t>(std::ranges::min_element(misses) - misses.begin());
  // While each degree has gained on the one before, the next is worth a try.
  return std::min(best + 1 == misses.size() ? best + 1 : best, highest_degree);
}

std::vector<Field> Prediction::at(double place, Communicator& communicator) const {
  std::vector<Field> fields = flows_[0].fields;
  const std::size_t degree = best_degree(communicator);
  for (std::size_t field = 0; field < fields.size(); ++field) {
    const bool is_bounded = fields[field].name == "density" || fields[field].name == "pressure";
    std::vector<double>& values = fields[field].values;
    const std::vector<double> next = extrapolated(field, 0, degree, place);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (is_bounded) {
        values[i] = std::clamp(next[i], values[i] / greatest_factor, values[i] * greatest_factor);
      } else if (next[i] >= 0 || fields[field].name.starts_with("velocity")) {
        values[i] = next[i];
      }
    }
  }
  return fields;
}

}  // namespace fluctus
