#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "outputs/contours.hpp"
#include "outputs/report/charts.hpp"
#include "outputs/report/flow_figures.hpp"
#include "outputs/report/pictures.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus::report {
namespace {

/// The fields along the line that halves the domain, which is how a shock tube or a model problem is judged.
Figure profile_chart(const SolvedFlow& flow, std::span<const Face> sheet, double height) {
  std::vector<double> y;
  for (const Point& point : flow.mesh.points) y.push_back(point[1]);
  std::vector<const Field*> fields;
  const bool gas = find_field(flow.result.fields, "mach") != nullptr;
  for (const Field& field : flow.result.fields) {
    if (!gas || field.name == "density" || field.name == "velocity_x" || field.name == "pressure")
      fields.push_back(&field);
  }
  Figure figure{fmt::format("Along y = {:g}", height), {"x"}, {fields.size() == 1 ? fields[0]->name : "Value"}};
  for (const Contour& line : contours(sheet, y, height)) {
    for (std::size_t f = 0; f < fields.size(); ++f) {
      std::vector<XY> points;
      for (const Crossing& crossing : line)
        points.push_back({crossing.in(flow.mesh)[0], crossing.of(fields[f]->values)});
      figure.series.push_back(
          {fields.size() == 1 ? "" : fields[f]->name, series_colour(f, fields.size()), thinned(std::move(points))});
    }
  }
  return figure;
}

/// The nose of a body or, in a duct, the wall node nearest to the middle: where a closer view should look.
Point focus_of(const Mesh& mesh, const std::vector<Face>& walls, const View& view, bool near_body) {
  const Point middle{view.ranges[0].middle(), view.ranges[1].middle(), 0};
  if (walls.empty()) return middle;
  const auto cost = [&](const Face& face) {
    const Point& point = mesh.points[face.nodes[0]];
    return near_body ? point[0] : std::hypot(point[0] - middle[0], point[1] - middle[1]);
  };
  const auto best =
      std::min_element(walls.begin(), walls.end(), [&](const Face& a, const Face& b) { return cost(a) < cost(b); });
  return mesh.points[best->nodes[0]];
}

}  // namespace

std::vector<Figure> add_plane_flow(Page& page, const SolvedFlow& flow) {
  const Mesh& mesh = flow.mesh;
  std::vector<Face> sheet = sheet_of(mesh);
  if (sheet.empty()) return {};
  const std::vector<Face> walls = wall_faces(mesh, flow.problem);
  const View domain = View::around(mesh, sheet);
  const View view = view_of_flow(domain, View::around(mesh, walls), flow);
  const bool near_body = view.size() < domain.size();
  if (near_body) sheet = view.select(mesh, sheet);

  std::vector<Figure> figures;
  for (const Field* field : fields_to_show(flow.result)) {
    Figure& figure = figures.emplace_back(field_figure(*field, "", flow, sheet, view));
    for (Shape& shape : wall_shapes(mesh, walls, view)) figure.shapes.push_back(std::move(shape));
  }
  for (Figure& chart : wall_charts(flow)) figures.push_back(std::move(chart));
  const bool model = !flow.result.fields.empty() && !find_field(flow.result.fields, "mach");
  if (!near_body && (model || flow.result.time > 0))
    figures.push_back(profile_chart(flow, sheet, domain.ranges[1].middle()));
  if (figures.size() == 2) figures[1].size = figures[0].size;  // a chart under a long duct is as wide as it
  page.figures("Flow", std::move(figures));
  return level_pictures(mesh, sheet, walls, view, focus_of(mesh, walls, view, near_body), flow.agglomerates);
}

}  // namespace fluctus::report
