#pragma once

#include <memory>
#include <string>

#include "base/numbers/shadows.hpp"
#include "case/problem.hpp"
#include "fluctus/result.hpp"
#include "mesh/levels/domain.hpp"
#include "multigrid/operator.hpp"
#include "schemes/recipe.hpp"

namespace fluctus {

struct Setting;

/// What a residual finds first, and what widens its stencil.
struct Sensors {
  std::vector<double> roughness;  ///< at each node; empty if the scheme has none
  double lift = 0;                ///< that the far-field vortex stands for
};

/// The few nodes whose state or roughness is about to change. Each list has a flag for every node.
struct Focus {
  std::vector<std::uint8_t> moved;
  std::vector<std::uint8_t> sloped;  ///< those and their neighbours, whose gradients change
};

/// One pass backwards through a residual, for the output that these weights make of the forces and the sensed lift.
struct Pullback {
  Shadows& shadows;
  Forces weights;
  double lift = 0;  ///< the pass adds what comes through the vortex, on all ranks
  Point centre{};   ///< the derivative by the vortex's place, of this rank
};

/// One equation set with one scheme on one level. Calls that say "of this rank" are not collective.
class Discretisation : public mg::Operator {
 public:
  /// Takes up a change in the problem's free stream.
  virtual void refresh() = 0;

  /// The uniform free stream; for a model equation, zero with the inflow values.
  virtual void set_uniform(double* u) const = 0;
  virtual void set_initial(double* u) const = 0;
  /// A viscous flow starts from an inviscid one, since a layer that grew from rest could separate and stay so. These
  /// take the friction off a coarse level for that while, and then slow the gas near the walls of the finest.
  virtual void set_frictionless(bool /*is_frictionless*/) {}
  virtual void add_boundary_layers(double* /*u*/) const {}
  /// The first owned node whose state is impossible or not finite; -1 if there is none.
  [[nodiscard]] virtual Index first_inadmissible(const double* u) const = 0;

  /// The first width() fields hold the state.
  [[nodiscard]] virtual std::vector<std::string> field_names() const = 0;
  [[nodiscard]] virtual std::vector<double> uniform_fields() const = 0;
  /// Fields are stored node by node, for owned nodes.
  virtual void to_fields(const double* u, double* fields) const = 0;
  virtual void from_fields(const double* fields, double* u) const = 0;

  // At the state of the last residual, of this rank.
  [[nodiscard]] virtual Forces forces() const = 0;
  [[nodiscard]] virtual std::int64_t supersonic_points() const = 0;
  /// For each boundary, the first unknown's flux out through it.
  [[nodiscard]] virtual std::vector<double> outflows() const = 0;

  // For the adjoint of a gas.

  [[nodiscard]] virtual Sensors sensors() = 0;
  /// Until it is called with null, each residual swaps the roughness that it finds with this, and takes this lift.
  virtual void hold(Sensors* sensors) = 0;
  /// While the sensors are held, and until it is called with null, residuals may leave out terms that these nodes
  /// cannot change. Only their differences then mean anything. Returns whether the terms have changed.
  virtual bool focus(const Focus* /*focus*/) { return false; }
  /// Removes what the constraints forbid from a change of the state, whose nodes begin every `stride` entries.
  virtual void project(double* change, std::size_t stride) const = 0;
  /// Collective, right after a residual at u. Adds to the shadows of u and of the grid what the forces and the shadow
  /// of r send back, leaving out the walls' own share of the forces. That shadow is projected, and r receives the
  /// residual without its constraints. With a null r, only the forces count.
  virtual void pull_back(const double* u, double* r, Pullback& back) = 0;
  /// Follows that, once the shadow of u holds the ghosts' shares too.
  virtual void pull_back_constraints(const double* u, const double* r, Shadows& shadows) = 0;
};

/// Terms that another part of the program adds to a level's equations, at a state that it keeps current.
class AddedTerms {
 public:
  virtual ~AddedTerms() = default;
  virtual void add_residual(int part, double* r) const = 0;
  virtual void add_radii(int part, double* radii) const = 0;
  virtual void add_jacobian(int part, mg::BlockMatrix& matrix) const = 0;
};

/// All that a level's discretisation is made from. It keeps references to the setting's problem, the grid and the
/// communicator.
struct LevelPlan {
  const Setting& setting;
  const Recipe& recipe;
  const Domain& domain;
  int level;
  Communicator& communicator;
  const AddedTerms* added = nullptr;

  [[nodiscard]] const mg::Grid& grid() const { return domain.levels[level].grid; }
};

/// The interior terms of a fine-level residual, in two passes with all threads meeting in between.
class Scheme {
 public:
  virtual ~Scheme() = default;
  /// `z` holds each node's parameter vector.
  virtual void prepare(int /*part*/, const double* /*z*/) {}
  /// What prepare() found at each node (see Slopes); null for a scheme that prepares nothing.
  [[nodiscard]] virtual double* roughness() { return nullptr; }
  /// Offers the nodes' sources per unit volume, which will be current at each residual. Returns whether the scheme
  /// adds them itself.
  virtual bool take_sources(const double* /*sources*/) { return false; }
  /// Adds to the residuals of one thread's range.
  virtual void add_residual(int part, const double* z, double* r) const = 0;
  /// See Discretisation.
  virtual bool focus(const Focus* /*focus*/) { return false; }
  /// See mg::Operator.
  [[nodiscard]] virtual std::span<std::byte> spare_memory() { return {}; }
  /// Null, unless the scheme has a residual in single precision. For that, the caller puts the parameter vectors here,
  /// less an origin, and then makes these two passes.
  [[nodiscard]] virtual float* rounded_parameters() { return nullptr; }
  virtual void prepare_rounded(int /*part*/, const double* /*origin*/) {}
  virtual void set_rounded_residual(int /*part*/, const double* /*origin*/, const double* /*z*/, double* /*r*/) {}
  /// Fills one thread's rows, if the scheme has a first-order Jacobian of its own. Returns whether it has.
  virtual bool set_jacobian(int /*part*/, const double* /*z*/, mg::BlockMatrix& /*matrix*/) const { return false; }

  // On traced numbers: what the scheme keeps between its passes, and the pass back through its own metrics.
  virtual void watch(Shadows& /*shadows*/) const {}
  virtual void pull_back_metrics(Shadows& /*shadows*/) const {}
};

// Each is defined in a header of its own and instantiated in a file of its own, which keeps compile times short.
template <class Equations, class Real>
std::unique_ptr<Discretisation> make_discretisation(const LevelPlan& plan);
template <class Equations, class Real>
std::unique_ptr<Scheme> make_default_scheme(const Equations& equations, const LevelPlan& plan);
template <class Equations, class Real>
std::unique_ptr<Scheme> make_published_scheme(const Equations& equations, const LevelPlan& plan);
template <class Equations, class Real>
std::unique_ptr<Scheme> make_edge_scheme(const Equations& equations, const LevelPlan& plan);

template <class Equations, class Real>
std::unique_ptr<Scheme> make_scheme(const Equations& equations, const LevelPlan& plan) {
  if (plan.recipe.family == Family::default_rd) return make_default_scheme<Equations, Real>(equations, plan);
  if (plan.recipe.family == Family::published_rd) return make_published_scheme<Equations, Real>(equations, plan);
  return make_edge_scheme<Equations, Real>(equations, plan);
}

}  // namespace fluctus
