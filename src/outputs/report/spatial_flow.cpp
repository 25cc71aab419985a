#include <fmt/core.h>

#include <algorithm>

#include "outputs/report/charts.hpp"
#include "outputs/report/flow_figures.hpp"
#include "outputs/report/pictures.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus::report {
namespace {

View with_margin(View view) {
  const double margin = 0.03 * view.size();
  for (Range& range : view.ranges) range = range.widened(margin);
  return view;
}

Shape station_lines(const SolvedFlow& flow, const View& view) {
  Shape lines{"", "", ink, 1, true};
  Pen pen(view);
  for (const Section& section : flow.sections) {
    for (const double x : {section.leading_edge, section.leading_edge + section.chord}) {
      pen.add({x, section.position, section.position});  // the view ignores the coordinate that points up
    }
    pen.draw(lines.path);
  }
  return lines;
}

std::vector<Figure> planforms(const SolvedFlow& flow, const std::vector<Face>& walls) {
  const std::vector<double>* cp = find_field(flow.result.fields, "cp");
  if (!cp || walls.empty() || flow.result.mach <= 0) return {};
  const WingAxes axes = wing_axes(flow.problem.flow.up);
  View view = with_margin(View::around(flow.mesh, walls, {axes.span, 0}));
  view.downward = true;
  const Quantity pressure{"Cp", *cp, range_on(walls, *cp), critical_cp(flow.result.mach, flow.problem.flow.gamma),
                          0.0,  true};
  std::vector<Figure> figures;
  for (const int side : {1, -1}) {
    std::vector<Face> seen = visible_faces(flow.mesh, walls, axes.up, side);
    if (seen.empty()) continue;
    const char* title = side > 0 ? "Pressure on the upper surface" : "Pressure on the lower surface";
    Figure& figure = figures.emplace_back(field_picture(title, flow.mesh, std::move(seen), view, pressure));
    figure.shapes.push_back(station_lines(flow, view));
    if (!flow.sections.empty()) figure.caption += "Dashed lines are the sections. ";
  }
  return figures;
}

/// The fields seen along the span: on the plane of symmetry or, failing that and if `needed`, on the boundary.
std::vector<Figure> side_views(const SolvedFlow& flow, const std::vector<Face>& walls, bool needed) {
  const Mesh& mesh = flow.mesh;
  const WingAxes axes = wing_axes(flow.problem.flow.up);
  std::vector<Face> planes;
  std::vector<Face> all;
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    const std::vector<Face>& faces = mesh.boundaries[b].faces;
    if (flow.problem.boundaries[b].type == BoundaryType::symmetry)
      planes.insert(planes.end(), faces.begin(), faces.end());
    if (needed) all.insert(all.end(), faces.begin(), faces.end());
  }
  std::vector<Face> sheet = visible_faces(mesh, planes, axes.span, 1);
  if (sheet.empty()) sheet = visible_faces(mesh, planes, axes.span, -1);
  const std::string where = sheet.empty() ? " on the boundary" : " in the plane of symmetry";
  if (sheet.empty()) sheet = visible_faces(mesh, all, axes.span, 1);
  if (sheet.empty()) return {};

  const View view =
      view_of_flow(View::around(mesh, sheet, {0, axes.up}), View::around(mesh, walls, {0, axes.up}), flow);
  sheet = view.select(mesh, sheet);
  std::vector<Figure> figures;
  for (const Field* field : fields_to_show(flow.result))
    figures.push_back(field_figure(*field, where, flow, sheet, view));
  return figures;
}

TextTable section_table(std::span<const Section> sections) {
  TextTable table{{"Station", "Position", "Chord", "cl", "cd", "cm"}, {}};
  for (const Section& section : sections) {
    const Forces& forces = section.forces;
    table.rows.push_back({fmt::format("{:g}", section.station), fmt::format("{:.5g}", section.position),
                          fmt::format("{:.5g}", section.chord), fmt::format("{:.5f}", forces.cl),
                          fmt::format("{:.5f}", forces.cd), fmt::format("{:.5f}", forces.cm)});
  }
  return table;
}

}  // namespace

void add_spatial_flow(Page& page, const SolvedFlow& flow) {
  const std::vector<Face> walls = wall_faces(flow.mesh, flow.problem);
  std::vector<Figure> figures = planforms(flow, walls);
  for (Figure& figure : side_views(flow, walls, figures.empty())) figures.push_back(std::move(figure));
  page.figures("Flow", std::move(figures));
  if (flow.sections.empty() || flow.result.mach <= 0) return;
  page.figures("Sections", section_charts(flow));
  page.table(section_table(flow.sections));
  if (flow.problem.flow.reynolds) page.figures("Friction in the sections", section_friction_charts(flow));
}

}  // namespace fluctus::report
