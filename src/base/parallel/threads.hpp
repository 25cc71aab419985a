#pragma once

#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Consecutive nodes: the share of one thread.
struct Range {
  Index begin = 0;
  Index end = 0;

  [[nodiscard]] bool holds(Index node) const {
    return static_cast<unsigned>(node - begin) < static_cast<unsigned>(end - begin);
  }
};

/// Calls body(part) for each part, each on its own thread.
template <class Body>
void for_each_part(std::size_t parts, const Body& body) {
  const int count = static_cast<int>(parts);
  if (count == 1) {
    body(0);
    return;
  }
#pragma omp parallel for num_threads(count) schedule(static, 1)
  for (int part = 0; part < count; ++part) body(part);
}

template <class Body>
void for_each_range(const std::vector<Range>& ranges, const Body& body) {
  for_each_part(ranges.size(), [&](int part) { body(ranges[part]); });
}

}  // namespace fluctus
