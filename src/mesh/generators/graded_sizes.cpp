#include "mesh/generators/graded_sizes.hpp"

#include <algorithm>

namespace fluctus::meshgen {
namespace {

constexpr std::size_t sources_in_leaf = 8;
/// From afar all sources ask for nearly the same, and an exact search would visit them all.
constexpr double worthwhile_share = 0.97;

}  // namespace

GradedSizes::GradedSizes(std::vector<SizeSource> sources, double growth)
    : sources_(std::move(sources)), growth_(growth) {
  build(0, sources_);
}

void GradedSizes::build(std::size_t branch, std::span<SizeSource> sources) {  // NOLINT(misc-no-recursion)
  Branch own;
  for (const SizeSource& source : sources) {
    own.box.add(source.place);
    own.least = std::min(own.least, source.size);
  }
  branches_.resize(std::max(branches_.size(), branch + 1));
  branches_[branch] = own;
  if (sources.size() <= sources_in_leaf) return;
  const Point extent = own.box.extent();
  const auto axis = std::ranges::max_element(extent) - extent.begin();
  const std::size_t half = sources.size() / 2;
  std::nth_element(sources.data(), sources.data() + half, sources.data() + sources.size(),
                   [&](const SizeSource& a, const SizeSource& b) { return a.place[axis] < b.place[axis]; });
  build(2 * branch + 1, sources.first(half));
  build(2 * branch + 2, sources.subspan(half));
}

double GradedSizes::bound(std::size_t branch, const Point& place) const {
  const auto& [box, least] = branches_[branch];
  Point gap{};
  for (int d = 0; d < 3; ++d) gap[d] = std::max({box.low[d] - place[d], place[d] - box.high[d], 0.0});
  return least + growth_ * norm(gap);
}

// NOLINTNEXTLINE(misc-no-recursion)
void GradedSizes::search(std::size_t branch, std::span<const SizeSource> sources, const Point& place,
                         double& size) const {
  if (sources.size() <= sources_in_leaf) {
    for (const SizeSource& source : sources) size = std::min(size, source.size + growth_ * norm(source.place - place));
    return;
  }
  const std::array halves{sources.first(sources.size() / 2), sources.subspan(sources.size() / 2)};
  const std::array bounds{bound(2 * branch + 1, place), bound(2 * branch + 2, place)};
  const std::size_t nearer = bounds[1] < bounds[0] ? 1 : 0;
  for (const std::size_t half : {nearer, 1 - nearer}) {
    if (bounds[half] < worthwhile_share * size) search(2 * branch + 1 + half, halves[half], place, size);
  }
}

double GradedSizes::operator()(const Point& place) const {
  double size = HUGE_VAL;
  search(0, sources_, place, size);
  return size;
}

}  // namespace fluctus::meshgen
