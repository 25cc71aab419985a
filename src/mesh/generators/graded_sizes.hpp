#pragma once

#include <span>

#include "mesh/cell_geometry.hpp"

namespace fluctus::meshgen {

/// A size asked for at one place.
struct SizeSource {
  Point place;
  double size;
};

/// The largest sizes that meet every source and grow by at most `growth` times the distance, to within a few percent.
class GradedSizes {
 public:
  GradedSizes(std::vector<SizeSource> sources, double growth);

  [[nodiscard]] double operator()(const Point& place) const;

 private:
  struct Branch {
    Box box;
    double least = HUGE_VAL;
  };

  void build(std::size_t branch, std::span<SizeSource> sources);
  [[nodiscard]] double bound(std::size_t branch, const Point& place) const;
  void search(std::size_t branch, std::span<const SizeSource> sources, const Point& place, double& size) const;

  std::vector<SizeSource> sources_;
  double growth_;
  std::vector<Branch> branches_;  ///< the halves of branch n are 2n + 1 and 2n + 2
};

}  // namespace fluctus::meshgen
