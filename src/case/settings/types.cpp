#include "case/settings/types.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/files/text_file.hpp"
#include "case/settings/formula.hpp"
#include "case/settings/words.hpp"
#include "mesh/generators/generate.hpp"

namespace fluctus::type {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& advice = "") { throw InputError(advice); }

const std::string& text_of(const Value& value) {
  const auto* text = value.as<std::string>();
  if (text == nullptr) refuse();
  return *text;
}

double number_of(const Value& value) {
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  const auto* given = value.as<double>();
  const std::optional<double> number = given != nullptr ? *given : parse_number(trim(text_of(value)));
  if (!number && text_of(value).find(',') != std::string::npos) {
    refuse("decimals take a point; lists are for `fluctus polar` and `fluctus compare`");
  }
  if (!number || !std::isfinite(*number)) refuse();
  return *number;
}

Type<double> number_where(std::string description, const std::function<bool(double)>& holds) {
  return {std::move(description),
          [=](const Value& value, const fs::path&) {
            const double number = number_of(value);
            if (!holds(number)) refuse();
            return number;
          },
          [](double number, const fs::path&) { return Value{number}; }};
}

fs::path read_path(const Value& value, const fs::path& folder) {
  const std::string& text = text_of(value);
  if (text.find('\0') != std::string::npos) refuse();
  if (text.empty()) return {};
  return text == "." && !folder.empty() ? folder : folder / text;
}

/// Relative for a file in the folder, which then moves with it; else absolute, which holds wherever the text goes.
std::string write_path(const fs::path& path, const fs::path& folder) {
  std::error_code unreachable;
  const fs::path whole = fs::absolute(path);
  const fs::path parent = fs::weakly_canonical(whole.parent_path(), unreachable);
  if (folder.empty() || unreachable) return whole.string();
  if (fs::equivalent(whole, folder, unreachable)) return ".";
  return (fs::equivalent(parent, folder, unreachable) ? whole.filename() : parent / whole.filename()).string();
}

/// Appends first, first + step, ... as far as last.
void append_range(Value::List& values, double first, double last, double step) {
  if (step == 0) refuse("the step must not be 0");
  const double steps = std::floor(std::abs((last - first) / step) + 1e-9);
  if (steps + static_cast<double>(values.size()) >= max_list_length) {
    refuse(fmt::format("a sweep has at most {} values", max_list_length));
  }
  for (int i = 0; i <= static_cast<int>(steps); ++i) {
    const double value = first + i * std::copysign(step, last - first);
    values.emplace_back().data = std::round(value * 1e12) / 1e12 + 0.0;  // 0.3, not 0.30000000000000004; 0, not -0
  }
}

}  // namespace

Type<bool> truth() {
  return {"true or false",
          [](const Value& value, const fs::path&) {
            if (const auto* given = value.as<bool>()) return *given;
            const std::string word = lower_case(value.as<std::int64_t>() ? toml_value(value) : trim(text_of(value)));
            if (word == "true" || word == "on" || word == "yes" || word == "1") return true;
            if (word == "false" || word == "off" || word == "no" || word == "0") return false;
            refuse();
          },
          [](bool given, const fs::path&) { return Value{given}; },
          {"true", "false"}};
}

Type<int> whole(int least, int most) {
  return {most == std::numeric_limits<int>::max() ? fmt::format("a whole number, at least {}", least)
                                                  : fmt::format("a whole number from {} to {}", least, most),
          [=](const Value& value, const fs::path&) {
            const double number = number_of(value);
            if (number > most) refuse(fmt::format("the most is {}", most));
            if (number != std::floor(number) || number < least) refuse();
            return static_cast<int>(number);
          },
          [](int number, const fs::path&) { return Value{std::int64_t{number}}; }};
}

Type<double> number() {
  return number_where("a number", [](double) { return true; });
}

Type<double> above(double bound) {
  return number_where(fmt::format("a number above {}", bound), [=](double x) { return x > bound; });
}

Type<double> at_least(double least) {
  return number_where(fmt::format("a number, at least {}", least), [=](double x) { return x >= least; });
}

Type<double> between(double least, double most) {
  return number_where(fmt::format("a number from {} to {}", least, most),
                      [=](double x) { return x >= least && x <= most; });
}

Type<std::string> one_of(const std::vector<std::string>& names) {
  return {join_words(names),
          [=](const Value& value, const fs::path&) {
            const auto plain = [](std::string_view word) {
              std::string result = lower_case(trim(word));
              std::erase_if(result, [](char c) { return c == '-' || c == '_' || c == ' '; });
              return result;
            };
            for (const std::string& name : names) {
              if (plain(name) == plain(text_of(value))) return name;
            }
            const std::string nearest = nearest_word(text_of(value), names);
            refuse(nearest.empty() ? "" : fmt::format("did you mean {}?", nearest));
          },
          [](const std::string& name, const fs::path&) { return Value{name}; }, names};
}

Type<std::string> set_name() {
  return {
      "a set's name or id",
      [](const Value& value, const fs::path&) { return value.as<std::int64_t>() ? toml_value(value) : text_of(value); },
      [](const std::string& text, const fs::path&) -> std::optional<Value> {
        if (text.empty()) return std::nullopt;
        return Value{text};
      }};
}

Type<fs::path> path() {
  return {"a path", read_path, [](const fs::path& file, const fs::path& folder) -> std::optional<Value> {
            if (file.empty()) return std::nullopt;
            return Value{write_path(file, folder)};
          }};
}

Type<std::string> shape() {
  return {"a shape's name or a path",
          [](const Value& value, const fs::path& folder) {
            return is_shape_name(text_of(value)) ? text_of(value) : read_path(value, folder).string();
          },
          [](const std::string& name, const fs::path& folder) -> std::optional<Value> {
            if (name.empty()) return std::nullopt;
            if (is_shape_name(name)) return Value{name};
            const std::string file = write_path(name, folder);
            return Value{is_shape_name(file) ? "./" + file : file};
          }};
}

Type<Formula> formula() {
  return {"a formula",
          [](const Value& value, const fs::path&) {
            const auto* text = value.as<std::string>();
            return compile_formula(text != nullptr ? *text : fmt::format("{}", number_of(value)));
          },
          [](const Formula& given, const fs::path&) -> std::optional<Value> {
            if (!given.given()) return std::nullopt;
            const std::optional<double> number = parse_number(given.text);
            return number ? Value{*number} : Value{given.text};
          }};
}

Type<Formula> positive_formula() {
  Type<Formula> result = formula();
  result.description = "a formula above 0";
  result.read = [read = result.read](const Value& value, const fs::path& folder) {
    Formula given = read(value, folder);
    if (parse_number(given.text).value_or(1) <= 0) refuse();
    return given;
  };
  return result;
}

Type<std::vector<int>> size() {
  const Type<std::vector<int>> counts = list(whole(1, 1000000), 1, 3);
  return {"cell counts such as 160x32",
          [=](const Value& value, const fs::path& folder) {
            std::string text = value.as<std::string>() != nullptr ? lower_case(text_of(value)) : "";
            std::replace(text.begin(), text.end(), 'x', ',');
            return counts.read(text.empty() ? value : Value{text}, folder);
          },
          [](const std::vector<int>& cells, const fs::path&) -> std::optional<Value> {
            if (cells.empty()) return std::nullopt;
            std::string text;
            for (const int count : cells) text += (text.empty() ? "" : "x") + std::to_string(count);
            return Value{text};
          }};
}

Type<std::vector<double>> sweep(const Type<double>& item) {
  Type<std::vector<double>> result = list(item);
  result.description = "first:last:step, or " + result.description;
  result.read = [read = result.read](const Value& value, const fs::path& folder) {
    Value::List values;
    for (const Value& entry : items_of(value, 1, max_list_length)) {
      const auto* text = entry.as<std::string>();
      if (text == nullptr || text->find(':') == std::string::npos) {
        values.push_back(entry);
        continue;
      }
      const std::vector<std::string> parts = split_list(*text, ":");
      if (parts.size() != 3) refuse();
      append_range(values, number_of({parts[0]}), number_of({parts[1]}), number_of({parts[2]}));
    }
    return read({values}, folder);
  };
  return result;
}

Value::List items_of(const Value& value, std::size_t least, std::size_t most) {
  Value::List items;
  if (const auto* given = value.as<Value::List>()) {
    items = *given;
  } else if (const auto* text = value.as<std::string>(); text == nullptr) {
    items = {value};
  } else if (!trim(*text).empty()) {
    for (const std::string& part : split_list(*text, ",")) items.push_back({part});
  }
  if (!items.empty() && (items.size() < least || items.size() > most)) {
    refuse(fmt::format("it has {} of them, where {} to {} fit", items.size(), least, most));
  }
  return items;
}

std::string describe_list(const std::string& item, std::size_t least, std::size_t most) {
  const std::string length = most == max_list_length ? "" : fmt::format(" of {} to {}", least, most);
  return fmt::format("a list{}, each {}", length, item);
}

}  // namespace fluctus::type
