#include "mesh/formats/cgns_families.hpp"

#include <algorithm>

namespace fluctus {
namespace {

/// Links could make a family its own descendant.
constexpr int deepest_family = 6;

std::string last_part(const std::string& path) { return path.substr(path.rfind('/') + 1); }

}  // namespace

bool is_specific_condition(const std::string& condition) {
  return !condition.empty() && condition != "FamilySpecified" && condition != "BCGeneral" &&
         !condition.ends_with("Null") && !condition.ends_with("UserDefined");
}

CgnsFamilies::CgnsFamilies(const CgnsNode& base) { add_below(base, 0); }

void CgnsFamilies::add_below(const CgnsNode& parent, int depth) {
  for (const CgnsNode& node : parent.children("Family_t")) {
    Entry entry{node.path(), {node.name(), node.text_of("FamilyBC_t")}, {}};
    for (const CgnsNode& group : node.children("FamilyName_t")) {
      const std::string reference = group.text();
      ++group_sizes_[entry.groups.emplace_back(reference.empty() ? group.name() : reference)];
    }
    entries_.push_back(std::move(entry));
    if (depth < deepest_family) add_below(node, depth + 1);
  }
}

const CgnsFamilies::Entry* CgnsFamilies::entry_for(const std::string& reference) const {
  const Entry* nearest = nullptr;
  for (const std::string& ending :
       {reference.starts_with('/') ? reference : "/" + reference, "/" + last_part(reference)}) {
    for (const Entry& entry : entries_) {
      if (entry.path.ends_with(ending) && (nearest == nullptr || entry.path.size() < nearest->path.size())) {
        nearest = &entry;
      }
    }
    if (nearest != nullptr) break;
  }
  return nearest;
}

CgnsFamily CgnsFamilies::find(const std::string& reference) const {
  const Entry* entry = entry_for(reference);
  if (entry == nullptr) return {last_part(reference)};
  if (is_specific_condition(entry->family.condition) || entry->groups.empty()) return entry->family;
  // The smallest group is the most specific.
  const std::string& group = *std::min_element(
      entry->groups.begin(), entry->groups.end(),
      [&](const std::string& a, const std::string& b) { return group_sizes_.at(a) < group_sizes_.at(b); });
  const Entry* named = entry_for(group);
  return named != nullptr ? named->family : CgnsFamily{last_part(group)};
}

}  // namespace fluctus
