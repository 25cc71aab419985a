#pragma once

#include "mesh/levels/domain.hpp"
#include "mesh/slice.hpp"

namespace fluctus {

/// Collective. As make_domain, but no rank holds more than its share of any level. Agglomerates do not cross the
/// partition, and coarse levels gather on fewer ranks as they shrink; the others then hold them empty. There can be no
/// seams. The skin is on rank 0.
Domain make_sliced_domain(const MeshSlice& slice, const Mesh& skin, const DomainOptions& options,
                          Communicator& communicator);

}  // namespace fluctus
