#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace fluctus {

enum class CellMix : std::uint8_t { quad, tri, hybrid };

/// An airfoil as class-shape transformation (CST) coefficients.
struct CstSpec {
  std::vector<double> upper;  ///< mesh.cst.upper
  std::vector<double> lower;  ///< mesh.cst.lower
};

/// The planform of a swept, tapered half wing with root chord 1.
struct WingSpec {
  double semispan = 3;   ///< mesh.wing.semispan
  double tip_chord = 1;  ///< mesh.wing.tip_chord
  double sweep = 0;      ///< mesh.wing.sweep: of the leading edge, in degrees
  /// mesh.wing.section: a NACA name, a coordinate file, or "cst"
  std::string section = "naca0012";
  std::filesystem::path table{};  ///< mesh.wing.table: sections along the span, instead of all the above
};

/// The boundary layer that a mesh must hold.
struct LayerSpec {
  double reynolds = 0;  ///< on a length of 1; 0 for inviscid flow
  bool is_turbulent = false;
};

/// The axis across a plane of symmetry through the origin.
enum class SymmetryAxis : std::uint8_t { y, z };

/// What to mesh. Comments give the keys of the case file.
struct MeshSpec {
  std::string shape;               ///< mesh.shape: a NACA name, a coordinate file, "cst", "wing", or a test shape
  std::vector<int> size;           ///< mesh.size: cells in each direction; empty for the shape's default
  std::optional<CellMix> cells;    ///< mesh.cells
  std::optional<double> farfield;  ///< mesh.farfield: distance in chords
  std::vector<double> extent;      ///< mesh.extent of a box: x0, x1, y0, y1, and z0, z1 in 3D
  CstSpec cst;
  WingSpec wing;
  LayerSpec layer{};
  std::optional<double> fineness{};                    ///< mesh.fineness
  std::optional<SymmetryAxis> symmetry{};              ///< mesh.symmetry
  std::function<void(const std::string&)> progress{};  ///< hears of the steps of a long meshing
};

}  // namespace fluctus
