#include "outputs/report/flow_figures.hpp"

#include <algorithm>
#include <cmath>

#include "outputs/report/pictures.hpp"

namespace fluctus::report {

std::vector<const Field*> fields_to_show(const Result& result) {
  std::vector<const Field*> fields;
  for (const Field& field : result.fields) {
    if (field.name == "mach") return {&field};
    fields.push_back(&field);
  }
  return fields;
}

Figure field_figure(const Field& field, const std::string& where, const SolvedFlow& flow, std::vector<Face> sheet,
                    const View& view) {
  Quantity quantity{field.name, field.values, range_on(sheet, field.values)};
  if (field.name != "mach")
    return field_picture("Solution " + field.name + where, flow.mesh, std::move(sheet), view, quantity);
  quantity.name = "Mach number";
  quantity.sonic = 1;
  quantity.neutral = flow.result.mach;
  return field_picture(quantity.name + where, flow.mesh, std::move(sheet), view, quantity);
}

bool has_farfield(const Problem& problem) {
  return std::any_of(problem.boundaries.begin(), problem.boundaries.end(),
                     [](const BoundaryCondition& condition) { return condition.type == BoundaryType::farfield; });
}

View view_of_flow(const View& domain, const View& body, const SolvedFlow& flow) {
  const double room = std::min(domain.ranges[0].length(), domain.ranges[1].length());
  if (body.ranges[0].empty() || body.size() <= 0 || room < (has_farfield(flow.problem) ? 3 : 8) * body.size())
    return domain;

  constexpr double aspect = 1.28;
  const double height = std::max(1.9 * body.size() / aspect, body.ranges[1].length() + 1.2 * body.size());
  const double rise = 0.17 * height * std::clamp(flow.result.forces.cl / 0.3, -1.0, 1.0);
  const XY centre{body.ranges[0].middle(), body.ranges[1].middle() + (std::isfinite(rise) ? rise : 0)};
  const XY half{0.5 * aspect * height, 0.5 * height};
  View view = domain;
  for (int k = 0; k < 2; ++k) {
    view.ranges[k] = {std::max(centre[k] - half[k], domain.ranges[k].low),
                      std::min(centre[k] + half[k], domain.ranges[k].high)};
  }
  return view.ranges[0].length() > 0 && view.ranges[1].length() > 0 ? view : domain;
}

}  // namespace fluctus::report
