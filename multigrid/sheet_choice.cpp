#include "multigrid/sheet_choice.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace fluctus::mg {
namespace {

Buckets<> next_sheets(const Sheets& sheets) {
  return {sheets.count, [&](const auto& add) {
            for (const auto& pair : sheets.consecutive) {
              add(pair[0], pair[1]);
              add(pair[1], pair[0]);
            }
          }};
}

/// The squared length of each sheet's shortest edge; infinite for a sheet with none.
std::vector<double> finest_spacing(const Grid& grid, const Sheets& sheets) {
  std::vector<double> spacing(sheets.count, std::numeric_limits<double>::infinity());
  for (Index e = 0; e < count_of(grid.edges); ++e) {
    const Index sheet = sheets.of_edge[e];
    const Point along = grid.points[grid.edges[e].b] - grid.points[grid.edges[e].a];
    if (sheet >= 0) spacing[sheet] = std::min(spacing[sheet], dot(along, along));
  }
  return spacing;
}

}  // namespace

std::vector<Index> choose_sheets(const Grid& grid, const Sheets& sheets, const std::vector<bool>& blocked) {
  if (sheets.count == 0) return {};
  const Buckets<> next = next_sheets(sheets);
  const std::vector<double> spacing = finest_spacing(grid, sheets);
  // Counting starts at a corner or at the finer end of a family, so that an odd layer is left where it matters least.
  std::vector<Index> seeds;
  for (Index sheet = 0; sheet < sheets.count; ++sheet) {
    if (std::isfinite(spacing[sheet])) seeds.push_back(sheet);
  }
  const auto priority = [&](Index s) { return std::tuple(!blocked[s], next[s].size() > 1, spacing[s], s); };
  std::sort(seeds.begin(), seeds.end(), [&](Index a, Index b) { return priority(a) < priority(b); });

  std::vector<Index> chosen;
  std::vector<Index> queue;
  std::vector<bool> seen(sheets.count);
  std::vector<bool> taken(sheets.count);
  for (const Index seed : seeds) {
    if (seen[seed]) continue;
    seen[seed] = true;
    queue.assign(1, seed);
    for (std::size_t k = 0; k < queue.size(); ++k) {
      const Index sheet = queue[k];
      bool free = !blocked[sheet];
      for (const Index other : next[sheet]) {
        free = free && !taken[other] && other != sheet;
        if (!seen[other]) queue.push_back(other);
        seen[other] = true;
      }
      taken[sheet] = free;
      if (free) chosen.push_back(sheet);
    }
  }
  return chosen;
}

void remove_sheets(Sheets& sheets, const std::vector<Index>& chosen) {
  if (sheets.count == 0) return;
  std::vector<bool> kept(sheets.count);
  for (const Index sheet : sheets.of_edge) {
    if (sheet >= 0) kept[sheet] = true;
  }
  for (const Index sheet : chosen) kept[sheet] = false;
  for (Index& sheet : sheets.of_edge) {
    if (sheet >= 0 && !kept[sheet]) sheet = -1;
  }
  const Buckets<> next = next_sheets(sheets);
  constexpr std::size_t most_neighbours = 8;  // a sheet with more winds through an unstructured region
  for (Index sheet = 0; sheet < sheets.count; ++sheet) {
    if (kept[sheet] || next[sheet].size() > most_neighbours) continue;
    for (const Index a : next[sheet]) {
      for (const Index b : next[sheet]) {
        if (a < b) sheets.consecutive.push_back({a, b});
      }
    }
  }
  std::erase_if(sheets.consecutive, [&](const auto& pair) { return !kept[pair[0]] || !kept[pair[1]]; });
  std::sort(sheets.consecutive.begin(), sheets.consecutive.end());
  sheets.consecutive.erase(std::unique(sheets.consecutive.begin(), sheets.consecutive.end()), sheets.consecutive.end());
}

}  // namespace fluctus::mg
