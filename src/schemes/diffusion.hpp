#pragma once

#include "schemes/recipe.hpp"

namespace fluctus {

/// First-order diffusion 1/2 |A| du, with the eigenvalues rounded off below a share of the wave speed.
struct Diffusion {
  double floor;
  double scalar_share = 0;  ///< if positive, every wave diffuses at this share of the spectral radius instead
  double sideways = 0;      ///< for schemes that diffuse along a stretched cell as strongly as across it
  double at_shock = 0;      ///< the share added there, for a scheme that its own shock sensor makes stiffer
  double folds = 0;         ///< the share added on a face whose pieces have twice the area of their sum
  double share = 1;         ///< of all that, which a residual takes in smooth flow
};

/// Of the coarse levels' residual, and of the Jacobians that suit that residual and the scheme's own.
Diffusion coarse_diffusion(const Recipe& recipe);
Diffusion coarse_jacobian_diffusion(const Recipe& recipe);
Diffusion fine_jacobian_diffusion(const Recipe& recipe);

}  // namespace fluctus
