#pragma once

#include "multigrid/transposed_matrix.hpp"
#include "solver/system.hpp"

namespace fluctus {

/// The transpose of one level's equations, linearised about its state, for the multigrid cycle to work on. It only
/// serves to find corrections, so it comes from coloured differences and is kept in single precision.
class TransposedEquations final : public mg::Operator {
 public:
  /// Collective. The level's ghost values are current. `lift_by_state` is the derivative of the vortex's lift.
  TransposedEquations(System& system, int level, const mg::Vector& lift_by_state);

  [[nodiscard]] int width() const override { return level_.width; }
  [[nodiscard]] int loose_width() const override { return flow_.loose_width(); }
  [[nodiscard]] bool is_transposed() const override { return true; }
  [[nodiscard]] double drift() const override { return 0; }
  [[nodiscard]] double stiffness() const override { return flow_.stiffness(); }
  void residual(const double* u, double* r) override;
  void jacobian(const double* u, double cfl, mg::BlockMatrix& matrix) override;
  void loose_jacobian(double cfl, mg::BlockMatrix& matrix) override;
  double advance(const double* from, const double* change, double scale, double* to) override;
  // The cycle smooths implicitly.
  void convection(const double* u, double* r) override { residual(u, r); }
  void radii(const double* /*u*/, double* radii) override { flow_.radii(level_.u.data(), radii); }

 private:
  /// The derivatives between a sensor and one node. The lift is the sensor after the nodes' roughness.
  struct Link {
    Index sensor;
    Index node;
    std::array<float, mg::max_width> slopes;
  };

  TransposedEquations(System& system, int level, const mg::Vector& lift_by_state, const Buckets<>& stencils);
  void differentiate(const Buckets<>& colours, const mg::Vector& lift_by_state);

  mg::Level& level_;
  Discretisation& flow_;
  Communicator& communicator_;
  bool is_finest_;
  bool has_vortex_;
  mg::TransposedMatrix matrix_;
  Buckets<Link> by_sensor_;  ///< of the residuals, for each sensor
  Buckets<Link> by_state_;   ///< of the sensors, for each node
  std::vector<double> sensed_;
};

}  // namespace fluctus
