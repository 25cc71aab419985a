#include "mesh/generators/request.hpp"

#include <fmt/core.h>

#include "fluctus/error.hpp"

namespace fluctus::meshgen {
namespace {

/// Six tets for each of these cells still fit the range of Index.
constexpr double max_cells = 50e6;

std::string text_of(const std::vector<int>& size) {
  std::string text;
  for (const int count : size) text += (text.empty() ? "" : "x") + std::to_string(count);
  return text;
}

}  // namespace

double check_range(std::string_view key, double value, double least, double most) {
  if (value >= least && value <= most) return value;
  throw InputError(fmt::format("{} is {:g}; give a value from {:g} to {:g}", key, value, least, most));
}

std::vector<int> checked_size(const MeshSpec& spec, const SizeRule& rule) {
  if (spec.size.empty()) return rule.usual;
  const std::string subject = fmt::format("{}: mesh.size {}", spec.shape, text_of(spec.size));
  if (spec.size.size() != rule.usual.size()) {
    throw InputError(fmt::format("{} must have {} parts ({})\ngive, for example, --size {}", subject, rule.usual.size(),
                                 rule.meaning, text_of(rule.usual)));
  }
  double cells = 1;
  for (std::size_t i = 0; i < spec.size.size(); ++i) {
    if (spec.size[i] < rule.least[i]) {
      throw InputError(
          fmt::format("{} is too small; the least is {} ({})", subject, text_of(rule.least), rule.meaning));
    }
    cells *= spec.size[i];
  }
  if (cells > max_cells) {
    throw InputError(fmt::format("{} is too large; its parts may multiply to {:g} million", subject, max_cells / 1e6));
  }
  return spec.size;
}

double checked_farfield(const MeshSpec& spec, double usual) {
  return check_range("mesh.farfield", spec.farfield.value_or(usual), 2, 1e6);
}

}  // namespace fluctus::meshgen
