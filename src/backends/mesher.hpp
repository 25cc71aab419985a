#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "fluctus/error.hpp"
#include "fluctus/mesh.hpp"

// All that the rest of Fluctus sees of Gmsh.
namespace fluctus {

template <std::size_t Corners>
struct Simplices {
  std::vector<Point> points;
  std::vector<std::array<Index, Corners>> cells;
};
using Triangles = Simplices<3>;
using Tets = Simplices<4>;

/// The length of the edges wanted at a place.
using SizeField = std::function<double(const Point&)>;
/// xx, xy and yy of the matrix in which the edges wanted have length 1.
using PlaneMetric = std::array<double, 3>;
/// Closed polygons in the plane z = 0: the outer one, then the holes.
using Loops = std::vector<std::vector<Point>>;

/// Calls throw Error with Gmsh's own words. What is filled keeps its boundary, whose points come first and in order;
/// triangles in the plane turn anticlockwise.
class Mesher {
 public:
  virtual ~Mesher() = default;

  virtual Triangles fill(const Loops& loops, const SizeField& size) = 0;
  /// With stretched triangles, by BAMG. The metric is given at the points of triangles that cover the region.
  virtual Triangles fill(const Loops& loops, const Triangles& under, const std::vector<PlaneMetric>& metric) = 0;
  virtual Tets fill(const Triangles& closed, const SizeField& size) = 0;
  /// New triangles on the surface of these, which keep its ridges and its rim.
  virtual Triangles remesh(const Triangles& surface, double ridge_angle, const SizeField& size) = 0;
  /// The surface of a STEP file's shapes, or of their half on the positive side of an axis. Without a size, by the
  /// curvature alone.
  virtual Triangles mesh_step(const std::filesystem::path& path, std::optional<int> half, const SizeField& size) = 0;
};

class MissingPlugin : public Error {
 public:
  using Error::Error;
};

/// Loads Gmsh on first use, or throws MissingPlugin.
Mesher& mesher();

}  // namespace fluctus

extern "C" fluctus::Mesher* fluctus_mesher();
