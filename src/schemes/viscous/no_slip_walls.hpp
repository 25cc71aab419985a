#pragma once

#include <functional>

#include "schemes/batches.hpp"
#include "schemes/viscous/viscous_state.hpp"

namespace fluctus {

/// The friction and the heat flux at the no-slip walls of one level. On the finest level a constraint replaces the
/// momentum equations there. An agglomerate is pulled to rest instead.
template <int Dim>
class NoSlipWalls final : public AddedTerms {
 public:
  /// Throws InputError for a temperature that is not positive.
  explicit NoSlipWalls(const ViscousState<Dim>& state);

  void add_residual(int part, double* r) const override;
  void add_radii(int part, double* radii) const override;
  void add_jacobian(int part, mg::BlockMatrix& matrix) const override;

  /// What the gas does to a wall at one node, on a unit of area.
  struct Load {
    Point shear;
    double heat;
  };
  /// Calls visit(node, load) for each owned node on a wall of the finest level.
  void for_each_load(const std::function<void(Index, const Load&)>& visit) const;

 private:
  using State = ViscousState<Dim>;

  /// A node's share of a wall.
  struct Piece {
    Index node;
    Normal<double, Dim> normal;
    double nearness;                ///< of the control volume's centre to the wall
    std::optional<double> warming;  ///< of an isothermal wall
  };

  [[nodiscard]] Point drag_on(Index node) const;
  [[nodiscard]] double friction(const Piece& piece) const;
  [[nodiscard]] double conduction(const Piece& piece) const;
  [[nodiscard]] double heat(const Piece& piece) const {
    return conduction(piece) * (state_.at(piece.node)[State::warming] - piece.warming.value_or(0));
  }

  const State& state_;
  std::vector<std::vector<Piece>> pieces_;  ///< by thread
};

}  // namespace fluctus
