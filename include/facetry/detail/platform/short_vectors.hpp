// Small operations on the 16-byte vectors that every processor has, for use outside the kernels.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "simd.hpp"

#if FACETRY_DETAIL_X86_64
#include <emmintrin.h>
#endif

namespace facetry::detail {

/// Two numbers side by side.
template <class Real>
struct Two {
  Real first;
  Real second;

  FACETRY_DETAIL_INLINE static Two at(const Real* x) { return {x[0], x[1]}; }
  FACETRY_DETAIL_INLINE void add_product(const Two& a, const Two& b) {
    *this = {first + a.first * b.first, second + a.second * b.second};
  }
  FACETRY_DETAIL_INLINE void add_gap(const Two& a, const Two& b) {
    *this = {first + std::abs(a.first - b.first), second + std::abs(a.second - b.second)};
  }
  FACETRY_DETAIL_INLINE Real sum() const { return first + second; }
};

#if FACETRY_DETAIL_GNU
template <>
struct Two<double> {
  using Bits = Lanes<std::int64_t, 16>::Type;
  Lanes<double, 16>::Type both;

  FACETRY_DETAIL_INLINE static Two at(const double* x) { return {Lanes<double, 16>::Type{x[0], x[1]}}; }
  FACETRY_DETAIL_INLINE void add_product(const Two& a, const Two& b) { both += a.both * b.both; }
  FACETRY_DETAIL_INLINE void add_gap(const Two& a, const Two& b) {
    const Bits magnitude = reinterpret_cast<Bits>(a.both - b.both) & std::numeric_limits<std::int64_t>::max();
    both += reinterpret_cast<Lanes<double, 16>::Type>(magnitude);
  }
  FACETRY_DETAIL_INLINE double sum() const { return both[0] + both[1]; }
};
#endif

/// Where `value` stands among `count` entries, one of which it is.
FACETRY_DETAIL_INLINE int position_of(const int* entries, std::ptrdiff_t count, int value) {
  if (count == 3) return static_cast<int>(entries[1] == value) + 2 * static_cast<int>(entries[2] == value);
#if FACETRY_DETAIL_X86_64
  if (count >= 4 && count <= 32) {
    const auto four = [&](std::ptrdiff_t at) {
      const __m128i equal = _mm_cmpeq_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(entries + at)),
                                            _mm_set1_epi32(value));
      return static_cast<unsigned>(_mm_movemask_ps(_mm_castsi128_ps(equal))) << at;
    };
    unsigned found = four(0) | four(count - 4);
    for (std::ptrdiff_t at = 4; at < count - 4; at += 4) found |= four(at);
    return trailing_zeros(std::uint64_t{found});
  }
#endif
  int position = 0;
  while (entries[position] != value) ++position;
  return position;
}

/// The most numbers that `sort_by_rank` takes.
inline constexpr std::ptrdiff_t most_ranked = 32;

/// Writes for each of `count` numbers how many are smaller, with no branch to mispredict. Both arrays go on
/// to a multiple of four.
FACETRY_DETAIL_INLINE void write_ranks(const int* given, std::ptrdiff_t count, int* ranks) {
#if FACETRY_DETAIL_GNU
  using Four = Lanes<int, 16>::Type;
  for (std::ptrdiff_t first = 0; first < count; first += 4) {
    const Four entries{given[first], given[first + 1], given[first + 2], given[first + 3]};
    Four smaller{};
    for (std::ptrdiff_t j = 0; j < count; ++j) smaller -= entries > given[j];
    *reinterpret_cast<Four*>(ranks + first) = smaller;
  }
#else
  for (std::ptrdiff_t i = 0; i < count; ++i)
    ranks[i] =
        static_cast<int>(std::count_if(given, given + count, [&](int other) { return other < given[i]; }));
#endif
}

/// Sorts a few different numbers by their ranks.
inline void sort_by_rank(int* list, std::ptrdiff_t count) {
  int given[most_ranked + 4];
  int ranks[most_ranked];
  for (std::ptrdiff_t i = 0; i < count + 4; ++i) given[i] = list[i < count ? i : 0];
  write_ranks(given, count, ranks);
  for (std::ptrdiff_t i = 0; i < count; ++i) list[ranks[i]] = given[i];
}

}  // namespace facetry::detail
