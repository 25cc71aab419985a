#include "schemes/diffusion.hpp"

namespace fluctus {
namespace {

// Less diffusion in a residual gives a better correction, and less in a Jacobian a longer step. Too little of either
// is unstable.
constexpr double coarse_floor = 0.2;
constexpr double coarse_jacobian_floor = 0.3;
constexpr double coarse_scalar_share = 0.6;
/// Of the finest level's, since agglomerates are less stretched than its cells.
constexpr double coarse_sideways_share = 0.75;
/// A cell scheme couples the ends of an edge through each piece of its face, although their normals may cancel.
constexpr double fine_folds = 1.2;
constexpr double coarse_folds = 0.5;

}  // namespace

Diffusion coarse_diffusion(const Recipe& recipe) {
  return {.floor = coarse_floor,
          .scalar_share = recipe.coarse_diffusion == CoarseDiffusion::scalar ? coarse_scalar_share : 0,
          .sideways = coarse_sideways_share * recipe.sideways,
          .share = recipe.coarse_share};
}

Diffusion coarse_jacobian_diffusion(const Recipe& recipe) {
  Diffusion diffusion = coarse_diffusion(recipe);
  diffusion.floor = coarse_jacobian_floor;
  diffusion.folds = coarse_folds;
  return diffusion;
}

Diffusion fine_jacobian_diffusion(const Recipe& recipe) {
  return {
      .floor = recipe.jacobian_floor, .sideways = recipe.sideways, .at_shock = recipe.at_shock, .folds = fine_folds};
}

}  // namespace fluctus
