#pragma once

#include "base/parallel/communicator.hpp"
#include "multigrid/operator.hpp"

namespace fluctus::mg {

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
  void smooth(Vector& vector, Vector& scratch, const std::array<double, 2>& shares) const;

  struct Coupling {
    Index node;
    float weight;  ///< a node's weights sum to 1
  };

  const Grid& grid;
  Operator& equations;
  Halo* const halo;
  const std::vector<Index>& parent;
  const int width;
  Vector u;
  Vector r;
  Vector forcing;  ///< empty on the finest level
  Vector start;    ///< u at the start of a smoothing step, and scratch space between steps

 private:
  Buckets<Coupling> couplings_;
};

}  // namespace fluctus::mg
