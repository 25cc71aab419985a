#include <algorithm>
#include <cmath>

#include "outputs/contours.hpp"
#include "outputs/report/pictures.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus::report {
namespace {

/// Equal bands with round edges or, if `centred`, round middles, which keeps the ripples of a plateau inside one band.
struct Bands {
  double first = 0;
  double step = 1;
  int count = 1;

  Bands(Range range, bool centred) {
    if (range.empty()) range = {0, 1};
    range = {std::clamp(range.low, -1e30, 1e30), std::clamp(range.high, -1e30, 1e30)};
    // Round-off in a uniform field is not worth showing.
    const double least = std::max(1e-3 * std::abs(range.middle()), 1e-12);
    if (range.length() < least) range = range.widened(least);
    const double rough = range.length() / 36;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    for (const double multiple : {10.0, 5.0, 2.5, 2.0, 1.0}) {
      if (multiple * decade >= rough) step = multiple * decade;
    }
    const double shift = centred ? 0.5 : 0;
    first = step * (std::floor(range.low / step + shift + slack) - shift);
    count = std::max(1, static_cast<int>(std::ceil((range.high - first) / step - slack)));
  }

  /// The lower edges. They sit a hair low, since a plateau at a round value would otherwise break into specks.
  [[nodiscard]] std::vector<double> levels() const {
    std::vector<double> edges{std::numeric_limits<double>::lowest()};
    for (int band = 1; band < count; ++band) edges.push_back(first + (band - slack) * step);
    return edges;
  }

  static constexpr double slack = 0.01;
};

/// About the number of pieces that the contours would have.
double contour_pieces(std::span<const Face> sheet, std::span<const double> values, const Bands& bands) {
  double pieces = 0;
  for (const Face& face : sheet) {
    const auto [low, high] = extremes(face, [&](Index node) { return values[node]; });
    pieces += (face.size() - 2) * std::min<double>(bands.count, (high - low) / bands.step);
  }
  return pieces;
}

/// Merges the nodes in each square of a grid over the picture, and drops the faces that collapse.
void merge_nodes(const Mesh& mesh, const View& view, double square, std::vector<Face>& sheet) {
  const Pen pen(view);
  const int columns = 1 + static_cast<int>(view.extent()[0] / square);
  const int rows = 1 + static_cast<int>(view.extent()[1] / square);
  std::vector<Index> first_in(columns * rows, -1);
  for (Face& face : sheet) {
    for (Index& node : std::span(face.nodes).first(face.size())) {
      const XY place = pen.place(mesh.points[node]);
      const XY cell{place[0] / square, place[1] / square};
      if (cell[0] < 0 || cell[0] >= columns || cell[1] < 0 || cell[1] >= rows) continue;
      Index& first = first_in[static_cast<int>(cell[1]) * columns + static_cast<int>(cell[0])];
      if (first < 0) first = node;
      node = first;
    }
  }
  std::erase_if(sheet, [](const Face& face) {
    int sides = 0;
    for (int k = 0; k < face.size(); ++k) sides += face.nodes[k] != face.nodes[(k + 1) % face.size()];
    return sides < 3;
  });
}

std::string band_colour(int band, const Bands& bands, const Quantity& quantity) {
  double palest = quantity.neutral ? (*quantity.neutral - bands.first) / (bands.count * bands.step) : 0.5;
  if (!Range{0.2, 0.8}.contains(palest)) palest = 0.5;  // one half of the ramp would have too few bands
  const double offset = (band + 0.5) / bands.count - palest;
  const double heat = offset / (offset < 0 ? palest : 1 - palest);
  return ramp_colour(0.5 + (quantity.low_is_hot ? -0.5 : 0.5) * heat);
}

std::string path_of(const std::vector<Contour>& lines, const Mesh& mesh, Pen& pen) {
  std::string path;
  for (const Contour& line : lines) {
    for (const Crossing& crossing : line) pen.add(crossing.in(mesh));
    pen.draw(path);
  }
  return path;
}

}  // namespace

Range range_on(std::span<const Face> faces, std::span<const double> values) {
  Range range;
  for (const Face& face : faces) {
    for (const Index node : nodes_of(face)) range.include(values[node]);
  }
  return range;
}

Figure field_picture(std::string title, const Mesh& mesh, std::vector<Face> sheet, const View& view,
                     const Quantity& quantity) {
  const bool wide = view.extent()[0] > 2.2 * view.extent()[1];
  Figure figure = view.figure(std::move(title), wide ? Size::full : Size::half);
  const bool transonic = quantity.sonic && quantity.range.widened(-1e-6).contains(*quantity.sonic);
  const Bands bands(quantity.range, !transonic);

  // Only a very large mesh or a noisy field has more contour than a picture can show.
  constexpr double most_pieces = 120'000;
  for (int square = 2; square <= 64 && contour_pieces(sheet, quantity.values, bands) > most_pieces; square *= 2) {
    merge_nodes(mesh, view, square, sheet);
    if (square == 8) figure.caption += "The field has finer detail than is shown. ";
  }

  Pen pen(view);
  ColourBar& bar = figure.bar.emplace();
  bar.axis = {
      quantity.name, AxisKind::plain, quantity.low_is_hot, {bands.first, bands.first + bands.count * bands.step}};
  const auto regions = filled_contours(sheet, quantity.values, bands.levels());
  for (int band = 0; band < bands.count; ++band) {
    bar.colours.push_back(band_colour(band, bands, quantity));
    figure.shapes.push_back({path_of(regions[band], mesh, pen), bar.colours.back(), "#0003", 0.4});
  }
  figure.shapes.push_back({figure.shapes.front().path, "", ink, 0.8});
  if (quantity.low_is_hot) std::reverse(bar.colours.begin(), bar.colours.end());

  if (transonic) {
    bar.mark = quantity.sonic;
    figure.shapes.push_back({path_of(contours(sheet, quantity.values, *quantity.sonic), mesh, pen), "", "#000", 1.6});
    if (!figure.shapes.back().path.empty()) figure.caption += "The black line is the sonic line. ";
  }
  return figure;
}

std::vector<Shape> wall_shapes(const Mesh& mesh, const std::vector<Face>& walls, const View& view) {
  Shape bodies{"", "#c9ced6", ink, 1};
  Shape lines{"", "", ink, 2};
  Pen pen(view);
  const std::vector<BoundaryCurve> curves = boundary_curves(mesh, walls);
  for (const BoundaryCurve& curve : curves) {
    for (const Index node : curve.nodes) pen.add(mesh.points[node]);
    if (curve.closed) pen.add(mesh.points[curve.nodes.front()]);
    // Faces have the fluid on their left, so those of a body run clockwise, against the curve.
    const auto runs_back = [&](const Face& face) {
      return face.nodes[0] == curve.nodes[1] && face.nodes[1] == curve.nodes[0];
    };
    pen.draw(curve.closed && std::any_of(walls.begin(), walls.end(), runs_back) ? bodies.path : lines.path);
  }
  return {bodies, lines};
}

}  // namespace fluctus::report
