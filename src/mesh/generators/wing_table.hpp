#pragma once

#include "case/mesh_spec.hpp"

namespace fluctus::meshgen {

/// A section of a wing, in the mesh's units.
struct WingStation {
  double y = 0;
  double x = 0;  ///< of the leading edge before the twist, as is z
  double z = 0;
  double chord = 1;
  double twist = 0;  ///< in degrees, nose up, about the quarter chord
  std::string section{};
};

/// From the root to the tip: the table's rows or, without a table, the two of the planform. Throws InputError.
std::vector<WingStation> stations_of(const WingSpec& wing);

}  // namespace fluctus::meshgen
