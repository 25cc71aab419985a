#include "physics/euler/euler.hpp"
#include "schemes/edge/edge_scheme.hpp"
#include "schemes/level_equations.hpp"
#include "schemes/rd/default_scheme.hpp"

namespace fluctus {

template std::unique_ptr<Discretisation> make_discretisation<Euler<2>, double>(const LevelPlan&);
template std::unique_ptr<Discretisation> make_discretisation<Euler<3>, double>(const LevelPlan&);
template std::unique_ptr<Scheme> make_default_scheme<Euler<2>, double>(const Euler<2>&, const LevelPlan&);
template std::unique_ptr<Scheme> make_default_scheme<Euler<3>, double>(const Euler<3>&, const LevelPlan&);
template std::unique_ptr<Scheme> make_edge_scheme<Euler<2>, double>(const Euler<2>&, const LevelPlan&);
template std::unique_ptr<Scheme> make_edge_scheme<Euler<3>, double>(const Euler<3>&, const LevelPlan&);

}  // namespace fluctus
