#include "base/aligned_vector.hpp"

#include <omp.h>
#include <utility>

namespace fluctus {
namespace {

thread_local int touching_threads = 1;

}  // namespace

FirstTouch::FirstTouch(int threads) : before_(std::exchange(touching_threads, threads)) {}

FirstTouch::~FirstTouch() { touching_threads = before_; }

void FirstTouch::touch(void* memory, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  constexpr std::size_t large = 3 << 20;
  if (touching_threads == 1 || bytes < large || omp_in_parallel() != 0) return;
#pragma omp parallel for num_threads(touching_threads) schedule(static)
  for (std::size_t at = 0; at < bytes; at += page) static_cast<volatile char*>(memory)[at] = 0;
}

}  // namespace fluctus
