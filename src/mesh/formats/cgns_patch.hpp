#pragma once

#include "mesh/formats/cgns_zone.hpp"

namespace fluctus {

/// The part of a zone's boundary that a condition or a connection lists. It has faces or nodes, not both.
struct CgnsPatch {
  std::vector<Face> faces;
  std::vector<Index> nodes;
};

/// Reads the range or list below `owner`. That of a connection's donor lies in the donor's zone, and may be missing.
CgnsPatch read_patch(const CgnsNode& owner, const CgnsZone& zone, Notes& notes);
CgnsPatch read_donor_patch(const CgnsNode& connection, const CgnsZone& donor, Notes& notes);

}  // namespace fluctus
