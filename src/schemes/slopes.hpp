#pragma once

#include "base/aligned_vector.hpp"
#include "base/numbers/shadows.hpp"
#include "mesh/levels/stencils.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

/// Relative departures of the pressure from a linear field that mark a shock, and a shock as strong as a bow shock.
/// Lower levels smear shocks and add false drag; higher ones let overshoots pass.
inline constexpr double shock_level = 0.033;
inline constexpr double strong_shock_level = 0.2;
/// There slow waves diffuse at least this share of the wave speed, or a carbuncle would grow.
inline constexpr double strong_shock_floor = 2;

/// Rises smoothly from 0 in smooth flow, is 0.7 at `level`, and reaches 1 soon after.
template <class Real>
Real shock_sensor(const Real& roughness, double level) {
  const Real rest = max(1.0 - roughness * (1 / (3 * level * level)), Real(0.0));
  return 1.0 - rest * rest * rest;
}

/// Where the roughness of a gas counts as a shock: it begins to at one Mach number nearby, and does fully at another.
struct ShockWatch {
  double from_mach_squared = 0.5;
  double to_mach_squared = 1;
  double slow_share = 0;  ///< times the roughness, the share of it that counts however slow the flow is
};

/// At each node, the roughness: the square of the pressure's relative departure from a linear field, where the flow
/// can hold a shock. With `HasGradients`, also the gradient of the parameter vector.
template <class Equations, class Real, bool HasGradients = true>
class Slopes {
 public:
  static constexpr int dim = Equations::dim;
  static constexpr int size = Equations::size;
  using State = Vec<Real, size>;
  using Direction = Vec<Real, dim>;
  using Gradient = Vec<Real, size * dim>;

  Slopes(const Equations& equations, const SharedSurroundings& around, const ShockWatch& watch)
      : equations_(equations),
        grid_(around->grid),
        around_(is_traced<Real> ? around : nullptr),
        watch_(watch),
        parts_(grid_.ranges.size()),
        gradients_(HasGradients ? static_cast<std::size_t>(grid_.nodes()) * size * dim : 0),
        roughness_(grid_.nodes()),
        leverages_(std::make_shared<std::vector<double>>(HasGradients ? 2 * grid_.edges.size() : 0)) {
    if constexpr (!is_traced<Real>) {
      for_each_part(parts_.size(), [&](int part) {
        Scratch scratch;
        for_each_pack<Real>(with_ghosts(grid_, part),
                            [&](const LaneNodes<Real>& nodes) { add_group(parts_[part], *around, nodes, scratch); });
        parts_[part].terms.shrink_to_fit();
      });
    }
  }

  [[gnu::flatten]] void update(int part, const double* z) {
    const Equations equations = equations_;
    const ShockWatch watch = watch_;
    double* gradients = gradients_.data();
    double* roughness = roughness_.data();
    for_each_group(part, [&](const LaneNodes<Real>& nodes, const Group& group, const Term* term) {
      const State own = gather<Real, size, parameters<Equations>>(z, nodes);
      const Real pressure = equations.indicator(own);
      Gradient gradient = Gradient::zero();
      Real excess = 0.0;
      Direction rise = Direction::zero();
      Real departure = 0.0;
      Real fastest = 0.0;
      if constexpr (Equations::is_gas) fastest = equations.speed_excess(own, watch.from_mach_squared);
      for (const Term* end = term + group.terms; term != end; ++term) {
        const State other = gather<Real, size, parameters<Equations>>(z, term->nodes);
        const Real jump = equations.indicator(other) - pressure;
        if constexpr (HasGradients)
          gradient += Gradient::of([&](int k) { return term->weight[k / size] * (other[k % size] - own[k % size]); });
        rise += jump * term->weight;
        excess += term->share * jump;
        if constexpr (Equations::is_gas) fastest = max(fastest, equations.speed_excess(other, watch.from_mach_squared));
        departure += (term->share - dot(term->weight, group.offset_sum)) * jump;
      }
      if constexpr (HasGradients) scatter<size * dim>(gradient, nodes, gradients);
      Real rough = square(departure / (2.0 * pressure + excess));
      if constexpr (Equations::is_gas)
        rough *= shock_share(watch, fastest / pressure, own.template slice<1, dim>(), rise, rough);
      scatter<1>(Vec<Real, 1>{rough}, nodes, roughness);
    });
  }

  [[nodiscard]] Gradient gradient(const LaneNodes<Real>& nodes) const {
    return gather<Real, size * dim>(gradients_.data(), nodes);
  }
  [[nodiscard]] const double* roughness() const { return roughness_.data(); }
  [[nodiscard]] double* roughness() { return roughness_.data(); }

  void watch(Shadows& shadows) const {
    shadows.watch(gradients_);
    shadows.watch(roughness_);
    shadows.watch(*leverages_);
  }
  /// For each edge and each of its ends, how much the gradient there, times the edge, can magnify noise in the nodal
  /// values. It is 1 on a uniform grid; more than six neighbours average some noise out. Gives them up, since they
  /// serve only the set-up; traced numbers fill them in update().
  [[nodiscard]] std::shared_ptr<const std::vector<double>> take_leverages() {
    return is_traced<Real> ? leverages_ : std::move(leverages_);
  }

 private:
  /// One neighbour of each lane's node. A node with fewer neighbours than the others is padded with itself.
  struct Term {
    Direction weight;
    Real share;  ///< in the mean over the neighbours
    LaneNodes<Real> nodes;
  };
  struct Group {
    Direction offset_sum;  ///< of the neighbours, by their shares
    int terms;
  };
  struct Part {
    std::vector<Group> groups;
    std::vector<Term> terms;
  };

  using Number = OneLane<Real>;
  struct Scratch {
    std::vector<Triple<Number>> offsets;
    std::vector<Triple<Number>> weights;
  };

  template <class Visit>
  void for_each_group(int part, const Visit& visit) {
    Part& own = parts_[part];
    [[maybe_unused]] Scratch scratch;
    [[maybe_unused]] const Group* group = own.groups.data();
    [[maybe_unused]] const Term* term = own.terms.data();
    for_each_pack<Real>(with_ghosts(grid_, part), [&](const LaneNodes<Real>& nodes) {
      if constexpr (is_traced<Real>) {
        own.groups.clear();
        own.terms.clear();
        add_group(own, *around_, nodes, scratch);
        visit(nodes, own.groups.front(), own.terms.data());
      } else {
        visit(nodes, *group, term);
        term += group++->terms;
      }
    });
  }

  /// A leading edge or an expansion can be as rough as a weak shock, but is slow or has a falling pressure.
  static Real shock_share(const ShockWatch& watch, const Real& excess, const Direction& stream, const Direction& rise,
                          const Real& rough) {
    const Real fast = clamp(excess * (1 / (watch.to_mach_squared - watch.from_mach_squared)), 0.0, 1.0);
    const Real cosine = dot(stream, rise) / sqrt(dot(stream, stream) * dot(rise, rise) + tiny);
    const Real share = fast * clamp(1.0 + 2.0 * cosine, 0.0, 1.0);
    return min(smooth_step(share) + watch.slow_share * rough, Real(1.0));
  }

  [[gnu::noinline]] void add_group(Part& part, const Surroundings& surroundings, const LaneNodes<Real>& nodes,
                                   Scratch& scratch) {
    Group& group = part.groups.emplace_back();
    const std::size_t first = part.terms.size();
    auto& [offsets, weights] = scratch;
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      const Index node = nodes[lane];
      const auto around = surroundings.neighbours[node];
      offsets.clear();
      for (const mg::Neighbour& next : around) offsets.push_back(surroundings.offsets.between<Number>(node, next.node));
      gradient_weights(dim, offsets, weights);
      const double averaging = std::sqrt(std::max(1.0, count_of(around) / 6.0));
      const Number per_volume = 0.25 / input<Number>(grid_.volumes[node]);
      Triple<Number> offset_sum{};
      for (std::size_t k = 0; k < around.size(); ++k) {
        if (first + k == part.terms.size()) part.terms.push_back({Direction::zero(), 0.0, nodes});
        part.terms[first + k].nodes[lane] = around[k].node;
        set_lane(part.terms[first + k].weight, lane, weights[k]);
        // These shares sum to 1 in 2D, and are the same on an extruded mesh and at a plane of symmetry.
        const Number share = abs(dot(input<Number>(grid_.edges[around[k].edge].normal), offsets[k])) * per_volume;
        set_lane(part.terms[first + k].share, lane, share);
        offset_sum += share * offsets[k];
        if constexpr (HasGradients) {
          Number leverage = 0.0;
          for (const auto& weight : weights) leverage += abs(dot(vec_of<dim>(weight), vec_of<dim>(offsets[k])));
          scatter<1>(Vec<Number, 1>{leverage / averaging}, {2 * around[k].edge + (around[k].node < node ? 1 : 0)},
                     leverages_->data());
        }
      }
      set_lane(group.offset_sum, lane, offset_sum);
    }
    group.terms = static_cast<int>(part.terms.size() - first);
  }

  const Equations& equations_;
  const mg::Grid& grid_;
  SharedSurroundings around_;  ///< for traced numbers
  ShockWatch watch_;
  std::vector<Part> parts_;
  AlignedVector<double> gradients_;
  AlignedVector<double> roughness_;
  std::shared_ptr<std::vector<double>> leverages_;
};

/// The mean roughness over a cell's or an edge's nodes.
template <class Real, std::size_t M>
Real mean_roughness(const double* roughness, const std::array<LaneNodes<Real>, M>& nodes) {
  return mean_over<Real, 1>(roughness, nodes)[0];
}

}  // namespace fluctus
