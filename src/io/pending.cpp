#include "fluctus/error.hpp"
#include "io/formats.hpp"

namespace fluctus {

bool looks_like_gmsh(std::string_view) { return false; }
bool looks_like_plot3d(std::string_view, std::size_t) { return false; }
bool hdf5_holds_cgns(const std::filesystem::path&) { return false; }
Mesh parse_gmsh(std::string, const std::string&, Notes&) { throw InputError("Gmsh is not read yet"); }
Mesh parse_plot3d(std::string, const std::string&, Notes&) { throw InputError("Plot3D is not read yet"); }
Mesh read_cgns(const std::filesystem::path&, Notes&) { throw InputError("CGNS is not read yet"); }

}  // namespace fluctus
