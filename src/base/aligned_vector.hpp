#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace fluctus {

/// Has the SpareThreads touch a large array first. The system then clears its pages side by side, and puts each near
/// the thread that will work on it.
void touch_pages(void* memory, std::size_t bytes);

/// Starts arrays on a cache line, so that no node's values and no matrix block of a line's size straddles two.
template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  CacheLineAllocator() = default;
  template <class Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(T), alignment);
    touch_pages(memory, count * sizeof(T));
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, alignment); }
  bool operator==(const CacheLineAllocator& /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator& /*other*/) const { return false; }
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

}  // namespace fluctus
