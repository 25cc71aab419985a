#include "case/settings/formula.hpp"

#include <fmt/core.h>
#include <muParser.h>

#include <cmath>
#include <memory>
#include <mutex>
#include <numbers>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

class Expression {
 public:
  explicit Expression(const std::string& text) {
    parser_.DefineVar("x", &x_);
    parser_.DefineVar("y", &y_);
    parser_.DefineVar("z", &z_);
    parser_.DefineConst("pi", std::numbers::pi);
    parser_.SetExpr(lower_case(text));
    parser_.Eval();  // parses
    if (parser_.GetNumResults() != 1) throw InputError("a comma stands outside a function; write 0.5, not 0,5");
  }

  [[nodiscard]] bool constant() const { return parser_.GetUsedVar().empty(); }

  double at(const Point& point) {
    const std::scoped_lock lock(mutex_);
    x_ = point[0];
    y_ = point[1];
    z_ = point[2];
    return parser_.Eval();
  }

 private:
  mu::Parser parser_;
  std::mutex mutex_;
  double x_ = 0;
  double y_ = 0;
  double z_ = 0;
};

/// muParser would take "x = 1" as an assignment, where a comparison is meant.
void refuse_assignment(const std::string& text) {
  const std::string padded = " " + text + " ";
  for (std::size_t i = 1; i + 1 < padded.size(); ++i) {
    const bool compares = std::string_view("<>=!").find(padded[i - 1]) != std::string::npos || padded[i + 1] == '=';
    if (padded[i] == '=' && !compares) throw InputError("write == to compare");
  }
}

Formula constant_formula(const std::string& text, double value) {
  if (!std::isfinite(value)) throw InputError("its value is not finite");
  return {text, [value](const Point&) { return value; }};
}

}  // namespace

Formula compile_formula(const std::string& text) {
  if (text.size() > max_formula_length) {
    throw InputError(fmt::format("a formula has at most {} characters", max_formula_length));
  }
  if (const auto number = parse_number(trim(text))) return constant_formula(text, *number);
  refuse_assignment(text);
  try {
    auto expression = std::make_shared<Expression>(text);
    if (expression->constant()) return constant_formula(text, expression->at({}));
    return {text, [expression](const Point& point) { return expression->at(point); }};
  } catch (const mu::ParserError& error) {
    throw InputError(error.GetMsg());
  }
}

}  // namespace fluctus
