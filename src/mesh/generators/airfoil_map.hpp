#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "mesh/generators/plane.hpp"
#include "mesh/generators/section.hpp"
#include "mesh/generators/spline.hpp"

namespace fluctus::meshgen {

/// Maps the outside of the unit circle onto the outside of an airfoil. A Karman-Trefftz map opens the section into a
/// near-circle, and Theodorsen's series takes the circle to that.
class AirfoilMap {
 public:
  /// Without `conformal`, rays from the near-circle's centre replace the series: less orthogonal, but they never cross.
  /// Throws InputError for a shape that is too unlike an airfoil.
  AirfoilMap(const Section& section, bool conformal);

  /// The image of exp(level + i angle). Level 0 is the section, and angle 0 its trailing edge.
  Complex operator()(double angle, double level) const;

  /// The level whose image is, nearly, the circle of this radius about mid chord.
  [[nodiscard]] double level_at(double radius) const;

 private:
  bool open_section(const Section& section);
  void fit_series();
  [[nodiscard]] double log_radius(double polar_angle) const;
  [[nodiscard]] Complex series(double angle, double level) const;

  Complex tail_;
  Complex focus_;    ///< the map's other singular point, inside the nose
  double exponent_;  ///< 2 for a cusp, and less for a wedge
  Complex centre_;   ///< of the near-circle
  Spline<double> log_radius_;
  std::vector<Complex> coefficients_;
};

/// What `build` makes of the section's conformal map or, if that has folded cells, of the other one.
/// Throws InputError if both have.
Mesh mesh_round(const Section& section, std::vector<std::string>& notes,
                const std::function<Mesh(const AirfoilMap&)>& build);

/// The same with the maps of several sections.
Mesh mesh_round_all(std::span<const Section> sections, std::vector<std::string>& notes,
                    const std::function<Mesh(const std::vector<AirfoilMap>&)>& build);

}  // namespace fluctus::meshgen
