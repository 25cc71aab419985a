#pragma once

#include <cstdint>
#include <vector>

namespace fluctus {

/// A step from one vertex to another. Vertices are any numbers, such as nodes or the keys of mesh edges.
struct Link {
  std::int64_t from = 0;
  std::int64_t to = 0;
};

/// Vertices in order. A closed chain ends with its first vertex.
using Chain = std::vector<std::int64_t>;

/// Joins links head to tail, using each once.
std::vector<Chain> join_links(std::vector<Link> links);

}  // namespace fluctus
