// Advice to the system about large blocks of memory. It changes no result.
#pragma once

#include <cstddef>
#include <cstdint>

#include "compiler.hpp"

#if FACETRY_DETAIL_GNU && defined(__linux__)
#include <sys/mman.h>
#endif

namespace facetry::detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21;

#if FACETRY_DETAIL_GNU && defined(MADV_HUGEPAGE)

inline void advise_whole_pages(void* block, std::size_t bytes, int advice) {
  if (bytes < 2 * huge_page) return;
  const std::size_t skipped = (huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page) % huge_page;
  madvise(static_cast<char*>(block) + skipped, (bytes - skipped) / huge_page * huge_page, advice);
}

/// The first touch of a block of several megabytes costs far less in huge pages.
inline void prefer_huge_pages(void* block, std::size_t bytes) {
  advise_whole_pages(block, bytes, MADV_HUGEPAGE);
}

/// The contents are lost, and no longer take up memory.
inline void discard_pages(void* block, std::size_t bytes) { advise_whole_pages(block, bytes, MADV_DONTNEED); }

#else

inline void prefer_huge_pages(void* /*block*/, std::size_t /*bytes*/) {}
inline void discard_pages(void* /*block*/, std::size_t /*bytes*/) {}

#endif

}  // namespace facetry::detail
