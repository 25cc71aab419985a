#pragma once

#if defined(__SSE__)
#include <xmmintrin.h>
#endif
namespace fluctus {

/// Upstream of a disturbance small floats decay to subnormal numbers, on which many processors are very slow.
class FlushSubnormals {
#if defined(__SSE__)
 public:
  FlushSubnormals() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | flush_and_read_as_zero); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  static constexpr unsigned flush_and_read_as_zero = 0x8040;
  unsigned saved_;
#endif
};

}  // namespace fluctus
