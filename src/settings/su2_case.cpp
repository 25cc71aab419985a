#include "settings/su2_case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "fluctus/error.hpp"
#include "io/text_file.hpp"
#include "settings/case_file.hpp"
#include "settings/su2_markers.hpp"
#include "settings/words.hpp"

namespace fluctus {
namespace {

/// An option that changes the physics, and the values of it that Fluctus has.
struct PhysicsOption {
  std::string_view key;
  std::array<std::string_view, 3> values;
};

constexpr auto physics_options = std::to_array<PhysicsOption>({
    {"SOLVER", {"EULER", "FEM_EULER"}},
    {"PHYSICAL_PROBLEM", {"EULER", "FEM_EULER"}},
    {"REGIME_TYPE", {"COMPRESSIBLE"}},
    {"MATH_PROBLEM", {"DIRECT"}},
    {"FLUID_MODEL", {"STANDARD_AIR", "IDEAL_GAS"}},
    {"SYSTEM_MEASUREMENTS", {"SI"}},
    {"INLET_TYPE", {"TOTAL_CONDITIONS"}},
    {"TIME_DOMAIN", {"NO"}},
    {"TIME_MARCHING", {"NO"}},
    {"UNSTEADY_SIMULATION", {"NO"}},
    {"MULTIZONE", {"NO"}},
    {"GRID_MOVEMENT", {"NONE", "NO"}},
    {"SURFACE_MOVEMENT", {"NONE"}},
    {"DEFORM_MESH", {"NO"}},
    {"GRAVITY_FORCE", {"NO"}},
    {"BODY_FORCE", {"NO"}},
    {"WIND_GUST", {"NO"}},
    {"HEAT_SOURCE", {"NO"}},
    {"PYTHON_CUSTOM_SOURCE", {"NO"}},
    {"VORTICITY_CONFINEMENT", {"NO"}},
    {"RADIATION_MODEL", {"NONE"}},
    {"KIND_SCALAR_MODEL", {"NONE"}},
    {"KIND_STREAMWISE_PERIODIC", {"NONE"}},
    {"KIND_VERIFICATION_SOLUTION", {"NO_VERIFICATION_SOLUTION"}},
    {"SPECIFIED_INLET_PROFILE", {"NO"}},
    {"INLET_USE_NORMAL", {"NO"}},
    {"FIXED_CM_MODE", {"NO"}},
});

/// Below this Mach number, SU2's free stream is only a gas at rest to start from.
constexpr double resting_mach = 1e-3;

class Su2Case {
 public:
  explicit Su2Case(const std::filesystem::path& path) : path_(path), editor_(settings_) {
    std::string bytes = read_bytes(path, max_case_bytes + 1);
    if (bytes.size() > max_case_bytes)
      throw InputError(fmt::format("{}: a case file has at most {} MB", path.string(), max_case_bytes >> 20));
    options_ = parse_su2_options(decode_text(std::move(bytes)), path.string());
    if (options_.empty()) throw InputError(fmt::format("{}: it holds no options", path.string()));
  }

  Settings convert() {
    settings_.case_file = path_;
    settings_.units = UnitSystem::si;
    settings_.vortex = false;
    check_physics();
    take_mesh();
    take_boundaries();
    take_gas();
    take_free_stream();
    take_reference();
    note_the_rest();
    settings_.foreign = foreign_;
    return settings_;
  }

 private:
  const Su2Option* take(std::string_view key) {
    const auto found = std::ranges::find(options_, key, &Su2Option::key);
    if (found == options_.end()) return nullptr;
    found->is_taken = true;
    return &*found;
  }

  bool is(std::string_view key, std::string_view value) {
    const Su2Option* option = take(key);
    return option != nullptr && option->choice() == value;
  }

  bool is_on(std::string_view key) {
    const Su2Option* option = take(key);
    if (option != nullptr && !is(key, "YES") && !is(key, "NO")) option->refuse("must be YES or NO");
    return is(key, "YES");
  }

  double number(std::string_view key, double otherwise) {
    const Su2Option* option = take(key);
    if (option != nullptr && option->words.size() > 1) option->refuse("takes one number\ndecimals take a point");
    return option != nullptr ? option->number(0) : otherwise;
  }

  /// Through our own key, which checks the value.
  void carry(std::string_view key, std::string_view ours) {
    if (const Su2Option* option = take(key))
      editor_.set(split_key(ours), {number(key, 0)}, {fmt::format("{}: {}", option->place, key)});
  }

  void check_physics() {
    for (const auto& [key, values] : physics_options) {
      const Su2Option* option = take(key);
      if (option == nullptr || std::ranges::count(values, option->choice()) > 0) continue;
      option->refuse(
          fmt::format("is {}, which Fluctus lacks\nit takes {}= {}", excerpt(option->choice()), key, values[0]));
    }
    if (number("SIDESLIP_ANGLE", 0) != 0)
      take("SIDESLIP_ANGLE")->refuse("is not 0, and Fluctus has no sideslip\nturn the mesh instead");
  }

  void take_mesh() {
    const Su2Option* name = take("MESH_FILENAME");
    const std::string extension = is("MESH_FORMAT", "CGNS") ? ".cgns" : ".su2";
    if (is("MESH_FORMAT", "RECTANGLE") || is("MESH_FORMAT", "BOX"))
      take("MESH_FORMAT")->refuse("asks for a mesh that SU2 makes\ngive a file");
    std::filesystem::path file = path_.parent_path() / (name != nullptr ? name->words[0] : "mesh");
    std::error_code unreachable;
    if (file.extension() != extension && !std::filesystem::is_regular_file(file, unreachable)) file += extension;
    settings_.mesh_file = file;
    foreign_.adds_alpha_offset = !is_on("DISCARD_INFILES");
  }

  void take_boundaries() {
    for (Su2Option& option : options_) {
      if (!option.key.starts_with("MARKER_")) continue;
      option.is_taken = true;
      take_su2_markers(option, editor_);
    }
    const Su2Option* monitored = take("MARKER_MONITORING");
    for (BoundarySetting& boundary : settings_.boundaries) {
      if (boundary.type == BoundaryType::wall && monitored != nullptr && !monitored->words.empty() &&
          std::ranges::count(monitored->words, boundary.name) == 0)
        boundary.forces = false;
    }
  }

  void take_gas() {
    if (is("FLUID_MODEL", "IDEAL_GAS")) {
      carry("GAMMA_VALUE", "flow.gamma");
      carry("GAS_CONSTANT", "flow.gas_constant");
    } else if (number("GAMMA_VALUE", 1.4) != 1.4 || std::abs(number("GAS_CONSTANT", 287.058) - 287.058) > 1) {
      foreign_.notes.emplace_back("the gas is standard air: GAMMA_VALUE and GAS_CONSTANT need FLUID_MODEL= IDEAL_GAS");
    }
  }

  void take_free_stream() {
    settings_.flow.axisymmetric = is_on("AXISYMMETRIC");
    carry("AOA", "flow.alpha");
    if (is_on("FIXED_CL_MODE")) settings_.method.target_cl = number("TARGET_CL", 0);
    if (settings_.has_reservoir() && std::abs(number("MACH_NUMBER", 0)) < resting_mach) {
      for (const char* key :
           {"FREESTREAM_OPTION", "FREESTREAM_PRESSURE", "FREESTREAM_TEMPERATURE", "FREESTREAM_DENSITY"})
        take(key);
      return;
    }
    carry("MACH_NUMBER", "flow.mach");
    carry("FREESTREAM_PRESSURE", "flow.pressure");
    if (!is("FREESTREAM_OPTION", "DENSITY_FS")) return carry("FREESTREAM_TEMPERATURE", "flow.temperature");
    const double density = number("FREESTREAM_DENSITY", 0);
    if (density <= 0) take("FREESTREAM_OPTION")->refuse("needs a FREESTREAM_DENSITY above 0");
    settings_.air.temperature = number("FREESTREAM_PRESSURE", 101325) / (density * settings_.air.gas_constant);
  }

  void take_reference() {
    carry("REF_LENGTH_MOMENT", "reference.length");
    carry("REF_LENGTH", "reference.length");
    foreign_.projects_area = number("REF_AREA", 1) == 0;
    if (!foreign_.projects_area) {
      settings_.reference.area = 1;
      carry("REF_AREA", "reference.area");
    }
    for (const char* key : {"REF_ORIGIN_MOMENT_X", "REF_ORIGIN_MOMENT_Y", "REF_ORIGIN_MOMENT_Z"}) {
      const Su2Option* option = take(key);
      settings_.reference.moment_point.push_back(option != nullptr ? option->number(0) : 0);
      for (std::size_t k = 1; option != nullptr && k < option->words.size(); ++k) {
        if (option->number(k) != option->number(0))
          option->refuse("gives each marker its own centre, and Fluctus has one for all");
      }
    }
  }

  /// Named in full, so that a misspelt key of the physics shows.
  void note_the_rest() {
    std::vector<std::string> rest;
    for (const Su2Option& option : options_) {
      if (!option.is_taken) rest.push_back(option.key);
    }
    if (!rest.empty())
      foreign_.notes.push_back("Fluctus chooses its own numerics and output, so it leaves aside " +
                               join_words(rest, " and "));
  }

  std::filesystem::path path_;
  std::vector<Su2Option> options_;
  Settings settings_;
  ForeignCase foreign_;
  Editor editor_;
};

}  // namespace

bool looks_like_su2_case(std::string_view start_of_file) {
  std::string text = "\n" + upper_case(start_of_file);
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  return text.find("\nSOLVER=") != std::string::npos || text.find("\nMESH_FILENAME=") != std::string::npos;
}

Settings read_su2_case(const std::filesystem::path& path) { return Su2Case(path).convert(); }

}  // namespace fluctus
