#include "multigrid/transfer.hpp"

#include <algorithm>

#include "multigrid/width.hpp"

namespace fluctus::mg {

namespace {

/// Nearly linear interpolation. Less leaves steps between agglomerates, and more blurs the correction.
constexpr std::array step_smoothing{0.78, 0.78};

Index parents_of(const Level& fine, const Level& coarse) {
  return std::max(coarse.grid.owned(), fine.parent.empty() ? 0 : std::ranges::max(fine.parent) + 1);
}

}  // namespace

Transfer::Transfer(Level& fine, const Level& coarse, Communicator& communicator)
    : fine_(fine),
      coarse_(coarse),
      communicator_(communicator),
      children_(positions_of(fine.parent, parents_of(fine, coarse))),
      staged_(fine.to_parents != nullptr ? static_cast<std::size_t>(children_.keys()) * fine.width : 0),
      volume_share_(fine.parent.size()) {
  for (Index c = 0; c < children_.keys(); ++c) {
    double volume = 0;
    for (const Index i : children_[c]) volume += fine.grid.volumes[i];
    if (c < coarse.grid.owned()) volume = coarse.grid.volumes[c];
    for (const Index i : children_[c]) volume_share_[i] = fine.grid.volumes[i] / volume;
  }
  if (fine.equations.is_transposed()) areas_ = areas_round_nodes(fine.grid);
}

template <class Weight>
void Transfer::restrict_with(const Vector& fine, Vector& coarse, const Weight& weight) const {
  Vector& sums = fine_.to_parents != nullptr ? staged_ : coarse;
  with_width(fine_.width, [&](auto width) {
    constexpr int n = width();
    const std::vector<Range>& ranges = coarse_.grid.ranges;
    for_each_part(ranges.size(), [&](int part) {
      const Index end = part + 1 == count_of(ranges) ? children_.keys() : ranges[part].end;
      for (Index c = ranges[part].begin; c < end; ++c) {
        std::array<double, n> total{};
        for (const std::size_t i : children_[c]) {
          for (int k = 0; k < n; ++k) total[k] += weight(i) * fine[i * n + k];
        }
        for (int k = 0; k < n; ++k) sums[static_cast<std::size_t>(c) * n + k] = total[k];
      }
    });
  });
  if (fine_.to_parents != nullptr) {
    fine_.to_parents->accumulate(staged_.data(), fine_.width);
    coarse_.copy(staged_, coarse);
  }
  if (fine_.is_distributed() && !coarse_.is_distributed()) communicator_.sum(coarse.data(), coarse.size());
}

// The smoothing divides a symmetric matrix by the areas, which gives its transpose.
void Transfer::sum(Vector& fine, Vector& coarse) const {
  if (!areas_.empty()) {
    for_each_range(fine_.grid.ranges, [&, width = static_cast<std::size_t>(fine_.width)](Range range) {
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
        for (std::size_t k = 0; k < width; ++k) fine[i * width + k] /= areas_[i];
      }
    });
    fine_.smooth(fine, step_smoothing);
    return restrict_with(fine, coarse, [&](std::size_t i) { return areas_[i]; });
  }
  restrict_with(fine, coarse, [](std::size_t) { return 1.0; });
}

void Transfer::average(const Vector& fine, Vector& coarse) const {
  restrict_with(fine, coarse, [&](std::size_t i) { return volume_share_[i]; });
}

void Transfer::interpolate(const Vector& coarse, Vector& result) const {
  if (fine_.to_parents != nullptr) {
    coarse_.copy(coarse, staged_);
    fine_.to_parents->exchange(staged_.data(), fine_.width);
  }
  const Vector& values = fine_.to_parents != nullptr ? staged_ : coarse;
  with_width(fine_.width, [&](auto width) {
    constexpr int n = width();
    for_each_range(fine_.grid.ranges, [&](Range range) {
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
        std::copy_n(&values[static_cast<std::size_t>(fine_.parent[i]) * n], n, &result[i * n]);
      }
    });
  });
  if (areas_.empty()) fine_.smooth(result, step_smoothing);
}

}  // namespace fluctus::mg
