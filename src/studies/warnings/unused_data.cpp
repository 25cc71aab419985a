#include <fmt/core.h>

#include <functional>

#include "base/buckets.hpp"
#include "case/settings/words.hpp"
#include "studies/warnings/warnings.hpp"

namespace fluctus {
namespace {

/// The mean relative miss up to which a value counts as held. Weak conditions miss by the discretisation error.
constexpr double held_within = 0.02;
/// Less backflow than this share of the flow is an eddy at a corner.
constexpr double notable_backflow = 0.05;

Point vector_at(const std::vector<Formula>& formulas, const Point& place) {
  Point vector{};
  for (std::size_t k = 0; k < formulas.size(); ++k) vector[k] = formulas[k].at(place);
  return vector;
}

/// One inlet or outlet.
class Opening {
 public:
  Opening(const BoundaryFlow& flow, int boundary)
      : flow_(flow),
        shares_(flow.shares_of(boundary)),
        given_(flow.setup().settings().boundaries[boundary].condition),
        name_(flow.setup().boundary_labels()[boundary]) {}

  void add_warnings(std::vector<std::string>& warnings) const {
    const std::vector<std::string> unused = unused_keys();
    if (!unused.empty()) {
      warnings.push_back(
          fmt::format("the boundary {} does not hold its {}\n{}", name_, join_words(unused, " and "), cause()));
    } else if (const double share = backflow(); share > notable_backflow && given_.state.velocity.empty()) {
      warnings.push_back(fmt::format(
          "{:.0f}% of the flow through {} goes {}\ncheck its type, its data and the free stream's direction",
          100 * share, name_, is_inlet() ? "out, though it is an inlet" : "in, though it is an outlet"));
    }
  }

 private:
  [[nodiscard]] bool is_inlet() const { return given_.type == BoundaryType::inlet; }

  template <class Value>
  [[nodiscard]] double mean(const Value& value) const {
    double sum = 0;
    double area = 0;
    for (const SurfaceShare& share : shares_) {
      sum += share.area * value(flow_.at(share.node), share);
      area += share.area;
    }
    return sum / area;
  }

  [[nodiscard]] double backflow() const {
    const double way = is_inlet() ? 1 : -1;
    const auto flux = [&](const NodeState& state, const SurfaceShare& share) {
      return share.area > 0 ? way * state.density * dot(state.velocity, share.normal) / share.area : 0;
    };
    return mean([&](const auto& state, const auto& share) { return std::max(0.0, flux(state, share)); }) /
           mean([&](const auto& state, const auto& share) {
             return std::abs(flux(state, share)) + 1e-9 * state.density;
           });
  }

  [[nodiscard]] std::vector<std::string> unused_keys() const {
    std::vector<std::string> unused;
    // Signed means, since a weak condition smears a jump in its data to both sides.
    const auto check = [&](const char* key, const Formula& formula, double NodeState::*member) {
      if (!formula.given()) return;
      const double wanted = mean([&](const NodeState&, const SurfaceShare& share) { return formula.at(share.place); });
      const double found = mean([&](const NodeState& state, const SurfaceShare&) { return state.*member; });
      if (std::abs(found - wanted) > held_within * wanted)
        unused.push_back(fmt::format("{} ({:.6g}; the flow has {:.6g})", key, wanted, found));
    };
    check("total_pressure", given_.total_pressure, &NodeState::total_pressure);
    check("total_temperature", given_.total_temperature, &NodeState::total_temperature);
    check("pressure", given_.state.pressure, &NodeState::pressure);
    check("density", given_.state.density, &NodeState::density);
    check("temperature", given_.state.temperature, &NodeState::temperature);
    if (!given_.state.velocity.empty() && mean([&](const NodeState& state, const SurfaceShare& share) {
                                            const Point wanted = vector_at(given_.state.velocity, share.place);
                                            return norm(state.velocity - wanted) - 2 * held_within * norm(wanted);
                                          }) > 0)
      unused.emplace_back("velocity");
    if (!given_.direction.empty() && mean([&](const NodeState& state, const SurfaceShare& share) {
                                       const Point wanted = vector_at(given_.direction, share.place);
                                       return norm(state.velocity - (norm(state.velocity) / norm(wanted)) * wanted) -
                                              2 * held_within * norm(state.velocity);
                                     }) > 0)
      unused.emplace_back("direction");
    if (!given_.state.u.empty()) unused.emplace_back("u, which is for model equations");
    return unused;
  }

  [[nodiscard]] std::string cause() const {
    if (backflow() > notable_backflow)
      return is_inlet() ? "the flow leaves there: check the back pressure and the direction"
                        : "the flow enters there: check that the back pressure is below the total pressure";
    const double normal_mach = mean([](const NodeState& state, const SurfaceShare& share) {
      const double scale = norm(state.velocity) * share.area;
      return scale > 0 ? state.mach * std::abs(dot(state.velocity, share.normal)) / scale : 0;
    });
    if (is_inlet())
      return normal_mach < 1 && !given_.has_totals()
                 ? "a subsonic inlet can hold only total_pressure, total_temperature and direction"
                 : "check the data, and that the mesh resolves the flow there";
    return normal_mach > 0.9
               ? fmt::format(
                     "the flow leaves at Mach {:.2f}, so only a back pressure that drives a shock upstream would act",
                     normal_mach)
               : "a subsonic outlet holds the pressure alone";
  }

  const BoundaryFlow& flow_;
  std::span<const SurfaceShare> shares_;
  const BoundaryCondition& given_;
  const std::string& name_;
};

}  // namespace

std::vector<std::string> unused_data_warnings(const BoundaryFlow& flow) {
  std::vector<std::string> warnings;
  const std::vector<BoundaryCondition>& boundaries = flow.setup().problem().boundaries;
  for (int b = 0; b < count_of(boundaries); ++b) {
    if (boundaries[b].type == BoundaryType::inlet || boundaries[b].type == BoundaryType::outlet)
      Opening(flow, b).add_warnings(warnings);
  }
  return warnings;
}

}  // namespace fluctus
