#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "mesh/formats/formats.hpp"
#include "mesh/sides.hpp"
#include "mesh/source.hpp"

namespace fluctus {

/// A translation, and the angles of a rotation. It serves only to tell which connections belong together.
using PeriodicMotion = std::array<Point, 2>;

/// Two patches of a grid in blocks that a file says are one surface.
struct Connection {
  std::string place;                       ///< the file, and where in it
  std::array<std::string, 2> names;        ///< the second may be empty
  std::array<std::vector<Face>, 2> sides;  ///< the second is empty if the file does not list it
  std::optional<PeriodicMotion> periodic{};
};

/// The sides of a connection that pairs its nodes. A face counts only if its image is exterior too, since one of
/// another boundary may have all its nodes on a jagged cut.
std::array<std::vector<Face>, 2> matching_faces(const std::vector<CellSide>& exterior, const std::vector<Index>& nodes,
                                                const std::vector<Index>& images);

/// Makes two periodic boundaries for each motion among the connections, which may be listed from one side or both.
void add_periodic_boundaries(Mesh& mesh, const std::vector<Connection>& connections, BoundaryTypes& types);

/// For a mesh whose coincident points are joined. A connection that is still open becomes periodic, with a note, if
/// its sides are alike and lie apart. Any other is refused.
void close_open_connections(Mesh& mesh, std::vector<Connection> connections, BoundaryTypes& types, Notes& notes);

}  // namespace fluctus
