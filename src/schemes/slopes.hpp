#pragma once

#include "base/aligned_vector.hpp"
#include "base/numbers/shadows.hpp"
#include "base/prefetch.hpp"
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
  using Direction = Vec<Real, dim>;
  using Gradient = Vec<Real, size * dim>;

  Slopes(const Equations& equations, const SharedSurroundings& around, const ShockWatch& watch)
      : equations_(equations),
        grid_(around->grid),
        around_(is_traced<Real> ? around : nullptr),
        watch_(watch),
        parts_(grid_.ranges.size()),
        gradients_(HasGradients ? dim * spare_length() : 0),
        roughness_(grid_.nodes()),
        rounded_roughness_(grid_.nodes() + float_overread),
        leverages_(std::make_shared<std::vector<double>>(HasGradients ? 2 * grid_.edges.size() : 0)) {
    if constexpr (!is_traced<Real>) {
      for_each_part(parts_.size(), [&](int part) {
        std::size_t terms = 0;
        for_each_pack<Real>(with_ghosts(grid_, part), [&](const LaneNodes<Real>& nodes) {
          std::size_t most = 1;
          for (const Index node : nodes) most = std::max(most, around->neighbours[node].size());
          terms += most;
        });
        parts_[part].groups.reserve((with_ghosts(grid_, part).end - with_ghosts(grid_, part).begin) / lanes<Real> + 1);
        parts_[part].terms.reserve(terms);
        parts_[part].neighbours.reserve(terms);
        Scratch scratch;
        for_each_pack<Real>(with_ghosts(grid_, part),
                            [&](const LaneNodes<Real>& nodes) { add_group(parts_[part], *around, nodes, scratch); });
      });
    }
  }

  void update(int part, const double* z) { update<Real>(part, {z}); }

  template <class Lanes>
  [[gnu::flatten, gnu::noinline]] void update(int part, const Parameters<Equations, Lanes> z) {
    using Values = Vec<Lanes, size>;
    using Slope = Vec<Lanes, size * dim>;
    const Equations equations = equations_;
    const ShockWatch watch = watch_;
    auto* gradients = reinterpret_cast<Stored<Lanes>*>(gradients_.data());
    double* roughness = roughness_.data();
    for_each_group<Lanes>(part, [&](const LaneNodes<Lanes>& nodes, const Vec<Lanes, dim>& offset_sum,
                                    const auto& for_each_term) {
      const Values stored = unknowns_of<Equations>(z.at(nodes));
      const Values own = unknowns_of<Equations>(z.whole(z.at(nodes)));
      const Lanes pressure = equations.indicator(own);
      Slope gradient = Slope::zero();
      Lanes excess = 0.0;
      auto rise = Vec<Lanes, dim>::zero();
      Lanes fastest = 0.0;
      if constexpr (Equations::is_gas) fastest = equations.speed_excess(own, watch.from_mach_squared);
      for_each_term([&](const Weights<Lanes>& term, const LaneNodes<Lanes>& neighbours) {
        const auto at_neighbours = z.at(neighbours);
        const Values other = unknowns_of<Equations>(z.whole(at_neighbours));
        const Lanes jump = equations.indicator(other) - pressure;
        if constexpr (HasGradients)
          gradient +=
              Slope::of([&](int k) { return term.weight[k / size] * (at_neighbours[k % size] - stored[k % size]); });
        rise += jump * term.weight;
        excess += term.share * jump;
        if constexpr (Equations::is_gas) fastest = max(fastest, equations.speed_excess(other, watch.from_mach_squared));
      });
      if constexpr (HasGradients) scatter<size * dim>(gradient, nodes, gradients);
      Lanes rough = square((excess - dot(rise, offset_sum)) / (2.0 * pressure + excess));
      if constexpr (Equations::is_gas)
        rough *= shock_share(watch, fastest / pressure, own.template slice<1, dim>(), rise, rough);
      if constexpr (is_single<Lanes>) {
        scatter<1>(Vec<Lanes, 1>{rough}, nodes, rounded_roughness_.data());
        for (int lane = 0; lane < lanes<Lanes>; ++lane) roughness[nodes[lane]] = lane_of(rough, lane);  // for Jacobians
      } else {
        scatter<1>(Vec<Lanes, 1>{rough}, nodes, roughness);
      }
    });
  }

  /// These are of the last update, on its kind of numbers.
  template <class Lanes = Real>
  [[nodiscard]] Vec<Lanes, size * dim> gradient(const LaneNodes<Lanes>& nodes) const {
    return gather<Lanes, size * dim>(reinterpret_cast<const Stored<Lanes>*>(gradients_.data()), nodes);
  }
  template <class Lanes = Real>
  [[nodiscard]] const Stored<Lanes>* roughness() const {
    if constexpr (is_single<Lanes>) {
      return rounded_roughness_.data();
    } else {
      return roughness_.data();
    }
  }
  [[nodiscard]] double* roughness() { return roughness_.data(); }

  [[nodiscard]] std::span<std::byte> memory() { return std::as_writable_bytes(std::span(gradients_)); }
  /// Gradients in single precision fill half of their room. The rest holds two vectors of floats, each this long.
  [[nodiscard]] std::size_t spare_length() const {
    return static_cast<std::size_t>(grid_.nodes()) * size + 4 * float_overread;
  }
  [[nodiscard]] float* spare_floats() { return reinterpret_cast<float*>(gradients_.data()) + dim * spare_length(); }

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
  template <class Lanes>
  struct Weights {
    Vec<Lanes, dim> weight;
    Lanes share;  ///< in the mean over the neighbours
  };
  struct Group {
    Direction offset_sum;  ///< of the neighbours, by their shares
    int terms;
  };
  struct Part {
    std::vector<Group> groups;
    /// Each is one neighbour of each lane's node. A node with fewer neighbours than the others is padded with itself.
    std::vector<Weights<Real>> terms;
    std::vector<LaneNodes<Real>> neighbours;
  };

  using Number = OneLane<Real>;
  struct Scratch {
    std::vector<Triple<Number>> offsets;
    std::vector<Triple<Number>> weights;
  };

  /// Calls visit(nodes, offset_sum, for_each_term), where for_each_term(add) calls add(weights, neighbours).
  template <class Lanes, class Visit>
  void for_each_group(int part, const Visit& visit) {
    if constexpr (is_single<Lanes>) {
      for_each_pair_of_groups(part, visit);
    } else {
      Part& own = parts_[part];
      [[maybe_unused]] Scratch scratch;
      const Group* group = own.groups.data();
      std::size_t first = 0;
      for_each_pack<Real>(with_ghosts(grid_, part), [&](const LaneNodes<Real>& nodes) {
        if constexpr (is_traced<Real>) {
          own.groups.clear();
          own.terms.clear();
          own.neighbours.clear();
          add_group(own, *around_, nodes, scratch);
          group = own.groups.data();
          first = 0;
        }
        visit(nodes, group->offset_sum, [&](const auto& add) {
          for (std::size_t k = first, end = first + group->terms; k < end; ++k) {
            fetch_ahead<sizeof own.terms[k]>(&own.terms[k]);
            add(own.terms[k], own.neighbours[k]);
          }
        });
        first += group++->terms;
      });
    }
  }

  template <class Visit>
  void for_each_pair_of_groups(int part, const Visit& visit) const {
    const Part& own = parts_[part];
    const Range range = with_ghosts(grid_, part);
    const Weights<Real> none{Direction::zero(), 0.0};
    const Weights<Real>* terms = own.terms.data();
    const LaneNodes<Real>* neighbours = own.neighbours.data();
    for (std::size_t g = 0; g < own.groups.size(); g += 2) {
      const bool is_whole = g + 1 < own.groups.size();
      const Group& low = own.groups[g];
      const Group& high = own.groups[is_whole ? g + 1 : g];
      const int apart = is_whole ? low.terms : 0;
      const Index first = range.begin + static_cast<Index>(g) * lanes<Real>;
      fetch_ahead<2 * sizeof low>(&low);
      Vec<FloatPack, dim> offset_sum;
      round_into(offset_sum, low.offset_sum, high.offset_sum);
      const auto nodes = joined(consecutive_nodes<Real>(first, range.end),
                                consecutive_nodes<Real>(is_whole ? first + lanes<Real> : first, range.end));
      visit(nodes, offset_sum, [&](const auto& add) {
        for (int k = 0; k < std::max(low.terms, high.terms); ++k) {
          fetch_ahead<2 * sizeof *terms>(terms + 2 * k);
          fetch_ahead<1>(neighbours + 2 * k);
          Weights<FloatPack> both;
          round_into(both, k < low.terms ? terms[k] : none, k < high.terms ? terms[apart + k] : none);
          add(both, joined(neighbours[std::min(k, low.terms - 1)], neighbours[apart + std::min(k, high.terms - 1)]));
        }
      });
      terms += apart + high.terms;
      neighbours += apart + high.terms;
    }
  }

  /// A leading edge or an expansion can be as rough as a weak shock, but is slow or has a falling pressure.
  template <class Lanes>
  static Lanes shock_share(const ShockWatch& watch, const Lanes& excess, const Vec<Lanes, dim>& stream,
                           const Vec<Lanes, dim>& rise, const Lanes& rough) {
    const Lanes fast = clamp(excess * (1 / (watch.to_mach_squared - watch.from_mach_squared)), 0.0, 1.0);
    const Lanes cosine = dot(stream, rise) / sqrt(dot(stream, stream) * dot(rise, rise) +
                                                  (is_single<Lanes> ? square(tiny_for<Lanes>) : tiny));
    const Lanes share = fast * clamp(1.0 + 2.0 * cosine, 0.0, 1.0);
    return min(smooth_step(share) + watch.slow_share * rough, Lanes(1.0));
  }

  [[gnu::noinline]] void add_group(Part& part, const Surroundings& surroundings, const LaneNodes<Real>& nodes,
                                   Scratch& scratch) {
    Group& group = part.groups.emplace_back();
    const std::size_t first = part.terms.size();
    const auto add_term = [&] {
      part.terms.push_back({Direction::zero(), 0.0});
      part.neighbours.push_back(nodes);
    };
    add_term();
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
        if (first + k == part.terms.size()) add_term();
        part.neighbours[first + k][lane] = around[k].node;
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
  AlignedVector<float> rounded_roughness_;
  std::shared_ptr<std::vector<double>> leverages_;
};

/// The mean roughness over a cell's or an edge's nodes.
template <class Real, std::size_t M>
Real mean_roughness(const Stored<Real>* roughness, const std::array<LaneNodes<Real>, M>& nodes) {
  return mean_over<Real, 1>(roughness, nodes)[0];
}

}  // namespace fluctus
