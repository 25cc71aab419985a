#pragma once

#include <deque>
#include <functional>
#include <vector>

namespace fluctus {

/// For each watched array a second one of the same layout, which holds the derivatives of one output by its doubles.
class Shadows {
 public:
  /// Points have `dimension` coordinates that can change.
  Shadows(int dimension, int threads) : dimension_(dimension), threads_(threads) {}

  /// Gives the array's shadow, which is zero at first. The array must stay in place from then on.
  double* watch(const void* first, std::size_t bytes);
  template <class Array>
  double* watch(const Array& array) {
    return watch(array.data(), array.size() * sizeof(array[0]));
  }
  /// Stops watching the arrays that came after this one.
  void forget_after(const void* first);
  /// Of a double in a watched array.
  [[nodiscard]] double& operator[](const double& watched);

  /// Calls body(part) on each thread, with its tape tied to these shadows. The sums do not depend on the threads' pace.
  void pull_back(const std::function<void(int part)>& body);
  /// The same on one thread.
  void pull_back_alone(const std::function<void()>& body);

 private:
  friend class Tape;
  struct Region {
    const double* first;
    std::vector<double> shadow;
  };

  void pull_back(int parts, const std::function<void(int)>& body);

  int dimension_;
  int threads_;
  std::deque<Region> regions_;
};

}  // namespace fluctus
