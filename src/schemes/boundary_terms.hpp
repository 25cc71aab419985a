#pragma once

#include "fluctus/error.hpp"
#include "mesh/levels/stencils.hpp"
#include "physics/equations.hpp"
#include "schemes/batches.hpp"
#include "schemes/discretisation.hpp"

namespace fluctus {

/// The boundary conditions of one level. They are weak, but for the constraints that the equations ask for on the
/// finest level: those replace their component of a node's residual. An agglomerate's centre lies off the boundary,
/// so on a coarse level viscosity pulls it towards its constraints instead.
template <class Equations>
class BoundaryTerms {
 public:
  static constexpr int size = Equations::size;
  using State = Vec<double, size>;
  using Z = Parameter<Equations, double>;

  BoundaryTerms(const Equations& equations, const LevelPlan& plan)
      : equations_(equations),
        setting_(plan.setting),
        grid_(plan.grid()),
        is_finest_(plan.level == 0),
        on_basis_(is_finest_ && plan.recipe.family != Family::edge && !plan.setting.problem->flow.reynolds),
        axis_(is_finest_ ? plan.domain.axis : std::vector<AxisNode>()) {
    refresh();
  }

  void refresh() {
    pieces_.assign(grid_.ranges.size(), {});
    fixed_.assign(grid_.ranges.size(), {});
    pulled_.assign(grid_.ranges.size(), {});
    std::vector<Fixed> wanted = constraints_on_axis();
    std::vector<Fixed> at_rest;
    std::size_t part = 0;
    for (const mg::Facet& facet : grid_.facets) {
      while (!grid_.ranges[part].holds(facet.node)) ++part;
      const auto normal = normal_of<double>(facet);
      const BoundaryCondition& condition = setting_.problem->boundaries[facet.boundary];
      const Piece& piece = pieces_[part].emplace_back(Piece{
          &facet, facet.node, facet.boundary, normal, equations_.patch(setting_, condition, grid_.points[facet.node])});
      if (!is_finest_ && !Viscous<Equations>) continue;
      for (const auto& constraint : equations_.constraints(piece.patch, normal.unit)) {
        if (is_finest_) {
          // Those of a no-slip wall come first, since they leave nothing to the others.
          (setting_.problem->is_no_slip(facet.boundary) ? at_rest : wanted)
              .push_back({facet.node, constraint.direction, constraint.value, normal.length,
                          condition.type == BoundaryType::symmetry ? &facet : nullptr});
        } else {
          pulled_[part].push_back({{facet.node, constraint.direction, constraint.value,
                                    2 * square(normal.length) / grid_.volumes[facet.node]},
                                   normal.unit});
        }
      }
    }
    wanted.insert(wanted.begin(), at_rest.begin(), at_rest.end());
    std::ranges::stable_sort(wanted, {}, &Fixed::node);
    part = 0;
    for (const Fixed& constraint : wanted) {
      while (!grid_.ranges[part].holds(constraint.node)) ++part;
      add_constraint(fixed_[part], constraint);
    }
  }

  void set_lift(double lift) { lift_ = lift; }
  [[nodiscard]] const double& lift() const { return lift_; }

  void add_residual(int part, const double* u, const double* z, double* r) const {
    for (const Piece& piece : pieces_[part]) {
      scatter_add(piece.normal.length * term(piece, parameter_at(z, piece.node)), {piece.node}, r);
    }
    for (const Pulled& pulled : pulled_[part])
      scatter_add((pull(pulled, z) * violation(pulled, u)) * pulled.direction, {pulled.node}, r);
  }

  void constrain_residual(int part, const double* u, double* r) const {
    for (const Fixed& fixed : fixed_[part]) {
      const double excess = fixed.weight * violation(fixed, u) - dot(fixed.direction, state_at(r, fixed.node));
      scatter_add(excess * fixed.direction, {fixed.node}, r);
    }
  }

  void constrain_state(int part, double* u) const {
    for (const Fixed& fixed : fixed_[part]) scatter_add(-violation(fixed, u) * fixed.direction, {fixed.node}, u);
  }

  void project(int part, double* change, std::size_t stride) const {
    for (const Fixed& fixed : fixed_[part]) {
      double* own = change + fixed.node * stride;
      scatter_add(-dot(fixed.direction, state_at(own, 0)) * fixed.direction, {0}, own);
    }
  }

  /// The transpose of add_residual on the finest level. Returns the derivative by the vortex's place.
  Point pull_back(int part, const double* z, double* r) const {
    Point by_centre{};
    for (const Piece& piece : pieces_[part]) {
      const auto normal = normal_of<Traced>(*piece.facet);
      const auto inside = gather<Traced, size>(z, {piece.node});
      scatter_add(
          normal.length * equations_.boundary_term(piece.patch, inside, inside, normal.unit, input<Traced>(lift_)),
          {piece.node}, r);
      if (piece.patch.open) by_centre += pull_back_data(piece, parameter_at(z, piece.node), r);
      tape::rewind();
    }
    return by_centre;
  }

  /// A plane of symmetry that turns lets part of the unconstrained residual r in, and turns the state with it.
  void pull_back_constraints(int part, const double* u, const double* r, Shadows& shadows) const {
    std::vector<FixedOf<Traced>> at_node;
    for (const Fixed& fixed : fixed_[part]) {
      if (!at_node.empty() && at_node.back().node != fixed.node) {
        tape::rewind();
        at_node.clear();
      }
      auto direction = Vec<Traced, size>::of([&](int k) { return fixed.direction[k]; });
      if (fixed.plane != nullptr)
        direction = Equations::template Waves<Traced>::assemble(0.0, normal_of<Traced>(*fixed.plane).unit, 0.0);
      add_constraint(at_node, {fixed.node, direction, fixed.value, fixed.weight});
      const auto of = [&](const double* values) { return state_at(values, fixed.node); };
      const State seeds =
          -dot(fixed.direction, of(r)) * of(&shadows[*r]) - dot(fixed.direction, of(&shadows[*u])) * of(u);
      for (int k = 0; k < size; ++k) tape::seed(at_node.back().direction[k], seeds[k]);
    }
    tape::rewind();
  }

  void add_radii(int part, const double* z, double* radii) const {
    for (const Piece& piece : pieces_[part]) {
      radii[piece.node] +=
          0.5 * piece.normal.length * equations_.waves(parameter_at(z, piece.node)).radius(piece.normal.unit);
    }
    for (const Pulled& pulled : pulled_[part]) radii[pulled.node] += pull(pulled, z);
  }

  /// By finite differences, so that a new condition needs no derivative. Walls always react here, which keeps the
  /// sweeps stable.
  void add_jacobian(int part, const double* u, const double* z, mg::BlockMatrix& matrix) const {
    Setting reacting = setting_;
    reacting.reacting_walls = true;
    const Equations equations(reacting);
    const State scales = equations_.change_scales();
    for (const Piece& piece : pieces_[part]) {
      const State state = state_at(u, piece.node);
      const Z about = parameter_at(z, piece.node);
      const State unmoved = equations.boundary_term(piece.patch, about, about, piece.normal.unit, lift_);
      Z moved_z = about;
      for (int column = 0; column < size; ++column) {
        const double step = 1e-7 * scales[column];
        State moved = state;
        moved[column] += step;
        std::copy_n(equations_.parameter(moved).values.begin(), size, moved_z.values.begin());
        const State slope = (piece.normal.length / step) *
                            (equations.boundary_term(piece.patch, moved_z, about, piece.normal.unit, lift_) - unmoved);
        for (int row = 0; row < size; ++row)
          matrix.block(piece.node)[column * size + row] += static_cast<float>(slope[row]);
      }
      if constexpr (Equations::is_gas) {
        const double rate = piece.normal.length * equations.shock_stiffness(piece.patch, about, piece.normal.unit);
        for (int k = 0; k < size; ++k) matrix.block(piece.node)[k * (size + 1)] += static_cast<float>(rate);
      }
    }
    for (const Pulled& pulled : pulled_[part]) {
      const State column = pull(pulled, z) * pulled.direction;
      for (int k = 0; k < size * size; ++k)
        matrix.block(pulled.node)[k] += static_cast<float>(column[k % size] * pulled.direction[k / size]);
    }
    for (const Fixed& fixed : fixed_[part]) constrain_row(fixed, matrix);
  }

  /// Calls visit(boundary, normal, z, term) for each piece of the boundaries; term() gives the boundary term.
  template <class Visit>
  void for_each_piece(const double* z, const Visit& visit) const {
    for (const auto& pieces : pieces_) {
      for (const Piece& piece : pieces) {
        const Z inside = parameter_at(z, piece.node);
        visit(piece.boundary, piece.normal, inside, [&] { return term(piece, inside); });
      }
    }
  }

 private:
  struct Piece {
    const mg::Facet* facet;
    Index node;
    int boundary;
    Normal<double, Equations::dim> normal;
    typename Equations::Patch patch;
  };

  template <class Number>
  struct FixedOf {
    Index node;
    Vec<Number, size> direction;
    double value;
    double weight;                     ///< makes the constraint's residual about as large as a flux
    const mg::Facet* plane = nullptr;  ///< of symmetry, if that gives the direction
  };
  using Fixed = FixedOf<double>;
  /// Its weight is the boundary's area over its distance from the centre.
  struct Pulled : Fixed {
    Vec<double, Equations::dim> normal;
  };

  template <class Number>
  [[nodiscard]] Normal<Number, Equations::dim> normal_of(const mg::Facet& facet) const {
    Normal<Number, Equations::dim> normal{};
    normal.set(0, input<Number>(on_basis_ ? facet.basis_normal : facet.normal));
    return normal;
  }

  /// An open boundary's data are users' formulas of the place, so central differences give their slopes.
  Point pull_back_data(const Piece& piece, const Z& z, const double* r) const {
    const Point& place = grid_.points[piece.node];
    const double step = 1e-4 * std::pow(piece.normal.length, 1.0 / (Equations::dim - 1));
    const auto slope = [&](int d, double of_place, double of_centre) {
      State difference = State::zero();
      for (const double sign : {-1.0, 1.0}) {
        Setting setting = setting_;
        Point moved = place;
        moved[d] += sign * step * of_place;
        setting.body_centre[d] += sign * step * of_centre;
        const auto patch = equations_.patch(setting, setting_.problem->boundaries[piece.boundary], moved);
        difference += sign * equations_.boundary_term(patch, z, z, piece.normal.unit, lift_);
      }
      return piece.normal.length / (2 * step) * dot(difference, state_at(tape::shadow_of(r), piece.node));
    };
    Point by_centre{};
    try {
      for (int d = 0; d < Equations::dim; ++d) {
        tape::seed(input<Traced>(place[d]), slope(d, 1, 0));
        if (setting_.problem->flow.vortex) by_centre[d] = slope(d, 0, 1);
      }
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): a formula that ends at the node has no slope there
    }
    return by_centre;
  }

  /// The viscous flux for a unit violation.
  [[nodiscard]] double pull(const Pulled& pulled, const double* z) const {
    double sum = 0;
    if constexpr (Viscous<Equations>) {
      const auto matrix = equations_.viscous_matrix(parameter_at(z, pulled.node), pulled.normal);
      for (int k = 0; k < size * size; ++k) sum += pulled.direction[k % size] * matrix[k] * pulled.direction[k / size];
    }
    return pulled.weight * sum;
  }

  static State state_at(const double* u, Index node) { return gather<double, size>(u, {node}); }
  static Z parameter_at(const double* z, Index node) { return gather<double, parameters<Equations>>(z, {node}); }
  static double violation(const Fixed& fixed, const double* u) {
    return dot(fixed.direction, state_at(u, fixed.node)) - fixed.value;
  }

  [[nodiscard]] State term(const Piece& piece, const Z& z) const {
    return equations_.boundary_term(piece.patch, z, z, piece.normal.unit, lift_);
  }

  [[nodiscard]] std::vector<Fixed> constraints_on_axis() const {
    std::vector<Fixed> wanted;
    if constexpr (Equations::is_gas) {
      const std::vector<double> lengths = axis_.empty() ? std::vector<double>() : longest_edges(grid_);
      for (const auto& [node, along] : axis_) {
        for (int d = 0; d < Equations::dim; ++d) {
          Point across = -along[d] * along;
          across[d] += 1;
          const State direction = Equations::no_flow_along(vec_of<Equations::dim>(across)).direction;
          wanted.push_back({node, direction, 0, grid_.volumes[node] / lengths[node]});
        }
      }
    }
    return wanted;
  }

  /// Keeps a node's constraints orthogonal. One that nearly repeats the others is dropped, as on a faceted surface;
  /// one that nearly opposes them is the other side of a thin sector, and stays.
  template <class Number>
  static void add_constraint(std::vector<FixedOf<Number>>& fixed, FixedOf<Number> constraint) {
    double least_length = 0.3;
    for (auto earlier = fixed.rbegin(); earlier != fixed.rend() && earlier->node == constraint.node; ++earlier) {
      const Number overlap = dot(earlier->direction, constraint.direction);
      if (overlap < -0.9) least_length = 1e-4;
      constraint.direction -= overlap * earlier->direction;
      constraint.value -= value_of(overlap) * earlier->value;
    }
    const Number length = sqrt(dot(constraint.direction, constraint.direction));
    if (length > least_length)
      fixed.push_back({constraint.node, (1.0 / length) * constraint.direction, constraint.value / value_of(length),
                       constraint.weight, constraint.plane});
  }

  static void constrain_row(const Fixed& fixed, mg::BlockMatrix& matrix) {
    matrix.for_each_block(fixed.node, [&](Index number) {
      auto block = matrix.entries<size>(number);
      for (int column = 0; column < size; ++column) {
        float* entries = block.data() + static_cast<std::ptrdiff_t>(column) * size;
        const double wanted = number == fixed.node ? fixed.weight * fixed.direction[column] : 0;
        const double excess = wanted - dot(fixed.direction, State::of([&](int row) { return entries[row]; }));
        for (int row = 0; row < size; ++row) entries[row] += static_cast<float>(excess * fixed.direction[row]);
      }
      if (number == fixed.node) {
        std::ranges::copy(block, matrix.block(number));
      } else {
        matrix.set_coupling<size>(number, block);
      }
    });
  }

  const Equations& equations_;
  Setting setting_;
  const mg::Grid& grid_;
  bool is_finest_;
  bool on_basis_;  ///< whether normals are weighted as by a cell scheme, which in viscous flow takes the dual faces
  std::vector<AxisNode> axis_;
  double lift_ = 0;
  std::vector<std::vector<Piece>> pieces_;  ///< by thread
  std::vector<std::vector<Fixed>> fixed_;
  std::vector<std::vector<Pulled>> pulled_;
};

}  // namespace fluctus
