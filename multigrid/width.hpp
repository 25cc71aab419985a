#pragma once

#include <type_traits>

#include "fluctus/error.hpp"

namespace fluctus::mg {

inline constexpr int max_width = 7;

/// Calls body(width) with the number of unknowns per node as a compile-time constant.
template <int Width = 1, class Body>
void with_width(int width, const Body& body) {
  if (width == Width) {
    body(std::integral_constant<int, Width>{});
  } else if constexpr (Width < max_width) {
    with_width<Width + 1>(width, body);
  } else {
    throw Error("the multigrid library is built for fewer unknowns per node: raise max_width");
  }
}

}  // namespace fluctus::mg
