#include "mesh/levels/seams.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/buckets.hpp"
#include "mesh/levels/find_motion.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

bool takes(const Motion& motion, const Patch& from, const Patch& to) {
  return from.nodes().size() == to.nodes().size() && from.partners(to, motion).size() == from.nodes().size();
}

/// Parts a set that holds both sides, by the way that each of its connected pieces faces.
std::array<Boundary, 2> halves_of(const Mesh& mesh, const Boundary& set) {
  std::map<Index, Index> links;
  const auto root = [&](Index node) {
    while (links.try_emplace(node, node).first->second != node) node = links[node] = links[links[node]];
    return node;
  };
  for (const Face& face : set.faces) {
    for (int k = 1; k < face.size(); ++k) {
      const Index joined = root(face.nodes[0]);
      links[root(face.nodes[k])] = joined;
    }
  }
  std::map<Index, Point> normals;
  for (const Face& face : set.faces) normals[root(face.nodes[0])] += face_normal(mesh.points, face);
  std::array<Boundary, 2> halves{{{set.name, {}, set.id}, {set.name, {}, set.id}}};
  for (const Face& face : set.faces) {
    const Index piece = root(face.nodes[0]);
    const bool is_first =
        normals.size() == 2 ? piece == normals.begin()->first : dot(normals[piece], normals.begin()->second) > 0;
    halves[is_first ? 0 : 1].faces.push_back(face);
  }
  return halves;
}

[[noreturn]] void refuse_mismatch(const Mesh& mesh, const Boundary& one, const Boundary& other) {
  const std::array sides{Patch(mesh, one.faces), Patch(mesh, other.faces)};
  Point worst{};
  double largest_gap = -1;
  for (int s = 0; s < 2; ++s) {
    const Motion motion = rough_motion(sides[s], sides[1 - s]);
    for (std::size_t k = 0; k < sides[s].nodes().size(); ++k) {
      const Point image = motion.moved(sides[s].point(k));
      const double gap = norm(sides[1 - s].point(sides[1 - s].nearest(image, HUGE_VAL).value_or(0)) - image);
      if (gap > largest_gap) worst = sides[s].point(k);
      largest_gap = std::max(largest_gap, gap);
    }
  }
  refuse(mesh,
         fmt::format("the periodic boundaries {} ({} nodes) and {} ({} nodes) do not match under a translation or a "
                     "rotation: the node at {} misses the other side by about {:.2g}\n"
                     "mesh one side as a copy of the other",
                     label_of(one), sides[0].nodes().size(), label_of(other), sides[1].nodes().size(),
                     describe_point(worst, mesh.dimension), largest_gap));
}

class Pairing {
 public:
  Pairing(const Mesh& mesh, const std::vector<PeriodicSet>& sets) : mesh_(mesh), sets_(sets), paired_(sets.size()) {
    for (const PeriodicSet& set : sets) patches_.emplace_back(mesh, mesh.boundaries[set.boundary].faces);
  }

  std::vector<Seam> run() {
    for (int i = 0; i < count_of(sets_); ++i) {
      if (!paired_[i]) pair(i);
    }
    return std::move(seams_);
  }

 private:
  struct Candidate {
    int set;
    Motion motion;
    std::pair<bool, int> merit;  ///< whether it is a translation, and how many sets the motion pairs
  };

  [[nodiscard]] const Boundary& boundary(int i) const { return mesh_.boundaries[sets_[i].boundary]; }

  /// The free sets that no named partner rules out.
  [[nodiscard]] std::vector<int> possible_partners(int i) const {
    std::vector<int> named;
    std::vector<int> unnamed;
    for (int j = 0; j < count_of(sets_); ++j) {
      if (j == i || paired_[j]) continue;
      const auto names_it = [&](const PeriodicSet& set) { return set.partner == sets_[j].boundary; };
      if (names_it(sets_[i]) || sets_[j].partner == sets_[i].boundary) named.push_back(j);
      if (!sets_[i].partner && !sets_[j].partner && std::ranges::none_of(sets_, names_it)) unnamed.push_back(j);
    }
    return named.empty() ? unnamed : named;
  }

  [[nodiscard]] int sets_paired_by(const Motion& motion) const {
    int count = 0;
    for (const Patch& from : patches_) {
      for (const Patch& to : patches_) count += takes(motion, from, to) ? 1 : 0;
    }
    return count;
  }

  void pair(int i) {
    const std::vector<int> others = possible_partners(i);
    std::vector<Candidate> candidates;
    for (const int j : others) {
      if (const std::optional<Motion> motion = find_motion(patches_[i], patches_[j], mesh_.dimension))
        candidates.push_back({j, *motion, {norm(motion->axis()) == 0, sets_paired_by(*motion)}});
    }
    paired_[i] = true;
    if (candidates.empty()) return pair_with_itself(i, others);
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::merit);
    const int j = candidates[0].set;
    if (candidates.size() > 1 && candidates[1].merit == candidates[0].merit) {
      refuse(mesh_,
             fmt::format(
                 "the periodic boundary {0} matches both {1} and {2}\nname one, as in --set boundaries.{0}.partner={1}",
                 label_of(boundary(i)), label_of(boundary(j)), label_of(boundary(candidates[1].set))));
    }
    paired_[j] = true;
    add({boundary(i), boundary(j), candidates[0].motion, {sets_[i].boundary, sets_[j].boundary}});
  }

  void pair_with_itself(int i, const std::vector<int>& others) {
    const auto [one, other] = halves_of(mesh_, boundary(i));
    if (!other.faces.empty()) {
      if (const auto motion = find_motion(Patch(mesh_, one.faces), Patch(mesh_, other.faces), mesh_.dimension))
        return add({one, other, *motion, {sets_[i].boundary}});
    }
    if (!others.empty()) {
      const auto unlikeness = [&](int j) { return norm(patches_[i].normal() + patches_[j].normal()); };
      refuse_mismatch(mesh_, boundary(i), boundary(std::ranges::min(others, {}, unlikeness)));
    }
    if (!other.faces.empty()) refuse_mismatch(mesh_, one, other);
    refuse(mesh_, fmt::format(
                      "the periodic boundary {}, near {}, has no partner\ngive the opposite side the type periodic too",
                      label_of(boundary(i)), describe_point(patches_[i].centre(), mesh_.dimension)));
  }

  void add(Seam seam) {
    const Patch one(mesh_, seam.from.faces);
    const Patch other(mesh_, seam.to.faces);
    for (Seam& earlier : seams_) {
      const bool is_forward = takes(earlier.motion, one, other);
      if (!is_forward && !takes(earlier.motion, other, one)) continue;
      std::ranges::copy(seam.from.faces, std::back_inserter((is_forward ? earlier.from : earlier.to).faces));
      std::ranges::copy(seam.to.faces, std::back_inserter((is_forward ? earlier.to : earlier.from).faces));
      std::ranges::copy(seam.boundaries, std::back_inserter(earlier.boundaries));
      return;
    }
    seams_.push_back(std::move(seam));
  }

  const Mesh& mesh_;
  const std::vector<PeriodicSet>& sets_;
  std::vector<Patch> patches_;
  std::vector<bool> paired_;
  std::vector<Seam> seams_;
};

}  // namespace

std::vector<Seam> find_seams(const Mesh& mesh, const std::vector<PeriodicSet>& sets) {
  return Pairing(mesh, sets).run();
}

std::string describe(const Seam& seam, int dimension) {
  const Motion& motion = seam.motion;
  const auto tidy = [](Point vector) {
    const double rounding = 1e-9 * norm(vector);
    for (double& component : vector) component = std::abs(component) < rounding ? 0 : component;
    return vector;
  };
  std::string text = fmt::format("{} repeats as {} ", label_of(seam.from), label_of(seam.to));
  if (norm(motion.axis()) == 0) return text + "after a translation by " + describe_point(tidy(motion.shift), dimension);
  const double cosine = 0.5 * (motion.rows[0][0] + motion.rows[1][1] + motion.rows[2][2] - 1);
  text += fmt::format("after a rotation by {:.6g} degrees",
                      std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / std::numbers::pi);
  return dimension == 2 ? text : text + " about an axis along " + describe_point(tidy(motion.axis()), 3);
}

}  // namespace fluctus
