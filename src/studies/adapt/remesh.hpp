#pragma once

#include "mesh/generators/smooth_curve.hpp"
#include "studies/adapt/error_field.hpp"
#include "studies/adapt/squeeze.hpp"

namespace fluctus {

/// Makes new meshes of stretched triangles for one 2D domain.
class Remesher {
 public:
  /// The boundaries are the splines through those of this mesh, with its corners. Periodic ones keep their nodes.
  /// Throws InputError if the domain is not one piece.
  Remesher(const Mesh& outline, const Problem& problem);

  /// The mesh of about so many nodes that errs least.
  [[nodiscard]] Mesh remesh(const Mesh& present, const ErrorField& errors, double nodes) const;

 private:
  struct Piece {
    std::size_t boundary;
    meshgen::SmoothCurve curve;
    bool is_kept;  ///< as one edge
  };

  [[nodiscard]] Mesh try_remesh(const Mesh& present, const ErrorField& errors, double nodes, double shortest) const;

  Squeeze squeeze_;
  std::vector<std::vector<Piece>> loops_;  ///< the outer one first
};

}  // namespace fluctus
