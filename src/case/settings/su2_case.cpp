#include "case/settings/su2_case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "base/files/text_file.hpp"
#include "case/settings/air.hpp"
#include "case/settings/case_file.hpp"
#include "case/settings/su2_markers.hpp"
#include "case/settings/words.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

/// An option that changes the physics, and the values of it that Fluctus has.
struct PhysicsOption {
  std::string_view key;
  std::array<std::string_view, 4> values;
};

constexpr auto physics_options = std::to_array<PhysicsOption>({
    {"SOLVER", {"EULER", "NAVIER_STOKES", "RANS", "FEM_EULER"}},
    {"PHYSICAL_PROBLEM", {"EULER", "NAVIER_STOKES", "RANS", "FEM_EULER"}},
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

constexpr auto viscous_options = std::to_array<PhysicsOption>({
    {"VISCOSITY_MODEL", {"SUTHERLAND", "CONSTANT_VISCOSITY"}},
    {"CONDUCTIVITY_MODEL", {"CONSTANT_PRANDTL"}},
    {"INIT_OPTION", {"REYNOLDS", "TD_CONDITIONS"}},
});
constexpr auto turbulence_options = std::to_array<PhysicsOption>({
    {"KIND_TURB_MODEL", {"SA", "SA_NEG"}},
    {"KIND_TRANS_MODEL", {"NONE"}},
    {"HYBRID_RANSLES", {"NONE"}},
    {"TURBULENT_CONDUCTIVITY_MODEL", {"CONSTANT_PRANDTL_TURB"}},
    {"TURB_FIXED_VALUES", {"NO"}},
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
    if (is_viscous()) take_viscosity();
    if (solves("RANS")) take_turbulence();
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

  void check(std::span<const PhysicsOption> options) {
    for (const auto& [key, values] : options) {
      const Su2Option* option = take(key);
      if (option == nullptr || std::ranges::count(values, option->choice()) > 0) continue;
      option->refuse(
          fmt::format("is {}, which Fluctus lacks\nit takes {}= {}", excerpt(option->choice()), key, values[0]));
    }
  }

  /// Of a constant that Fluctus has built in.
  void check(std::string_view key, double ours) {
    if (std::abs(number(key, ours) / ours - 1) > 0.01)
      take(key)->refuse(fmt::format("is fixed in Fluctus, at {:g}", ours));
  }

  bool solves(std::string_view equations) { return is("SOLVER", equations) || is("PHYSICAL_PROBLEM", equations); }
  bool is_viscous() { return solves("NAVIER_STOKES") || solves("RANS"); }

  void check_physics() {
    check(physics_options);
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
      take_su2_markers(option, is_viscous(), editor_);
    }
    const Su2Option* monitored = take("MARKER_MONITORING");
    for (BoundarySetting& boundary : settings_.boundaries) {
      const bool is_wall = boundary.type == BoundaryType::wall || boundary.type == BoundaryType::slip_wall;
      if (is_wall && monitored != nullptr && !monitored->words.empty() &&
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
    if (!is_viscous() && settings_.has_reservoir() && std::abs(number("MACH_NUMBER", 0)) < resting_mach) {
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

  /// SU2 has either the Reynolds number or the pressure given, and finds the other from the viscosity.
  void take_viscosity() {
    check(viscous_options);
    check("PRANDTL_LAM", 0.72);
    settings_.flow.turbulence = Turbulence::none;
    const Air air = air_of(settings_);
    double viscosity = number("MU_CONSTANT", 1.716e-5);
    if (is("VISCOSITY_MODEL", "CONSTANT_VISCOSITY")) {
      settings_.flow.viscosity = ViscosityLaw::constant;
    } else {
      check("SUTHERLAND_CONSTANT", 110.4);
      const double at = number("MU_T_REF", 273.15);
      viscosity =
          number("MU_REF", 1.716e-5) * std::pow(air.temperature / at, 1.5) * (at + 110.4) / (air.temperature + 110.4);
    }
    double per_metre = air.density * settings_.mach.value_or(0) * air.sound_speed / viscosity;
    if (!is("INIT_OPTION", "TD_CONDITIONS")) {
      const double given = number("REYNOLDS_NUMBER", 0) / number("REYNOLDS_LENGTH", 1);
      settings_.air.pressure = air.pressure * given / per_metre;
      per_metre = given;
    }
    if (!(per_metre > 0 && std::isfinite(per_metre) && std::isfinite(settings_.air.pressure.value_or(0)))) {
      throw InputError(path_.string() +
                       ": a viscous case needs MACH_NUMBER, REYNOLDS_NUMBER and the viscosity above 0");
    }
    settings_.flow.reynolds = per_metre * settings_.reference.length;
  }

  void take_turbulence() {
    check(turbulence_options);
    check("PRANDTL_TURB", 0.9);
    check("FREESTREAM_NU_FACTOR", 3);
    settings_.flow.turbulence = Turbulence::sa;
    bool has_ft2 = false;
    if (const Su2Option* option = take("SA_OPTIONS")) {
      for (const std::string& word : option->words) {
        has_ft2 = has_ft2 || upper_case(word) == "WITHFT2";
        if (upper_case(word) != "WITHFT2" && upper_case(word) != "NEGATIVE")
          option->refuse(fmt::format("has {}, which Fluctus lacks\nit takes NEGATIVE and WITHFT2", excerpt(word)));
      }
    }
    if (!has_ft2)
      foreign_.notes.emplace_back(
          "the turbulence model keeps its ft2 term, as with SA_OPTIONS= WITHFT2; that hardly matters above a Reynolds "
          "number of a million");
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
