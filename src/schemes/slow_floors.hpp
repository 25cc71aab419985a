#pragma once

#include "mesh/levels/stencils.hpp"
#include "mesh/levels/thinness.hpp"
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
  using Shares = Beside<Real, 2, Real>;

 public:
  SlowFloors(const SharedSurroundings& around, bool is_viscous, const FloorFade& fade) {
    if (!is_viscous) return;
    shares_ = Shares(make_edge_batches<Real, Real>(around->grid, [around, fade](Real& share, int lane, Index e) {
      const auto slenderness = slenderness_of<OneLane<Real>>(around->grid, around->neighbours, e);
      set_lane(share, lane, clamp(fade.from_aspect_ratio * slenderness, fade.least, 1.0));
    }));
  }

  /// Follows one thread's batches of edges.
  class Cursor {
   public:
    explicit Cursor(typename Shares::Cursor first) : shares_(first) {}

    /// |speeds|, rounded off below the floor, of which a part is `kept` for slow waves too. Call it once for each batch
    /// in turn.
    template <class Lanes, int N>
    Vec<Lanes, N> rounded(const Vec<Lanes, N>& speeds, const Lanes& floor, const Lanes& kept) {
      Vec<Lanes, N> result = RoundedAbs(floor)(speeds);
      if constexpr (!is_single<Lanes>) {
        if (shares_) [[unlikely]]
          result[0] = RoundedAbs(kept + shares_.next() * (floor - kept))(speeds.template slice<0, 1>())[0];
      }
      return result;
    }
    /// Instead of that.
    Real next_share() { return shares_ ? shares_.next() : Real(1.0); }

   private:
    typename Shares::Cursor shares_;
  };

  [[nodiscard]] Cursor begin(int part) const { return Cursor(shares_.begin(part)); }

 private:
  Shares shares_;
};

}  // namespace fluctus
