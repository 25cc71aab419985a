#pragma once

#include "mesh/formats/exodus_layout.hpp"
#include "mesh/formats/sliced_file.hpp"

namespace fluctus {

/// Collective. Fills in the file's slice and skin, or returns the obstacle to that.
std::string read_slices(const ExodusLayout& header, const std::string& label, Communicator& communicator,
                        SlicedFile& file);

}  // namespace fluctus
