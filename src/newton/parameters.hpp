#pragma once

#include <strings.h>

#include <Teuchos_ParameterList.hpp>
#include <limits>

#include "plugins/linear.hpp"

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

/// Sets one of the user's parameters. Its outermost name and that entry's type must be among the `known` ones.
inline void set_parameter(Teuchos::ParameterList& list, const ExpertParameter& parameter,
                          const Teuchos::ParameterList& known, const std::string& table) {
  const std::string& name = parameter.path.front();
  const Teuchos::ParameterEntry* model = known.getEntryPtr(name);
  if (model == nullptr) {
    throw InputError(table + ": there is no parameter \"" + name + "\"\nthe nearest is \"" + nearest_name(name, known) +
                     "\"");
  }
  const Teuchos::ParameterEntry entry = entry_of(parameter, model->isType<double>());
  if (kind_of(*model) != (parameter.path.size() > 1 ? "a table" : kind_of(entry))) {
    throw InputError(table + ": \"" + name + "\" must be " + kind_of(*model));
  }
  Teuchos::ParameterList* holder = &list;
  for (std::size_t k = 0; k + 1 < parameter.path.size(); ++k) holder = &holder->sublist(parameter.path[k]);
  holder->setEntry(parameter.path.back(), entry);
}

}  // namespace fluctus::trilinos
