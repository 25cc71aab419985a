#pragma once

#include <optional>
#include <vector>

#include "base/motion.hpp"

namespace fluctus {

/// A periodic boundary, by its position in the mesh's list.
struct PeriodicSet {
  int boundary;
  std::optional<int> partner{};
};

/// Pairs the sets by their geometry. One that is left over may hold both sides. Pairs with the same motion make one
/// seam. Throws InputError, with the place, for a set that matches no other, or several equally well.
std::vector<Seam> find_seams(const Mesh& mesh, const std::vector<PeriodicSet>& sets);

/// Its sides and its motion, in words.
std::string describe(const Seam& seam, int dimension);

}  // namespace fluctus
