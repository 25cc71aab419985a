#pragma once

#include <algorithm>
#include <cmath>
#include "base/simd/pack.hpp"

// The negative Spalart-Allmaras model (Allmaras, Johnson and Spalart, ICCFD7-1902), with its symbols. `nu` is the
// laminar kinematic viscosity, and `tilde` the model's unknown.
namespace fluctus::sa {

inline constexpr double cb1 = 0.1355;
inline constexpr double cb2 = 0.622;
inline constexpr double sigma = 2.0 / 3;
inline constexpr double kappa = 0.41;
inline constexpr double cw1 = cb1 / (kappa * kappa) + (1 + cb2) / sigma;
inline constexpr double cw2 = 0.3;
inline constexpr double cw3 = 2;
inline constexpr double cv1 = 7.1;
inline constexpr double ct3 = 1.2;
inline constexpr double ct4 = 0.5;
inline constexpr double c2 = 0.7;
inline constexpr double c3 = 0.9;
inline constexpr double cn1 = 16;
/// Of the unknown to the laminar viscosity, in the free stream.
inline constexpr double free_stream_ratio = 3;

template <class Number>
constexpr Number cube(const Number& x) {
  return x * x * x;
}
template <class Number>
constexpr Number sixth(const Number& x) {
  return cube(x * x);
}

/// 0 for a negative chi, which has no eddy viscosity.
template <class Number>
Number fv1(const Number& chi) {
  const Number cubed = cube(max(chi, Number(0.0)));
  return cubed / (cubed + cube(cv1));
}

/// Times sigma.
template <class Number>
Number diffusivity(const Number& nu, const Number& tilde) {
  if (tilde >= 0.0) return nu + tilde;
  const Number chi_cubed = cube(tilde / nu);
  return nu + tilde * (cn1 + chi_cubed) / (cn1 - chi_cubed);
}

/// Outside the boundary layer g is tiny, and a series gives the same to round-off without the roots.
template <class Number>
Number fw(const Number& g) {
  constexpr double at_zero = 1.0025873725752108;  // (1 + cw3^-6)^(1/6)
  const Number x = sixth(g / cw3);
  return at_zero * g * (x < 1e-5 ? 1.0 - x * (1.0 / 6 - 7.0 / 72 * x) : 1.0 / cbrt(sqrt(1.0 + x)));
}

template <class Number>
struct Sources {
  Number production;
  Number destruction;
};

template <class Number>
Sources<Number> sources(const Number& nu, const Number& tilde, const Number& vorticity, const Number& distance) {
  const Number over_distance = tilde / (distance * distance);
  if (tilde < 0.0) return {cb1 * (1 - ct3) * vorticity * tilde, -cw1 * tilde * over_distance};
  const Number chi = tilde / nu;
  const Number s_bar = over_distance / (kappa * kappa) * (1.0 - chi / (1.0 + chi * fv1(chi)));
  const Number s = vorticity + (s_bar >= -c2 * vorticity ? s_bar
                                                         : vorticity * (c2 * c2 * vorticity + c3 * s_bar) /
                                                               ((c3 - 2 * c2) * vorticity - s_bar));
  const Number r = over_distance >= 10.0 * s * kappa * kappa ? Number(10.0) : over_distance / (s * kappa * kappa);
  const Number g = r + cw2 * (sixth(r) - r);
  const Number ft2 = chi < 9.0 ? ct3 * exp(-ct4 * chi * chi) : Number(0.0);  // beyond, it is below round-off
  return {cb1 * (1.0 - ft2) * s * tilde, (cw1 * fw(g) - cb1 * ft2 / (kappa * kappa)) * tilde * over_distance};
}

}  // namespace fluctus::sa
