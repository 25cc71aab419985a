#pragma once

#include "studies/results/summary.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {

/// A case in one process that keeps its mesh, its levels and its flow from one solve to the next.
class KeptCase {
 public:
  /// `mesh` is used instead of the one that the settings name. The listener must outlive this.
  KeptCase(Settings settings, const Mesh* mesh, Listener& listener);

  /// What is not given stays as the last solve left it. An angle ends the search for a lift.
  Result solve(std::optional<double> mach, std::optional<double> alpha, std::optional<double> cl);
  /// Of the last solve.
  std::vector<Gradient> gradients(const std::vector<std::string>& names);
  /// Takes the flow of a case whose mesh has the same nodes, if it has one.
  void start_from(const KeptCase& other);
  /// The next solve starts from the initial state.
  void reset() { is_cold_ = true; }
  /// Frees the levels and the flow, which the next solve would make anew.
  void release();

  [[nodiscard]] const Setup& setup() const { return setup_; }
  // These take a result of solve().
  [[nodiscard]] Summary summary(const Result& result) const;
  /// Writes what `run` would, for the result's Mach number and angle.
  void save(const Result& result, const std::filesystem::path& folder);

 private:
  Communicator one_process_;
  Context context_;
  Setup setup_;
  std::unique_ptr<FlowSolver> solver_;
  std::vector<std::vector<Index>> agglomerates_;
  bool is_cold_;
  bool is_solved_ = false;
};

}  // namespace fluctus
