#pragma once

#include "multigrid/level.hpp"

namespace fluctus::mg {

/// Moves vectors between a level and the next coarser one. If every rank holds the whole coarse level, their
/// contributions are summed.
class Transfer {
 public:
  Transfer(Level& fine, const Level& coarse, Communicator& communicator);

  /// Sums over each agglomerate, as residuals need. Transposed equations smooth them first, in place.
  void sum(Vector& fine, Vector& coarse) const;
  /// Averages over each agglomerate by volume, as states need.
  void average(const Vector& fine, Vector& coarse) const;
  /// Gives each node its agglomerate's value, and but for transposed equations smooths the steps out.
  void interpolate(const Vector& coarse, Vector& result) const;

 private:
  template <class Weight>
  void restrict_with(const Vector& fine, Vector& coarse, const Weight& weight) const;

  Level& fine_;
  const Level& coarse_;
  Communicator& communicator_;
  Buckets<> children_;
  mutable Vector staged_;  ///< the coarse level's owned nodes and then the parents on other ranks, if it has any such
  std::vector<double> volume_share_;
  std::vector<double> areas_;  ///< round each fine node, if the equations are transposed
};

}  // namespace fluctus::mg
