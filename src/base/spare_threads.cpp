#include "base/spare_threads.hpp"

#include <omp.h>
#include <utility>

namespace fluctus {
namespace {

thread_local int allowed = 1;

}  // namespace

SpareThreads::SpareThreads(int threads) : before_(std::exchange(allowed, threads)) {}

SpareThreads::~SpareThreads() { allowed = before_; }

int SpareThreads::count() { return omp_in_parallel() != 0 ? 1 : allowed; }

}  // namespace fluctus
