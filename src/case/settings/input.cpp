#include "case/settings/input.hpp"

#include <fmt/core.h>

#include "base/files/text_file.hpp"
#include "case/settings/case_file.hpp"
#include "case/settings/su2_case.hpp"
#include "case/settings/words.hpp"
#include "fluctus/error.hpp"
#include "mesh/formats/mesh_file.hpp"
#include "mesh/generators/generate.hpp"
#include "mesh/generators/solid_file.hpp"

namespace fluctus {
namespace {

namespace fs = std::filesystem;

/// Every case that can be run has one of these sections, and no coordinate file starts a line so.
bool is_a_case(std::string_view start_of_file) {
  std::string text = "\n" + lower_case(start_of_file);
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  for (const char* start : {"\n[mesh", "\n[flow]", "\nmesh.", "\nmesh={"}) {
    if (text.find(start) != std::string::npos) return true;
  }
  return false;
}

/// Binary data and XML were meant as meshes, and the mesh reader can say best what is wrong with them.
bool is_a_foreign_mesh(std::string_view start) {
  return start.find('\0') != std::string::npos || start.starts_with("<?xml") || start.starts_with("<VTK");
}

[[noreturn]] void refuse_missing(const std::string& input, const fs::file_status& status) {
  if (fs::is_directory(status)) {
    std::error_code unreadable;
    const fs::path inside = fs::path(input) / "case.toml";
    throw InputError(fmt::format("{}: this is a folder, not a file{}", input,
                                 fs::exists(inside, unreadable) ? "\ndid you mean " + inside.string() + "?" : ""));
  }
  std::vector<std::string> shapes{"naca0012"};
  for (const ShapeHelp& shape : shape_list()) shapes.emplace_back(shape.name);
  const std::string nearest = nearest_word(input, shapes);
  throw InputError(fmt::format("{}: no such file\n{}", input,
                               nearest.empty() ? "give a case file, a mesh, an airfoil's coordinates or a NACA name"
                                               : "did you mean the shape " + nearest + "?"));
}

}  // namespace

Settings settings_for(const std::string& input) {
  std::error_code unreachable;
  const fs::file_status status = fs::status(input, unreachable);
  const bool is_file = status.type() != fs::file_type::not_found && !fs::is_directory(status);
  Settings settings;
  if (!is_file) {
    if (!is_shape_name(input)) refuse_missing(input, status);
    settings.mesh.shape = input;
    return settings;
  }
  const std::string extension = lower_case(fs::path(input).extension().string());
  if (extension == ".toml") return read_case(input);
  if (extension == ".cfg" && !is_a_case(decode_text(read_bytes(input, max_case_bytes)))) return read_su2_case(input);
  if (meshgen::is_solid_file(input)) {
    settings.mesh.shape = is_shape_name(input) ? "./" + input : input;
  } else if (!is_mesh_file(input)) {
    const std::string start = decode_text(read_bytes(input, max_case_bytes));
    if (is_a_case(start)) return read_case(input);
    if (looks_like_su2_case(start)) return read_su2_case(input);
    if (!is_a_foreign_mesh(start)) settings.mesh.shape = is_shape_name(input) ? "./" + input : input;
  }
  if (settings.mesh.shape.empty()) settings.mesh_file = input;
  return settings;
}

void yield_to_flag(Settings& settings, std::string_view flag) {
  if (flag == "--alpha") settings.method.target_cl.reset();
  if (flag == "--alpha" && settings.foreign) settings.foreign->adds_alpha_offset = false;
  if (flag == "--altitude") settings.air.temperature = settings.air.pressure = std::nullopt;
  if (flag == "--cl") settings.polar.alpha.clear();
}

std::string name_of_input(const std::string& input) {
  const std::string stem = fs::path(input).stem().string();
  return stem.find_first_not_of('.') == std::string::npos ? "case" : stem;
}

}  // namespace fluctus
