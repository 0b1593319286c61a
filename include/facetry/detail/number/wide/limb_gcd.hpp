// Greatest common divisors of one limb, two limbs and many limbs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "limb_division.hpp"
#include "limbs.hpp"

namespace facetry::detail {
namespace limbs {

/// Stein's binary algorithm, after one division that evens out the sizes.
inline Limb gcd(Limb a, Limb b) {
  if (a < b) std::swap(a, b);
  if (b <= 1) return b == 0 ? a : 1;
  a %= b;
  if (a == 0) return b;
  const int twos = trailing_zeros(a | b);
  // Odd numbers, without their last bit: that frees the top bit for the sign of a difference.
  a = a >> trailing_zeros(a) >> 1;
  b = b >> trailing_zeros(b) >> 1;
  while (a != b) {
    const Limb difference = a - b;
    const Limb sign = sign_fill(difference);
    b += difference & sign;
    a = ((difference ^ sign) - sign) >> 1 >> trailing_zeros(difference);
  }
  return (2 * a + 1) << twos;
}

/// Steps of Euclid's algorithm, as the map (a, b) -> (|u0 a - v0 b|, |u1 a - v1 b|).
///
/// Lehmer's idea is to find the steps from the leading limbs alone. The last quotient may then be wrong, but
/// the determinant is still 1 or -1, so the map keeps the gcd.
struct EuclidSteps {
  static constexpr Limb threshold = Limb{1} << 32;
  Limb u0 = 1, v0 = 0, u1 = 0, v1 = 1;

  /// For x >= y >= threshold. All four factors are at most `threshold`.
  EuclidSteps(Limb x, Limb y) {
    while (y >= threshold) {
      const Limb quotient = x / y;
      x = std::exchange(y, x % y);
      u0 = std::exchange(u1, u0 + quotient * u1);
      v0 = std::exchange(v1, v0 + quotient * v1);
    }
  }

  void apply(Limb* a, Limb* b, Index n) const {
    Int128 carry0 = 0;
    Int128 carry1 = 0;
    for (Index i = 0; i < n; ++i) {
      carry0 += static_cast<Int128>(Uint128{u0} * a[i] - Uint128{v0} * b[i]);
      carry1 += static_cast<Int128>(Uint128{u1} * a[i] - Uint128{v1} * b[i]);
      a[i] = static_cast<Limb>(carry0);
      b[i] = static_cast<Limb>(carry1);
      carry0 >>= limb_bits;
      carry1 >>= limb_bits;
    }
    negate_if(carry0 < 0, a, n);
    negate_if(carry1 < 0, b, n);
  }
};

/// Leaves gcd(a, b) in `a` and returns its trimmed size. Both are trimmed, and `b` is destroyed. Each has
/// room for the longer of the two.
FACETRY_DETAIL_NOINLINE inline Index gcd(Limb* a, Index an, Limb* b, Index bn) {
  Limb* const result = a;
  for (Index pass = 0;; ++pass) {
    DeadlineScope::note_pass(pass, an);
    if (compare(a, an, b, bn) < 0) {
      std::swap(a, b);
      std::swap(an, bn);
    }
    if (bn <= 1) break;
    if (bn < an) b[an - 1] = 0;
    const int shift = leading_zeros(a[an - 1]);
    const Limb x = high_half(join_halves(a[an - 1], a[an - 2]) << shift);
    const Limb y = bn + 1 < an ? 0 : high_half(join_halves(b[an - 1], b[an - 2]) << shift);
    if (y >= EuclidSteps::threshold) {
      EuclidSteps(x, y).apply(a, b, an);
      bn = trimmed_size(b, an);
      an = trimmed_size(a, an);
    } else {
      divide(nullptr, a, a, an, b, bn);
      an = trimmed_size(a, bn);
    }
  }
  if (bn == 1) {
    result[0] = gcd(b[0], an == 1 ? a[0] : remainder_by_limb(a, an, b[0]));
    return 1;
  }
  if (a != result) std::copy_n(a, an, result);
  return an;
}

}  // namespace limbs

/// Never negative, so the arguments must not both lie in {0, -2^63} unless both are 0.
inline std::int64_t gcd64(std::int64_t a, std::int64_t b) {
  return static_cast<std::int64_t>(limbs::gcd(unsigned_abs(a), unsigned_abs(b)));
}

}  // namespace facetry::detail
