#pragma once

#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <vector>

#include "outputs/report/report.hpp"

// Flows that are known in closed form, to stand in for solutions.
namespace fluctus::test {

struct SampleFlow {
  Mesh mesh;
  Problem problem;
  Result result;
  std::vector<std::vector<Index>> agglomerates;
  std::vector<Section> sections;

  [[nodiscard]] SolvedFlow solved() const { return {mesh, problem, result, agglomerates, sections}; }

  void add_boundary(const std::string& name, BoundaryType type, std::vector<Face> faces) {
    mesh.boundaries.push_back({name, std::move(faces)});
    problem.boundaries.emplace_back().type = type;
  }
};

/// A history whose last `newton_steps` steps are Newton's.
inline std::vector<Step> sample_history(int steps, int newton_steps = 0) {
  std::vector<Step> history;
  for (int i = 0; i <= steps; ++i) {
    const double drop = std::pow(1e-8, static_cast<double>(i) / steps);
    const Phase phase = i > steps - newton_steps ? Phase::newton : Phase::multigrid;
    history.push_back(
        {i, phase, 0.01 * i, 8.0 * i, drop, {0.35 * (1 - drop * std::cos(i)), 0.02, 0}, std::lround(400 * (1 - drop))});
  }
  return history;
}

/// Potential flow with circulation around an ellipse of chord 1 on an O-mesh, with speeds scaled to Mach 0.8.
inline SampleFlow ellipse_flow(int around, int outward) {
  SampleFlow flow;
  std::vector<double> mach;
  std::vector<double> cp;
  flow.agglomerates.resize(4);
  for (int j = 0; j <= outward; ++j) {
    for (int i = 0; i < around; ++i) {
      const std::complex<double> circle =
          std::polar(std::pow(200, 1.0 * j / outward), 2 * std::numbers::pi * i / around);
      const std::complex<double> place = 0.5 + (circle + 0.75 / circle) / 3.5;
      const std::complex<double> swirl(0, 0.25);
      const double speed =
          std::abs((1.0 - 1.0 / (circle * circle) + swirl / circle) / (1.0 - 0.75 / (circle * circle)));
      flow.mesh.points.push_back({place.real(), place.imag(), 0});
      mach.push_back(0.8 * speed);
      cp.push_back(1 - speed * speed);
      for (int k = 1; k <= 4; ++k) flow.agglomerates[k - 1].push_back((j >> k) * (around >> k) + (i >> k));
    }
  }
  Block& quads = flow.mesh.blocks.emplace_back(Block{CellType::quad, {}});
  std::vector<Face> wall;
  std::vector<Face> far;
  for (int i = 0; i < around; ++i) {
    const int next = (i + 1) % around;
    for (int row = 0; row < outward * around; row += around) {
      quads.nodes.insert(quads.nodes.end(), {row + i, row + around + i, row + around + next, row + next});
    }
    wall.push_back({{next, i, -1, -1}});
    far.push_back({{outward * around + i, outward * around + next, -1, -1}});
  }
  flow.add_boundary("airfoil", BoundaryType::wall, wall);
  flow.add_boundary("far", BoundaryType::farfield, far);
  flow.result.status = Status::converged;
  flow.result.mach = 0.8;
  flow.result.forces = {0.351234, 0.021234, -0.031234};
  flow.result.history = sample_history(20, 4);
  flow.result.fields = {{"mach", mach}, {"cp", cp}};
  return flow;
}

/// The ellipse drawn out into a swept wing on a plane of symmetry. Pages read only the boundaries of a 3D mesh.
inline SampleFlow wing_flow(int around, int rings) {
  const SampleFlow root = ellipse_flow(around, around / 2);
  SampleFlow flow = root;
  flow.mesh.dimension = 3;
  flow.mesh.boundaries.clear();
  flow.problem.boundaries.clear();
  flow.problem.flow.up = UpAxis::y;
  std::vector<Face> plane;
  for (auto cell = root.mesh.blocks[0].nodes.begin(); cell != root.mesh.blocks[0].nodes.end(); cell += 4) {
    plane.push_back({{cell[3], cell[2], cell[1], cell[0]}});
  }
  std::vector<Face> wall;
  for (Index ring = 1, inner = 0; ring <= rings; ++ring) {
    const auto outer = static_cast<Index>(flow.mesh.points.size());
    const double station = 1.0 * ring / rings;
    for (int i = 0; i < around; ++i) {
      const Point& point = root.mesh.points[i];
      flow.mesh.points.push_back({0.8 * station + (1 - 0.4 * station) * point[0], point[1], 1.5 * station});
      for (Field& field : flow.result.fields) field.values.push_back(field.values[i] * (1 - 0.5 * station * station));
      wall.push_back({{inner + i, outer + i, outer + (i + 1) % around, inner + (i + 1) % around}});
    }
    inner = outer;
  }
  flow.add_boundary("wing", BoundaryType::wall, wall);
  flow.add_boundary("symmetry", BoundaryType::symmetry, plane);
  flow.sections = cut_sections(flow.mesh, flow.problem, flow.result, {0.2, 0.5, 0.9});
  return flow;
}

/// Two Mach numbers, out and back with hysteresis, and one point that diverged.
inline std::vector<PolarPoint> sample_polar() {
  std::vector<PolarPoint> points;
  for (const double mach : {0.7, 0.8}) {
    for (int i = 0; i < 9; ++i) {
      const double alpha = i < 5 ? i : 8 - i;
      const double cl = 0.2 * mach * alpha + (i >= 5 ? 0.03 : 0);
      points.push_back({mach, alpha, {cl, 0.1 * mach * cl * cl, -0.1 * cl}, true, 20, i >= 5});
    }
  }
  points[12] = {0.8, 3, {1e9, std::nan(""), 0}, false, 500};
  return points;
}

}  // namespace fluctus::test
