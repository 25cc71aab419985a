#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "case/problem.hpp"
#include "case/settings/value.hpp"
#include "fluctus/error.hpp"

// The types that a key can have.
namespace fluctus {

/// How a T is read and written. Paths are relative to the folder given.
template <class T>
struct Type {
  using Folder = std::filesystem::path;
  std::string description;  ///< completes "must be ..."
  /// Throws InputError, whose message is empty or adds to the description.
  std::function<T(const Value&, const Folder&)> read;
  /// Gives nothing for a T that stands for "not given".
  std::function<std::optional<Value>(const T&, const Folder&)> write;
  std::vector<std::string> choices{};
};

inline constexpr std::size_t max_list_length = 10000;

namespace type {

Type<bool> truth();
Type<int> whole(int least, int most = std::numeric_limits<int>::max());
Type<double> number();
Type<double> above(double bound);
Type<double> at_least(double least);
Type<double> between(double least, double most);
/// One of `names`, in any letter case.
Type<std::string> one_of(const std::vector<std::string>& names);
/// Of a set in a mesh, or its id.
Type<std::string> set_name();
Type<std::filesystem::path> path();
/// The name of a shape, or else a path.
Type<std::string> shape();
Type<Formula> formula();
/// A formula that, if it is a plain number, is above 0.
Type<Formula> positive_formula();
/// Cells in each direction, such as 160x32.
Type<std::vector<int>> size();
/// A list of numbers, or first:last:step.
Type<std::vector<double>> sweep(const Type<double>& item);

/// An enumeration whose values have these names, in order.
template <class Enum>
Type<Enum> choice(const std::vector<std::string>& names) {
  const Type<std::string> word = one_of(names);
  return {word.description,
          [=](const Value& value, const auto& folder) {
            return static_cast<Enum>(std::find(names.begin(), names.end(), word.read(value, folder)) - names.begin());
          },
          [=](Enum value, const auto&) { return Value{names[static_cast<std::size_t>(value)]}; }, names};
}

/// The items of a list, of text with commas, or of a single value. Checks their number, unless there are none.
Value::List items_of(const Value& value, std::size_t least, std::size_t most);
std::string describe_list(const std::string& item, std::size_t least, std::size_t most);

template <class T>
Type<std::vector<T>> list(const Type<T>& item, std::size_t least = 1, std::size_t most = max_list_length) {
  return {describe_list(item.description, least, most),
          [=](const Value& value, const auto& folder) {
            std::vector<T> result;
            for (const Value& entry : items_of(value, least, most)) result.push_back(item.read(entry, folder));
            return result;
          },
          [=](const std::vector<T>& values, const auto& folder) -> std::optional<Value> {
            if (values.empty()) return std::nullopt;
            Value::List entries;
            for (const T& entry : values) entries.push_back(item.write(entry, folder).value_or(Value{}));
            return Value{entries};
          },
          item.choices};
}

}  // namespace type
}  // namespace fluctus
