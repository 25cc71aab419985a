#pragma once

#include "level/thinness.hpp"
#include "physics/equations.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

struct FloorFade {
  double from_aspect_ratio;
  double least;  ///< the share that is kept however thin the cells are
};

/// In viscous flow, the share of an eigenvalue floor that shear and entropy waves keep on each edge. Across thin cells
/// a floor tied to the speed of sound would swamp the viscosity, so it falls with the aspect ratio.
template <class Real>
class SlowFloors {
 public:
  SlowFloors(const mg::Grid& grid, bool is_viscous, const FloorFade& fade) {
    if (!is_viscous) return;
    const std::vector<float> slenderness = slenderness_of_edges(grid);
    shares_ = Beside<Real>(make_edge_batches<Real, Real>(grid, [&](Real& share, int lane, Index e) {
      set_lane(share, lane, clamp(fade.from_aspect_ratio * slenderness[e], fade.least, 1.0));
    }));
  }

  /// Follows one thread's batches of edges.
  class Cursor {
   public:
    explicit Cursor(const Real* first) : next_(first) {}

    /// |speeds|, rounded off below the floor, of which a part is `kept` for slow waves too. Call it once for each batch
    /// in turn.
    template <int N>
    Vec<Real, N> rounded(const Vec<Real, N>& speeds, const Real& floor, const Real& kept) {
      Vec<Real, N> result = RoundedAbs(floor)(speeds);
      if (next_ != nullptr) [[unlikely]]
        result[0] = RoundedAbs(kept + *next_++ * (floor - kept))(speeds.template slice<0, 1>())[0];
      return result;
    }
    /// Instead of that.
    Real next_share() { return next_ != nullptr ? *next_++ : Real(1.0); }

   private:
    const Real* next_;
  };

  [[nodiscard]] Cursor begin(int part) const { return Cursor(shares_.begin(part)); }

 private:
  Beside<Real> shares_;
};

}  // namespace fluctus
