#pragma once

#include "base/motion.hpp"
#include "case/mesh_spec.hpp"

namespace fluctus::test {

/// `shape` and `extent` are as in a case file.
Mesh generated(const std::string& shape, const std::vector<int>& size, CellMix cells = CellMix::quad,
               const std::vector<double>& extent = {});

enum class Moving : std::uint8_t { inner_nodes, all_nodes };

/// Moves nodes at random, by up to `share` of their shortest edge in each coordinate.
Mesh distorted(Mesh mesh, double share, Moving moving = Moving::inner_nodes, int seed = 1);

/// The same mesh with its nodes and cells in a random order, and each 2D cell starting from any of its corners.
Mesh shuffled(Mesh mesh, int seed = 1);

/// Boxes of each cell type and of mixed cells, with about `n` cells each way and crooked boundaries. Each has a label.
std::vector<Mesh> distorted_boxes(int dimension, int n);

/// One distorted cell, whose faces make one boundary.
Mesh single_cell(CellType type, int seed);

/// A seam between two boundaries, by their names.
Seam seam_of(const Mesh& mesh, const std::string& from, const std::string& to, const Motion& motion);

/// Sweeps a mesh of quads along z, from 0 to `depth`. The two ends are the last boundary, "symmetry".
Mesh extruded(const Mesh& flat, int layers, double depth);

}  // namespace fluctus::test
