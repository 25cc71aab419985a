#include "outputs/report/view.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "outputs/sheet.hpp"

namespace fluctus::report {
namespace {

constexpr double most_slender = 8;

double aspect_of(const View& view) { return view.ranges[0].length() / view.ranges[1].length(); }

double squared_distance(const XY& point, const XY& start, const XY& end) {
  const XY along{end[0] - start[0], end[1] - start[1]};
  const XY to{point[0] - start[0], point[1] - start[1]};
  const double t =
      std::clamp((to[0] * along[0] + to[1] * along[1]) / (along[0] * along[0] + along[1] * along[1] + 1e-30), 0.0, 1.0);
  const XY off{to[0] - t * along[0], to[1] - t * along[1]};
  return off[0] * off[0] + off[1] * off[1];
}

void append_number(std::string& path, long number) {
  if (number >= 0 && path.back() != 'M' && path.back() != 'l') path += ' ';
  std::array<char, 24> digits{};
  path.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
}

}  // namespace

View View::around(const Mesh& mesh, std::span<const Face> faces, std::array<int, 2> axes) {
  View view{axes};
  for (const Face& face : faces) {
    for (const Index node : nodes_of(face)) {
      for (int k = 0; k < 2; ++k) view.ranges[k].include(mesh.points[node][axes[k]]);
    }
  }
  return view;
}

double View::size() const { return std::max(ranges[0].length(), ranges[1].length()); }

XY View::extent() const {
  const double aspect = std::clamp(aspect_of(*this), 1 / most_slender, most_slender);
  return aspect > 1 ? XY{units, units / aspect} : XY{units * aspect, units};
}

Figure View::figure(std::string title, Size size) const {
  const auto axis = [&](int k) {
    return Axis{std::string(1, "xyz"[axes[k]]), AxisKind::plain, k == 1 && downward, ranges[k]};
  };
  Figure figure{std::move(title), axis(0), axis(1), size};
  figure.extent = extent();
  if (!Range{1 / most_slender, most_slender}.contains(aspect_of(*this))) figure.caption = "The axes differ in scale. ";
  return figure;
}

std::vector<Face> View::select(const Mesh& mesh, std::span<const Face> faces) const {
  std::vector<Face> selected;
  for (const Face& face : faces) {
    const auto overlaps = [&](int k) {
      const auto [low, high] = extremes(face, [&](Index node) { return mesh.points[node][axes[k]]; });
      return high >= ranges[k].low && low <= ranges[k].high;
    };
    if (overlaps(0) && overlaps(1)) selected.push_back(face);
  }
  return selected;
}

Pen::Pen(const View& view)
    : axes_(view.axes),
      origin_{view.ranges[0].low, view.downward ? view.ranges[1].low : view.ranges[1].high},
      scale_{view.extent()[0] / view.ranges[0].length(),
             (view.downward ? 1 : -1) * view.extent()[1] / view.ranges[1].length()} {}

void Pen::add(const Point& point) { line_.push_back(place(point)); }

/// Douglas and Peucker's method, in place: the kept points are found from the start onward.
void Pen::simplify() {
  constexpr double tolerance = 0.7;
  constexpr std::size_t longest_run = 256;  // bounds the time on a jagged line
  std::size_t kept = 1;
  for (std::size_t start = 0; start + 1 < line_.size();) {
    if (ends_.empty()) ends_.push_back(std::min(start + longest_run, line_.size() - 1));
    const std::size_t end = ends_.back();
    std::size_t farthest = end;
    double largest = tolerance * tolerance;
    for (std::size_t i = start + 1; i < end; ++i) {
      const double distance = squared_distance(line_[i], line_[start], line_[end]);
      if (distance > largest) {
        largest = distance;
        farthest = i;
      }
    }
    if (farthest == end) {
      line_[kept++] = line_[end];
      start = end;
      ends_.pop_back();
    } else {
      ends_.push_back(farthest);
    }
  }
  line_.resize(kept);
}

void Pen::draw(std::string& path) {
  if (line_.empty()) return;
  simplify();
  const std::size_t before = path.size();
  std::array<long, 2> at{};
  int written = 0;
  for (const XY& point : line_) {
    const std::array<long, 2> next{std::lrint(point[0]), std::lrint(point[1])};
    if (written > 0 && next == at) continue;
    if (written < 2) path += written == 0 ? 'M' : 'l';
    append_number(path, next[0] - at[0]);
    append_number(path, next[1] - at[1]);
    at = next;
    ++written;
  }
  if (written < 2) path.resize(before);
  line_.clear();
}

}  // namespace fluctus::report
