#pragma once

#include <cstdint>

namespace fluctus::test {

/// The same numbers with every compiler and library, which <random>'s distributions do not promise.
class Random {
 public:
  explicit Random(std::uint64_t seed = 1) : state_(seed) {}

  double between(double low, double high) {
    state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;  // Knuth's MMIX
    return low + (high - low) * static_cast<double>(state_ >> 11) * 0x1p-53;
  }
  int below(int end) { return static_cast<int>(between(0, end)); }

 private:
  std::uint64_t state_;
};

}  // namespace fluctus::test
