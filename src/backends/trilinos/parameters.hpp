#pragma once

#include <strings.h>

#include <Teuchos_ParameterList.hpp>
#include <limits>

#include "backends/linear.hpp"

// From the case file's tables to Trilinos's parameter lists.
namespace fluctus::trilinos {

inline std::string kind_of(const Teuchos::ParameterEntry& entry) {
  if (entry.isList()) return "a table";
  if (entry.isType<bool>()) return "true or false";
  if (entry.isType<int>()) return "a whole number";
  if (entry.isType<double>()) return "a number";
  return entry.isType<std::string>() ? "a string" : "an object, which a case file cannot give";
}

/// The known name with the most pairs of letters in common, for its length.
inline std::string nearest_name(const std::string& name, const Teuchos::ParameterList& known) {
  std::string nearest;
  double best = -1;
  for (auto entry = known.begin(); entry != known.end(); ++entry) {
    const std::string& other = known.name(entry);
    double shared = 0;
    for (std::size_t k = 0; k + 1 < name.size(); ++k) {
      if (strcasestr(other.c_str(), name.substr(k, 2).c_str()) != nullptr) ++shared;
    }
    const double score = shared / static_cast<double>(name.size() + other.size());
    if (score > best) nearest = other;
    best = std::max(best, score);
  }
  return nearest;
}

inline Teuchos::ParameterEntry entry_of(const ExpertParameter& parameter, bool wants_real) {
  return std::visit(
      [&](const auto& value) {
        if constexpr (std::is_same_v<decltype(value), const std::int64_t&>) {
          const bool fits = value >= std::numeric_limits<int>::min() && value <= std::numeric_limits<int>::max();
          if (wants_real || !fits) return Teuchos::ParameterEntry(static_cast<double>(value));
          return Teuchos::ParameterEntry(static_cast<int>(value));
        } else {
          return Teuchos::ParameterEntry(value);
        }
      },
      parameter.value);
}

/// Sets one of the user's parameters. Each name on its path, and its type, must be among the `known` ones. A known
/// table that is empty takes nothing.
inline void set_parameter(Teuchos::ParameterList& list, const ExpertParameter& parameter,
                          const Teuchos::ParameterList& known, std::string table) {
  const Teuchos::ParameterList* names = &known;
  Teuchos::ParameterEntry entry;
  for (std::size_t k = 0; k < parameter.path.size(); ++k) {
    const std::string& name = parameter.path[k];
    const Teuchos::ParameterEntry* model = names->getEntryPtr(name);
    if (model == nullptr) {
      const std::string nearest = nearest_name(name, *names);
      throw InputError(table + ": there is no parameter \"" + name + "\"" +
                       (nearest.empty() ? "" : "\nthe nearest is \"" + nearest + "\""));
    }
    entry = entry_of(parameter, model->isType<double>());
    const bool is_last = k + 1 == parameter.path.size();
    // The smoothers take several types for one parameter, and check them themselves.
    const bool is_free =
        is_last && k > 0 && !model->isList() && parameter.path[k - 1].find("params") != std::string::npos;
    if (!is_free && kind_of(*model) != (is_last ? kind_of(entry) : "a table")) {
      throw InputError(table + ": \"" + name + "\" must be " + kind_of(*model));
    }
    if (is_last) break;
    names = &names->sublist(name);
    table += ".\"" + name + "\"";
  }
  Teuchos::ParameterList* holder = &list;
  for (std::size_t k = 0; k + 1 < parameter.path.size(); ++k) holder = &holder->sublist(parameter.path[k]);
  holder->setEntry(parameter.path.back(), entry);
}

}  // namespace fluctus::trilinos
