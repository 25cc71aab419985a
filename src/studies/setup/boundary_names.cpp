#include "studies/setup/boundary_names.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "base/files/text_file.hpp"

namespace fluctus {
namespace {

struct Clue {
  std::string_view word;
  BoundaryType type;
  bool glued;  ///< also counts at either end of a longer word, as in "sidewall"
};

constexpr auto type_words = std::to_array<Clue>({{"wall", BoundaryType::wall, true},
                                                 {"walls", BoundaryType::wall, true},
                                                 {"sym", BoundaryType::symmetry, false},
                                                 {"symm", BoundaryType::symmetry, false},
                                                 {"symplane", BoundaryType::symmetry, false},
                                                 {"symmetry", BoundaryType::symmetry, true},
                                                 {"far", BoundaryType::farfield, false},
                                                 {"farfield", BoundaryType::farfield, true},
                                                 {"freestream", BoundaryType::farfield, true},
                                                 {"infinity", BoundaryType::farfield, false},
                                                 {"inlet", BoundaryType::inlet, true},
                                                 {"inflow", BoundaryType::inlet, true},
                                                 {"outlet", BoundaryType::outlet, true},
                                                 {"outflow", BoundaryType::outlet, true},
                                                 {"exit", BoundaryType::outlet, false}});

/// Solid things. They count only where no type is named, since "wing_symmetry" is no wall.
constexpr auto bodies =
    std::to_array<std::string_view>({"aerofoil", "airfoil", "blade", "body", "bump", "cylinder", "element", "flap",
                                     "foil", "fuselage", "nacelle", "naca", "ramp", "slat", "sphere", "strut", "wing"});

/// With one of these, the name of a solid thing is not enough: "wing_wake" is no wall either.
constexpr auto doubts = std::to_array<std::string_view>({"cut", "interface", "interior", "outer", "wake"});

constexpr auto slips = std::to_array<std::string_view>({"euler", "freeslip", "inviscid", "slip", "slipwall"});
constexpr auto denials = std::to_array<std::string_view>({"no", "non"});

constexpr auto axes = std::to_array<std::string_view>({"axis", "centerline", "centreline"});

bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }

/// "BCWall_2" gives "bc" and "wall".
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool letter = is_upper(name[i]) || is_lower(name[i]);
    const bool hump =
        is_upper(name[i]) && i > 0 && (is_lower(name[i - 1]) || (i + 1 < name.size() && is_lower(name[i + 1])));
    if ((!letter || hump) && !words.back().empty()) words.emplace_back();
    if (letter) words.back() += lower_case(name.substr(i, 1));
  }
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (words[i - 1] == "free" || words[i] == "flow" || words[i] == "foil") words[i] = words[i - 1] + words[i];
  }
  return words;
}

}  // namespace

std::optional<BoundaryType> infer_boundary_type(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  const auto has_any = [&](const auto& list) {
    return std::find_first_of(words.begin(), words.end(), list.begin(), list.end()) != words.end();
  };
  std::optional<BoundaryType> found;
  for (const std::string& word : words) {
    for (const Clue& clue : type_words) {
      if (word != clue.word && !(clue.glued && (word.starts_with(clue.word) || word.ends_with(clue.word)))) continue;
      if (found && found != clue.type) return std::nullopt;
      found = clue.type;
    }
  }
  if (!found && std::ranges::any_of(
                    words, [](const std::string& word) { return word.starts_with("periodic") || word == "cyclic"; }))
    return BoundaryType::periodic;
  if (!found && has_any(axes)) return BoundaryType::symmetry;
  if (!found && has_any(bodies) && !has_any(doubts)) found = BoundaryType::wall;
  if (found == BoundaryType::wall && has_any(slips) && !has_any(denials)) return BoundaryType::slip_wall;
  return found;
}

}  // namespace fluctus
