#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace fluctus {

/// One entry of a Trilinos parameter list; `path` is its sublists and then its name.
struct ExpertParameter {
  std::vector<std::string> path;
  std::variant<bool, std::int64_t, double, std::string> value;
};

}  // namespace fluctus
