#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fluctus/mesh.hpp"
#include "outputs/report/figure.hpp"
#include "outputs/report/view.hpp"

// Pictures of sheets (post/sheet.hpp). Their size in the page is bounded whatever the size of the mesh.
namespace fluctus::report {

/// Nodal values to show in colour.
struct Quantity {
  std::string name;
  std::span<const double> values;
  Range range;                      ///< what the colour bar must cover
  std::optional<double> sonic{};    ///< the value to draw as the sonic line
  std::optional<double> neutral{};  ///< the free stream's value, to get the palest colour
  bool low_is_hot = false;          ///< for Cp, so that fast flow is red as it is for the Mach number
};

/// The range of the values on these faces.
Range range_on(std::span<const Face> faces, std::span<const double> values);

/// Filled contours on a sheet, with a colour bar.
Figure field_picture(std::string title, const Mesh& mesh, std::vector<Face> sheet, const View& view,
                     const Quantity& quantity);

/// The walls of a 2D mesh as lines, and the bodies that they enclose filled.
std::vector<Shape> wall_shapes(const Mesh& mesh, const std::vector<Face>& walls, const View& view);

/// The agglomerates of each coarse level. A level with too many to tell apart is shown closer, around `focus`.
std::vector<Figure> level_pictures(const Mesh& mesh, std::span<const Face> sheet, const std::vector<Face>& walls,
                                   const View& view, const Point& focus,
                                   std::span<const std::vector<Index>> agglomerates);

}  // namespace fluctus::report
