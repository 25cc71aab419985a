#include "mesh/levels/axis.hpp"

#include <algorithm>

#include "base/buckets.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "mesh/source.hpp"

namespace fluctus {

std::vector<AxisNode> nodes_on_x_axis(const Mesh& mesh) {
  constexpr double rounding = 1e-4;  // of the height of a node's cells
  std::vector<double> heights(mesh.points.size(), 0);
  for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
    double highest = 0;
    for (int j = 0; j < shape.nodes; ++j) highest = std::max(highest, mesh.points[cell[j]][1]);
    for (int j = 0; j < shape.nodes; ++j) heights[cell[j]] = std::max(heights[cell[j]], highest);
  });
  std::vector<AxisNode> axis;
  for (Index node = 0; node < count_of(mesh.points); ++node) {
    const Point& point = mesh.points[node];
    if (point[1] < -rounding * heights[node]) {
      refuse(mesh, "the node at " + describe_point(point, 2) +
                       " lies below the x axis\nwith flow.axisymmetric, y is the radius: mesh the upper half alone");
    }
    if (point[1] <= rounding * heights[node]) axis.push_back({node, {1, 0, 0}});
  }
  return axis;
}

}  // namespace fluctus
