// Conversion between limbs and decimal digits, 19 digits at a time.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <string_view>

#include "limb_division.hpp"
#include "limbs.hpp"

namespace facetry::detail::limbs {

inline constexpr Index chunk_digits = 19;
inline constexpr Limb chunk_base = 10'000'000'000'000'000'000U;

/// The digits of x < 10^8 as the values of 8 bytes, the first digit in the lowest. Each step halves all the
/// groups of digits at once.
constexpr Limb spread_digits(Limb x) {
  const Limb fours = (x / 10'000) | ((x % 10'000) << 32);
  const Limb hundreds = ((fours * 10'486) >> 20) & 0x0000'007F'0000'007F;
  const Limb twos = hundreds | ((fours - 100 * hundreds) << 16);
  const Limb tens = ((twos * 103) >> 10) & 0x000F'000F'000F'000F;
  return tens | ((twos - 10 * tens) << 8);
}

/// Writes 8 characters, of which the first `count` matter, and returns the end of those.
inline char* store_digits(char* out, Limb digits, int count) {
  const Limb text = little_endian(digits | 0x3030'3030'3030'3030);
  std::memcpy(out, &text, sizeof text);
  return out + count;
}

/// The writers below may scribble on this many characters after the last digit.
inline constexpr Index decimal_slack = 7;

inline char* write_decimal(char* out, Limb x) {
  if (x < 10) {
    *out = static_cast<char>('0' + x);
    return out + 1;
  }
  constexpr Limb e8 = 100'000'000;
  const auto write_head = [&out](Limb head) {
    const Limb digits = spread_digits(head);
    const int zeros = trailing_zeros(digits | (Limb{1} << 56)) / 8;
    out = store_digits(out, digits >> (8 * zeros), 8 - zeros);
  };
  if (x < e8) {
    write_head(x);
    return out;
  }
  if (x < e8 * e8) {
    write_head(x / e8);
  } else {
    write_head(x / (e8 * e8));
    out = store_digits(out, spread_digits(x / e8 % e8), 8);
  }
  return store_digits(out, spread_digits(x % e8), 8);
}

/// Exactly 19 digits.
inline char* write_chunk(char* out, Limb x) {
  constexpr Limb e8 = 100'000'000;
  out = store_digits(out, spread_digits(x / (e8 * e8)) >> 40, 3);
  out = store_digits(out, spread_digits(x / e8 % e8), 8);
  return store_digits(out, spread_digits(x % e8), 8);
}

/// A step of long division costs a limb far less than the division instruction does, so a long number is
/// first cut into groups of this many chunks. A group has as many limbs.
inline constexpr Index group_chunks = 16;

/// Takes the lowest group off the trimmed `a`, which is longer than one, and returns the size of the rest.
inline Index take_group(Limb* chunks, Limb* a, Index n, Limb* spare) {
  std::array<Limb, group_chunks> base{chunk_base};
  for (std::size_t k = 1; k < base.size(); ++k)
    base[k] = scale(base.data(), base.data(), static_cast<Index>(k), chunk_base);
  divide(spare, a, a, n, base.data(), group_chunks);
  for (Index k = 0; k < group_chunks; ++k) chunks[k] = divide_by_limb(a, a, group_chunks - k, chunk_base);
  std::copy_n(spare, n - group_chunks + 1, a);
  return trimmed_size(a, n - group_chunks + 1);
}

/// For trimmed `a` with n >= 1.
FACETRY_DETAIL_NOINLINE inline char* write_decimal(char* out, const Limb* a, Index n) {
  Scratch scratch(4 * n);
  Limb* quotient = scratch.data();
  Limb* spare = quotient + n;
  Limb* chunks = spare + n;
  Index count = 0;
  if (n > 2 * group_chunks) {
    std::copy_n(a, n, quotient);
    a = quotient;
    for (; n > 2 * group_chunks; count += group_chunks) n = take_group(chunks + count, quotient, n, spare);
  }
  while (n > 1) {
    chunks[count++] = divide_by_limb(quotient, a, n, chunk_base);
    n = trimmed_size(quotient, n);
    a = quotient;
  }
  out = write_decimal(out, a[0]);
  while (count > 0) out = write_chunk(out, chunks[--count]);
  return out;
}

/// Reads a string of digits into at most `digits.size() / 19 + 1` limbs, and returns the trimmed size.
inline Index read_decimal(Limb* out, std::string_view digits) {
  Index n = 0;
  while (!digits.empty()) {
    const std::string_view head = digits.substr(0, to_size(chunk_digits));
    Limb chunk = 0;
    Limb base = 1;
    for (const char digit : head) {
      chunk = 10 * chunk + static_cast<Limb>(digit - '0');
      base *= 10;
    }
    const Limb carry = scale(out, out, n, base, chunk);
    if (carry != 0) out[n++] = carry;
    digits.remove_prefix(head.size());
  }
  return n;
}

}  // namespace facetry::detail::limbs
