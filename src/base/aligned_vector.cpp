#include "base/aligned_vector.hpp"

#include "base/spare_threads.hpp"

namespace fluctus {

void touch_pages(void* memory, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  constexpr std::size_t large = 3 << 20;
  if (bytes < large || SpareThreads::count() == 1) return;
#pragma omp parallel for num_threads(SpareThreads::count()) schedule(static)
  for (std::size_t at = 0; at < bytes; at += page) static_cast<volatile char*>(memory)[at] = 0;
}

}  // namespace fluctus
