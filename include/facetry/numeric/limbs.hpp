// Sums, products and shifts of natural numbers held as arrays of 64-bit limbs, least significant first.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "../support/array.hpp"

#ifndef __SIZEOF_INT128__
#error "facetry needs 128-bit integers: use GCC or Clang on a 64-bit target"
#endif

namespace facetry::detail {

using Limb = std::uint64_t;
__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

inline constexpr int limb_bits = 64;

constexpr Limb low_half(Uint128 x) { return static_cast<Limb>(x); }
constexpr Limb high_half(Uint128 x) { return static_cast<Limb>(x >> limb_bits); }
constexpr Uint128 join_halves(Limb high, Limb low) { return (Uint128{high} << limb_bits) | low; }

constexpr Limb unsigned_abs(std::int64_t x) { return x < 0 ? -static_cast<Limb>(x) : static_cast<Limb>(x); }
constexpr Uint128 unsigned_abs(Int128 x) {
  return x < 0 ? -static_cast<Uint128>(x) : static_cast<Uint128>(x);
}

/// Both need `x != 0`.
constexpr int leading_zeros(Limb x) { return __builtin_clzll(x); }
constexpr int trailing_zeros(Limb x) { return __builtin_ctzll(x); }

namespace limbs {

/// Uninitialised working space, on the stack unless it is large.
class Scratch {
 public:
  explicit Scratch(Index count) {
    if (count > length(local_)) {
      spilled_.resize(to_size(count));
      data_ = spilled_.data();
    }
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  Limb* data() { return data_; }

 private:
  std::array<Limb, 256> local_;
  std::vector<Limb> spilled_;
  Limb* data_ = local_.data();
};

/// The size of `a` without its leading zero limbs. A number of that size is called trimmed.
inline Index trimmed_size(const Limb* a, Index n) {
  while (n > 0 && a[n - 1] == 0) --n;
  return n;
}

/// Of a trimmed number.
inline Index bit_length(const Limb* a, Index n) {
  return n == 0 ? 0 : n * limb_bits - leading_zeros(a[n - 1]);
}

/// Of a number that is not zero.
inline Index trailing_zero_bits(const Limb* a) {
  Index i = 0;
  while (a[i] == 0) ++i;
  return i * limb_bits + trailing_zeros(a[i]);
}

/// The sign of a - b, both trimmed.
inline int compare(const Limb* a, Index an, const Limb* b, Index bn) {
  if (an != bn) return an < bn ? -1 : 1;
  for (Index i = an - 1; i >= 0; --i) {
    if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
  }
  return 0;
}

/// out = a + b for an >= bn. Returns the carry.
inline Limb add(Limb* out, const Limb* a, Index an, const Limb* b, Index bn) {
  Limb carry = 0;
  for (Index i = 0; i < an; ++i) {
    const Uint128 sum = Uint128{a[i]} + (i < bn ? b[i] : 0) + carry;
    out[i] = low_half(sum);
    carry = high_half(sum);
  }
  return carry;
}

/// out = a - b for an >= bn. Returns the borrow.
inline Limb subtract(Limb* out, const Limb* a, Index an, const Limb* b, Index bn) {
  Limb borrow = 0;
  for (Index i = 0; i < an; ++i) {
    const Uint128 difference = Uint128{a[i]} - (i < bn ? b[i] : 0) - borrow;
    out[i] = low_half(difference);
    borrow = high_half(difference) & 1;
  }
  return borrow;
}

/// Two's complement, in place.
inline void negate(Limb* a, Index n) {
  Limb carry = 1;
  for (Index i = 0; i < n; ++i) {
    a[i] = ~a[i] + carry;
    carry = a[i] < carry ? 1 : 0;
  }
}

/// out = a * factor + carry. Returns the limb that does not fit.
inline Limb scale(Limb* out, const Limb* a, Index n, Limb factor, Limb carry = 0) {
  for (Index i = 0; i < n; ++i) {
    const Uint128 product = Uint128{a[i]} * factor + carry;
    out[i] = low_half(product);
    carry = high_half(product);
  }
  return carry;
}

/// out += a * factor. Returns the carry.
inline Limb add_scaled(Limb* out, const Limb* a, Index n, Limb factor) {
  Limb carry = 0;
  for (Index i = 0; i < n; ++i) {
    const Uint128 sum = Uint128{a[i]} * factor + out[i] + carry;
    out[i] = low_half(sum);
    carry = high_half(sum);
  }
  return carry;
}

/// out -= a * factor. Returns the borrow.
inline Limb subtract_scaled(Limb* out, const Limb* a, Index n, Limb factor) {
  Limb borrow = 0;
  for (Index i = 0; i < n; ++i) {
    const Uint128 product = Uint128{a[i]} * factor + borrow;
    borrow = high_half(product) + (out[i] < low_half(product) ? 1 : 0);
    out[i] -= low_half(product);
  }
  return borrow;
}

/// Writes the an + bn limbs of a * b to `out`, which overlaps neither. Needs bn >= 1.
inline void multiply(Limb* out, const Limb* a, Index an, const Limb* b, Index bn) {
  out[an] = scale(out, a, an, b[0]);
  for (Index j = 1; j < bn; ++j) out[an + j] = add_scaled(out + j, a, an, b[j]);
}

/// out = a << bits for 0 <= bits < 64. Returns the bits shifted out.
inline Limb shift_left(Limb* out, const Limb* a, Index n, int bits) {
  Limb carry = 0;
  for (Index i = 0; i < n; ++i) {
    const Limb limb = a[i];
    out[i] = (limb << bits) | carry;
    carry = (limb >> 1) >> (limb_bits - 1 - bits);
  }
  return carry;
}

/// out = a >> bits, where `out` may be `a`. Returns the trimmed size.
inline Index shift_right(Limb* out, const Limb* a, Index n, Index bits) {
  const Index whole = bits / limb_bits;
  const Index part = bits % limb_bits;
  if (whole >= n) return 0;
  for (Index i = whole; i + 1 < n; ++i) out[i - whole] = low_half(join_halves(a[i + 1], a[i]) >> (part & 63));
  out[n - 1 - whole] = a[n - 1] >> part;
  return trimmed_size(out, n - whole);
}

}  // namespace limbs
}  // namespace facetry::detail
