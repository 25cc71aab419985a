#pragma once

#include "base/motion.hpp"

namespace fluctus {

inline constexpr int most_seams = 3;
/// How often each seam's motion is applied.
using Periods = std::array<int, most_seams>;

/// A node beyond a periodic boundary, which repeats the state of one within. Images are a level's last nodes.
struct Image {
  Index source;
  Periods periods;
  Motion motion;  ///< takes the source to the image
};

/// A node of the user's mesh that lies on the far side of a seam, and is solved for as its source.
struct Twin {
  Index node;
  Index source;
  Motion motion;
};

}  // namespace fluctus
