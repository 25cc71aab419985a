#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "mesh/cell_geometry.hpp"
#include "mesh/source.hpp"
#include "physics/euler/gas.hpp"
#include "studies/warnings/warnings.hpp"

namespace fluctus {
namespace {

/// Airfoils stall at about this suction peak; a NACA 0012 has it at 14 degrees.
constexpr double deepest_suction = -11;
/// Ahead of a shock. A layer begins to separate at Mach 1.3; inviscid shocks are stronger than real ones, and a swept
/// shock feels only the normal component.
constexpr double separating_mach_plane = 1.45;
constexpr double separating_mach_swept = 1.75;
/// A peak counts if it covers this share of the walls, and so is not the singularity at a sharp edge.
constexpr double notable_wall_share = 2e-3;
/// The share of the frontal area that may face downstream more steeply than 45 degrees.
constexpr double largest_base = 0.35;
/// Distances to the far field, in body sizes, below which it changes the forces by more than about 2%.
constexpr double near_for_bare_lift = 30;
constexpr double near_in_plane_flow = 5;
constexpr double near_in_space = 1.5;
/// Of the total pressure on the front of a body, over the range of the pressure on it.
constexpr double largest_false_loss = 0.05;
/// Over the body's size, where the true drag is zero.
constexpr double largest_false_drag = 0.002;

/// The walls in a free stream.
class SeenBody {
 public:
  explicit SeenBody(const BoundaryFlow& flow)
      : flow_(flow),
        dimension_(flow.setup().dimension()),
        is_plane_(dimension_ == 2 && !flow.flow().axisymmetric),
        stream_(WindAxes(flow.flow(), dimension_).drag),
        walls_(flow.shares_of(BoundaryType::wall)),
        far_(flow.shares_of(BoundaryType::farfield)) {
    std::set<Index> on_walls;
    for (const SurfaceShare& share : walls_) {
      box_.add(share.place);
      on_walls.insert(share.node);
    }
    if (flow.flow().axisymmetric) box_.add({box_.low[0], -box_.high[1], 0});
    size_ = std::ranges::max(box_.extent());
    for (const BoundaryType type :
         {BoundaryType::farfield, BoundaryType::inlet, BoundaryType::outlet, BoundaryType::periodic}) {
      for (const SurfaceShare& share : flow.shares_of(type)) is_free_ = is_free_ && !on_walls.contains(share.node);
    }
  }

  std::vector<std::string> warnings() {
    if (walls_.empty() || far_.empty() || flow_.flow().mach == 0) return {};
    check_reference();
    if (flow_.flow().mach < 1) {
      const bool is_inviscid = !flow_.flow().reynolds;
      if (is_inviscid) check_separation();
      if (is_free_ && flow_.shares_of(BoundaryType::periodic).empty()) check_far_field();
      if (is_inviscid && is_free_ && flow_.result().converged()) check_resolution();
    }
    return std::move(warnings_);
  }

 private:
  /// The walls' area as seen along a direction.
  [[nodiscard]] double shadow(const Point& along) const {
    std::array<double, 2> sides{};
    for (const SurfaceShare& share : walls_)
      sides[dot(share.normal, along) > 0 ? 0 : 1] += std::abs(dot(share.normal, along));
    return std::max(sides[0], sides[1]);
  }

  void check_reference() {
    const Reference& reference = flow_.setup().problem().reference;
    // A length that was chosen may well be a diameter, a mean chord, or that of a part of the wall.
    const double slack = reference.length == 1 && is_free_ && is_plane_ ? 2.1 : 10;
    const double shortest = is_plane_ ? size_ : std::min(box_.extent()[0], size_ / 3);
    if (reference.length > slack * size_ || reference.length < shortest / slack) {
      warnings_.push_back(
          fmt::format("the reference length is {:g}, but the walls measure {:.4g}\nthe coefficients scale with "
                      "reference.length and reference.area: set them in the mesh's units",
                      reference.length, size_));
      return;
    }
    const double frontal = shadow({1, 0, 0});
    const double largest = flow_.flow().axisymmetric ? size_ * box_.extent()[1]
                                                     : std::max({frontal, shadow({0, 1, 0}), shadow({0, 0, 1})});
    if (reference.area > 10 * largest || reference.area < 0.1 * frontal) {
      warnings_.push_back(
          fmt::format("the reference area is {:g}, but the walls show {:.4g} from the front and at most {:.4g} from a "
                      "side\nthe coefficients scale with reference.area: set it in the mesh's units",
                      reference.area, frontal, largest));
    }
  }

  /// The node of the greatest excess, if those with any cover a notable share of the walls.
  template <class Excess>
  [[nodiscard]] const SurfaceShare* peak_of(const Excess& excess) const {
    const SurfaceShare* peak = nullptr;
    double covered = 0;
    double area = 0;
    for (const SurfaceShare& share : walls_) {
      area += share.area;
      if (!(excess(flow_.at(share.node)) > 0)) continue;
      covered += share.area;
      if (peak == nullptr || excess(flow_.at(share.node)) > excess(flow_.at(peak->node))) peak = &share;
    }
    return covered > notable_wall_share * area ? peak : nullptr;
  }

  void check_separation() {
    const auto warn = [&](const std::string& where) {
      warnings_.push_back(fmt::format(
          "a real flow would probably separate {}\ninviscid flow stays attached, so its forces are not the real ones",
          where));
    };
    const double limit = dimension_ == 2 ? separating_mach_plane : separating_mach_swept;
    double base = 0;
    for (const SurfaceShare& share : walls_) {
      if (-dot(share.normal, stream_) > std::sqrt(0.5) * share.area) base -= dot(share.normal, stream_);
    }
    if (const SurfaceShare* peak = peak_of([](const NodeState& state) { return deepest_suction - state.cp; })) {
      warn(fmt::format("behind the suction peak of Cp {:.3g} at {}", flow_.at(peak->node).cp,
                       describe_point(peak->place, dimension_)));
    } else if (const SurfaceShare* fastest = peak_of([&](const NodeState& state) { return state.mach - limit; })) {
      warn(fmt::format("at the shock that ends Mach {:.2f} near {}", flow_.at(fastest->node).mach,
                       describe_point(fastest->place, dimension_)));
    } else if (base > largest_base * shadow(stream_)) {
      warn("from the blunt rear of this body");
    }
  }

  void check_far_field() {
    double distance = HUGE_VAL;
    for (const SurfaceShare& share : far_) {
      Point gap{};
      for (int d = 0; d < 3; ++d) gap[d] = std::max({box_.low[d] - share.place[d], share.place[d] - box_.high[d], 0.0});
      distance = std::min(distance, norm(gap));
    }
    const double lift = flow_.result().forces.cl * flow_.setup().problem().reference.area / size_;
    const bool is_bare = is_plane_ && !flow_.flow().vortex && std::abs(lift) > 0.05;
    const double size = is_plane_ ? size_ : std::min(size_, box_.extent()[0]);
    if (distance < size * (is_bare ? near_for_bare_lift : (is_plane_ ? near_in_plane_flow : near_in_space))) {
      warnings_.push_back(
          fmt::format("the far field is only {:.3g} times the body's length away, which changes the forces\n{}",
                      distance / size, is_bare ? "move it out, or set farfield.vortex = true" : "move it out"));
    }
  }

  /// Ahead of any shock, and in all of a shock-free plane flow, losses are errors of the mesh.
  void check_resolution() {
    const Gas gas(flow_.flow(), dimension_);
    double loss = 0;
    double frontal = tiny;
    double range = 1;
    for (const SurfaceShare& share : walls_) {
      range = std::max(range, 1 - flow_.at(share.node).cp);
      const double facing = dot(share.normal, stream_);
      if (facing < 0.5 * share.area) continue;
      loss += facing * std::abs(flow_.at(share.node).entropy) * gas.rest_pressure / (gas.gamma - 1) /
              gas.dynamic_pressure();
      frontal += facing;
    }
    const Result& result = flow_.result();
    const double drag = result.forces.cd * flow_.setup().problem().reference.area / size_;
    const auto is_whole = [](const BoundaryCondition& c) {
      return c.type == BoundaryType::farfield || (c.type == BoundaryType::wall && c.counts_in_forces);
    };
    const bool has_no_drag = is_plane_ && !result.history.empty() && result.history.back().supersonic_points == 0 &&
                             std::ranges::all_of(flow_.setup().problem().boundaries, is_whole);
    if (has_no_drag && std::abs(drag) > largest_false_drag) {
      warnings_.push_back(
          fmt::format("the mesh is too coarse for this flow: it has no shock, so its CD of {:.4f} is all error\nrefine "
                      "the mesh, and compare",
                      result.forces.cd));
    } else if (loss / frontal > largest_false_loss * range) {
      warnings_.push_back(
          fmt::format("the mesh is too coarse for this flow: on the front of the body, the total pressure is off by "
                      "{:.0f}% of the dynamic pressure\nrefine the mesh there, and compare",
                      100 * loss / frontal));
    }
  }

  const BoundaryFlow& flow_;
  int dimension_;
  bool is_plane_;
  Point stream_;
  std::vector<SurfaceShare> walls_;
  std::vector<SurfaceShare> far_;
  Box box_;
  double size_ = 0;
  bool is_free_ = true;  ///< whether the walls touch no open boundary
  std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> body_warnings(const BoundaryFlow& flow) { return SeenBody(flow).warnings(); }

}  // namespace fluctus
