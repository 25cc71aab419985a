#pragma once

#include "schemes/viscous/viscous_state.hpp"

namespace fluctus {

/// The Spalart-Allmaras equation on the finest level: first-order upwind convection, and both diffusion terms as one
/// coefficient on each edge. `tilde` is its unknown at each node, and the state is current.
template <int Dim>
class TurbulenceEquation {
 public:
  TurbulenceEquation(const ViscousState<Dim>& state, const std::vector<double>& wall_distances);

  [[nodiscard]] bool is_on_wall(Index node) const { return distances_[node] == 0; }

  /// Writes `factor` times the residual to every `stride`-th entry.
  void residual(const double* tilde, double factor, double* r, std::size_t stride) const;
  /// Its transpose. The state, `tilde` and r are watched.
  void pull_back(const double* tilde, double factor, double* r, std::size_t stride, Shadows& shadows) const;
  /// With only those derivatives of the sources that add to the diagonal.
  void jacobian(const double* tilde, double cfl, mg::BlockMatrix& matrix) const;

 private:
  using State = ViscousState<Dim>;

  template <class Number>
  void set_residual(int part, const double* tilde, double factor, double* r, std::size_t stride) const;
  template <class Number>
  [[nodiscard]] Number conductance(Index edge) const;
  /// The rate at which a node is drawn towards its neighbour.
  template <class Number = double>
  [[nodiscard]] Number coupling(Index node, const mg::Neighbour& next, const double* tilde) const;
  template <class Number = double>
  [[nodiscard]] Number inflow(const mg::Facet& facet) const {
    return max(-dot(state_.template velocity<Number>(facet.node), input<Number>(facet.normal)), 0.0);
  }
  template <class Number = double>
  [[nodiscard]] Number kinematic(Index node) const {
    return input<Number>(state_.at(node)[State::laminar]) / input<Number>(state_.at(node)[State::density]);
  }
  const State& state_;
  const std::vector<double>& distances_;
  std::vector<double> conductances_;                     ///< of each edge
  std::vector<std::vector<const mg::Facet*>> openings_;  ///< by thread
};

}  // namespace fluctus
