#pragma once

#include "base/buckets.hpp"

namespace fluctus::mg {

/// Groups the columns of a sparse matrix so that no two of a group share a row. `rows_of` lists each column's rows,
/// which are fewer than `rows`. Columns choose in the order given, which matters: along grid lines they need far fewer.
Buckets<> colour_columns(const Buckets<>& rows_of, Index rows, std::vector<Index> waiting);

}  // namespace fluctus::mg
