#pragma once

#include <algorithm>
#include <array>
#include <bit>

namespace fluctus {

/// A number from a binary file; `swapped` if its bytes are in the other order than this machine's.
template <class Number>
Number load(const char* bytes, bool swapped) {
  std::array<char, sizeof(Number)> copy{};
  std::copy_n(bytes, copy.size(), copy.begin());
  if (swapped) std::reverse(copy.begin(), copy.end());
  return std::bit_cast<Number>(copy);
}

}  // namespace fluctus
