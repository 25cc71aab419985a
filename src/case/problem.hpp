#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/motion.hpp"

// What is solved: the equations and their data. Comments give the keys of the case file.
namespace fluctus {

/// A number, or an expression in x, y and z.
struct Formula {
  std::string text;  ///< as the user wrote it; empty if nothing was given
  std::function<double(const Point&)> at;

  [[nodiscard]] bool given() const { return static_cast<bool>(at); }
};

/// A state in space. For the Euler equations, what is not given is the free stream's.
struct StateSpec {
  Formula density;                ///< density
  std::vector<Formula> velocity;  ///< velocity
  Formula pressure;               ///< pressure
  std::vector<Formula> u;         ///< u: the unknowns of a model equation; one formula needs no list
  Formula temperature{};          ///< temperature: stands in for the density or, if that is given, for the pressure
};

/// In a Problem, a slip wall is a `wall` whose condition says so.
enum class BoundaryType : std::uint8_t { wall, symmetry, farfield, inlet, outlet, periodic, slip_wall };

/// boundaries.NAME: a type, or a table with `type`, the keys below and those of a state.
struct BoundaryCondition {
  BoundaryType type = BoundaryType::wall;
  StateSpec state;                 ///< an inlet's supersonic state; at an outlet `pressure` is the back pressure
  Formula total_pressure;          ///< total_pressure: the free stream's static pressure is 1/gamma
  Formula total_temperature;       ///< total_temperature: over the free stream's static temperature
  std::vector<Formula> direction;  ///< direction of the inflow; empty for the free stream's
  bool counts_in_forces = true;    ///< forces
  bool is_slip = false;            ///< of a wall in viscous flow

  [[nodiscard]] bool has_totals() const { return total_pressure.given() || total_temperature.given(); }
};

enum class UpAxis : std::uint8_t { y, z };

enum class Turbulence : std::uint8_t { sa, none };
enum class ViscosityLaw : std::uint8_t { sutherland, constant };

struct Flow {
  std::string equations = "euler";                    ///< flow.equations
  double mach = 0;                                    ///< flow.mach
  double alpha = 0;                                   ///< flow.alpha, in degrees
  UpAxis up = UpAxis::z;                              ///< flow.up; always y in 2D
  double gamma = 1.4;                                 ///< flow.gamma
  std::vector<Formula> velocity;                      ///< flow.velocity: the field of the advection equation
  bool vortex = false;                                ///< farfield.vortex
  bool axisymmetric = false;                          ///< flow.axisymmetric
  std::optional<double> reynolds{};                   ///< flow.reynolds: makes the flow viscous
  Turbulence turbulence = Turbulence::sa;             ///< flow.turbulence
  ViscosityLaw viscosity = ViscosityLaw::sutherland;  ///< flow.viscosity
  double temperature = 288.15;                        ///< of the free stream, in K

  [[nodiscard]] bool is_turbulent() const { return reynolds && turbulence != Turbulence::none; }
};

/// The free stream's density, sound speed and temperature in the user's units. The solver's own are all 1.
struct Units {
  double density = 1;
  double speed = 1;
  double temperature = 1;
  bool is_si = false;

  [[nodiscard]] double pressure() const { return density * speed * speed; }
};

struct Reference {
  double length = 1;               ///< reference.length
  double area = 1;                 ///< reference.area
  Point moment_point{0.25, 0, 0};  ///< reference.moment_point
};

/// Every default is resolved here.
struct Problem {
  Flow flow;
  Reference reference;
  StateSpec initial;                          ///< initial.*
  std::vector<BoundaryCondition> boundaries;  ///< one for each of the mesh's boundaries, in its order
  std::vector<Seam> seams{};                  ///< on rank 0; their boundaries' conditions do not count
  Units units{};                              ///< times are in these; all else here is in the solver's

  [[nodiscard]] bool is_no_slip(std::size_t boundary) const {
    return flow.reynolds && boundaries[boundary].type == BoundaryType::wall && !boundaries[boundary].is_slip;
  }
};

}  // namespace fluctus
