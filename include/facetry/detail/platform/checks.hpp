// What a debug build checks: the library's own invariants, and under AddressSanitizer the unused part of a
// block.
#pragma once

#include <cstdio>
#include <cstdlib>

#include "compiler.hpp"

#if defined(__SANITIZE_ADDRESS__)
#define FACETRY_DETAIL_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define FACETRY_DETAIL_ADDRESS_SANITIZER
#endif
#endif

// Every file that touches a block must mark it alike. So with separate compilation it is marked only if the
// build says that the compiled part has the same flags.
#if defined(FACETRY_DETAIL_ADDRESS_SANITIZER) && \
    (!defined(FACETRY_SEPARATE_COMPILATION) || defined(FACETRY_DETAIL_SAME_FLAGS))
#define FACETRY_DETAIL_MARKS_BLOCKS 1
extern "C" void __sanitizer_annotate_contiguous_container(const void*, const void*, const void*, const void*);
#else
#define FACETRY_DETAIL_MARKS_BLOCKS 0
#endif

// Many people optimise without defining NDEBUG, and they should not pay for the checks.
#ifndef FACETRY_ASSERTIONS
#if !defined(NDEBUG) && (!defined(__OPTIMIZE__) || defined(FACETRY_DETAIL_ADDRESS_SANITIZER))
#define FACETRY_ASSERTIONS 1
#else
#define FACETRY_ASSERTIONS 0
#endif
#endif

#if FACETRY_ASSERTIONS
#define FACETRY_DETAIL_ASSERT(condition) \
  ((condition) ? void() : ::facetry::detail::fail_assertion(#condition, __FILE__, __LINE__))
#else
#define FACETRY_DETAIL_ASSERT(condition) void()
#endif

namespace facetry::detail {

[[noreturn]] inline void fail_assertion(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: facetry has a bug: `%s` does not hold\n", file, line, condition);
  std::abort();
}

/// Tells the sanitizer that the part in use of the block from `begin` to `limit` now ends at `end`, and no
/// longer at `old_end`. A block comes from the allocator, and goes back, as all in use.
FACETRY_DETAIL_INLINE void mark_end_of_use([[maybe_unused]] const void* begin,
                                           [[maybe_unused]] const void* limit,
                                           [[maybe_unused]] const void* old_end,
                                           [[maybe_unused]] const void* end) {
#if FACETRY_DETAIL_MARKS_BLOCKS
  if (begin != nullptr) __sanitizer_annotate_contiguous_container(begin, limit, old_end, end);
#endif
}

}  // namespace facetry::detail
