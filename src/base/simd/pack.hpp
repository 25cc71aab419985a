#pragma once

#include <cmath>
#include <cstring>
#include <type_traits>

#include "base/numbers/traced.hpp"
#include "base/simd/xsimd.hpp"

// Kernels are written once, on a number type `Real`: a double, a Pack with one cell or edge in each lane, or a Traced.
namespace fluctus {

using Pack = xsimd::batch<double>;
/// The number type that the program's kernels run on.
using KernelReal = std::conditional_t<FLUCTUS_SIMD, Pack, double>;

/// How many cells or edges a number holds.
template <class Real>
inline constexpr int lanes = 1;
template <>
inline constexpr int lanes<Pack> = Pack::size;

/// Its kind of number with a single lane.
template <class Real>
using OneLane = std::conditional_t<is_traced<Real>, Traced, double>;

inline bool any(const xsimd::batch_bool<double>& condition) { return xsimd::any(condition); }
inline Pack abs(const Pack& x) { return xsimd::abs(x); }
inline Pack sqrt(const Pack& x) { return xsimd::sqrt(x); }
inline Pack max(const Pack& a, const Pack& b) { return xsimd::max(a, b); }
inline Pack min(const Pack& a, const Pack& b) { return xsimd::min(a, b); }
inline Pack select(const xsimd::batch_bool<double>& condition, const Pack& yes, const Pack& no) {
  return xsimd::select(condition, yes, no);
}

template <class Real>
double lane_of(const Real& pack, int lane) {
  double value = 0;
  std::memcpy(&value, reinterpret_cast<const char*>(&pack) + lane * sizeof(double), sizeof value);
  return value;
}

template <class Real>
double largest_lane(const Real& pack) {
  double largest = lane_of(pack, 0);
  for (int lane = 1; lane < lanes<Real>; ++lane) largest = max(largest, lane_of(pack, lane));
  return largest;
}

template <class Real>
void set_lane(Real& pack, int lane, double value) {
  std::memcpy(reinterpret_cast<char*>(&pack) + lane * sizeof(double), &value, sizeof value);
}

inline void set_lane(Traced& number, int /*lane*/, Traced value) { number = value; }
inline void set_lane(Traced& number, int /*lane*/, double value) { number = value; }

}  // namespace fluctus
