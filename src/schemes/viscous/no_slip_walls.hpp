#pragma once

#include <functional>

#include "mesh/levels/thinness.hpp"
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

  /// The transpose of add_residual on the finest level.
  void pull_back(double* r, Shadows& shadows) const;

  /// What the gas does to a wall at one node, on a unit of area.
  template <class Number>
  struct Load {
    Triple<Number> shear;
    double heat;
  };
  /// Calls visit(node, load) for each owned node on a wall of the finest level.
  void for_each_load(const std::function<void(Index, const Load<double>&)>& visit) const;
  void for_each_traced_load(const std::function<void(Index, const Load<Traced>&)>& visit) const;

 private:
  using State = ViscousState<Dim>;
  /// A node's share of a wall.
  template <class Number>
  struct PieceOf {
    const mg::Facet* facet;
    Index node;
    Normal<Number, Dim> normal;
    Number nearness;                ///< of the control volume's centre to the wall
    std::optional<Number> warming;  ///< of an isothermal wall
  };
  using Piece = PieceOf<double>;

  template <class Number>
  [[nodiscard]] PieceOf<Number> measured(const mg::Facet& facet, const Thickness& thickness) const;
  template <class Number>
  void visit_loads(const std::function<void(Index, const Load<Number>&)>& visit) const;
  template <class Number>
  [[nodiscard]] Triple<Number> drag_on(Index node) const;
  [[nodiscard]] double friction(const Piece& piece) const;
  template <class Number>
  [[nodiscard]] Number conduction(const PieceOf<Number>& piece) const;
  template <class Number>
  [[nodiscard]] Number heat(const PieceOf<Number>& piece) const {
    return conduction(piece) * (input<Number>(state_.at(piece.node)[State::warming]) - piece.warming.value_or(0.0));
  }

  const State& state_;
  std::vector<std::vector<Piece>> pieces_;  ///< by thread
};

}  // namespace fluctus
