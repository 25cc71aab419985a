#pragma once

#include <complex>
#include <numbers>
#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus::meshgen {

using std::numbers::pi;

/// A point of the plane, x + iy.
using Complex = std::complex<double>;

/// A section's points from the trailing edge over the upper surface and back along the lower one.
using Outline = std::vector<Complex>;

inline double cross(Complex a, Complex b) { return a.real() * b.imag() - a.imag() * b.real(); }
inline Point point_of(Complex z) { return {z.real(), z.imag(), 0}; }

}  // namespace fluctus::meshgen
