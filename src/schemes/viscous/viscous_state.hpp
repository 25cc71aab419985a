#pragma once

#include "base/aligned_vector.hpp"
#include "base/simd/gather.hpp"
#include "multigrid/grid.hpp"
#include "physics/navier_stokes/transport.hpp"
#include "schemes/discretisation.hpp"

namespace fluctus {

/// What viscous terms need at the nodes of one level, and the conductances between them.
template <int Dim>
class ViscousState {
 public:
  /// The velocity comes first, and it and the temperature have gradients.
  enum Entry : std::uint8_t { warming = Dim, density, laminar, eddy, hoop_strain, entries };
  static constexpr int sloped = Dim + 1;
  /// One direction after another.
  static constexpr int slopes = sloped * Dim;

  explicit ViscousState(const LevelPlan& plan);

  /// Takes up a change in the free stream.
  void refresh() { transport = Transport(problem); }
  /// `tilde` is the turbulence model's unknown at each node; null for laminar flow.
  void set_values(const double* u, const double* tilde);
  /// Of the last values, on the finest level.
  void set_gradients();

  void watch(Shadows& shadows) const;
  /// The transposes of the two above, and `with_metrics` of the set-up too.
  void pull_back(const double* u, const double* tilde, bool with_metrics, Shadows& shadows);

  [[nodiscard]] const double* values() const { return values_.data(); }
  [[nodiscard]] const double* at(Index node) const { return &values_[static_cast<std::size_t>(node) * entries]; }
  /// Null on a coarse level, where only the slope across each face counts.
  [[nodiscard]] const double* gradients() const { return is_finest ? gradients_.data() : nullptr; }
  [[nodiscard]] const double* gradient(Index node) const {
    return &gradients_[static_cast<std::size_t>(node) * slopes];
  }
  template <class Number = double>
  [[nodiscard]] Vec<Number, entries> values_at(Index node) const {
    return gather<Number, entries>(values(), {node});
  }
  template <class Number = double>
  [[nodiscard]] Triple<Number> velocity(Index node) const {
    return point_of(gather<Number, Dim, entries>(values(), {node}));
  }
  template <class Number = double>
  [[nodiscard]] Number vorticity(Index node) const {
    const auto slope = gather<Number, slopes>(gradients_.data(), {node});
    Number sum = 0.0;
    for (int a = 0; a < Dim; ++a) {
      for (int b = 0; b < a; ++b) sum += square(slope[a * sloped + b] - slope[b * sloped + a]);
    }
    return sqrt(sum);
  }

  const Problem& problem;
  const mg::Grid& grid;
  const bool is_finest;
  Transport transport;
  Buckets<mg::Neighbour> neighbours;  ///< on the finest level
  std::vector<double> nearness;       ///< for each edge, one over the distance between its ends along its normal

 private:
  template <class Number>
  void measure_cells(int part);
  template <class Number>
  void set_values(int part, const double* u, const double* tilde);
  template <class Number>
  void set_gradients(int part);
  void measure_agglomerates();

  AlignedVector<double> values_;
  AlignedVector<double> gradients_;
  std::vector<std::array<double, Dim>> weights_;  ///< of each neighbour's difference in a node's gradient
};

}  // namespace fluctus
