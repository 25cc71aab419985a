#pragma once

#include <span>
#include <string>
#include <vector>

#include "fluctus/mesh.hpp"
#include "outputs/report/figure.hpp"

namespace fluctus::report {

/// A rectangle in a coordinate plane, and how it maps onto a picture.
struct View {
  std::array<int, 2> axes{0, 1};  ///< the coordinates that run across and up the picture
  std::array<Range, 2> ranges{};
  bool downward = false;  ///< the second coordinate grows down the picture
  double units = 2400;    ///< the length of the longer side in paths, whose coordinates are whole numbers

  /// The smallest view that holds these faces.
  static View around(const Mesh& mesh, std::span<const Face> faces, std::array<int, 2> axes = {0, 1});

  [[nodiscard]] double size() const;
  /// The picture's width and height in path units. A very slender view is stretched to stay legible.
  [[nodiscard]] XY extent() const;
  /// A picture with axes and nothing in it.
  [[nodiscard]] Figure figure(std::string title, Size size) const;
  /// Those of the faces that may reach into the view.
  [[nodiscard]] std::vector<Face> select(const Mesh& mesh, std::span<const Face> faces) const;
};

/// Writes lines as an SVG path, leaving out the detail that the picture cannot show.
class Pen {
 public:
  explicit Pen(const View& view);

  /// From the top left corner, in path units.
  [[nodiscard]] XY place(const Point& point) const {
    return {scale_[0] * (point[axes_[0]] - origin_[0]), scale_[1] * (point[axes_[1]] - origin_[1])};
  }
  void add(const Point& point);
  /// Ends the present line and appends it to `path`.
  void draw(std::string& path);

 private:
  void simplify();

  std::array<int, 2> axes_;
  XY origin_;
  XY scale_;
  std::vector<XY> line_;
  std::vector<std::size_t> ends_;
};

}  // namespace fluctus::report
