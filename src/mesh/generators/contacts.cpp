#include "mesh/generators/contacts.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <optional>

#include "fluctus/error.hpp"

namespace fluctus::meshgen {
namespace {

std::optional<Complex> crossing_of(const Outline& first, const Outline& second) {
  const bool is_own = &first == &second;
  for (std::size_t i = 1; i < first.size(); ++i) {
    for (std::size_t j = is_own ? i + 2 : 1; j < second.size() - (is_own && i == 1 ? 1 : 0); ++j) {
      const Complex a = first[i] - first[i - 1];
      const Complex b = second[j] - second[j - 1];
      const double s = cross(second[j - 1] - first[i - 1], b) / cross(a, b);
      const double t = cross(second[j - 1] - first[i - 1], a) / cross(a, b);
      if (s >= 0 && s <= 1 && t >= 0 && t <= 1 && std::abs(cross(a, b)) > 1e-12 * std::abs(a * b))
        return first[i - 1] + s * a;
    }
  }
  return std::nullopt;
}

bool encloses(const Outline& outline, Complex point) {
  double angle = 0;
  for (std::size_t k = 1; k < outline.size(); ++k) angle += std::arg((outline[k] - point) / (outline[k - 1] - point));
  return std::abs(angle) > pi;
}

}  // namespace

double distance_to(const Outline& outline, Complex point) {
  double least = HUGE_VAL;
  for (std::size_t k = 1; k < outline.size(); ++k) {
    const Complex along = outline[k] - outline[k - 1];
    const Complex offset = point - outline[k - 1];
    const Complex gap = offset - std::clamp((offset.real() * along.real() + offset.imag() * along.imag()) /
                                                (along.real() * along.real() + along.imag() * along.imag()),
                                            0.0, 1.0) *
                                     along;
    least = std::min(least, gap.real() * gap.real() + gap.imag() * gap.imag());
  }
  return std::sqrt(least);
}

void require_apart(const std::vector<Outline>& elements, const std::string& label) {
  constexpr double least_gap = 1e-4;  // of an element's length
  for (std::size_t a = 0; a < elements.size(); ++a) {
    const auto [left, right] = std::ranges::minmax(elements[a], {}, [](Complex point) { return point.real(); });
    for (std::size_t b = 0; b < elements.size(); ++b) {
      const auto refuse_at = [&](Complex place, const char* fault) {
        throw InputError(fmt::format(
            "{}: element {} {} {} at ({:.5g}, {:.5g})\nelements need a gap between them, and each a simple outline",
            label, a + 1, fault, a == b ? "itself" : fmt::format("element {}", b + 1), place.real(), place.imag()));
      };
      if (const std::optional<Complex> place = b >= a ? crossing_of(elements[a], elements[b]) : std::nullopt)
        refuse_at(*place, "crosses");
      if (a == b) continue;
      for (const Complex point : elements[a]) {
        if (distance_to(elements[b], point) < least_gap * std::abs(right - left)) refuse_at(point, "touches");
      }
      if (encloses(elements[b], elements[a][0])) refuse_at(elements[a][0], "lies in");
    }
  }
}

}  // namespace fluctus::meshgen
