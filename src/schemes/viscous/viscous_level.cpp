#include "schemes/viscous/viscous_level.hpp"

#include "schemes/viscous/turbulent_level.hpp"

namespace fluctus {
namespace {

template <int Dim>
std::unique_ptr<Discretisation> make_level(const LevelPlan& plan, MakeDiscretisation make_inviscid) {
  if (plan.setting.problem->flow.is_turbulent()) return std::make_unique<TurbulentLevel<Dim>>(plan, make_inviscid);
  return std::make_unique<MeanFlowLevel<Dim>>(plan, make_inviscid, nullptr);
}

}  // namespace

std::unique_ptr<Discretisation> make_viscous_level(const LevelPlan& plan, MakeDiscretisation make_inviscid) {
  return plan.grid().dimension == 2 ? make_level<2>(plan, make_inviscid) : make_level<3>(plan, make_inviscid);
}

}  // namespace fluctus
