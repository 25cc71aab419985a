#include "solver/implicit_step.hpp"

#include <cmath>
#include <numeric>

namespace fluctus {
namespace {

/// Of a finite difference, against the state.
constexpr double relative_step = 1e-8;

}  // namespace

ImplicitStep::ImplicitStep(System& system)
    : level_(system.fine()),
      communicator_(system.communicator()),
      u0_(level_.make_vector()),
      r0_(u0_),
      change_(u0_),
      scratch_(u0_),
      weights_(u0_),
      inertia_(u0_),
      entries_(static_cast<double>(system.domain().levels.front().total_nodes) * level_.width),
      partial_sums_(level_.grid.ranges.size()) {}

template <class Value>
double ImplicitStep::norm_of(const Value& value) {
  for_each_part(partial_sums_.size(), [&](int part) {
    const Range range = level_.grid.ranges[part];
    const std::size_t end = static_cast<std::size_t>(range.end) * level_.width;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t k = static_cast<std::size_t>(range.begin) * level_.width; k < end; ++k) sum += value(k) * value(k);
    partial_sums_[part] = sum;
  });
  double sum = std::accumulate(partial_sums_.begin(), partial_sums_.end(), 0.0);
  communicator_.sum(&sum, 1);
  return std::sqrt(sum);
}

double ImplicitStep::begin(double cfl) {
  level_.copy(level_.u, u0_);
  level_.copy(level_.r, r0_);
  size_ = norm_of([u = u0_.data()](std::size_t k) { return u[k]; });
  if (size_ == 0) size_ = std::sqrt(entries_);
  const double* radii = scratch_.data();
  level_.equations.radii(level_.u.data(), scratch_.data());
  const std::size_t width = level_.width;
  std::array<double, mg::max_width> scales{};
  for (int k = 0; k < level_.width; ++k) scales[k] = level_.equations.residual_scale(k);
  for_each_range(level_.grid.ranges, [&](Range range) {
    for (Index i = range.begin; i < range.end; ++i) {
      // Unweighted, a norm sees only the far field; divided by the radii, it sees little but the wall.
      for (std::size_t k = 0; k < width; ++k) weights_[i * width + k] = 1 / (scales[k] * std::sqrt(radii[i]));
      std::fill_n(&inertia_[i * width], width, radii[i] / cfl);
    }
  });
  return norm();
}

double ImplicitStep::norm() {
  return norm_of([w = weights_.data(), m = inertia_.data(), u = level_.u.data(), u0 = u0_.data(),
                  r = level_.r.data()](std::size_t k) { return w[k] * (m[k] * (u[k] - u0[k]) + r[k]); });
}

void ImplicitStep::multiply(const double* x, double* y) {
  const double length = norm_of([x](std::size_t k) { return x[k]; });
  const double h = length > 0 ? relative_step * size_ / length : 1;
  level_.for_each_entry([=, u = level_.u.data(), u0 = u0_.data()](std::size_t k) { u[k] = u0[k] + h * x[k]; });
  level_.update_residual();
  level_.for_each_entry([=, per_h = 1 / h, w = weights_.data(), m = inertia_.data(), r = level_.r.data(),
                         r0 = r0_.data()](std::size_t k) { y[k] = w[k] * (m[k] * x[k] + per_h * (r[k] - r0[k])); });
}

LinearOutcome ImplicitStep::solve(KrylovSolver& krylov, LinearOperator& preconditioner, double tolerance) {
  double* scratch = scratch_.data();
  const double* w = weights_.data();
  OperatorOf matrix([&](const double* x, double* y) { multiply(x, y); });
  OperatorOf weighted_preconditioner([&](const double* b, double* x) {
    level_.for_each_entry([=](std::size_t k) { scratch[k] = b[k] / w[k]; });
    preconditioner.apply(scratch, x);
  });
  double* b = change_.data();
  level_.for_each_entry([=, r0 = r0_.data()](std::size_t k) { b[k] = -w[k] * r0[k]; });
  return krylov.solve(matrix, weighted_preconditioner, b, change_.data(), tolerance);
}

void ImplicitStep::move(double share) {
  if (share == 0) return level_.copy(u0_, level_.u);  // the change may not be finite
  level_.equations.advance(u0_.data(), change_.data(), share, level_.u.data());
}

}  // namespace fluctus
