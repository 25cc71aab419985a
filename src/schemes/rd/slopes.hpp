#pragma once

#include "base/aligned_vector.hpp"
#include "base/knob.hpp"
#include "level/stencils.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

/// What the background dissipation needs at each node: the gradient of the parameter vector, and a shock sensor.
template <class Equations, class Real>
class Slopes {
 public:
  static constexpr int dim = Equations::dim;
  static constexpr int size = Equations::size;
  using State = Vec<Real, size>;
  using Direction = Vec<Real, dim>;

  struct Record {
    static constexpr int length = size * dim + dim + 1;
    Vec<Real, length> values;

    [[nodiscard]] State derivative(int d) const {
      return State::of([&](int k) { return values[d * size + k]; });
    }
    [[nodiscard]] Direction position() const { return values.template slice<size * dim, dim>(); }
    /// The square of the pressure's relative departure from a linear field.
    [[nodiscard]] const Real& roughness() const { return values[length - 1]; }
  };

  Slopes(const Equations& equations, const mg::Grid& grid)
      : equations_(equations),
        grid_(grid),
        parts_(grid.ranges.size()),
        records_(static_cast<std::size_t>(grid.nodes()) * Record::length) {
    const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
    for_each_part(parts_.size(), [&](int part) {
      const Range range = with_ghosts(grid, part);
      std::vector<Point> weights;
      for (Index first = range.begin; first < range.end; first += lanes<Real>) {
        add_group(parts_[part], neighbours, consecutive_nodes<Real>(first, range.end), weights);
      }
      parts_[part].terms.shrink_to_fit();
    });
  }

  [[gnu::flatten]] void update(int part, const double* z) {
    const Equations equations = equations_;
    const Range range = with_ghosts(grid_, part);
    const Term* term = parts_[part].terms.data();
    double* records = records_.data();
    Index first = range.begin;
    for (const Group& group : parts_[part].groups) {
      const LaneNodes<Real> nodes = consecutive_nodes<Real>(first, range.end);
      first += lanes<Real>;
      const State own = gather<Real, size, parameters<Equations>>(z, nodes);
      const Real pressure = equations.indicator(own);
      auto record = Record{decltype(Record::values)::zero()};
      Real excess = 0.0;
      Real departure = 0.0;
      for (const Term* end = term + group.terms; term != end; ++term) {
        const State other = gather<Real, size, parameters<Equations>>(z, term->nodes);
        const Real jump = equations.indicator(other) - pressure;
#pragma GCC unroll 16
        for (int k = 0; k < size * dim; ++k)
          record.values[k] += term->weight[k / size] * (other[k % size] - own[k % size]);
        excess += jump;
        departure += (1.0 - KNOB(lin, 1) * dot(term->weight, group.offset_sum)) * jump;
      }
      for (int d = 0; d < dim; ++d) record.values[size * dim + d] = group.position[d];
      record.values[Record::length - 1] = square(departure / (2.0 * group.neighbours * pressure + excess));
      scatter<Record::length>(record.values, nodes, records);
    }
  }

  [[nodiscard]] Record at(const LaneNodes<Real>& nodes) const {
    return {gather<Real, Record::length>(records_.data(), nodes)};
  }

 private:
  /// One neighbour of each lane's node. A node with fewer neighbours than the others is padded with itself.
  struct Term {
    Direction weight;
    LaneNodes<Real> nodes;
  };
  struct Group {
    Direction position;
    Direction offset_sum;  ///< of the neighbours
    Real neighbours;
    int terms;
  };
  struct Part {
    std::vector<Group> groups;
    std::vector<Term> terms;
  };

  void add_group(Part& part, const Buckets<mg::Neighbour>& neighbours, const LaneNodes<Real>& nodes,
                 std::vector<Point>& weights) const {
    Group& group = part.groups.emplace_back();
    const std::size_t first = part.terms.size();
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      const Index node = nodes[lane];
      const auto around = neighbours[node];
      gradient_weights(grid_, node, around, weights);
      Point offset_sum{};
      for (std::size_t k = 0; k < around.size(); ++k) {
        if (first + k == part.terms.size()) part.terms.push_back({Direction::zero(), nodes});
        part.terms[first + k].nodes[lane] = around[k].node;
        set_lane(part.terms[first + k].weight, lane, weights[k]);
        offset_sum += grid_.points[around[k].node] - grid_.points[node];
      }
      set_lane(group.position, lane, grid_.points[node]);
      set_lane(group.offset_sum, lane, offset_sum);
      set_lane(group.neighbours, lane, static_cast<double>(around.size()));
    }
    group.terms = static_cast<int>(part.terms.size() - first);
  }

  const Equations& equations_;
  const mg::Grid& grid_;
  std::vector<Part> parts_;
  AlignedVector<double> records_;
};

}  // namespace fluctus
