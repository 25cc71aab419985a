#include <fmt/core.h>

#include <algorithm>

#include "mesh/source.hpp"
#include "physics/euler/gas.hpp"
#include "studies/warnings/warnings.hpp"

namespace fluctus {
namespace {

/// Beyond this the friction is several percent off. It counts on this share of the walls, and so not at a corner.
constexpr double highest_y_plus = 3;
constexpr double coarse_wall_share = 0.02;
/// Of the walls, the share with reversed flow at which an airfoil has stalled: nearly half of its upper side.
constexpr double stalled_share = 0.2;
/// Forces swing if, in the last steps, they turn this often over a range of this size.
constexpr std::size_t watched_steps = 40;
constexpr int least_turns = 4;
constexpr double least_swing = 2e-3;

/// The share of the no-slip walls' area on which something holds.
template <class Holds>
double wall_share_where(const BoundaryFlow& flow, const Holds& holds) {
  double area = tiny;
  double covered = 0;
  for (const SurfaceShare& share : flow.setup().surface()) {
    if (!flow.setup().problem().is_no_slip(share.boundary)) continue;
    area += share.area;
    if (holds(flow.at(share.node))) covered += share.area;
  }
  return covered / area;
}

std::string about_y_plus(const BoundaryFlow& flow) {
  const double share = wall_share_where(flow, [](const NodeState& state) { return state.y_plus > highest_y_plus; });
  if (!flow.flow().is_turbulent() || share < coarse_wall_share) return {};
  const SurfaceShare worst = std::ranges::max(flow.shares_of(BoundaryType::wall), {},
                                              [&](const SurfaceShare& at) { return flow.at(at.node).y_plus; });
  return fmt::format(
      "y+ is above {:g} on {:.0f}% of the walls, and {:.3g} at {}\nthe turbulence model needs about 1, so the friction "
      "is wrong: make the first cells thinner",
      highest_y_plus, 100 * share, flow.at(worst.node).y_plus, describe_point(worst.place, flow.setup().dimension()));
}

std::string about_stall(const BoundaryFlow& flow) {
  if (flow.shares_of(BoundaryType::farfield).empty()) return {};
  const Point stream = WindAxes(flow.flow(), flow.setup().dimension()).drag;
  const double share =
      wall_share_where(flow, [&](const NodeState& state) { return dot(state.cf, stream) < -0.1 * norm(state.cf); });
  if (share < stalled_share) return {};
  return fmt::format(
      "the flow looks stalled: it runs backwards along {:.0f}% of the walls\nthe real flow is probably unsteady, and "
      "steady forces are rough at best",
      100 * share);
}

std::string about_swings(const Result& result) {
  if (result.converged() || result.history.size() < watched_steps) return {};
  const std::span last = std::span(result.history).last(watched_steps);
  const auto lift = [](const Step& step) { return step.forces.cl; };
  int turns = 0;
  for (std::size_t k = 2; k < last.size(); ++k)
    turns += (lift(last[k]) - lift(last[k - 1])) * (lift(last[k - 1]) - lift(last[k - 2])) < 0 ? 1 : 0;
  const auto [low, high] = std::ranges::minmax(last.last(watched_steps / 2), {}, lift);
  if (turns < least_turns || lift(high) - lift(low) < least_swing) return {};
  return fmt::format(
      "the flow looks unsteady: CL keeps swinging between {:.4g} and {:.4g}\nthere may be no steady flow, as in buffet "
      "or behind a bluff body",
      lift(low), lift(high));
}

}  // namespace

std::vector<std::string> viscous_warnings(const BoundaryFlow& flow) {
  std::vector<std::string> warnings{about_y_plus(flow), about_stall(flow), about_swings(flow.result())};
  std::erase(warnings, "");
  return warnings;
}

}  // namespace fluctus
