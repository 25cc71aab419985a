#pragma once

namespace fluctus {

/// Has the allocator keep freed memory and take fresh memory in huge pages, where the system offers them. Page faults
/// otherwise cost a short run a quarter of its time. Only the program does this; a library leaves its host's heap
/// alone.
void prefer_huge_pages();

}  // namespace fluctus
