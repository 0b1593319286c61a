// Operations on 64-bit words that processors have an instruction for.
#pragma once

#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

#include "compiler.hpp"

namespace facetry::detail {

/// One instruction inside a vector kernel; elsewhere it depends on the user's flags.
FACETRY_DETAIL_INLINE constexpr int count_bits(std::uint64_t x) {
#if FACETRY_DETAIL_GNU
  return __builtin_popcountll(x);
#else
  // Sums of 2, 4 and 8 bits side by side; the product then adds the bytes up in the highest.
  x -= (x >> 1) & 0x5555'5555'5555'5555;
  x = (x & 0x3333'3333'3333'3333) + ((x >> 2) & 0x3333'3333'3333'3333);
  return static_cast<int>((((x + (x >> 4)) & 0x0f0f'0f0f'0f0f'0f0f) * 0x0101'0101'0101'0101) >> 56);
#endif
}

/// Needs `x != 0`.
FACETRY_DETAIL_INLINE constexpr int trailing_zeros(std::uint64_t x) {
#if FACETRY_DETAIL_GNU
  return __builtin_ctzll(x);
#else
  return count_bits(~x & (x - 1));
#endif
}

/// Needs `x != 0`.
FACETRY_DETAIL_INLINE constexpr int leading_zeros(std::uint64_t x) {
#if FACETRY_DETAIL_GNU
  return __builtin_clzll(x);
#else
  for (int shift = 1; shift < 64; shift *= 2) x |= x >> shift;
  return count_bits(~x);
#endif
}

inline constexpr std::uint64_t low_32_bits = 0xffff'ffff;

/// The upper 64 bits of a * b, from four products of 32 bits. None of the sums can overflow.
constexpr std::uint64_t high_product(std::uint64_t a, std::uint64_t b) {
  const std::uint64_t lowest = (a & low_32_bits) * (b & low_32_bits);
  const std::uint64_t first = (a >> 32) * (b & low_32_bits) + (lowest >> 32);
  const std::uint64_t second = (a & low_32_bits) * (b >> 32) + (first & low_32_bits);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/// The word whose bytes stand in memory in the order of their weight in `x`, lowest first; and back.
inline std::uint64_t little_endian(std::uint64_t x) {
#if FACETRY_DETAIL_GNU
  return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? x : __builtin_bswap64(x);
#else
  unsigned char bytes[8];
  for (int i = 0; i < 8; ++i) bytes[i] = static_cast<unsigned char>(x >> (8 * i));
  std::memcpy(&x, bytes, sizeof x);
  return x;
#endif
}

/// Each of these three writes its result, wrapped round if need be, and returns whether it had to.
template <class T>
FACETRY_DETAIL_INLINE bool add_overflows(T a, T b, T* sum) {
#if FACETRY_DETAIL_GNU
  return __builtin_add_overflow(a, b, sum);
#else
  using Unsigned = std::make_unsigned_t<T>;
  *sum = static_cast<T>(static_cast<Unsigned>(a) + static_cast<Unsigned>(b));
  return b > 0 ? *sum < a : *sum > a;
#endif
}

template <class T>
FACETRY_DETAIL_INLINE bool subtract_overflows(T a, T b, T* difference) {
#if FACETRY_DETAIL_GNU
  return __builtin_sub_overflow(a, b, difference);
#else
  using Unsigned = std::make_unsigned_t<T>;
  *difference = static_cast<T>(static_cast<Unsigned>(a) - static_cast<Unsigned>(b));
  return b > 0 ? *difference > a : *difference < a;
#endif
}

template <class T>
FACETRY_DETAIL_INLINE bool multiply_overflows(T a, T b, T* product) {
#if FACETRY_DETAIL_GNU
  return __builtin_mul_overflow(a, b, product);
#else
  using Unsigned = std::make_unsigned_t<T>;
  *product = static_cast<T>(static_cast<Unsigned>(a) * static_cast<Unsigned>(b));
  if constexpr (std::is_signed_v<T>) {
    if (a == -1) return b == std::numeric_limits<T>::min();
  }
  return a != 0 && *product / a != b;
#endif
}

}  // namespace facetry::detail
