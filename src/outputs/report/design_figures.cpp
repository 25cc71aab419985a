#include "outputs/report/design_figures.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "outputs/report/pictures.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus::report {
namespace {

std::string capitals(std::string name) {
  for (char& letter : name) letter = static_cast<char>(std::toupper(letter));
  return name;
}

std::vector<Figure> design_history(const DesignStory& story) {
  const auto chart = [&](const std::string& name, const auto& value) {
    Figure figure{name, {"Iteration", AxisKind::count}, {name}, Size::third};
    Series all{"", series_colour(0, 2), {}, Line::solid, Marker::dot};
    Series unfit{"Breaks a constraint", series_colour(1, 2), {}, Line::none, Marker::cross};
    for (const DesignStep& step : story.steps) {
      all.points.push_back({static_cast<double>(step.iteration), value(step)});
      if (!step.is_feasible) unfit.points.push_back(all.points.back());
    }
    figure.series = {std::move(all)};
    if (!unfit.points.empty()) figure.series.push_back(std::move(unfit));
    return figure;
  };
  return {
      chart(capitals(story.objective), [](const DesignStep& step) { return step.objective; }),
      chart("CM", [](const DesignStep& step) { return step.forces[0].cm; }),
      chart(story.first_mesh.dimension == 2 ? "Area" : "Volume", [](const DesignStep& step) { return step.volume; })};
}

/// The walls of a 2D mesh, as a section is given.
Section outline_of(const Mesh& mesh, const Problem& problem, const std::vector<double>& values) {
  Section outline;
  for (const BoundaryCurve& curve : boundary_curves(mesh, wall_faces(mesh, problem))) {
    std::vector<SectionPoint>& points = outline.curves.emplace_back();
    for (const Index node : curve.nodes) points.push_back({mesh.points[node], values[node]});
    if (curve.closed) points.push_back(points.front());
  }
  return outline;
}

void add_curves(Figure& figure, const Section& section, Series style, const auto& value) {
  for (const std::vector<SectionPoint>& curve : section.curves) {
    style.points.clear();
    for (const SectionPoint& at : curve) style.points.push_back({at.point[0], value(at)});
    style.points = thinned(std::move(style.points));
    figure.series.push_back(style);
  }
}

void add_comparison(std::vector<Figure>& figures, const Section& before, const Section& after, int up,
                    const std::string& where) {
  Figure shape{"Shape" + where, {"x"}, {up == 1 ? "y" : "z"}, Size::half, "The height is stretched."};
  Figure pressure{"Pressure" + where, {"x"}, {"Cp", AxisKind::plain, true}};
  for (const Section* section : {&before, &after}) {
    const Series style =
        section == &before ? Series{"Before", "#777777", {}, Line::dashed} : Series{"After", series_colour(0, 2)};
    add_curves(shape, *section, style, [up](const SectionPoint& at) { return at.point[up]; });
    add_curves(pressure, *section, style, [](const SectionPoint& at) { return at.cp; });
  }
  figures.insert(figures.end(), {std::move(shape), std::move(pressure)});
}

/// The sensitivity is unbounded at a sharp edge, so the scale leaves out the greatest few values.
Range usual_range(const std::vector<double>& values) {
  std::vector<double> sizes;
  for (const double value : values) {
    if (value != 0) sizes.push_back(std::abs(value));
  }
  std::ranges::sort(sizes);
  const double size = sizes.empty() ? 1 : 1.3 * sizes[sizes.size() * 93 / 100];
  return {-size, size};
}

void add_sensitivity(std::vector<Figure>& figures, const SolvedFlow& flow, const std::string& name,
                     const std::vector<double>& values) {
  const std::string title = "Sensitivity of " + name;
  const std::string caption = "For a shift of a unit of wall into the flow, with the mesh following. ";
  const Range range = usual_range(values);
  if (flow.mesh.dimension == 2) {
    Figure& figure = figures.emplace_back(
        Figure{title, {"x"}, {"d" + name + " / dn", AxisKind::plain, false, range}, Size::half, caption});
    for (const std::vector<SectionPoint>& curve : outline_of(flow.mesh, flow.problem, values).curves) {
      const auto nose = std::ranges::min_element(curve, {}, [](const SectionPoint& at) { return at.point[0]; });
      const bool is_closed = curve.front().point == curve.back().point;
      const auto value = [](const SectionPoint& at) { return at.cp; };
      if (is_closed)
        add_curves(figure, {.forces = {}, .curves = {{curve.begin(), nose + 1}}}, {"Upper side", series_colour(0, 2)},
                   value);
      add_curves(figure, {.forces = {}, .curves = {{is_closed ? nose : curve.begin(), curve.end()}}},
                 {is_closed ? "Lower side" : "Wall", series_colour(1, 2)}, value);
    }
    return;
  }
  const std::vector<Face> walls = wall_faces(flow.mesh, flow.problem);
  const WingAxes axes = wing_axes(flow.problem.flow.up);
  View view = View::around(flow.mesh, walls, {axes.span, 0});
  view.downward = true;
  std::vector<double> bounded = values;
  for (double& value : bounded) value = std::clamp(value, range.low, range.high);
  for (const int side : {1, -1}) {
    std::vector<Face> seen = visible_faces(flow.mesh, walls, axes.up, side);
    if (seen.empty()) continue;
    figures.push_back(field_picture(title + (side > 0 ? ", upper surface" : ", lower surface"), flow.mesh,
                                    std::move(seen), view, {"d" + name + " / dn", bounded, range, {}, 0.0}));
    figures.back().caption += caption;
  }
}

}  // namespace

void add_design(Page& page, const SolvedFlow& flow) {
  if (flow.design == nullptr) return;
  const DesignStory& story = *flow.design;
  std::vector<Figure> figures;
  if (flow.mesh.dimension == 2) {
    add_comparison(figures, outline_of(story.first_mesh, flow.problem, *find_field(story.first_result.fields, "cp")),
                   outline_of(flow.mesh, flow.problem, *find_field(flow.result.fields, "cp")), 1, "");
  } else {
    const std::vector<double> stations{0.2, 0.5, 0.8};
    const std::vector<Section> before = cut_sections(story.first_mesh, flow.problem, story.first_result, stations);
    const std::vector<Section> after = cut_sections(flow.mesh, flow.problem, flow.result, stations);
    for (std::size_t k = 0; k < after.size(); ++k)
      add_comparison(figures, before[k], after[k], wing_axes(flow.problem.flow.up).up,
                     fmt::format(" at {:g}% span", 100 * stations[k]));
  }
  page.figures("Before and after", std::move(figures));
  page.figures("Design history", design_history(story));
}

void add_gradients(Page& page, const SolvedFlow& flow) {
  if (flow.gradients.empty()) return;
  TextTable table{{"Output", "By the angle, per degree", "By the Mach number", "Adjoint's residual", "Iterations"}, {}};
  std::vector<Figure> figures;
  for (std::size_t k = 0; k < flow.gradients.size(); ++k) {
    const Gradient& gradient = flow.gradients[k];
    table.rows.push_back({capitals(gradient.of), fmt::format("{:.6g}", gradient.alpha),
                          fmt::format("{:.6g}", gradient.mach), fmt::format("{:.1e}", gradient.residual_drop),
                          std::to_string(gradient.iterations)});
    add_sensitivity(figures, flow, capitals(gradient.of), flow.sensitivities[k].values);
  }
  page.figures("Gradients", std::move(figures));
  page.table(table);
}

}  // namespace fluctus::report
