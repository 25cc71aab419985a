#include <atomic>
#include <cstdlib>

#include "runs.hpp"

namespace {

std::atomic<long> allocations = 0;

void* counted_allocation(std::size_t size, std::size_t alignment) {
  ++allocations;
  if (void* memory = std::aligned_alloc(alignment, (size / alignment + 1) * alignment)) return memory;
  throw std::bad_alloc();
}

/// If GCC sees free() on what new gave, it warns of a mismatch.
[[gnu::noinline]] void release(void* memory) { std::free(memory); }

}  // namespace

void* operator new(std::size_t size) { return counted_allocation(size, alignof(std::max_align_t)); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return std::malloc(size); }
void* operator new(std::size_t size, std::align_val_t to) { return counted_allocation(size, std::size_t(to)); }
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*to*/) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*to*/) noexcept { release(memory); }

namespace fluctus::test {
namespace {

long allocations_in_cycles(const Mesh& mesh, Method method) {
  struct Counter : Observer {
    bool step(const Step& step) override {
      (step.cycle == 0 ? first : last) = allocations;
      return true;
    }
    long first = 0;
    long last = -1;
  } counter;
  Problem problem = gas_problem(mesh, 0.75, 2);
  problem.flow.vortex = mesh.dimension == 2;
  method.max_cycles = 15;
  Communicator alone;
  const long before = allocations;
  FlowSolver(mesh, problem, method, alone).solve(counter);
  EXPECT_GT(counter.first, before) << "set-up allocates, so the count must have moved";
  return counter.last - counter.first;
}

TEST(Cycles, AllocateNothing) {
  for (const char* scheme : {"rd", "n-psi-d", "jst"}) {
    EXPECT_EQ(allocations_in_cycles(small_airfoil(CellMix::hybrid), cycles_with(scheme)), 0) << scheme;
  }
  Method method = cycles_with();
  EXPECT_EQ(allocations_in_cycles(extruded(small_airfoil(), 2, 1), method), 0) << "in 3D";
  method.multigrid.smoother = SmootherKind::explicit_;
  EXPECT_EQ(allocations_in_cycles(small_airfoil(), method), 0) << "with the explicit smoother";
  method = cycles_with();
  method.threads = 2;
  EXPECT_EQ(allocations_in_cycles(generated("naca0012", {112, 32}), method), 0) << "on two threads";
}

}  // namespace
}  // namespace fluctus::test
