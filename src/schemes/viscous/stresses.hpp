#pragma once

#include "schemes/viscous/no_slip_walls.hpp"

namespace fluctus {

/// The viscous stresses and the heat flux of one level, through its dual faces and its no-slip walls.
template <int Dim>
class Stresses final : public AddedTerms {
 public:
  explicit Stresses(const ViscousState<Dim>& state);

  void switch_off(bool is_off) { is_off_ = is_off; }
  [[nodiscard]] const NoSlipWalls<Dim>& walls() const { return walls_; }

  void add_residual(int part, double* r) const override;
  /// The transpose of add_residual. The state is watched.
  void pull_back(double* r, Shadows& shadows);
  void add_radii(int part, double* radii) const override;
  void add_jacobian(int part, mg::BlockMatrix& matrix) const override;

 private:
  using Real = KernelReal;
  using State = ViscousState<Dim>;

  template <class Number>
  struct Geometry {
    Normal<Number, Dim> normal;
    Vec<Number, Dim> along;
    Number nearness;
    LaneNodes<Number> edges;
  };

  template <class Number>
  [[nodiscard]] Batches<Number, 2, Geometry<Number>> measured_faces() const;
  template <class Number>
  void add_fluxes(const Batches<Number, 2, Geometry<Number>>& batches, int part, double* r) const;
  template <class Number>
  void add_hoop_stresses(int part, double* r) const;
  void add_face_jacobians(int part, mg::BlockMatrix& matrix) const;

  const State& state_;
  Batches<Real, 2, Geometry<Real>> batches_;
  NoSlipWalls<Dim> walls_;
  bool is_off_ = false;
  std::vector<double> sections_;  ///< of revolved control volumes; see RingTerms
};

}  // namespace fluctus
