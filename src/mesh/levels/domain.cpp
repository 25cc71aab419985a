#include "mesh/levels/domain.hpp"

#include <optional>

#include "base/parallel/collective.hpp"
#include "base/parallel/message.hpp"
#include "mesh/levels/hierarchy.hpp"

namespace fluctus {
namespace {

/// Writes or reads every part of a domain.
template <class Message>
void carry(Message& message, Domain& domain) {
  message.length(domain.levels);
  for (LevelPiece& level : domain.levels) {
    mg::Grid& grid = level.grid;
    message(grid.dimension, grid.points, grid.volumes, grid.edges, grid.facets, grid.ranges);
    message(level.halo.neighbours, level.halo.send_start, level.halo.send_nodes, level.halo.receive_start);
    message(level.parent, level.distributed, level.total_nodes, level.images);
  }
  message.length(domain.cells);
  for (Block& block : domain.cells) message(block.type, block.nodes);
  message.length(domain.boundaries);
  for (Boundary& boundary : domain.boundaries) message(boundary.faces);
  message(domain.links, domain.mesh_nodes, domain.surface, domain.turns, domain.axis, domain.wall_distances,
          domain.mesh_node_count, domain.has_only_simplices, domain.joined_to, domain.revolved);
}

}  // namespace

Domain make_domain(const Mesh& mesh, const DomainOptions& options, Communicator& communicator) {
  std::optional<Hierarchy> hierarchy;
  share_input_error(communicator, [&] {
    if (communicator.rank() == 0) hierarchy.emplace(mesh, options, communicator);
  });
  if (!hierarchy) {
    Domain domain;
    MessageReader message(communicator.receive(0));
    carry(message, domain);
    return domain;
  }
  for (int rank = 1; rank < communicator.size(); ++rank) {
    Domain domain = hierarchy->domain_of(rank);
    MessageWriter message;
    carry(message, domain);
    communicator.send(rank, message.bytes);
  }
  return hierarchy->domain_of(0);
}

}  // namespace fluctus
