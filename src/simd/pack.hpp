#pragma once

#include <cmath>
#include <cstring>
#include <type_traits>

// g++ 12 warns wrongly about the undefined registers that its own AVX-512 intrinsics start from.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

// Kernels are written once, on a number type `Real`: a double, a Pack with one cell or edge in each lane, or a Dual of
// either.
namespace fluctus {

using Pack = xsimd::batch<double>;
/// The number type that the program's kernels run on.
using KernelReal = std::conditional_t<FLUCTUS_SIMD, Pack, double>;

/// How many cells or edges a number holds.
template <class Real>
inline constexpr int lanes = 1;
template <>
inline constexpr int lanes<Pack> = Pack::size;

/// A number is made of `depth` plain ones, which are doubles or packs. `OneLane` is its kind with a single lane.
template <class Real>
struct NumberTraits {
  using Plain = Real;
  using OneLane = double;
};
template <class Real>
using Plain = typename NumberTraits<Real>::Plain;
template <class Real>
using OneLane = typename NumberTraits<Real>::OneLane;
template <class Real>
inline constexpr int depth = 1;

/// The length of an array that holds `width` numbers for each node.
template <class Real>
constexpr std::size_t doubles_for(std::size_t nodes, int width) {
  return nodes * width * depth<Real>;
}

/// Keeps a denominator from vanishing; its square is still a normal number.
inline constexpr double tiny = 1e-150;

inline bool any(bool condition) { return condition; }
inline double abs(double x) { return std::abs(x); }
inline double sqrt(double x) { return std::sqrt(x); }
inline double max(double a, double b) { return a > b ? a : b; }
inline double min(double a, double b) { return a < b ? a : b; }
inline double select(bool condition, double yes, double no) { return condition ? yes : no; }

inline bool any(const xsimd::batch_bool<double>& condition) { return xsimd::any(condition); }
inline Pack abs(const Pack& x) { return xsimd::abs(x); }
inline Pack sqrt(const Pack& x) { return xsimd::sqrt(x); }
inline Pack max(const Pack& a, const Pack& b) { return xsimd::max(a, b); }
inline Pack min(const Pack& a, const Pack& b) { return xsimd::min(a, b); }
inline Pack select(const xsimd::batch_bool<double>& condition, const Pack& yes, const Pack& no) {
  return xsimd::select(condition, yes, no);
}

template <class Real>
Real square(const Real& x) {
  return x * x;
}

template <class Real>
Real clamp(const Real& x, const std::type_identity_t<Real>& low, const std::type_identity_t<Real>& high) {
  return min(max(x, low), high);
}

/// Rises from 0 to 1 as x does, with no slope at either end.
template <class Real>
Real smooth_step(const Real& x) {
  return x * x * (3.0 - 2.0 * x);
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

}  // namespace fluctus
