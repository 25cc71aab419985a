#pragma once

#include <functional>

namespace fluctus::bench {

/// Sums, products, quotients, roots, minima and maxima, in every lane that executes; a fused multiply-add is two.
struct Flops {
  double doubles = 0;
  double floats = 0;
};

/// Runs `work`, which must stay on this thread, one instruction at a time and counts its arithmetic. This needs no
/// hardware counters, which virtual machines hide, but takes some microseconds an instruction. It gives zero except
/// under Linux on x86-64, and does not work under a debugger.
Flops count_flops(const std::function<void()>& work);

}  // namespace fluctus::bench
