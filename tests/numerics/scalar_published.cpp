#include "physics/euler/euler.hpp"
#include "schemes/rd/published_scheme.hpp"

namespace fluctus {

template std::unique_ptr<Scheme> make_published_scheme<Euler<2>, double>(const Euler<2>&, const LevelPlan&);
template std::unique_ptr<Scheme> make_published_scheme<Euler<3>, double>(const Euler<3>&, const LevelPlan&);

}  // namespace fluctus
