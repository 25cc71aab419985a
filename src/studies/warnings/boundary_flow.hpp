#pragma once

#include <span>

#include "studies/setup/setup.hpp"

namespace fluctus {

/// The gas at one node, in the case's units.
struct NodeState {
  double density;
  Point velocity;
  double pressure;
  double temperature;
  double mach;
  double cp;
  double entropy;
  double total_pressure;
  double total_temperature;
  Point cf;
  double y_plus;
};

/// A gas on the boundaries of its mesh, on rank 0.
class BoundaryFlow {
 public:
  /// The result's fields are in the case's units.
  BoundaryFlow(const Setup& setup, const Result& result);

  [[nodiscard]] const Setup& setup() const { return setup_; }
  [[nodiscard]] const Result& result() const { return result_; }
  /// With the result's Mach number and angle.
  [[nodiscard]] const Flow& flow() const { return flow_; }

  [[nodiscard]] std::span<const SurfaceShare> shares_of(int boundary) const;
  /// Those of all boundaries of a type.
  [[nodiscard]] std::vector<SurfaceShare> shares_of(BoundaryType type) const;
  [[nodiscard]] NodeState at(Index node) const;

  [[nodiscard]] std::vector<WallForces> wall_forces() const;
  [[nodiscard]] std::vector<MeanFlow> mean_flows() const;

  /// Of a viscous flow, without the separation points.
  [[nodiscard]] Friction friction() const;

 private:
  [[nodiscard]] MeanFlow mean_flow(int boundary) const;

  const Setup& setup_;
  const Result& result_;
  Flow flow_;
};

}  // namespace fluctus
