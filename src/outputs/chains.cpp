#include "outputs/chains.hpp"

#include <algorithm>

namespace fluctus {

std::vector<Chain> join_links(std::vector<Link> links) {
  const auto by_start = [](const Link& a, const Link& b) { return a.from < b.from; };
  std::sort(links.begin(), links.end(), by_start);
  std::vector<std::int64_t> ends;
  ends.reserve(links.size());
  for (const Link& link : links) ends.push_back(link.to);
  std::sort(ends.begin(), ends.end());

  const std::size_t none = links.size();
  std::vector<bool> used(links.size(), false);
  const auto unused_link_from = [&](std::int64_t vertex) {
    std::size_t i = std::lower_bound(links.begin(), links.end(), Link{vertex, 0}, by_start) - links.begin();
    while (i < none && links[i].from == vertex && used[i]) ++i;
    return i < none && links[i].from == vertex ? i : none;
  };

  std::vector<Chain> chains;
  // Open chains go first, from their true starts; only loops are then left.
  for (const bool open : {true, false}) {
    for (std::size_t first = 0; first < links.size(); ++first) {
      if (used[first] || (open && std::binary_search(ends.begin(), ends.end(), links[first].from))) continue;
      Chain& chain = chains.emplace_back(1, links[first].from);
      for (std::size_t i = first; i != none; i = unused_link_from(links[i].to)) {
        used[i] = true;
        chain.push_back(links[i].to);
      }
    }
  }
  return chains;
}

}  // namespace fluctus
