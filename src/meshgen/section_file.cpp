#include "meshgen/section_file.hpp"

#include "fluctus/error.hpp"

namespace fluctus::meshgen {

Outline read_outline(const std::string& path, std::vector<std::string>& /*notes*/) {
  throw InputError(path + ": coordinate files cannot be read yet");
}

}  // namespace fluctus::meshgen
