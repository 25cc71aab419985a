#pragma once

#include <cstddef>
#include <cstdint>

namespace fluctus {

/// Asks for the bytes that lie some way ahead. The processor's own prefetching rests while a long kernel computes.
template <std::size_t Bytes, std::ptrdiff_t Ahead = 4096>
[[gnu::always_inline]] inline void fetch_ahead(const void* now) {
  constexpr std::size_t line = 64;
#pragma GCC unroll 32
  for (std::size_t k = 0; k < Bytes; k += line) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it may lie outside the array
    __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(now) + Ahead + k));
  }
}

}  // namespace fluctus
