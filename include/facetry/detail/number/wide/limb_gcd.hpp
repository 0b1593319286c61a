// Greatest common divisors of one limb, two limbs and many limbs.
#pragma once

#include <algorithm>
#include <array>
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
class EuclidSteps {
 public:
  static constexpr Limb threshold = Limb{1} << 33;

  /// For x >= y, the leading 128 bits. The top bit of x is set, and the high half of y is at least
  /// `threshold`. Each of two rounds on 64 bits makes the factors up to 2^31 times larger, so they stay below
  /// 2^63.
  EuclidSteps(Uint128 x, Uint128 y) {
    run(high_half(x), high_half(y));
    std::array<Limb, 2> a{low_half(x), high_half(x)};
    std::array<Limb, 2> b{low_half(y), high_half(y)};
    if (!apply(a.data(), b.data(), 2) || a[1] == 0 || compare(a.data(), 2, b.data(), 2) < 0) return;
    const int shift = leading_zeros(a[1]);
    run(high_half(join_halves(a[1], a[0]) << shift), high_half(join_halves(b[1], b[0]) << shift));
  }

  /// Returns whether the signs were those of true steps.
  bool apply(Limb* a, Limb* b, Index n) const {
    return is_odd_ ? apply<true>(a, b, n) : apply<false>(a, b, n);
  }

 private:
  void run(Limb x, Limb y) {
    for (; y >= threshold; is_odd_ = !is_odd_) {
      const Limb quotient = x / y;
      x = std::exchange(y, x % y);
      u0_ = std::exchange(u1_, u0_ + quotient * u1_);
      v0_ = std::exchange(v1_, v0_ + quotient * v1_);
    }
  }

  // The limbs of p x - q y, as those of p x + q (~y + 1), which has no negative term.
  class Difference {
   public:
    Difference(Limb p, Limb q) : p_(p), q_(q), carry_(q) {}

    FACETRY_DETAIL_INLINE Limb next(Limb x, Limb y) {
      const Uint128 sum = Uint128{p_} * x + Uint128{q_} * ~y + carry_;
      carry_ = high_half(sum);
      return low_half(sum);
    }

    /// After the last limb.
    bool is_negative() const { return carry_ < q_; }

   private:
    Limb p_;
    Limb q_;
    Limb carry_;
  };

  template <bool IsOdd>
  bool apply(Limb* a, Limb* b, Index n) const {
    Difference first = IsOdd ? Difference(v0_, u0_) : Difference(u0_, v0_);
    Difference second = IsOdd ? Difference(u1_, v1_) : Difference(v1_, u1_);
    FACETRY_DETAIL_UNROLL_BY(2)
    for (Index i = 0; i < n; ++i) {
      const Limb x = IsOdd ? b[i] : a[i];
      const Limb y = IsOdd ? a[i] : b[i];
      a[i] = first.next(x, y);
      b[i] = second.next(y, x);
    }
    if (first.is_negative()) negate(a, n);
    if (second.is_negative()) negate(b, n);
    return !first.is_negative() && !second.is_negative();
  }

  Limb u0_ = 1, v0_ = 0, u1_ = 0, v1_ = 1;
  bool is_odd_ = false;
};

/// The 128 bits of `a` that start `shift` bits into its limb `n - 1`, for n >= 2.
inline Uint128 leading_bits(const Limb* a, Index n, int shift) {
  const Limb next = n > 2 ? a[n - 3] >> 1 >> (limb_bits - 1 - shift) : 0;
  return join_halves(a[n - 1], a[n - 2]) << shift | next;
}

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
    const Uint128 y = bn + 1 < an ? 0 : leading_bits(b, an, shift);
    if (high_half(y) >= EuclidSteps::threshold) {
      EuclidSteps(leading_bits(a, an, shift), y).apply(a, b, an);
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
