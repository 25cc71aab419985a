#include "mesh/formats/cgns_patch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/files/text_file.hpp"

namespace fluctus {
namespace {

struct Listing {
  std::vector<std::int64_t> indices;
  bool is_range = false;
  std::string location;  ///< "Vertex", "FaceCenter" and so on; empty if the file gives none
  int normal = -1;       ///< the index that is constant on the faces, if the file says
};

/// Two opposite corners, counted from 0.
struct Span {
  GridIndex low{};
  GridIndex high{};

  void include(const GridIndex& at) {
    for (int d = 0; d < 3; ++d) {
      low[d] = std::min(low[d], at[d]);
      high[d] = std::max(high[d], at[d]);
    }
  }
};

class PatchReader {
 public:
  PatchReader(const CgnsNode& owner, const CgnsZone& zone, Listing listing, Notes& notes)
      : owner_(owner),
        zone_(zone),
        size_(zone.block.size),
        indices_(!zone.structured ? 1 : (size_[2] == 1 ? 2 : 3)),
        listing_(std::move(listing)),
        notes_(notes) {}

  CgnsPatch read() {
    if (listing_.indices.empty()) return {};
    if (listing_.indices.size() % indices_ != 0 || (listing_.is_range && count() != 2)) {
      owner_.fail(fmt::format("{} indices are no {} of points in this zone", listing_.indices.size(),
                              listing_.is_range ? "range" : "list"));
    }
    const bool vertices = listing_.location == "Vertex" || (listing_.location.empty() && !must_be_elements());
    if (!zone_.structured) return vertices ? CgnsPatch{{}, listed_nodes()} : CgnsPatch{listed_elements(), {}};
    if (!vertices) return {listed_face_centres(), {}};
    if (!listing_.is_range) return {{}, listed_nodes()};
    const Span span = whole_span();
    return {zone_.block.faces(span.low, span.high), {}};
  }

 private:
  [[nodiscard]] std::size_t count() const { return listing_.indices.size() / indices_; }

  [[nodiscard]] GridIndex place(std::size_t k) const {
    GridIndex at{};
    for (std::size_t d = 0; d < indices_; ++d) {
      const std::int64_t index = listing_.indices[k * indices_ + d];
      if (index < 1 || index > size_[d]) {
        owner_.fail(fmt::format("{} has the index {}, which lies outside zone {}", excerpt(owner_.name()), index,
                                excerpt(zone_.node.name())));
      }
      at[d] = static_cast<Index>(index - 1);
    }
    return at;
  }

  [[nodiscard]] Span whole_span() const {
    Span span{place(0), place(0)};
    for (std::size_t k = 1; k < count(); ++k) span.include(place(k));
    return span;
  }

  /// Some writers list face elements and leave out the location, whose default is the vertex.
  bool must_be_elements() {
    const std::vector<std::int64_t>& listed = listing_.indices;
    if (zone_.structured || *std::max_element(listed.begin(), listed.end()) <= size_[0] ||
        !std::all_of(listed.begin(), listed.end(), [&](std::int64_t k) { return zone_.faces.contains(k); })) {
      return false;
    }
    notes_.push_back(owner_.path() + " has no GridLocation; its numbers fit no nodes, and are taken as faces");
    return true;
  }

  [[nodiscard]] std::vector<Index> listed_nodes() const {
    std::vector<Index> nodes;
    if (listing_.is_range) {
      const Span span = whole_span();
      nodes.resize(span.high[0] - span.low[0] + 1);
      std::iota(nodes.begin(), nodes.end(), zone_.block.node(span.low));
    } else {
      for (std::size_t k = 0; k < count(); ++k) nodes.push_back(zone_.block.node(place(k)));
    }
    return nodes;
  }

  /// Elements that are no faces are left out: Gmsh writes conditions for cells and points too.
  [[nodiscard]] std::vector<Face> listed_elements() const {
    std::vector<Face> faces;
    const auto add = [&](std::int64_t first, std::int64_t last) {
      for (auto at = zone_.faces.lower_bound(first); at != zone_.faces.end() && at->first <= last; ++at) {
        faces.push_back(at->second);
      }
    };
    const std::vector<std::int64_t>& listed = listing_.indices;
    if (listing_.is_range) {
      add(std::min(listed[0], listed[1]), std::max(listed[0], listed[1]));
    } else {
      for (const std::int64_t element : listed) add(element, element);
    }
    return faces;
  }

  /// How well a span of face or cell indices fits a side of the zone across `axis`; 0 if it does not.
  [[nodiscard]] int fit(const Span& span, int axis) const {
    const Index at = span.low[axis];
    const bool last_cell = listing_.location == "CellCenter" && at == size_[axis] - 2;
    if (at != span.high[axis] || (at != 0 && at != size_[axis] - 1 && !last_cell)) return 0;
    if (at == size_[axis] - 1) return 4;  // no cell has this index
    bool whole_side = true;
    for (int d = 0; d < 3; ++d) whole_side &= d == axis || (span.low[d] == 0 && span.high[d] >= size_[d] - 2);
    if (whole_side) return 3;
    return size_[axis] > 2 ? 2 : 1;  // across a single cell, every span has the index 1
  }

  /// The index that is constant on the faces, or -1.
  int normal_of(const Span& span) {
    if (listing_.normal >= 0) return listing_.normal;
    std::array<int, 3> fits{};
    for (int axis = 0; axis < static_cast<int>(indices_); ++axis) fits[axis] = fit(span, axis);
    const auto* best = std::max_element(fits.begin(), fits.end());
    if (*best == 0) return -1;
    guessed_ |= *best < 4 && std::count(fits.begin(), fits.end(), 0) < 2;
    return static_cast<int>(best - fits.begin());
  }

  void add_face_centres(Span span, int normal, std::vector<Face>& faces) const {
    if (normal < 0) {
      owner_.fail("these indices lie on no side of the zone\ngive the boundary as a range of vertices");
    }
    for (int d = 0; d < static_cast<int>(indices_); ++d) {
      if (d != normal) {
        span.high[d] = std::min(span.high[d] + 1, size_[d] - 1);
      } else if (listing_.location == "CellCenter" && span.low[d] > 0) {
        span.low[d] = span.high[d] = size_[d] - 1;
      }
    }
    const std::vector<Face> more = zone_.block.faces(span.low, span.high);
    faces.insert(faces.end(), more.begin(), more.end());
  }

  std::vector<Face> listed_face_centres() {
    std::vector<Face> faces;
    if (listing_.location == "EdgeCenter" && indices_ == 3) return faces;
    const int normal = normal_of(whole_span());
    if (listing_.is_range) add_face_centres(whole_span(), normal, faces);
    for (std::size_t k = 0; k < count() && !listing_.is_range; ++k) {
      const Span one{place(k), place(k)};
      add_face_centres(one, normal >= 0 ? normal : normal_of(one), faces);
    }
    if (guessed_) {
      notes_.push_back(fmt::format("{} fits several sides of its zone; it is taken to lie {}", owner_.path(),
                                   normal < 0 ? "on the likeliest" : fmt::format("at constant {}", "ijk"[normal])));
    }
    return faces;
  }

  const CgnsNode& owner_;
  const CgnsZone& zone_;
  GridIndex size_;
  std::size_t indices_;
  Listing listing_;
  Notes& notes_;
  bool guessed_ = false;
};

std::optional<Listing> find_listing(const CgnsNode& owner, std::initializer_list<std::string> names) {
  for (const std::string& name : names) {
    if (const std::optional<CgnsNode> node = owner.named(name)) {
      return Listing{node->integers(), name.find("Range") != std::string::npos,
                     name.starts_with("Element") ? "FaceCenter" : owner.text_of("GridLocation_t")};
    }
  }
  return std::nullopt;
}

int declared_normal(const CgnsNode& owner, const std::string& location) {
  if (location.size() > 1 && location.substr(1) == "FaceCenter" && location[0] >= 'I' && location[0] <= 'K') {
    return location[0] - 'I';
  }
  const std::optional<CgnsNode> inward = owner.named("InwardNormalIndex");
  const std::vector<std::int64_t> steps = inward ? inward->integers() : std::vector<std::int64_t>();
  for (std::size_t d = 0; d < std::min<std::size_t>(steps.size(), 3); ++d) {
    if (steps[d] != 0) return static_cast<int>(d);
  }
  return -1;
}

}  // namespace

CgnsPatch read_patch(const CgnsNode& owner, const CgnsZone& zone, Notes& notes) {
  std::optional<Listing> listing = find_listing(owner, {"PointRange", "PointList", "ElementRange", "ElementList"});
  if (!listing) owner.fail("this has no PointRange or PointList");
  if (zone.structured) listing->normal = declared_normal(owner, listing->location);
  return PatchReader(owner, zone, std::move(*listing), notes).read();
}

CgnsPatch read_donor_patch(const CgnsNode& connection, const CgnsZone& donor, Notes& notes) {
  std::optional<Listing> listing = find_listing(connection, {"PointRangeDonor", "PointListDonor"});
  return listing ? PatchReader(connection, donor, std::move(*listing), notes).read() : CgnsPatch{};
}

}  // namespace fluctus
