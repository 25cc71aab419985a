#pragma once

#include "case/problem.hpp"
#include "mesh/cell_geometry.hpp"
#include "outputs/sections.hpp"

namespace fluctus {

/// The walls that a design reshapes, as they were at first. The chord is along x.
struct Body {
  /// `walls` are places in Mesh::boundaries. The mesh must outlive this.
  Body(const Mesh& of, const Problem& problem, const std::vector<int>& walls);

  /// The bounds of the section at a share of the span; in 2D, of the whole.
  [[nodiscard]] Box section(double station) const;
  [[nodiscard]] double station_of(const Point& point) const;

  const Mesh& mesh;
  WingAxes axes;  ///< in 2D the span is z
  std::vector<Face> faces;
  std::vector<Index> nodes;  ///< those that may move
  /// Those of the other boundaries, but for the planes across the span, along which the mesh slides.
  std::vector<Face> held_faces;
  Box box;

 private:
  std::vector<Box> sections_;  ///< at even steps along the span
};

/// The walls that count in the forces.
std::vector<int> walls_with_forces(const Problem& problem);

}  // namespace fluctus
