#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "fluctus/mesh.hpp"

// This header is C++17, since files that include Trilinos use it.
namespace fluctus {

/// Who sends what in a halo exchange. Ghost nodes follow the owned ones, grouped by neighbour in this order.
struct HaloPlan {
  std::vector<int> neighbours;       ///< ranks
  std::vector<Index> send_start;     ///< for each neighbour its first entry of `send_nodes`, and then their number
  std::vector<Index> send_nodes;     ///< owned nodes
  std::vector<Index> receive_start;  ///< for each neighbour its first ghost node, and then the number of all nodes
};

class Halo {
 public:
  virtual ~Halo() = default;
  /// Overwrites the ghost nodes' `width` values, at most `max_halo_width`, with their owners'. Allocates nothing.
  virtual void exchange(double* values, int width) = 0;
  /// The transpose: adds the ghost nodes' values to their owners'. The ghosts' are spent.
  virtual void accumulate(double* values, int width) = 0;
  /// An exchange of an even number of floats. Messages move bytes, so pairs travel as doubles.
  virtual void exchange_floats(float* values, int width) { exchange(reinterpret_cast<double*>(values), width / 2); }
  /// Otherwise every ghost repeats one of this rank's own nodes.
  [[nodiscard]] virtual bool spans_ranks() const { return true; }
};

inline constexpr int max_halo_width = 8;

/// A graph in compressed rows, with a weight for each node. Over several ranks, each has the rows from `first` on.
struct WeightedGraph {
  std::vector<Index> start;
  std::vector<std::int64_t> neighbours;
  std::vector<double> weights;
  std::vector<double> edge_weights{};  ///< over several ranks only
  std::int64_t first = 0;
};

/// Bytes to or from another rank.
struct Parcel {
  int rank;
  std::vector<std::byte> bytes;
};

/// The processes of a run. This base class is the single process, for which every call does nothing.
class Communicator {
 public:
  virtual ~Communicator() = default;
  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }

  /// How many ranks share this one's machine.
  [[nodiscard]] virtual int ranks_here() const { return 1; }

  // Collective, in place.
  virtual void sum(double* /*values*/, std::size_t /*count*/) {}
  virtual void max(double* /*values*/, std::size_t /*count*/) {}
  /// Gives every rank the bytes of rank 0.
  virtual void broadcast(std::vector<std::byte>& /*bytes*/) {}
  /// Collective.
  virtual std::unique_ptr<Halo> make_halo(const HaloPlan& /*plan*/) { return nullptr; }

  /// Collective. Takes at most one parcel for each rank, and returns those that came, by rank.
  virtual std::vector<Parcel> deliver(std::vector<Parcel> parcels) { return parcels; }

  virtual void send(int /*to*/, const std::vector<std::byte>& /*bytes*/) {}
  virtual std::vector<std::byte> receive(int /*from*/) { return {}; }

  /// Gives each node a rank, with even weights and few cut edges. Only the calling rank takes part.
  virtual std::vector<int> partition(const WeightedGraph& graph) { return std::vector<int>(graph.weights.size(), 0); }
  /// The same for a graph that the ranks hold together. Collective.
  virtual std::vector<int> partition_together(const WeightedGraph& rows) { return partition(rows); }
};

}  // namespace fluctus
