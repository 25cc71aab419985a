#include "case/settings/constraint.hpp"

#include <cmath>

#include "base/files/text_file.hpp"

namespace fluctus::type {
namespace {

double number_in_constraint(std::string_view word) {
  const std::optional<double> number = parse_number(word);
  if (!number || !std::isfinite(*number)) throw InputError(excerpt(word) + " is no number");
  return *number;
}

void read_quantity(std::string_view name, DesignConstraint& constraint) {
  using enum DesignConstraint::Quantity;
  if (const std::size_t open = name.find('('); name.starts_with("thickness(") && name.ends_with(')')) {
    const double station = number_in_constraint(name.substr(open + 1, name.size() - open - 2));
    if (station <= 0 || station >= 1)
      throw InputError("the place of a thickness is a share of the chord, between 0 and 1");
    constraint.station = station;
    name = name.substr(0, open);
  }
  for (const auto& [known, quantity] :
       {std::pair{"cl", cl}, {"cd", cd}, {"cm", cm}, {"area", volume}, {"volume", volume}, {"thickness", thickness}}) {
    constraint.quantity = quantity;
    if (name == known) return;
  }
  throw InputError(excerpt(name) + " is none of cl, cd, cm, area, volume, thickness and thickness(x)");
}

DesignConstraint read_constraint(const std::string& text) {
  using enum DesignConstraint::Relation;
  DesignConstraint constraint{std::string(trim(text))};
  std::string packed = lower_case(text);
  std::erase_if(packed, [](char c) { return c == ' ' || c == '\t'; });
  for (const auto& [sign, plain] : {std::pair{std::string("≥"), ">="}, {"≤", "<="}, {"−", "-"}}) {
    if (const std::size_t at = packed.find(sign); at != std::string::npos) packed.replace(at, sign.size(), plain);
  }
  const std::size_t sign = packed.find_first_of("<>=");
  if (sign == std::string::npos) throw InputError("it has no >=, <= or =; a shell needs quotes round these");
  read_quantity(std::string_view(packed).substr(0, sign), constraint);
  constraint.relation = packed[sign] == '>' ? at_least : (packed[sign] == '<' ? at_most : equal);
  std::string_view bound = std::string_view(packed).substr(sign + 1);
  if (bound.starts_with('=')) bound.remove_prefix(1);
  constexpr std::string_view multiple = "*initial";
  constraint.is_relative = bound == "initial" || bound.ends_with(multiple);
  if (bound.ends_with(multiple)) bound.remove_suffix(multiple.size());
  constraint.bound = bound == "initial" ? 1 : number_in_constraint(bound);
  return constraint;
}

}  // namespace

Type<DesignConstraint> design_constraint() {
  return {"a constraint such as cm>=-0.1 or area>=0.9*initial",
          [](const Value& value, const auto&) {
            const auto* text = value.as<std::string>();
            if (text == nullptr) throw InputError("");
            return read_constraint(*text);
          },
          [](const DesignConstraint& constraint, const auto&) { return Value{constraint.text}; }};
}

}  // namespace fluctus::type
