#include "mesh/generators/section_formulas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/request.hpp"

namespace fluctus::meshgen {
namespace {

constexpr std::size_t max_cst_coefficients = 40;

/// Samples `surface(x, side)`, with side +1 above and -1 below, closely enough to resolve both edges.
Outline sample(const std::function<Complex(double, int)>& surface) {
  constexpr int intervals = 400;
  Outline outline;
  for (int i = -intervals; i <= intervals; ++i) {
    outline.push_back(surface((1 - std::cos(pi * i / intervals)) / 2, i < 0 ? 1 : -1));
  }
  return outline;
}

struct Camber {
  double height = 0;
  double slope = 0;
};
using CamberLine = std::function<Camber(double)>;

std::string_view naca_digits(std::string_view name) {
  if (name.size() < 5 || lower_case(name.substr(0, 4)) != "naca") return {};
  name.remove_prefix(name[4] == ' ' || name[4] == '-' || name[4] == '_' ? 5 : 4);
  return name.find_first_not_of("0123456789") == std::string_view::npos ? name : std::string_view{};
}

CamberLine four_digit_camber(std::string_view name, std::string_view digits) {
  const double height = (digits[0] - '0') / 100.0;
  const double crest = (digits[1] - '0') / 10.0;
  if (height > 0 && crest == 0) {
    throw InputError(
        fmt::format("{}: a cambered section needs the place of its camber, 1 to 9, as second digit", name));
  }
  return [=](double x) {
    const double reach = x < crest ? crest : 1 - crest;
    const double s = (x - crest) / reach;
    return Camber{height * (1 - s * s), -2 * height * s / reach};
  };
}

CamberLine five_digit_camber(std::string_view name, std::string_view digits) {
  struct MeanLine {
    std::string_view code;
    double joint, k1, k2_over_k1;
  };
  // The constants for a design lift of 0.3, which is a first digit of 2.
  static constexpr std::array<MeanLine, 9> lines{{{"10", 0.0580, 361.4, 0},
                                                  {"20", 0.1260, 51.64, 0},
                                                  {"30", 0.2025, 15.957, 0},
                                                  {"40", 0.2900, 6.643, 0},
                                                  {"50", 0.3910, 3.230, 0},
                                                  {"21", 0.1300, 51.99, 0.000764},
                                                  {"31", 0.2170, 15.793, 0.00677},
                                                  {"41", 0.3180, 6.520, 0.0303},
                                                  {"51", 0.4410, 3.191, 0.1355}}};
  const auto* line = std::find_if(lines.begin(), lines.end(), [&](auto& l) { return l.code == digits.substr(1, 2); });
  if (line == lines.end()) {
    throw InputError(
        fmt::format("{}: there is no five-digit mean line {}; its last two digits are 10, 20, 30, 40, 50, 21, 31, 41 "
                    "or 51\nfor a 6-series section, give a coordinate file",
                    name, digits.substr(0, 3)));
  }
  const double scale = (digits[0] - '0') / 2.0 * line->k1 / 6;
  return [=](double x) {
    const double r = line->joint;
    const double cubic = x < r ? 1 : line->k2_over_k1;
    const double linear = line->k2_over_k1 * std::pow(1 - r, 3) + r * r * r;
    return Camber{scale * (cubic * std::pow(x - r, 3) - linear * x + r * r * r),
                  scale * (3 * cubic * (x - r) * (x - r) - linear)};
  };
}

/// De Casteljau's algorithm.
double bernstein(std::vector<double> coefficients, double x) {
  for (std::size_t n = coefficients.size() - 1; n > 0; --n) {
    for (std::size_t i = 0; i < n; ++i) coefficients[i] += x * (coefficients[i + 1] - coefficients[i]);
  }
  return coefficients[0];
}

void check_coefficients(const std::vector<double>& coefficients, std::string_view key) {
  if (coefficients.empty() || coefficients.size() > max_cst_coefficients) {
    throw InputError(fmt::format("{} has {} coefficients; give 1 to {}, such as [0.17, 0.15, 0.14]", key,
                                 coefficients.size(), max_cst_coefficients));
  }
  for (const double coefficient : coefficients) check_range(key, coefficient, -1000, 1000);
}

}  // namespace

bool is_naca_name(std::string_view name) { return !naca_digits(name).empty(); }

Outline naca_outline(std::string_view name) {
  const std::string_view digits = naca_digits(name);
  if (digits.size() != 4 && digits.size() != 5) {
    throw InputError(fmt::format("{}: a NACA name has four or five digits, such as naca2412 or naca23012", name));
  }
  const double thickness = std::stoi(std::string(digits.substr(digits.size() - 2))) / 100.0;
  if (thickness == 0) throw InputError(fmt::format("{}: the last two digits, the thickness, must not be 00", name));
  const CamberLine camber_at = digits.size() == 4 ? four_digit_camber(name, digits) : five_digit_camber(name, digits);
  return sample([&](double x, int side) {
    const double half =
        5 * thickness * (0.2969 * std::sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x))));
    const Camber camber = camber_at(x);
    return Complex(x, camber.height) + side * half * Complex(-camber.slope, 1) / std::hypot(camber.slope, 1);
  });
}

Outline cst_outline(const CstSpec& cst) {
  check_coefficients(cst.upper, "mesh.cst.upper");
  check_coefficients(cst.lower, "mesh.cst.lower");
  if (cst.upper[0] <= 0 || cst.lower[0] >= 0) {
    throw InputError(
        "mesh.cst: the first coefficient of upper must be positive and that of lower negative\n"
        "a symmetric section has lower = -upper");
  }
  return sample([&](double x, int side) {
    return Complex(x, std::sqrt(x) * (1 - x) * bernstein(side > 0 ? cst.upper : cst.lower, x));
  });
}

}  // namespace fluctus::meshgen
