#pragma once

#include <map>
#include <string>
#include <vector>

#include "mesh/formats/cgns_tree.hpp"

namespace fluctus {

struct CgnsFamily {
  std::string name;
  std::string condition{};  ///< such as "BCWall"; empty for none
};

/// Whether the type of a condition says anything, unlike "FamilySpecified" and "Null".
bool is_specific_condition(const std::string& condition);

/// The families of a base, at any depth.
class CgnsFamilies {
 public:
  explicit CgnsFamilies(const CgnsNode& base);

  /// Takes a name or a path. A family without a condition that names another stands for that one, as Gmsh's curves
  /// and surfaces do for their physical groups.
  [[nodiscard]] CgnsFamily find(const std::string& reference) const;

 private:
  struct Entry {
    std::string path;
    CgnsFamily family;
    std::vector<std::string> groups;
  };

  void add_below(const CgnsNode& parent, int depth);
  [[nodiscard]] const Entry* entry_for(const std::string& reference) const;

  std::vector<Entry> entries_;
  std::map<std::string, int> group_sizes_;
};

}  // namespace fluctus
