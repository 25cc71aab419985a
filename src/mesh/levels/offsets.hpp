#pragma once

#include "base/numbers/traced.hpp"
#include "mesh/levels/domain.hpp"

namespace fluctus {

/// Where a node's neighbours lie, as its gradient should see them. Where a layer of thin cells bends, the next node
/// along it lies many cell heights off the tangent, and would pass for one across the layer. So the layers of a viscous
/// flow are straightened: by their rows among quads, and elsewhere by the distance from the wall. In 3D, rows mislead
/// where they meet in a pole, as at the tip of a wing.
class Offsets {
 public:
  /// The true offsets.
  explicit Offsets(const mg::Grid& grid) : grid_(grid) {}
  /// Of the finest level, and straightened if the domain has no-slip walls.
  explicit Offsets(const Domain& domain);

  [[nodiscard]] bool is_mapped() const { return !faces_.empty(); }
  template <class Number = double>
  [[nodiscard]] Triple<Number> between(Index node, Index neighbour) const;

 private:
  const mg::Grid& grid_;
  const double* distances_ = nullptr;
  struct Across {
    Index edge = -1;  ///< whose face lies along the layer; none outside it
    bool points_to_wall = false;
  };
  std::vector<Across> faces_;
  std::vector<bool> is_in_rows_;
};

}  // namespace fluctus
