#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace fluctus {

/// While one lives, this thread's large arrays are first touched by so many threads. The system then clears their
/// pages side by side, and puts each near the thread that will work on it.
class FirstTouch {
 public:
  explicit FirstTouch(int threads);
  ~FirstTouch();
  FirstTouch(const FirstTouch&) = delete;
  FirstTouch& operator=(const FirstTouch&) = delete;

  static void touch(void* memory, std::size_t bytes);

 private:
  int before_;
};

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
    FirstTouch::touch(memory, count * sizeof(T));
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, alignment); }
  bool operator==(const CacheLineAllocator& /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator& /*other*/) const { return false; }
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

}  // namespace fluctus
