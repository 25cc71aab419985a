#pragma once

#include "base/simd/vec.hpp"

// Each turns one wave's first-order parts into parts of second order with the same total.
namespace fluctus {

/// Keeps the parts that have the total's sign, rescaled to sum to the total (Abgrall 2006, eq. 9).
template <class Real, int M>
Vec<Real, M> limit_psi(const Vec<Real, M>& parts, const Real& total) {
  const auto kept = Vec<Real, M>::of([&](int j) { return max(parts[j] * total, Real(0.0)); });
  Real sum = tiny;  // a vanishing total then sends nothing, without a branch
  for (int j = 0; j < M; ++j) sum += kept[j];
  return (total / sum) * kept;
}

/// The construction of Abgrall and Mezine 2004, section 3.2: parts shrink towards zero and never change sign, and
/// the largest is the first to give way. What it cannot absorb is shared out as in PSI.
template <class Real, int M>
Vec<Real, M> limit_from_largest(const Vec<Real, M>& parts, const Real& total) {
  const Real sign = select(total < Real(0.0), Real(-1.0), Real(1.0));
  auto kept = Vec<Real, M>::of([&](int j) { return max(sign * parts[j], Real(0.0)); });
  Real largest = 0.0;
  Real excess = -abs(total);
  for (int j = 0; j < M; ++j) {
    largest = max(largest, abs(parts[j]));
    excess += kept[j];
  }
  for (int j = 0; j < M; ++j) {
    const Real given_up = select(kept[j] >= largest, min(excess, kept[j]), Real(0.0));
    kept[j] -= given_up;
    excess -= given_up;
  }
  return limit_psi(sign * kept, total);
}

/// The share of N in the B scheme (Abgrall and Mezine 2004, section 5.4). `noise` is a residual that counts as zero.
template <class Real, int M>
Real blending_share(const Vec<Real, M>& parts, const Real& total, const Real& noise) {
  Real sum = noise;
  for (int j = 0; j < M; ++j) sum += abs(parts[j]);
  return abs(total) / sum;
}

}  // namespace fluctus
