#pragma once

#include "base/parallel/communicator.hpp"
#include "multigrid/operator.hpp"

namespace fluctus::mg {

class ResidualEstimate;

/// One grid with its equations R(u) + forcing = 0 and its state.
class Level {
 public:
  /// `halo` is null on a level without ghost nodes. `parent` gives each owned node's agglomerate on the next
  /// coarser level, and is empty on the coarsest.
  Level(const Grid& level_grid, Operator& level_equations, Halo* level_halo, const std::vector<Index>& level_parent);

  [[nodiscard]] Vector make_vector() const { return Vector(static_cast<std::size_t>(grid.nodes()) * width); }
  [[nodiscard]] bool is_distributed() const { return halo != nullptr && halo->spans_ranks(); }
  void exchange(Vector& vector) const {
    if (halo != nullptr) halo->exchange(vector.data(), width);
  }

  /// Calls body(k) for each owned entry of a vector, on all threads.
  template <class Body>
  void for_each_entry(const Body& body) const {
    for_each_range(grid.ranges, [&](Range range) {
      const std::size_t end = static_cast<std::size_t>(range.end) * width;
#pragma omp simd
      for (std::size_t k = static_cast<std::size_t>(range.begin) * width; k < end; ++k) body(k);
    });
  }
  void copy(const Vector& from, Vector& to) const {
    for_each_entry([source = from.data(), target = to.data()](std::size_t k) { target[k] = source[k]; });
  }

  /// r = R(u) + forcing
  void update_residual();

  /// Damps the short waves in `vector`, by two Jacobi sweeps that each mix it with a share of the neighbours' values.
  void smooth(Vector& vector, const std::array<double, 2>& shares) const;

  /// Room for three vectors of floats whose width is made even. It lasts until the next residual or smooth().
  [[nodiscard]] std::span<std::byte> scratch() const { return scratch_; }

  const Grid& grid;
  Operator& equations;
  Halo* const halo;
  const std::vector<Index>& parent;
  const int width;
  Vector u;
  Vector r;
  Vector forcing;              ///< empty on the finest level
  Halo* to_parents = nullptr;  ///< reaches those on other ranks, whose numbers follow the coarse level's owned nodes
  ResidualEstimate* estimate = nullptr;  ///< while it is set, it gives the residuals

 private:
  std::vector<std::vector<Range>> edges_;  ///< by thread
  std::vector<double> per_area_;           ///< round each owned node; 0 if it has no neighbours
  AlignedVector<std::byte> own_scratch_;
  std::span<std::byte> scratch_;
};

}  // namespace fluctus::mg
