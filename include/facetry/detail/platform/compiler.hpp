// What the compiler offers beyond standard C++, and the hints that it takes. No hint changes a result.
//
// With FACETRY_STANDARD_CXX defined, or under a compiler that is neither GCC nor Clang, each piece of this
// folder is replaced by its twin in standard C++.
#pragma once

#include <cassert>
#include <cfloat>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST)
#error \
    "facetry needs IEEE arithmetic for its error bounds and NaN checks: compile this file without -ffast-math"
#endif

// The x87 unit keeps a double in 80 bits until it happens to be stored, so a value can differ from itself.
#if FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD < 0
#error "facetry needs doubles without excess precision: on 32-bit x86, compile with -msse2 -mfpmath=sse"
#endif

#if (defined(__GNUC__) || defined(__clang__)) && !defined(FACETRY_STANDARD_CXX)
#define FACETRY_DETAIL_GNU 1
#else
#define FACETRY_DETAIL_GNU 0
#endif

#if FACETRY_DETAIL_GNU && defined(__x86_64__)
#define FACETRY_DETAIL_X86_64 1
#else
#define FACETRY_DETAIL_X86_64 0
#endif

#if FACETRY_DETAIL_GNU && defined(__SIZEOF_INT128__)
#define FACETRY_DETAIL_INT128 1
#else
#define FACETRY_DETAIL_INT128 0
#endif

#if FACETRY_DETAIL_GNU
#define FACETRY_DETAIL_PRAGMA(text) _Pragma(#text)
#define FACETRY_DETAIL_INLINE __attribute__((always_inline)) inline
#define FACETRY_DETAIL_INLINE_LAMBDA __attribute__((always_inline))
#define FACETRY_DETAIL_NOINLINE [[gnu::noinline]]
#define FACETRY_DETAIL_COLD [[gnu::cold]]  // its time goes into what it calls, so it is compiled for size
#define FACETRY_DETAIL_RESTRICT __restrict
#define FACETRY_DETAIL_UNROLL_BY(count) FACETRY_DETAIL_PRAGMA(GCC unroll count)
#define FACETRY_DETAIL_UNLIKELY(condition) (__builtin_expect(static_cast<long>(condition), 0) != 0)
#else
#define FACETRY_DETAIL_INLINE inline
#define FACETRY_DETAIL_INLINE_LAMBDA
#define FACETRY_DETAIL_NOINLINE
#define FACETRY_DETAIL_COLD
#define FACETRY_DETAIL_RESTRICT
#define FACETRY_DETAIL_UNROLL_BY(count)
#define FACETRY_DETAIL_UNLIKELY(condition) (condition)
#endif

// Enough to unroll a loop over the corners or the coordinates of a triangle in space completely.
#define FACETRY_DETAIL_UNROLL FACETRY_DETAIL_UNROLL_BY(4)

// Brackets another library's headers in which GCC takes the unused half of a union for uninitialised.
#if defined(__GNUC__) && !defined(__clang__)
#define FACETRY_DETAIL_BEGIN_FOREIGN_HEADERS \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wmaybe-uninitialized\"")
#define FACETRY_DETAIL_END_FOREIGN_HEADERS _Pragma("GCC diagnostic pop")
#else
#define FACETRY_DETAIL_BEGIN_FOREIGN_HEADERS
#define FACETRY_DETAIL_END_FOREIGN_HEADERS
#endif
