#pragma once

#include <cstdint>

#include "base/numbers/real.hpp"
#include "base/point.hpp"

// Derivatives in reverse mode, by running the kernels themselves. Debian's libraries for this (ADOL-C, Sacado's Rad)
// keep one tape for the process, and cannot start and end it for each cell on each thread.
namespace fluctus {

/// A number whose operations go on its thread's tape. The tape holds one cell, edge or node at a time, so it stays in
/// the cache. A branch follows the value.
struct Traced {
  double value;
  std::int32_t entry;  ///< on the tape; 0 for a constant

  Traced() = default;
  Traced(double constant) : value(constant), entry(0) {}  // NOLINT(google-explicit-constructor)
  Traced(double at, std::int32_t on_tape) : value(at), entry(on_tape) {}
};

template <class Number>
inline constexpr bool is_traced = std::is_same_v<Number, Traced>;

// These count as const, since a repeated or unused operation may stay off the tape.
[[gnu::const]] Traced operator+(Traced a, Traced b) noexcept;
[[gnu::const]] Traced operator-(Traced a, Traced b) noexcept;
[[gnu::const]] Traced operator*(Traced a, Traced b) noexcept;
[[gnu::const]] Traced operator/(Traced a, Traced b) noexcept;
/// A function of x, from its value and its slope there.
[[gnu::const]] Traced function_of(Traced x, double value, double slope) noexcept;
/// At 0, where they have no slope, these take none.
[[gnu::const]] Traced sqrt(Traced x) noexcept;
[[gnu::const]] Traced abs(Traced x) noexcept;

inline Traced operator+(Traced a, double b) { return {a.value + b, a.entry}; }
inline Traced operator+(double a, Traced b) { return b + a; }
inline Traced operator-(Traced a, double b) { return a + -b; }
inline Traced operator-(Traced a) { return function_of(a, -a.value, -1); }
inline Traced& operator+=(Traced& a, Traced b) { return a = a + b; }
inline Traced& operator-=(Traced& a, Traced b) { return a = a - b; }
inline Traced& operator*=(Traced& a, Traced b) { return a = a * b; }
inline bool operator<(Traced a, Traced b) { return a.value < b.value; }
inline bool operator>(Traced a, Traced b) { return a.value > b.value; }
inline bool operator<=(Traced a, Traced b) { return a.value <= b.value; }
inline bool operator>=(Traced a, Traced b) { return a.value >= b.value; }
inline bool operator==(Traced a, Traced b) { return a.value == b.value; }
inline Traced select(bool condition, Traced yes, Traced no) { return condition ? yes : no; }
inline Traced max(Traced a, Traced b) { return a > b ? a : b; }
inline Traced min(Traced a, Traced b) { return a < b ? a : b; }
inline Traced exp(Traced x) { return function_of(x, exp(x.value), exp(x.value)); }
inline Traced expm1(Traced x) { return function_of(x, expm1(x.value), exp(x.value)); }
inline Traced log1p(Traced x) { return function_of(x, log1p(x.value), 1 / (1 + x.value)); }
inline Traced log10(Traced x) { return function_of(x, log10(x.value), 1 / (std::log(10.0) * x.value)); }
inline Traced cbrt(Traced x) { return function_of(x, cbrt(x.value), 1 / (3 * square(cbrt(x.value)))); }
inline Traced pow(Traced x, double n) { return function_of(x, pow(x.value, n), n * pow(x.value, n - 1)); }

inline double value_of(double x) { return x; }
inline double value_of(Traced x) { return x.value; }
template <class Number>
Point value_of(const Triple<Number>& x) {
  return {value_of(x[0]), value_of(x[1]), value_of(x[2])};
}
template <class Number>
Triple<Number> constant(const Point& x) {
  return {x[0], x[1], x[2]};
}

namespace tape {

/// The values in memory. Those of a watched array are inputs, whose derivatives go to its shadow.
void read(const double* first, int count, Traced* values);
Triple<Traced> read(const Point& point);
/// Declares the values to be what is stored there, so that they take their derivatives from the shadow.
void seed(const double* first, int count, const Traced* values);
void seed(Traced output, double derivative);
/// Null if the array is not watched.
const double* shadow_of(const double* first);
/// Whether any of those derivatives differs from 0.
bool is_seeded(const double* first, int count);
/// Carries the seeds back to the inputs, and clears the tape.
void rewind();

}  // namespace tape

// What a loop needs in order to run on either kind of number. On traced ones it is its own transpose: it reads the
// shadows of its results, and adds to those of its inputs.

template <class Number>
decltype(auto) input(const double& x) {
  if constexpr (is_traced<Number>) {
    Traced value;
    tape::read(&x, 1, &value);
    return value;
  } else {
    return x;
  }
}

template <class Number>
decltype(auto) input(const Point& x) {
  if constexpr (is_traced<Number>) {
    return tape::read(x);
  } else {
    return x;
  }
}

// A traced number leaves the result as the doubles made it.
inline void keep(double& result, double value) { result = value; }
inline void keep(Point& result, const Point& value) { result = value; }
inline void add_to(double& sum, double term) { sum += term; }
inline void add_to(Point& sum, const Point& term) { sum += term; }
inline void keep(const double& result, Traced value) { tape::seed(&result, 1, &value); }
inline void keep(const Point& result, const Triple<Traced>& value) { tape::seed(result.data(), 3, value.data()); }
inline void add_to(const double& sum, Traced term) { keep(sum, term); }
inline void add_to(const Point& sum, const Triple<Traced>& term) { keep(sum, term); }

/// What was kept from the set-up; a traced number measures it again, so that its derivatives are on the tape.
template <class Number, class Kept, class Measure>
decltype(auto) recalled(const Kept& kept, const Measure& measure) {
  if constexpr (is_traced<Number>) {
    return measure();
  } else {
    return kept;
  }
}

/// Whether a loop can skip the item with these results.
template <class Number>
bool is_idle(const double* results, int count) {
  return is_traced<Number> && !tape::is_seeded(results, count);
}

/// Ends a cell, an edge or a node. No traced number may outlive it.
template <class Number>
void end_item() {
  if constexpr (is_traced<Number>) tape::rewind();
}

}  // namespace fluctus
