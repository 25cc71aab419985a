#pragma once

#include <deque>
#include <vector>

#include "base/parallel/communicator.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

/// Extrapolates the flows of a sweep to its next point.
class Prediction {
 public:
  /// `place` is what the sweep varies. A sweep that turns round or stands still begins anew.
  void add(double place, std::vector<Field> fields);
  void clear() { flows_.clear(); }
  /// Whether it can do better than the last flow.
  [[nodiscard]] bool is_ready() const { return flows_.size() > 1; }
  /// By the polynomial of the degree that foretold the last flow best. A moving shock keeps that degree low.
  /// Collective, since the ranks' parts must share the degree in order to fit together.
  [[nodiscard]] std::vector<Field> at(double place, Communicator& communicator) const;

 private:
  struct Flow {
    double place;
    std::vector<Field> fields;
  };

  /// One field, through the flows `first` to `first + degree`.
  [[nodiscard]] std::vector<double> extrapolated(std::size_t field, std::size_t first, std::size_t degree,
                                                 double place) const;
  [[nodiscard]] std::size_t best_degree(Communicator& communicator) const;

  std::deque<Flow> flows_;  ///< the newest first
};

}  // namespace fluctus
