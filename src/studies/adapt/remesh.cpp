#include "studies/adapt/remesh.hpp"

#include <map>
#include <numeric>

#include "base/numbers/real.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/prepare.hpp"
#include "mesh/skin.hpp"
#include "mesh/source.hpp"
#include "outputs/chains.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"
#include "studies/adapt/plane_metric.hpp"

namespace fluctus {
namespace {

using meshgen::Complex;

/// The background diffusion falls to first order across cells that are much thinner.
constexpr double greatest_stretching = 8;
/// An edge may be this share of the distance longer than one nearby.
constexpr double gradation = 0.25;
/// Of the size of the domain that BAMG sees: some tens of the steps of its lattice.
constexpr double shortest_share = 6e-6;
/// Of the domain's own size.
constexpr double longest_share = 0.04;
/// A boundary turns by at most this angle in one edge.
constexpr double greatest_turn = 0.2;
/// Of equilateral triangles with sides of 1.
constexpr double nodes_per_area = 1.155;

Complex complex_of(const Point& point) { return {point[0], point[1]}; }

std::map<Index, Index> boundary_predecessors(const Mesh& mesh) {
  std::map<Index, Index> before;
  for (const Boundary& boundary : mesh.boundaries) {
    for (const Face& face : boundary.faces) before[face.nodes[1]] = face.nodes[0];
  }
  return before;
}

void grade(const mg::Grid& grid, std::vector<PlaneMetric>& metric) {
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  std::vector<Index> order(grid.nodes());
  std::iota(order.begin(), order.end(), 0);
  for (int pass = 0; pass < 4; ++pass) {
    std::ranges::sort(order, {}, [&](Index node) { return -metric[node][0] - metric[node][2]; });
    for (const Index node : order) {
      const PrincipalAxes axes(metric[node]);
      for (const mg::Neighbour& next : neighbours[node]) {
        const double growth = gradation * norm(grid.points[next.node] - grid.points[node]);
        const auto grown = [&](double eigenvalue) { return 1 / square(1 / std::sqrt(eigenvalue) + growth); };
        metric[next.node] = intersection(metric[next.node], axes.with(grown(axes.first), grown(axes.second)));
      }
    }
  }
}

/// The lift hangs on the cells at a trailing edge, and needs them regular. Their sizes grow by this share of the
/// distance.
constexpr double edge_growth = 0.1;

std::vector<Index> sharp_edges(const Mesh& mesh) {
  const std::map<Index, Index> before = boundary_predecessors(mesh);
  std::vector<Index> nodes;
  for (const auto& [after, node] : before) {
    if (meshgen::turn_at(complex_of(mesh.points[before.at(node)]), complex_of(mesh.points[node]),
                         complex_of(mesh.points[after])) < -0.5 * meshgen::pi)
      nodes.push_back(node);
  }
  return nodes;
}

/// Within a few dozen cells of each sharp edge, the same sizes in all directions.
void make_regular(const Mesh& mesh, const std::vector<Index>& edges, std::vector<PlaneMetric>& metric) {
  for (const Index edge : edges) {
    const double first = 1 / std::sqrt(PrincipalAxes(metric[edge]).first);
    for (std::size_t i = 0; i < metric.size(); ++i) {
      const double distance = norm(mesh.points[i] - mesh.points[edge]);
      if (distance > 100 * first) continue;
      const double even = 1 / square(first + edge_growth * distance);
      metric[i] = distance < 30 * first ? PlaneMetric{even, 0, even} : intersection(metric[i], {even, 0, even});
    }
  }
}

/// BAMG's rounding can leave a triangle without area along a boundary. This flips its longest side.
void flip_flat_cells(const std::vector<Point>& points, std::vector<std::array<Index, 3>>& cells) {
  for (std::array<Index, 3>& cell : cells) {
    const auto side = [&](int k) { return points[cell[(k + 1) % 3]] - points[cell[k]]; };
    const int longest = std::ranges::max(std::array{0, 1, 2}, {}, [&](int k) { return norm(side(k)); });
    if (cross(side(0), side(1))[2] > 0.01 * dot(side(longest), side(longest))) continue;
    const std::array own{cell[longest], cell[(longest + 1) % 3], cell[(longest + 2) % 3]};
    for (std::array<Index, 3>& other : cells) {
      const auto k = std::ranges::find(other, own[1]) - other.begin();
      if (k == 3 || other[(k + 1) % 3] != own[0]) continue;
      const Index apex = other[(k + 2) % 3];
      const auto is_sound = [&](Index a, Index b) {
        return cross(points[b] - points[a], points[apex] - points[a])[2] > 0;
      };
      if (!is_sound(own[1], own[2]) || !is_sound(own[2], own[0])) break;
      cell = {own[1], own[2], apex};
      other = {own[2], own[0], apex};
      break;
    }
  }
}

/// The metric of this many nodes for which the sum of the errors is least (Loseille and Alauzet 2011).
std::vector<PlaneMetric> best_metric(const Mesh& mesh, const ErrorField& errors, double nodes, double shortest) {
  const mg::Grid& grid = errors.grid();
  const double size = norm(bounding_box(mesh).extent());
  const std::vector<PlaneMetric> hessians = errors.hessians();
  std::vector<PlaneMetric> metric(hessians.size());
  const std::vector<Index> edges = sharp_edges(mesh);
  double scale = 1;
  // The bounds and the grading change the count, so the scale is found in a few rounds. The first has neither.
  for (int round = 0; round < 5; ++round) {
    for (std::size_t i = 0; i < metric.size(); ++i) {
      const PrincipalAxes axes(hessians[i]);
      const double first = axes.first + tiny;
      const double second = std::max(axes.second, first / square(greatest_stretching));
      const double factor = scale / std::sqrt(std::sqrt(first) * std::sqrt(second));
      const auto bounded = [&](double value) {
        return round == 0 ? value : std::clamp(value, 1 / square(longest_share * size), 1 / square(shortest));
      };
      metric[i] = axes.with(bounded(factor * first), bounded(factor * second));
    }
    if (round > 0) {
      grade(grid, metric);
      make_regular(mesh, edges, metric);
    }
    double count = 0;
    for (std::size_t i = 0; i < metric.size(); ++i)
      count += nodes_per_area * grid.volumes[i] * std::sqrt(metric[i][0] * metric[i][2] - square(metric[i][1]));
    scale *= nodes / count;
  }
  return metric;
}

/// The present cells, with the boundary moved out wherever the true one may lie beyond it.
Triangles covering(const Mesh& mesh) {
  Triangles under{mesh.points, {}};
  for (const Face& cell : sheet_of(mesh)) {
    for (int k = 2; k < cell.size(); ++k) under.cells.push_back({cell.nodes[0], cell.nodes[k - 1], cell.nodes[k]});
  }
  const std::map<Index, Index> before = boundary_predecessors(mesh);
  for (const auto& [after, node] : before) {
    const Complex a = complex_of(mesh.points[before.at(node)]);
    const Complex b = complex_of(mesh.points[after]);
    const double turn = meshgen::turn_at(a, complex_of(mesh.points[node]), b);
    under.points[node] += meshgen::point_of(Complex(0, -0.15 * std::clamp(turn, 0.0, 0.5)) * (b - a));
  }
  return under;
}

}  // namespace

Remesher::Remesher(const Mesh& outline, const Problem& problem)
    : squeeze_(box_of(outline.points, wall_faces(outline, problem))) {
  std::vector<Link> links;
  std::map<std::int64_t, std::size_t> boundary_from;
  for (std::size_t b = 0; b < outline.boundaries.size(); ++b) {
    for (const Face& face : outline.boundaries[b].faces) {
      links.push_back({face.nodes[0], face.nodes[1]});
      if (!boundary_from.emplace(face.nodes[0], b).second)
        refuse(outline, "the boundary touches itself at " + describe_point(outline.points[face.nodes[0]], 2) +
                            ", so the mesh cannot be adapted");
    }
  }
  int outer_loops = 0;
  for (Chain chain : join_links(std::move(links))) {
    chain.pop_back();
    const auto change = std::ranges::adjacent_find(
        chain, [&](std::int64_t a, std::int64_t b) { return boundary_from[a] != boundary_from[b]; });
    if (change != chain.end()) std::rotate(chain.begin(), change + 1, chain.end());
    chain.push_back(chain.front());
    std::vector<Piece> pieces;
    meshgen::Outline run{complex_of(outline.points[chain[0]])};
    double area = 0;
    for (std::size_t k = 1; k < chain.size(); ++k) {
      const std::size_t boundary = boundary_from[chain[k - 1]];
      const bool is_kept = problem.boundaries[boundary].type == BoundaryType::periodic;
      run.push_back(complex_of(outline.points[chain[k]]));
      area += meshgen::cross(run.end()[-2], run.back());
      if (!is_kept && k + 1 < chain.size() && boundary_from[chain[k]] == boundary) continue;
      for (meshgen::SmoothCurve& curve : meshgen::smooth_curves(run))
        pieces.push_back({boundary, std::move(curve), is_kept});
      run = {run.back()};
    }
    outer_loops += area > 0 ? 1 : 0;
    loops_.insert(area > 0 ? loops_.begin() : loops_.end(), std::move(pieces));
  }
  if (outer_loops != 1) refuse(outline, "the mesh is in several pieces, so it cannot be adapted");
}

Mesh Remesher::remesh(const Mesh& present, const ErrorField& errors, double nodes) const {
  // BAMG now and then trips over a coincidence, which another size does not repeat, or over its shortest edges.
  for (int tries = 1;; ++tries) {
    try {
      return try_remesh(present, errors, nodes * (1.02 - 0.02 * tries), shortest_share * square(tries));
    } catch (const Error&) {
      if (tries == 4) throw;
    }
  }
}

Mesh Remesher::try_remesh(const Mesh& present, const ErrorField& errors, double nodes, double shortest) const {
  std::vector<PlaneMetric> metric =
      best_metric(present, errors, nodes, shortest * squeeze_.size_of(bounding_box(present)));
  const Skin skin(present);
  const auto size_at = [&](Complex place, Complex tangent) {
    const Skin::Foot foot = skin.nearest(meshgen::point_of(place), meshgen::point_of(Complex(0, -1) * tangent));
    double size = 0;
    for (int k = 0; k < 2; ++k)
      size += foot.weights[k] /
              std::sqrt(squared_length(metric[skin.facets()[foot.facet].face.nodes[k]], meshgen::point_of(tangent)));
    return size;
  };
  Mesh mesh{2, {}, {}, {}, present.label, {}};
  for (const Boundary& boundary : present.boundaries) mesh.boundaries.push_back({boundary.name, {}, boundary.id});
  Loops loops;
  Index count = 0;
  for (const std::vector<Piece>& pieces : loops_) {
    const Index first = count;
    loops.emplace_back();
    for (const Piece& piece : pieces) {
      for (const Complex point :
           piece.is_kept ? meshgen::Outline{piece.curve(0)} : piece.curve.divide(size_at, greatest_turn)) {
        loops.back().push_back(squeeze_.to(mesh.points.emplace_back(meshgen::point_of(point))));
        mesh.boundaries[piece.boundary].faces.push_back({{count, count + 1, -1, -1}});
        ++count;
      }
    }
    mesh.boundaries[pieces.back().boundary].faces.back().nodes[1] = first;
  }
  Triangles under = covering(present);
  for (std::size_t k = 0; k < metric.size(); ++k) {
    metric[k] = squeeze_.to(under.points[k], metric[k]);
    under.points[k] = squeeze_.to(under.points[k]);
  }
  Triangles filled = mesher().fill(loops, under, metric);
  while (mesh.points.size() < filled.points.size())
    mesh.points.push_back(squeeze_.from(filled.points[mesh.points.size()]));
  // In a fan of flat cells, each can be flipped only after the one beyond it.
  for (int pass = 0; pass < 4; ++pass) flip_flat_cells(mesh.points, filled.cells);
  for (const auto& [a, b, c] : filled.cells) meshgen::add_cell(mesh, CellType::tri, {a, b, c});
  prepare_mesh(mesh);
  return mesh;
}

}  // namespace fluctus
