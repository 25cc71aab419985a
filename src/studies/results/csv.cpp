#include "studies/results/csv.hpp"

#include <fmt/core.h>

#include "mesh/cell_shape.hpp"
#include "outputs/surface.hpp"
#include "studies/results/text.hpp"

namespace fluctus {
namespace {

constexpr const char* history_columns = "cycle,phase,seconds,work,residual_drop,cl,cd,cm,supersonic_points\n";

std::string history_rows(const std::string& prefix, const std::vector<Step>& history) {
  std::string text;
  for (const Step& s : history) {
    if (s.cycle == 0 && history.size() > 1) continue;  // the start is no cycle
    text += fmt::format("{}{},{},{:.6f},{:.2f},{},{},{},{},{}\n", prefix, s.cycle, name_of(s.phase), s.seconds, s.work,
                        s.residual_drop, s.forces.cl, s.forces.cd, s.forces.cm, s.supersonic_points);
  }
  return text;
}

}  // namespace

std::string history_csv(const std::vector<Step>& history) { return history_columns + history_rows("", history); }

std::string histories_csv(const std::vector<ComparedRun>& runs) {
  std::string text = std::string("label,") + history_columns;
  for (const ComparedRun& run : runs) text += history_rows(csv_cell(run.label) + ",", run.history);
  return text;
}

std::string surface_csv(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields) {
  std::vector<std::string> names;
  for (const Boundary& boundary : mesh.boundaries) names.push_back(csv_cell(label_of(boundary)));
  std::string text = "boundary,x,y,z,cp,mach";
  std::vector<const std::vector<double>*> more;
  for (const char* name : {"cf_x", "cf_y", "cf_z", "y_plus", "heat_flux", "temperature"}) {
    if (!problem.flow.reynolds) break;
    text += fmt::format(",{}", name);
    more.push_back(find_field(fields, name));
  }
  text += '\n';
  for (const SurfaceRow& row : surface_rows(mesh, problem, fields)) {
    text += fmt::format("{},{},{},{},{},{}", names[row.boundary], row.point[0], row.point[1], row.point[2], row.cp,
                        row.mach);
    for (const std::vector<double>* values : more)
      text += fmt::format(",{}", values != nullptr ? (*values)[row.node] : 0);
    text += '\n';
  }
  return text;
}

std::string sections_csv(const std::vector<Section>& sections) {
  std::string text = "station,piece,x,y,z,x_over_chord,cp\n";
  for (const Section& section : sections) {
    for (std::size_t piece = 0; piece < section.curves.size(); ++piece) {
      for (const SectionPoint& p : section.curves[piece]) {
        const double along = section.chord > 0 ? (p.point[0] - section.leading_edge) / section.chord : 0;
        text += fmt::format("{},{},{},{},{},{},{}\n", section.station, piece + 1, p.point[0], p.point[1], p.point[2],
                            along, p.cp);
      }
    }
  }
  return text;
}

std::string polar_csv(const std::vector<PolarPoint>& points) {
  std::string text = "mach,alpha,cl,cd,cm,converged,cycles\n";
  for (const PolarPoint& p : points) {
    text += fmt::format("{},{},{},{},{},{:d},{}\n", p.mach, p.alpha, p.forces.cl, p.forces.cd, p.forces.cm, p.converged,
                        p.cycles);
  }
  return text;
}

}  // namespace fluctus
