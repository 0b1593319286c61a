// Sums, products and shifts of natural numbers held as arrays of 64-bit limbs, least significant first.
#pragma once

#include <array>
#include <cstdint>

#include "../../base/array.hpp"
#include "../../platform/int128.hpp"
#include "../../platform/words.hpp"
#include "../../run/deadline.hpp"

namespace facetry::detail {

using Limb = std::uint64_t;

inline constexpr int limb_bits = 64;

/// All ones if the top bit is set, else zero: the next limb of a number in two's complement.
constexpr Limb sign_fill(Limb x) {
  return static_cast<Limb>(static_cast<std::int64_t>(x) >> (limb_bits - 1));
}

constexpr Limb unsigned_abs(std::int64_t x) { return x < 0 ? -static_cast<Limb>(x) : static_cast<Limb>(x); }
constexpr Uint128 unsigned_abs(Int128 x) {
  const auto sign = static_cast<Limb>(x >> 127);  // Signs are random, so a branch would be mispredicted.
  return (static_cast<Uint128>(x) ^ join_halves(sign, sign)) + (sign & 1);
}

constexpr int bit_length(Uint128 x) {
  if (high_half(x) != 0) return 2 * limb_bits - leading_zeros(high_half(x));
  return x == 0 ? 0 : limb_bits - leading_zeros(low_half(x));
}

/// Needs `x != 0`.
constexpr int trailing_zeros(Uint128 x) {
  return low_half(x) != 0 ? trailing_zeros(low_half(x)) : limb_bits + trailing_zeros(high_half(x));
}

namespace limbs {

/// Uninitialised working space, on the stack unless it is large.
class Scratch {
 public:
  explicit Scratch(Index count) {
    if (count > length(local_)) {
      spilled_.resize(count);
      data_ = spilled_.data();
    }
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  Limb* data() { return data_; }

 private:
  std::array<Limb, 512> local_;
  Array<Limb> spilled_;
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

/// The exponent of the largest power of two that divides `count` numbers of `n` limbs each; 0 if all are
/// zero.
inline Index shared_twos(const Limb* numbers, Index count, Index n) {
  for (Index k = 0; k < n; ++k) {
    Limb any = 0;
    for (Index i = 0; i < count; ++i) any |= numbers[i * n + k];
    if (any != 0) return k * limb_bits + trailing_zeros(any);
  }
  return 0;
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
  Limb carry = add_quads<false>(out, a, b, bn / 4);
  const auto step = [&](Index i, Limb term) {
    Limb sum = 0;
    const auto first = static_cast<Limb>(add_overflows(a[i], term, &sum));
    carry = first + static_cast<Limb>(add_overflows(sum, carry, &out[i]));
  };
  for (Index i = bn / 4 * 4; i < bn; ++i) step(i, b[i]);
  for (Index i = bn; i < an; ++i) step(i, 0);
  return carry;
}

/// out = a - b for an >= bn. Returns the borrow.
inline Limb subtract(Limb* out, const Limb* a, Index an, const Limb* b, Index bn) {
  Limb borrow = add_quads<true>(out, a, b, bn / 4);
  const auto step = [&](Index i, Limb term) {
    Limb difference = 0;
    const auto first = static_cast<Limb>(subtract_overflows(a[i], term, &difference));
    borrow = first + static_cast<Limb>(subtract_overflows(difference, borrow, &out[i]));
  };
  for (Index i = bn / 4 * 4; i < bn; ++i) step(i, b[i]);
  for (Index i = bn; i < an; ++i) step(i, 0);
  return borrow;
}

/// Two's complement, in place and without a branch.
inline void negate_if(bool condition, Limb* a, Index n) {
  Limb carry = condition ? 1 : 0;
  const Limb flip = -carry;
  for (Index i = 0; i < n; ++i) carry = add_overflows(a[i] ^ flip, carry, &a[i]) ? 1 : 0;
}

inline void negate(Limb* a, Index n) { negate_if(true, a, n); }

/// Turns a number in two's complement into its magnitude, and says whether it was negative.
inline bool take_sign(Limb* a, Index n) {
  const bool negative = sign_fill(a[n - 1]) != 0;
  negate_if(negative, a, n);
  return negative;
}

/// out = a * factor + carry. Returns the limb that does not fit.
inline Limb scale(Limb* out, const Limb* a, Index n, Limb factor, Limb carry = 0) {
  for (Index i = 0; i < n; ++i) out[i] = multiply_add(a[i], factor, 0, carry);
  return carry;
}

/// out += a * factor. Returns the carry.
inline Limb add_scaled(Limb* out, const Limb* a, Index n, Limb factor) {
  Limb carry = 0;
  for (Index i = 0; i < n; ++i) out[i] = multiply_add(a[i], factor, out[i], carry);
  return carry;
}

/// out -= a * factor. Returns the borrow.
inline Limb subtract_scaled(Limb* out, const Limb* a, Index n, Limb factor) {
  Limb borrow = 0;
  for (Index i = 0; i < n; ++i) out[i] = ~multiply_add(a[i], factor, ~out[i], borrow);  // x - y = ~(~x + y)
  return borrow;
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
