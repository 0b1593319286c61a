// Hints to the processor, and how many cores there are to use.
#pragma once

#include <algorithm>
#include <thread>

#include "compiler.hpp"

#if FACETRY_DETAIL_GNU && defined(__linux__)
#include <sched.h>
#endif

namespace facetry::detail {

/// Starts to bring the memory at `address` into the cache.
FACETRY_DETAIL_INLINE void prefetch([[maybe_unused]] const void* address) {
#if FACETRY_DETAIL_GNU
  __builtin_prefetch(address);
#endif
}

/// One turn of a loop that waits for another thread.
inline void spin_pause() {
#if FACETRY_DETAIL_X86_64
  __builtin_ia32_pause();
#endif
}

/// The cores that the calling thread may run on, which in a container or under MPI are not all of them.
inline int usable_cores() {
#if FACETRY_DETAIL_GNU && defined(CPU_COUNT)
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return std::max(1, CPU_COUNT(&cores));
#endif
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

}  // namespace facetry::detail
