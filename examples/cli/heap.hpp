// Sets up the allocator for one short run on large arrays.
#pragma once

namespace facetry::cli {

/// With the GNU C library, makes all allocations share one region of huge pages that is never handed back, so
/// that each page is faulted in once. Does nothing elsewhere, or when the address space is limited.
void prepare_heap();

}  // namespace facetry::cli
