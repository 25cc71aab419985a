#pragma once

#include "schemes/batches.hpp"
#include "schemes/viscous/viscous_state.hpp"

// Fluxes and their derivatives, from the values and slopes of a ViscousState.
namespace fluctus {

/// What passes against the normal: the stress, and its work with the heat.
template <int Dim, class Real, class Values, class Slopes>
Vec<Real, Dim + 2> viscous_flux(const Transport& transport, const Values& value, const Slopes& slope,
                                const Vec<Real, Dim>& n) {
  using State = ViscousState<Dim>;
  const auto derivative = [&](int of, int along) -> Real { return slope[along * State::sloped + of]; };
  const Real viscosity = value[State::laminar] + value[State::eddy];
  Real expansion = value[State::hoop_strain];
  for (int d = 0; d < Dim; ++d) expansion += derivative(d, d);
  auto flux = Vec<Real, Dim + 2>::zero();
  Real warming = 0.0;
#pragma GCC unroll 3
  for (int i = 0; i < Dim; ++i) {
    Real strain = (-2.0 / 3) * expansion * n[i];
#pragma GCC unroll 3
    for (int j = 0; j < Dim; ++j) strain += (derivative(i, j) + derivative(j, i)) * n[j];
    flux[1 + i] = viscosity * strain;
    flux[Dim + 1] += value[i] * flux[1 + i];
    warming += derivative(Dim, i) * n[i];
  }
  flux[Dim + 1] += transport.conductivity<Real>(value[State::laminar], value[State::eddy]) * warming;
  return flux;
}

/// Through the face between two nodes, `along` from a to b. The face's gradient is `slope`, the mean of its ends',
/// corrected along the normal to fit the difference between them.
template <int Dim, class Real, class Values, class Slopes>
Vec<Real, Dim + 2> face_flux(const Transport& transport, const Values& a, const Values& b, Slopes slope,
                             const Vec<Real, Dim>& along, const Normal<Real, Dim>& n, const Real& nearness) {
  constexpr int sloped = ViscousState<Dim>::sloped;
  auto misfit = (b - a).template slice<0, sloped>();
#pragma GCC unroll 12
  for (int k = 0; k < sloped * Dim; ++k) misfit[k % sloped] -= along[k / sloped] * slope[k];
  slope += Slopes::of([&](int k) { return nearness * n.unit[k / sloped] * misfit[k % sloped]; });
  return viscous_flux<Dim>(transport, Real(0.5) * (a + b), slope, n.vector());
}

/// By columns, how the flux across a thin layer changes with the state at one of its sides. `carrier` is the velocity
/// that the stress works on.
template <int Dim, class Real, class Values>
auto layer_matrix(double gamma, const Values& side, const Vec<Real, Dim>& carrier, const Vec<Real, Dim>& n,
                  const Real& friction, const Real& conduction) {
  using State = ViscousState<Dim>;
  constexpr int size = Dim + 2;
  const Real volume = 1.0 / side[State::density];
  const auto u = Vec<Real, Dim>::of([&](int d) -> Real { return side[d]; });
  const Real heating = gamma * (gamma - 1) * conduction * volume;
  Vec<Real, size* size> matrix = Vec<Real, size * size>::zero();
  matrix[size - 1] = heating * 0.5 * dot(u, u) - conduction * volume * (1.0 + side[State::warming]);
  matrix[size * size - 1] = heating;
#pragma GCC unroll 3
  for (int j = 0; j < Dim; ++j) {
    Real work = 0.0;
#pragma GCC unroll 3
    for (int i = 0; i < Dim; ++i) {
      const Real stress = friction * volume * ((i == j ? 1.0 : 0.0) + (1.0 / 3) * n[i] * n[j]);
      matrix[(1 + j) * size + 1 + i] = stress;
      matrix[1 + i] -= stress * u[j];
      work += carrier[i] * stress;
    }
    matrix[(1 + j) * size + size - 1] = work - heating * u[j];
    matrix[size - 1] -= work * u[j];
  }
  return matrix;
}

/// By columns, the Jacobian of the inviscid flux through a face.
template <int Dim, class Real, class Values>
auto flux_matrix(double gamma, const Values& value, const Vec<Real, Dim>& n) {
  constexpr int size = Dim + 2;
  const auto u = value.template slice<0, Dim>();
  const Real kinetic = 0.5 * dot(u, u);
  const Real through = dot(u, n);
  const auto join = [](const Real& first, const Vec<Real, Dim>& middle, const Real& last) {
    return Vec<Real, size>::of([&](int k) { return k == 0 ? first : (k == size - 1 ? last : middle[k - 1]); });
  };
  const auto carried = join(1.0, u, (1.0 + value[ViscousState<Dim>::warming]) * (1 / (gamma - 1)) + kinetic);
  const auto by_mass = join(-through, n, 0.0);
  const auto pushed = join(0.0, n, through);
  const auto by_pressure = Real(gamma - 1) * join(kinetic, Real(-1.0) * u, 1.0);
  return Vec<Real, size * size>::of([&](int entry) {
    const int row = entry % size;
    const int column = entry / size;
    const Real sum = carried[row] * by_mass[column] + pushed[row] * by_pressure[column];
    return row == column ? sum + through : sum;
  });
}

}  // namespace fluctus
