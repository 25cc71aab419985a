#include "numerics/dual_kernels.hpp"

#include "schemes/edge/edge_scheme.hpp"
#include "schemes/rd/default_scheme.hpp"
#include "schemes/rd/published_scheme.hpp"
#include "simd/dual_number.hpp"

namespace fluctus::test {

std::unique_ptr<Scheme> make_dual_scheme(const Euler<2>& gas, const LevelPlan& plan) {
  return make_scheme<Euler<2>, Dual<KernelReal>>(gas, plan);
}

std::unique_ptr<Scheme> make_dual_scheme(const Euler<3>& gas, const LevelPlan& plan) {
  return make_default_scheme<Euler<3>, Dual<double>>(gas, plan);
}

}  // namespace fluctus::test
