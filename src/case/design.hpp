#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// What `gradient`, `optimize` and `--adapt` are asked for. Comments give the keys of the case file.
namespace fluctus {

/// A demand on a design, such as cm>=-0.1, area>=initial or thickness(0.7)>=0.9*initial.
struct DesignConstraint {
  enum class Quantity : std::uint8_t { cl, cd, cm, volume, thickness };
  enum class Relation : std::uint8_t { at_least, at_most, equal };

  std::string text;  ///< as the user wrote it
  Quantity quantity = Quantity::cl;
  std::optional<double> station{};  ///< of a thickness, as a share of the chord
  Relation relation = Relation::at_least;
  double bound = 0;
  bool is_relative = false;  ///< whether the bound is a multiple of the initial value
};

enum class ShapeKind : std::uint8_t { cst, ffd };

struct DesignOptions {
  std::optional<std::string> minimize;        ///< design.minimize
  std::vector<DesignConstraint> constraints;  ///< design.constraints
  std::optional<ShapeKind> shape;             ///< design.shape
  std::vector<int> variables;                 ///< design.variables: along the chord, and along the span
  std::optional<bool> twist;                  ///< design.twist
  std::vector<std::string> walls;             ///< design.walls
  // One entry for each flight condition, or one for all.
  std::vector<double> mach;           ///< design.mach
  std::vector<double> alpha;          ///< design.alpha
  std::vector<double> cl;             ///< design.cl
  std::vector<double> weights;        ///< design.weights
  std::optional<int> max_iterations;  ///< design.max_iterations
  std::optional<double> tolerance;    ///< design.tolerance
  bool resume = false;                ///< design.resume
};

struct AdaptOptions {
  std::optional<double> tolerance;    ///< adapt.tolerance
  std::optional<std::string> output;  ///< adapt.output
  std::optional<int> max_nodes;       ///< adapt.max_nodes
};

struct GradientOptions {
  std::vector<std::string> of;      ///< gradient.of
  std::optional<double> tolerance;  ///< gradient.tolerance
};

}  // namespace fluctus
