#include "multigrid/transfer.hpp"

#include <algorithm>

#include "multigrid/width.hpp"

namespace fluctus::mg {

namespace {

/// Nearly linear interpolation. Less leaves steps between agglomerates, and more blurs the correction.
constexpr std::array step_smoothing{0.78, 0.78};

}  // namespace

Transfer::Transfer(Level& fine, const Level& coarse, Communicator& communicator)
    : fine_(fine),
      coarse_(coarse),
      communicator_(communicator),
      children_(positions_of(fine.parent, coarse.grid.owned())),
      volume_share_(fine.parent.size()) {
  for (std::size_t i = 0; i < fine.parent.size(); ++i) {
    volume_share_[i] = fine.grid.volumes[i] / coarse.grid.volumes[fine.parent[i]];
  }
  if (fine.equations.is_transposed()) areas_ = areas_round_nodes(fine.grid);
}

template <class Weight>
void Transfer::restrict_with(const Vector& fine, Vector& coarse, const Weight& weight) const {
  with_width(fine_.width, [&](auto width) {
    constexpr int n = width();
    for_each_range(coarse_.grid.ranges, [&](Range range) {
      for (Index c = range.begin; c < range.end; ++c) {
        std::array<double, n> total{};
        for (const std::size_t i : children_[c]) {
          for (int k = 0; k < n; ++k) total[k] += weight(i) * fine[i * n + k];
        }
        for (int k = 0; k < n; ++k) coarse[static_cast<std::size_t>(c) * n + k] = total[k];
      }
    });
  });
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
    fine_.smooth(fine, fine_.start, step_smoothing);
    return restrict_with(fine, coarse, [&](std::size_t i) { return areas_[i]; });
  }
  restrict_with(fine, coarse, [](std::size_t) { return 1.0; });
}

void Transfer::average(const Vector& fine, Vector& coarse) const {
  restrict_with(fine, coarse, [&](std::size_t i) { return volume_share_[i]; });
}

void Transfer::interpolate(const Vector& coarse, Vector& result) const {
  with_width(fine_.width, [&](auto width) {
    constexpr int n = width();
    for_each_range(fine_.grid.ranges, [&](Range range) {
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
        std::copy_n(&coarse[static_cast<std::size_t>(fine_.parent[i]) * n], n, &result[i * n]);
      }
    });
  });
  if (areas_.empty()) fine_.smooth(result, fine_.start, step_smoothing);
}

}  // namespace fluctus::mg
