#pragma once

#include <benchmark/benchmark.h>

#include "flop_count.hpp"

namespace fluctus::bench {

/// What one pass asks of the machine.
struct Demand {
  Flops flops;
  double bytes = 0;        ///< each array's size, as often as the pass goes through it
  double working_set = 0;  ///< each array's size, once
};

/// Adds the rates of a pass that took `seconds`, and their shares of one core's measured limits: the peak of each
/// precision, and the bandwidth for reading a working set of this size.
void report_limits(benchmark::State& state, const Demand& demand, double seconds);

/// The processor time that the process has used.
double cpu_seconds();

/// The bytes that the process has allocated and not freed.
double heap_bytes();

}  // namespace fluctus::bench
