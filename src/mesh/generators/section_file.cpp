#include "mesh/generators/section_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/files/text_file.hpp"
#include "base/files/text_table.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/contacts.hpp"
#include "mesh/generators/coordinate_table.hpp"

namespace fluctus::meshgen {
namespace {

using Points = std::vector<ListedPoint>;

constexpr std::size_t max_bytes = 16U << 20U;
constexpr std::size_t fewest_points = 10;

double x_of(const ListedPoint& point) { return point.at.real(); }
bool further_left(const ListedPoint& a, const ListedPoint& b) { return x_of(a) < x_of(b); }

double width_of(const Points& points) {
  const auto ends = std::minmax_element(points.begin(), points.end(), further_left);
  return x_of(*ends.second) - x_of(*ends.first);
}

void drop_repeats(Points& points) {
  const double tolerance = 1e-7 * width_of(points);
  const auto same = [&](const ListedPoint& a, const ListedPoint& b) { return std::abs(a.at - b.at) <= tolerance; };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
}

/// By the share of the points, since one mistyped number has a message of its own.
void require_chord_along_x(const Points& points, const std::string& label) {
  const double width = width_of(points);
  const auto far_above = [&](const ListedPoint& point) {
    return std::abs((point.at - points[0].at).imag()) > 2 * width;
  };
  if (width == 0 || 3 * std::count_if(points.begin(), points.end(), far_above) < std::ssize(points)) return;
  throw InputError(label +
                   ": the section is far taller than it is long\n"
                   "if the columns are y and x, start the file with the line y,x");
}

void require_two_surfaces(const Points& points, const std::string& label) {
  if (std::is_sorted(points.begin(), points.end(), further_left) ||
      std::is_sorted(points.rbegin(), points.rend(), further_left)) {
    throw InputError(label +
                     ": holds only one surface, since x never turns back\n"
                     "add the other surface; for a symmetric section, list the points again with y negated");
  }
  if (points.size() < fewest_points) {
    throw InputError(
        fmt::format("{}: holds {} distinct points; an airfoil needs at least {}", label, points.size(), fewest_points));
  }
}

/// Surfaces that are listed in the same direction, as in a Lednicer file, become one path round the section.
void join_surfaces(Points& points, const std::string& label) {
  const double width = width_of(points);
  const auto leaps = [&](const ListedPoint& a, const ListedPoint& b) {
    return std::abs(x_of(a) - x_of(b)) > 0.8 * width;
  };
  const auto leap = std::adjacent_find(points.begin(), points.end(), leaps);
  if (leap == points.end()) return;
  const auto second = std::adjacent_find(leap + 1, points.end(), leaps);
  if (second != points.end()) {
    table::fail_at_line(label, second->line, "x leaps across the whole section here; check this point and the next");
  }
  std::reverse(points.begin(), leap + 1);
  drop_repeats(points);
}

/// A path may leave out its last step, back to its first point, but no more than that.
void require_closure(const Points& points, const std::string& label, std::vector<std::string>& notes) {
  const auto [near, far] = std::minmax(points.front(), points.back(), further_left);
  const double gap = (x_of(far) - x_of(near)) / width_of(points);
  const std::string fact =
      fmt::format("the outline stops at x = {:g}, short of its other end at x = {:g}", x_of(near), x_of(far));
  if (gap > 0.051) table::fail_at_line(label, near.line, fact + "; is the file complete?");
  if (gap > 0.002) notes.push_back(fmt::format("{}: line {}: {}; joined the two", label, near.line, fact));
}

/// Turns the loop to run anticlockwise from the trailing edge, and cuts out a blunt edge's base.
void start_at_tail(Points& points) {
  std::rotate(points.begin(), std::max_element(points.begin(), points.end(), further_left), points.end());
  points.push_back(points.front());
  drop_repeats(points);
  double area = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    area += cross(points[i - 1].at - points[0].at, points[i].at - points[0].at);
  const double base_start = x_of(points.front()) - 0.05 * width_of(points);
  const auto is_surface = [&](const ListedPoint& a, const ListedPoint& b) {
    return x_of(b) < base_start || std::abs((b.at - a.at).imag()) < std::abs((b.at - a.at).real());
  };
  for (int end = 0; end < 2; ++end) {
    points.erase(points.begin(), std::adjacent_find(points.begin(), points.end(), is_surface));
    std::reverse(points.begin(), points.end());
  }
  if (area < 0) std::reverse(points.begin(), points.end());
}

/// A mistyped number shows as a step backwards or as a spike.
void require_order(const Points& points, const std::string& label) {
  const auto nose = std::min_element(points.begin(), points.end(), further_left);
  const double width = width_of(points);
  for (auto point = points.begin() + 1; point + 1 < points.end(); ++point) {
    if (x_of(*point) < x_of(*nose) + 0.02 * width) continue;
    const double turn = std::arg((point[1].at - point->at) / (point->at - point[-1].at));
    if (std::abs(turn) > pi / 2) {
      table::fail_at_line(label, point->line,
                          fmt::format("the outline doubles back at ({:g}, {:g}); check this point and its neighbours",
                                      x_of(*point), point->at.imag()));
    }
  }
}

/// The file's x axis stays the line of zero incidence.
Outline to_unit_chord(const Points& points, const std::string& label, std::vector<std::string>& notes) {
  Complex nose = std::min_element(points.begin(), points.end(), further_left)->at;
  const double tail = (x_of(points.front()) + x_of(points.back())) / 2;
  // A cambered nose bulges a little past the origin, and a file may have no point exactly on it.
  if (std::abs(nose.real()) < 0.002 * tail && std::abs(nose.imag()) < 0.1 * tail) nose = 0;
  const double chord = tail - nose.real();
  if (std::abs(chord - 1) > 1e-4 || nose != 0.0) {
    notes.push_back(fmt::format(
        "{}: scaled the section from chord {:g} to chord 1, with its leading edge at the origin", label, chord));
  }
  Outline outline;
  for (const ListedPoint& point : points) outline.push_back((point.at - nose) / chord);
  return outline;
}

std::string read_limited_text(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::exists(path, error) && !error) {
    throw InputError(path +
                     ": there is no such file, and no shape of this name\n"
                     "give an airfoil coordinate file, a NACA name such as naca0012, or a shape from --help");
  }
  std::string bytes = read_bytes(path, max_bytes + 1);
  if (bytes.size() > max_bytes) {
    throw InputError(fmt::format("{}: is larger than the {} MB that an airfoil file may have", path, max_bytes >> 20U));
  }
  return decode_text(std::move(bytes));
}

}  // namespace

Outline read_outline(const std::string& path, std::vector<std::string>& notes) {
  Points points = parse_coordinates(read_limited_text(path), path);
  while (parts_elements(points.back()) && points.size() > 1) points.pop_back();
  if (const auto mark = std::ranges::find_if(points, parts_elements); mark != points.end())
    table::fail_at_line(path, mark->line, "a second element starts here, and a wing's section has one");
  drop_repeats(points);
  require_chord_along_x(points, path);
  require_two_surfaces(points, path);
  join_surfaces(points, path);
  require_closure(points, path, notes);
  start_at_tail(points);
  require_two_surfaces(points, path);
  require_order(points, path);
  return to_unit_chord(points, path, notes);
}

std::vector<Outline> read_elements(const std::string& path, std::vector<std::string>& notes) {
  std::vector<Points> listed(1);
  for (const ListedPoint& point : parse_coordinates(read_limited_text(path), path)) {
    if (!parts_elements(point)) listed.back().push_back(point);
    if (parts_elements(point) && !listed.back().empty()) listed.emplace_back();
  }
  if (listed.back().empty()) listed.pop_back();
  if (listed.size() < 2) return {};
  std::vector<Outline> elements;
  Points all;
  for (Points& points : listed) {
    all.insert(all.end(), points.begin(), points.end());
    points.push_back(points.front());
    drop_repeats(points);
    if (points.size() <= fewest_points)
      table::fail_at_line(path, points.front().line,
                          fmt::format("the element that starts here has {} distinct points, and needs {}",
                                      points.size() - 1, fewest_points));
    points.back() = points.front();
    Outline& outline = elements.emplace_back();
    double area = 0;
    for (const ListedPoint& point : points) {
      if (!outline.empty()) area += cross(outline.back(), point.at);
      outline.push_back(point.at);
    }
    if (area < 0) std::ranges::reverse(outline);
  }
  require_apart(elements, path);
  // With its flaps out, an airfoil of chord 1 is longer.
  if (const double width = width_of(all); width < 0.7 || width > 2) {
    const double scale = std::pow(10, -std::round(std::log10(width)));
    const double factor = scale * width >= 0.7 && scale * width <= 2 ? scale : 1 / width;
    notes.push_back(
        fmt::format("{}: scaled the elements by {:g}, to a length of {:.4g} in all", path, factor, factor * width));
    for (Outline& outline : elements) {
      for (Complex& point : outline) point *= factor;
    }
  }
  return elements;
}

}  // namespace fluctus::meshgen
