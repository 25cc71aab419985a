#include "numerics/discretised.hpp"

#include "numerics/random.hpp"
#include "physics/euler/euler.hpp"
#include "schemes/instances/registry.hpp"

namespace fluctus::test {
namespace {

template <int Dim>
std::unique_ptr<Scheme> scheme_for(const LevelPlan& plan, std::shared_ptr<const void>& keeper) {
  const auto gas = std::make_shared<const Euler<Dim>>(plan.setting);
  keeper = gas;
  return make_scheme<Euler<Dim>, KernelReal>(*gas, plan);
}

}  // namespace

Discretised::Discretised(const Mesh& mesh, Problem problem, const Method& method, Kernels kernels, int level)
    : problem_(std::move(problem)), level_(level) {
  const EquationSet& set = find_equation_set(problem_.flow.equations, mesh.dimension);
  recipe_ = make_recipe(method, set);
  domain_ = make_domain(mesh, {level + 1, method.threads.value_or(1), recipe_.reach}, communicator_);
  auto* discretise = set.discretise;
  if (kernels == Kernels::scalar) {
    discretise = mesh.dimension == 2 ? make_discretisation<Euler<2>, double> : make_discretisation<Euler<3>, double>;
  }
  if (level >= count_of(domain_.levels)) throw std::invalid_argument("the mesh is too small for this level");
  equations_ = discretise({Setting{&problem_}, recipe_, domain_, level, communicator_});
}

std::vector<bool> Discretised::interior(int rings) const {
  std::vector<bool> inside(grid().nodes(), true);
  for (const mg::Facet& facet : grid().facets) inside[facet.node] = false;
  for (int ring = 0; ring < rings; ++ring) {
    const std::vector<bool> before = inside;
    for (const mg::Edge& edge : grid().edges) {
      if (!before[edge.a] || !before[edge.b]) inside[edge.a] = inside[edge.b] = false;
    }
  }
  return inside;
}

mg::Vector Discretised::uniform() const {
  mg::Vector u = zeros();
  equations_->set_uniform(u.data());
  return u;
}

mg::Vector Discretised::noisy(double amplitude, int seed) const {
  const std::vector<double> stream = equations_->uniform_fields();
  Random random(seed);
  mg::Vector fields = zeros();
  for (std::size_t k = 0; k < fields.size(); ++k) fields[k] = stream[k % width()] + amplitude * random.between(-1, 1);
  mg::Vector u = zeros();
  equations_->from_fields(fields.data(), u.data());
  return u;
}

mg::Vector Discretised::residual(const mg::Vector& u) const {
  mg::Vector r = zeros();
  equations_->residual(u.data(), r.data());
  return r;
}

std::unique_ptr<Scheme> Discretised::make_scheme() {
  const Setting setting{&problem_};
  const LevelPlan plan{setting, recipe_, domain_, 0, communicator_};
  return grid().dimension == 2 ? scheme_for<2>(plan, gas_) : scheme_for<3>(plan, gas_);
}

}  // namespace fluctus::test
