#pragma once

#include "numerics/problems.hpp"
#include "schemes/discretisation.hpp"

namespace fluctus::test {

/// The program's kernels, or their instantiation on plain doubles, which exists for the Euler equations.
enum class Kernels : std::uint8_t { vector, scalar };

/// One level's equations, without a solver. Vectors are in the level's own numbering.
class Discretised {
 public:
  Discretised(const Mesh& mesh, Problem problem, const Method& method, Kernels kernels = Kernels::vector,
              int level = 0);
  Discretised(const Discretised&) = delete;
  Discretised& operator=(const Discretised&) = delete;

  [[nodiscard]] Discretisation& equations() const { return *equations_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const mg::Grid& grid() const { return domain_.levels.at(level_).grid; }
  [[nodiscard]] int width() const { return equations_->width(); }
  /// For each node, whether more than `rings` edges lie between it and the boundary.
  [[nodiscard]] std::vector<bool> interior(int rings = 0) const;

  [[nodiscard]] mg::Vector zeros() const { return mg::Vector(grid().points.size() * width()); }
  [[nodiscard]] mg::Vector uniform() const;
  /// The uniform state with each of its fields changed at random, by up to `amplitude`.
  [[nodiscard]] mg::Vector noisy(double amplitude, int seed = 1) const;
  [[nodiscard]] mg::Vector residual(const mg::Vector& u) const;
  /// Another copy of the finest level's interior scheme, on the program's kernels; for the Euler equations.
  [[nodiscard]] std::unique_ptr<Scheme> make_scheme();

 private:
  Problem problem_;
  Recipe recipe_;
  Communicator communicator_;
  Domain domain_;
  int level_;
  std::unique_ptr<Discretisation> equations_;
  std::shared_ptr<const void> gas_;  ///< the equation set that make_scheme()'s result refers to
};

}  // namespace fluctus::test
