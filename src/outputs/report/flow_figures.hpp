#pragma once

#include "outputs/report/page.hpp"
#include "outputs/report/report.hpp"
#include "outputs/report/view.hpp"

namespace fluctus::report {

/// Adds the field and the pressure on the walls. Returns pictures of the coarse levels in the same view.
std::vector<Figure> add_plane_flow(Page& page, const SolvedFlow& flow);

/// Adds the pressure on the walls, the plane of symmetry and the sections.
void add_spatial_flow(Page& page, const SolvedFlow& flow);

/// The Mach number, or else the unknowns of a model equation.
std::vector<const Field*> fields_to_show(const Result& result);

/// Filled contours of one of those fields.
Figure field_figure(const Field& field, const std::string& where, const SolvedFlow& flow, std::vector<Face> sheet,
                    const View& view);

bool has_farfield(const Problem& problem);

/// The whole `domain`, or the neighbourhood of a `body` that is small in it, with more room on the suction side.
View view_of_flow(const View& domain, const View& body, const SolvedFlow& flow);

}  // namespace fluctus::report
