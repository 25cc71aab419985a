#include "outputs/report/adapt_figures.hpp"

#include <fmt/format.h>
#include <cmath>

#include "base/point.hpp"
#include "outputs/report/flow_figures.hpp"
#include "outputs/report/pictures.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus::report {
namespace {

/// A picture of more would be black, and make the page heavy.
constexpr std::size_t most_cells_drawn = 60000;

Figure convergence_chart(const AdaptStory& story) {
  Figure figure{story.output + " with its estimated error", {"Nodes", AxisKind::exponent}, {story.output}};
  Series values{"", series_colour(0, 2), {}, Line::solid, Marker::dot};
  for (const AdaptStep& step : story.steps) {
    const double x = std::log10(static_cast<double>(step.nodes));
    values.points.push_back({x, step.value});
    if (std::isfinite(step.estimate))
      figure.series.push_back({"Error bar", ink, {{x, step.value - step.estimate}, {x, step.value + step.estimate}}});
  }
  figure.series.push_back(std::move(values));
  return figure;
}

Figure mesh_picture(const std::string& which, const Mesh& mesh, const SolvedFlow& flow) {
  const std::vector<Face> walls = wall_faces(mesh, flow.problem);
  const WingAxes axes = wing_axes(flow.problem.flow.up);
  std::vector<Face> sheet = mesh.dimension == 2 ? sheet_of(mesh) : visible_faces(mesh, walls, axes.up, 1);
  View view = mesh.dimension == 2 ? view_of_flow(View::around(mesh, sheet), View::around(mesh, walls), flow)
                                  : View::around(mesh, walls, {axes.span, 0});
  view.downward = mesh.dimension == 3;
  sheet = view.select(mesh, sheet);
  Figure figure = view.figure(fmt::format("The {} mesh: {} nodes", which, mesh.points.size()), Size::half);
  if (sheet.size() > most_cells_drawn) {
    const auto width = [&](const Face& face) { return -norm(mesh.points[face.nodes[1]] - mesh.points[face.nodes[0]]); };
    std::ranges::nth_element(sheet, sheet.begin() + most_cells_drawn, {}, width);
    sheet.resize(most_cells_drawn);
    figure.caption = "The smallest cells are left blank. ";
  }
  Shape lines{"", "", ink, 0.35};
  Pen pen(view);
  for (const Face& cell : sheet) {
    for (int k = 0; k <= cell.size(); ++k) pen.add(mesh.points[cell.nodes[k % cell.size()]]);
    pen.draw(lines.path);
  }
  figure.shapes.push_back(std::move(lines));
  if (mesh.dimension == 3) figure.caption += "The upper surface. ";
  return figure;
}

}  // namespace

void add_adaptation(Page& page, const SolvedFlow& flow) {
  if (flow.adaptation == nullptr) return;
  const AdaptStory& story = *flow.adaptation;
  Figure errors{"Estimated error", {"Nodes", AxisKind::exponent}, {"Error of " + story.output, AxisKind::exponent}};
  errors.series.push_back({"", series_colour(1, 2), {}, Line::solid, Marker::dot});
  for (const AdaptStep& step : story.steps) {
    if (step.estimate > 0)
      errors.series[0].points.push_back({std::log10(static_cast<double>(step.nodes)), std::log10(step.estimate)});
  }
  std::vector<Figure> figures{convergence_chart(story), std::move(errors),
                              mesh_picture("first", story.first_mesh, flow)};
  if (story.steps.size() > 1) figures.push_back(mesh_picture("last", flow.mesh, flow));
  page.figures("Adaptation", std::move(figures));
}

}  // namespace fluctus::report
