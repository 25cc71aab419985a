#pragma once

#include "studies/design/mesh_motion.hpp"
#include "studies/optimize/demands.hpp"
#include "studies/optimize/design_files.hpp"
#include "studies/optimize/flights.hpp"

namespace fluctus {

/// Leads a search on rank 0: turns variables into meshes, has them flown, judges them and keeps the best.
class Designer {
 public:
  /// Flies one flight on a mesh from an angle, on all ranks.
  using Fly = std::function<Flown(const Mesh& mesh, std::size_t flight, double alpha)>;

  /// Throws InputError. The flights are those that `fly` changes.
  Designer(Setup& setup, const std::vector<Flight>& flights, Fly fly);

  /// Writes design.csv, design.json and the best shape to the folder as it goes.
  void search(const std::filesystem::path& folder);

  /// A design that was solved.
  struct Design {
    std::vector<double> variables;
    DesignStep step{};
    DesignTrial trial{};
    std::vector<double> quantities{};  ///< of each demand
    double violation = 0;              ///< the greatest
    std::vector<Sloped> angles{};      ///< of each flight, by the variables
    std::vector<Point> points{};
    std::vector<Field> fields{};        ///< of the first flight
    std::vector<Gradient> gradients{};  ///< likewise
  };

  Status status = Status::converged;
  std::string trouble;
  std::optional<Design> best;  ///< none if even the first flow failed
  DesignStory story;

 private:
  std::optional<Design> solve(const std::vector<double>& variables, std::string& failure);
  void judge(Design& design, const std::vector<Flown>& flown) const;
  void start();
  std::optional<DesignTrial> attempt(const std::vector<double>& variables);
  void record(Design design);
  void save(bool with_shape) const;
  [[nodiscard]] bool has_settled() const;
  [[nodiscard]] bool is_done() const;
  [[nodiscard]] double first_step() const;
  [[nodiscard]] std::string unmet_demands() const;

  Setup& setup_;
  const DesignOptions& options_;
  const std::vector<Flight>& flights_;
  Fly fly_;
  Body body_;
  ShapeSpace space_;
  MeshMotion motion_;
  std::vector<Demand> demands_;
  std::string signature_;
  std::optional<DesignState> resumed_;
  std::filesystem::path folder_;
  std::optional<Design> last_;
  int iteration_ = 0;
  int last_iteration_ = 0;
  /// After each iteration, the best design's objective, or its violation while it is not feasible.
  std::vector<std::pair<bool, double>> records_;
};

/// The outputs that a flight needs adjoints of; a target lift comes first.
std::vector<AdjointRequest> adjoints_for(const DesignOptions& options, const Flight& flight);

}  // namespace fluctus
