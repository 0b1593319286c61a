// A hint that makes large arrays cheaper to touch for the first time.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace facetry::detail {

/// Asks the system for huge pages under a block of several megabytes. It changes nothing but speed.
[[gnu::noinline]] inline void prefer_huge_pages([[maybe_unused]] void* block,
                                                [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t page = std::size_t{1} << 21;
  if (bytes < 2 * page) return;
  const std::size_t skipped = (page - reinterpret_cast<std::uintptr_t>(block) % page) % page;
  madvise(static_cast<char*>(block) + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace facetry::detail
