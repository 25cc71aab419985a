#include "heap.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <memory>

namespace fluctus {

// NOLINTBEGIN(concurrency-mt-unsafe, cppcoreguidelines-no-malloc): this runs before any thread, and is about malloc
void prefer_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)
  constexpr std::size_t huge_page = 2 << 20;
  constexpr int reserve = 1 << 30;        // address space only, until it is used
  constexpr int largest_kept = 32 << 20;  // larger blocks go back to the system when they are freed
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TRIM_THRESHOLD, reserve + largest_kept);
  mallopt(M_MMAP_MAX, 0);
  void* volatile block = std::malloc(reserve);
  void* start = block;
  std::size_t size = reserve;
  if (start != nullptr && std::align(huge_page, huge_page, start, size) != nullptr)
    madvise(start, size / huge_page * huge_page, MADV_HUGEPAGE);
  std::free(block);
  mallopt(M_MMAP_MAX, 1 << 16);
  mallopt(M_MMAP_THRESHOLD, largest_kept);
#endif
}
// NOLINTEND(concurrency-mt-unsafe, cppcoreguidelines-no-malloc)

}  // namespace fluctus
