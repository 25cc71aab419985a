#include "mesh/levels/slices/part.hpp"

#include "base/buckets.hpp"
#include "base/parallel/message.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "mesh/levels/wall_distance.hpp"

namespace fluctus {
namespace {

using Numbers = std::vector<std::int64_t>;

std::size_t corners_of_type(int type) { return shape_of(static_cast<CellType>(type)).nodes; }

/// Sends each cell once to every rank that takers(node, take) names for any of its nodes.
template <class Takers>
CellLists send_cells(const CellLists& cells, const MeshSize& whole, Communicator& communicator, const Takers& takers) {
  CellLists received;
  std::vector<int> ranks;
  for (int type = 0; type < cell_type_count; ++type) {
    if (whole.cells[type] == 0) continue;
    Mail<std::int64_t> mail;
    for (std::size_t at = 0; at < cells[type].size(); at += corners_of_type(type)) {
      const std::span cell = std::span(cells[type]).subspan(at, corners_of_type(type));
      ranks.clear();
      for (const std::int64_t node : cell) {
        takers(node, [&](int rank) {
          if (std::ranges::find(ranks, rank) == ranks.end()) ranks.push_back(rank);
        });
      }
      for (const int rank : ranks) mail[rank].insert(mail[rank].end(), cell.begin(), cell.end());
    }
    received[type] = collect(communicator, std::move(mail));
  }
  return received;
}

/// Each cell once, but for those with a node that is_done().
template <class IsDone>
CellLists new_cells(const CellLists& cells, const IsDone& is_done) {
  CellLists fresh;
  for (int type = 0; type < cell_type_count; ++type) {
    const std::size_t corners = corners_of_type(type);
    std::vector<std::array<std::int64_t, max_cell_nodes>> kept;
    for (std::size_t at = 0; at < cells[type].size(); at += corners) {
      const std::span cell = std::span(cells[type]).subspan(at, corners);
      if (std::ranges::none_of(cell, is_done)) std::ranges::copy(cell, kept.emplace_back().begin());
    }
    std::sort(kept.begin(), kept.end());
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    for (const auto& cell : kept) fresh[type].insert(fresh[type].end(), cell.data(), cell.data() + corners);
  }
  return fresh;
}

void add_boundaries(const MeshSlice& slice, const Mesh& skin, const std::vector<int>& owners,
                    Communicator& communicator, MeshPart& part) {
  struct Side {
    int boundary;
    Face on_skin;
    std::array<std::int64_t, 4> nodes;
  };
  const std::vector<int> skin_owners =
      look_up(communicator, slice.nodes, slice.skin_nodes, [&](std::size_t place) { return owners[place]; });
  Mail<Side> mail;
  for (int b = 0; b < count_of(skin.boundaries); ++b) {
    for (const Face& face : skin.boundaries[b].faces) {
      Side side{b, face, {}};
      std::array<int, 4> ranks{};
      for (int k = 0; k < face.size(); ++k) side.nodes[k] = slice.skin_nodes[face.nodes[k]];
      for (int k = 0; k < face.size(); ++k) {
        ranks[k] = skin_owners[face.nodes[k]];
        if (std::count(ranks.begin(), ranks.begin() + k, ranks[k]) == 0) mail[ranks[k]].push_back(side);
      }
    }
  }
  double boundaries = count_of(skin.boundaries);
  communicator.max(&boundaries, 1);
  part.mesh.boundaries.resize(static_cast<std::size_t>(boundaries));
  part.skin_nodes.assign(part.numbering.count(), -1);
  for (const Side& side : collect(communicator, std::move(mail))) {
    Face& face = part.mesh.boundaries[side.boundary].faces.emplace_back();
    for (int k = 0; k < side.on_skin.size(); ++k) {
      face.nodes[k] = part.numbering(side.nodes[k]);
      part.skin_nodes[face.nodes[k]] = side.on_skin.nodes[k];
    }
  }
}

}  // namespace

MeshPart gather_part(const MeshSlice& slice, const Mesh& skin, const std::vector<int>& owners, int rings,
                     Communicator& communicator) {
  const auto owners_of = [&](const Numbering& nodes) {
    return look_up(communicator, slice.nodes, nodes.numbers(), [&](std::size_t place) { return owners[place]; });
  };
  Numbering inner(slice.cells);
  std::vector<int> inner_owners = owners_of(inner);
  CellLists cells = send_cells(slice.cells, slice.whole, communicator,
                               [&](std::int64_t node, const auto& take) { take(inner_owners[inner(node)]); });
  inner = Numbering(cells);
  inner_owners = owners_of(inner);

  // Each ring's owners send the cells round it.
  std::vector<Numbers> ghosts;
  std::vector<CellLists> outer;
  Numbering done;
  const auto is_done = [&](std::int64_t node) {
    return done(node) >= 0 || (inner(node) >= 0 && inner_owners[inner(node)] == communicator.rank());
  };
  for (int ring = 0; ring < rings; ++ring) {
    const Numbering front(ring == 0 ? cells : outer.back());
    const std::vector<int> front_owners = owners_of(front);
    Mail<std::int64_t> wanted;
    ghosts.emplace_back();
    for (Index k = 0; k < front.count(); ++k) {
      if (is_done(front.numbers()[k])) continue;
      wanted[front_owners[k]].push_back(front.numbers()[k]);
      ghosts.back().push_back(front.numbers()[k]);
    }
    wanted = deliver(communicator, std::move(wanted));
    const Buckets<int> askers(inner.count(), [&](const auto& add) {
      for (const auto& entry : wanted) {
        for (const std::int64_t node : entry.second) add(inner(node), entry.first);
      }
    });
    outer.push_back(new_cells(
        send_cells(cells, slice.whole, communicator,
                   [&](std::int64_t node, const auto& take) { std::ranges::for_each(askers[inner(node)], take); }),
        is_done));
    done = Numbering(ghosts);
  }
  for (const CellLists& more : outer) {
    for (int type = 0; type < cell_type_count; ++type)
      cells[type].insert(cells[type].end(), more[type].begin(), more[type].end());
  }

  MeshPart part;
  part.numbering = Numbering(cells);
  part.mesh = mesh_of(cells, part.numbering, slice, communicator);
  part.mesh.label = skin.label;
  part.owners = owners_of(part.numbering);
  for (const std::int64_t node : done.numbers()) part.ghosts.push_back(part.numbering(node));
  add_boundaries(slice, skin, owners, communicator, part);
  return part;
}

std::vector<double> distances_to_walls(const std::vector<Point>& points, const Mesh& skin, std::span<const int> walls,
                                       int threads, Communicator& communicator) {
  constexpr std::size_t faces_at_a_time = 100'000;
  std::vector<Face> all;
  for (std::size_t k = 0; communicator.rank() == 0 && k < walls.size(); ++k)
    std::ranges::copy(skin.boundaries[walls[k]].faces, std::back_inserter(all));
  std::vector<double> distances(points.size(), HUGE_VAL);
  for (std::size_t first = 0;; first += faces_at_a_time) {
    Mesh piece;
    std::vector<Face>& faces = piece.boundaries.emplace_back().faces;
    for (std::size_t f = first; f < std::min(all.size(), first + faces_at_a_time); ++f) {
      Face& face = faces.emplace_back();
      for (int k = 0; k < all[f].size(); ++k) {
        face.nodes[k] = count_of(piece.points);
        piece.points.push_back(skin.points[all[f].nodes[k]]);
      }
    }
    MessageWriter message;
    message(piece.points, faces);
    communicator.broadcast(message.bytes);
    MessageReader(std::move(message.bytes))(piece.points, faces);
    if (faces.empty()) return distances;
    const std::vector<double> to_piece = WallDistance(piece, std::array{0}, {}).at(points, threads);
    for (std::size_t i = 0; i < points.size(); ++i) distances[i] = std::min(distances[i], to_piece[i]);
  }
}

}  // namespace fluctus
