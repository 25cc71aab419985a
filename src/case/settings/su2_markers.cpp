#include "case/settings/su2_markers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/files/text_file.hpp"

namespace fluctus {
namespace {

struct MarkerKind {
  std::string_view key;
  const char* type;
  std::size_t words;  ///< for each marker, with its name
};

constexpr auto marker_kinds = std::to_array<MarkerKind>({{"MARKER_EULER", "wall", 1},
                                                         {"MARKER_HEATFLUX", "wall", 2},
                                                         {"MARKER_ISOTHERMAL", "wall", 2},
                                                         {"MARKER_FAR", "farfield", 1},
                                                         {"MARKER_SYM", "symmetry", 1},
                                                         {"MARKER_INLET", "inlet", 6},
                                                         {"MARKER_SUPERSONIC_INLET", "inlet", 6},
                                                         {"MARKER_OUTLET", "outlet", 2},
                                                         {"MARKER_SUPERSONIC_OUTLET", "outlet", 1},
                                                         {"MARKER_RIEMANN", "inlet", 7},
                                                         {"MARKER_PERIODIC", "periodic", 11}});

/// These steer SU2's output and design tools, or name faces between cells.
constexpr auto idle_markers = std::to_array<std::string_view>(
    {"MARKER_PLOTTING", "MARKER_MONITORING", "MARKER_DESIGNING", "MARKER_ANALYZE", "MARKER_ANALYZE_AVERAGE",
     "MARKER_INTERNAL", "MARKER_MOVING", "MARKER_DEFORM_MESH", "MARKER_DEFORM_MESH_SYM_PLANE",
     "MARKER_DEFORM_MESH_INTERNAL", "MARKER_SOBOLEVBC", "MARKER_INLET_TURBULENT", "MARKER_CREATE_COPY"});

/// One marker's words within an option.
class Marker {
 public:
  Marker(const Su2Option& option, std::size_t first, Editor& editor)
      : option_(option), first_(first), editor_(editor) {}

  void take(const MarkerKind& kind, bool is_viscous) {
    if (kind.key == "MARKER_RIEMANN") return take_riemann();
    set("type", {is_viscous && kind.key == "MARKER_EULER" ? "slip_wall" : kind.type});
    if (kind.key == "MARKER_HEATFLUX" && number(1) != 0)
      option_.refuse(is_viscous ? "is not 0, and Fluctus's walls are adiabatic or isothermal"
                                : "heats a wall, which inviscid flow cannot feel");
    if (kind.key == "MARKER_ISOTHERMAL" && !is_viscous) option_.refuse("heats a wall, which inviscid flow cannot feel");
    if (kind.key == "MARKER_ISOTHERMAL") set("temperature", {number(1)});
    if (kind.key == "MARKER_OUTLET") set("pressure", {number(1)});
    if (kind.key == "MARKER_INLET") set_all({"total_temperature", "total_pressure", "direction"}, 1);
    if (kind.key == "MARKER_SUPERSONIC_INLET") set_all({"temperature", "pressure", "velocity"}, 1);
    if (kind.key == "MARKER_PERIODIC") {
      set("partner", {option_.words[first_ + 1]});
      editor_.set({"boundaries", option_.words[first_ + 1]}, {kind.type}, {option_.place});
    }
  }

 private:
  [[nodiscard]] double number(std::size_t word) const { return option_.number(first_ + word); }

  void set(const std::string& key, const Value& value) {
    editor_.set({"boundaries", option_.words[first_], key}, value, {option_.place});
  }

  /// Two numbers and a vector.
  void set_all(const std::array<const char*, 3>& keys, std::size_t word) {
    set(keys[0], {number(word)});
    set(keys[1], {number(word + 1)});
    set(keys[2], {Value::List{{number(word + 2)}, {number(word + 3)}, {number(word + 4)}}});
  }

  void take_riemann() {
    const std::string data = upper_case(option_.words[first_ + 1]);
    if (data == "TOTAL_CONDITIONS_PT") {
      set("type", {"inlet"});
      set_all({"total_pressure", "total_temperature", "direction"}, 2);
    } else if (data == "STATIC_PRESSURE") {
      set("type", {"outlet"});
      set("pressure", {number(2)});
    } else {
      option_.refuse(fmt::format(
          "has the kind {}, which Fluctus lacks\nit takes TOTAL_CONDITIONS_PT and STATIC_PRESSURE", excerpt(data)));
    }
  }

  const Su2Option& option_;
  std::size_t first_;
  Editor& editor_;
};

}  // namespace

void take_su2_markers(const Su2Option& option, bool is_viscous, Editor& editor) {
  if (option.words.empty() || std::ranges::count(idle_markers, option.key) > 0) return;
  const auto* kind = std::ranges::find(marker_kinds, option.key, &MarkerKind::key);
  if (kind == marker_kinds.end()) option.refuse("is a kind of boundary that Fluctus lacks");
  if (option.words.size() % kind->words != 0)
    option.refuse(fmt::format("needs {} entries for each marker, but has {} in all", kind->words, option.words.size()));
  for (std::size_t first = 0; first < option.words.size(); first += kind->words)
    Marker(option, first, editor).take(*kind, is_viscous);
}

}  // namespace fluctus
