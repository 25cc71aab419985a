#include "machine.hpp"

#include <malloc.h>

#include <ctime>

#include "base/aligned_vector.hpp"
#include "base/simd/pack.hpp"

namespace fluctus::bench {
namespace {

constexpr int chains = 12;  // enough independent ones to hide the latency of two multiply-add units
constexpr int rounds = 1000;

template <class Number>
constexpr double flops_of_multiply_adds = 2.0 * chains* rounds* xsimd::batch<Number>::size;

template <class Number>
[[gnu::noinline]] void multiply_add() {
  using Batch = xsimd::batch<Number>;
  const volatile Number unknown = 0.5;
  const Batch half(unknown);
  std::array<Batch, chains> values;
  for (Batch& value : values) value = Batch(unknown);
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (Batch& value : values) value = xsimd::fma(value, half, half);
  }
  benchmark::DoNotOptimize(values);
}

/// Four streams, since the solver reads several arrays at once and one stream does not saturate memory.
[[gnu::noinline]] void read_through(const AlignedVector<double>& array) {
  constexpr std::size_t streams = 4;
  const std::size_t length = array.size() / streams / Pack::size * Pack::size;
  std::array<Pack, streams> sums{0.0, 0.0, 0.0, 0.0};
  for (std::size_t k = 0; k < length; k += Pack::size) {
#pragma GCC unroll 4
    for (std::size_t s = 0; s < streams; ++s) sums[s] += Pack::load_aligned(&array[s * length + k]);
  }
  const Pack total = sums[0] + sums[1] + sums[2] + sums[3];
  benchmark::DoNotOptimize(total);
}

/// The best of several short trials, as a limit should be.
template <class Work>
double least_seconds(const Work& work) {
  double least = 1e30;
  for (int trial = 0; trial < 20; ++trial) {
    const double start = cpu_seconds();
    int calls = 0;
    for (; cpu_seconds() - start < 2e-3; calls += 8) {
      for (int k = 0; k < 8; ++k) work();
    }
    least = std::min(least, (cpu_seconds() - start) / calls);
  }
  return least;
}

template <class Number>
double peak_flops() {
  static const double peak = flops_of_multiply_adds<Number> / least_seconds(multiply_add<Number>);
  return peak;
}

double read_bandwidth(double bytes) {
  const AlignedVector<double> array(static_cast<std::size_t>(bytes / sizeof(double)), 1);
  return bytes / least_seconds([&] { read_through(array); });
}

benchmark::Counter per_second(double each_pass) { return {each_pass, benchmark::Counter::kIsIterationInvariantRate}; }

template <class Number>
void peak(benchmark::State& state) {
  static const Flops flops = count_flops(multiply_add<Number>);
  for ([[maybe_unused]] const auto pass : state) multiply_add<Number>();
  state.counters["flops"] = per_second(flops_of_multiply_adds<Number>);
  state.counters["counted/known"] = (flops.doubles + flops.floats) / flops_of_multiply_adds<Number>;
}

void bandwidth(benchmark::State& state) {
  const std::size_t bytes = 1024 * state.range(0);
  const AlignedVector<double> array(bytes / sizeof(double), 1);
  for ([[maybe_unused]] const auto pass : state) read_through(array);
  state.counters["bytes"] = per_second(static_cast<double>(bytes));
}

BENCHMARK(peak<double>)->Name("machine/peak/double");
BENCHMARK(peak<float>)->Name("machine/peak/float");
BENCHMARK(bandwidth)->Name("machine/read")->ArgName("KiB")->RangeMultiplier(8)->Range(16, 512 * 1024);

}  // namespace

void report_limits(benchmark::State& state, const Demand& demand, double seconds) {
  const Flops& flops = demand.flops;
  state.counters["flops"] = per_second(flops.doubles + flops.floats);
  state.counters["of_peak"] = (flops.doubles / peak_flops<double>() + flops.floats / peak_flops<float>()) / seconds;
  state.counters["bytes"] = per_second(demand.bytes);
  state.counters["of_bandwidth"] = demand.bytes / seconds / read_bandwidth(demand.working_set);
  state.counters["working_set"] = demand.working_set;
}

double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double heap_bytes() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

}  // namespace fluctus::bench
