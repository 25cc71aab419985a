#pragma once

#include <cmath>
#include <cstring>
#include <type_traits>

#include "base/numbers/traced.hpp"
#include "base/simd/xsimd.hpp"

// Kernels are written once, on a number type `Real`: a double, a Pack or a FloatPack with one cell or edge in each
// lane, or a Traced.
namespace fluctus {

using Pack = xsimd::batch<double>;
using FloatPack = xsimd::batch<float>;
/// The number type that the program's kernels run on.
using KernelReal = std::conditional_t<FLUCTUS_SIMD, Pack, double>;

/// How many cells or edges a number holds.
template <class Real>
inline constexpr int lanes = 1;
template <>
inline constexpr int lanes<Pack> = Pack::size;

template <>
inline constexpr int lanes<FloatPack> = FloatPack::size;

template <class Real>
inline constexpr bool is_single = std::is_same_v<Real, FloatPack>;
/// What its lanes are in memory.
template <class Real>
using Stored = std::conditional_t<is_single<Real>, float, double>;
template <class Real>
inline constexpr double tiny_for = is_single<Real> ? 1e-18 : tiny;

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

inline FloatPack abs(const FloatPack& x) { return xsimd::abs(x); }
inline FloatPack sqrt(const FloatPack& x) { return xsimd::sqrt(x); }
inline FloatPack max(const FloatPack& a, const FloatPack& b) { return xsimd::max(a, b); }
inline FloatPack min(const FloatPack& a, const FloatPack& b) { return xsimd::min(a, b); }

template <class Real>
Stored<Real> lane_of(const Real& pack, int lane) {
  Stored<Real> value = 0;
  std::memcpy(&value, reinterpret_cast<const char*>(&pack) + lane * sizeof value, sizeof value);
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
