// Division of natural numbers held as limbs: with remainder, and exact.
#pragma once

#include "limb_product.hpp"

namespace facetry::detail::limbs {

/// quotient = a / divisor, which may be in place. Returns the remainder.
inline Limb divide_by_limb(Limb* quotient, const Limb* a, Index n, Limb divisor) {
  Limb remainder = 0;
  for (Index i = n - 1; i >= 0; --i) quotient[i] = divide_step(remainder, a[i], divisor);
  return remainder;
}

inline Limb remainder_by_limb(const Limb* a, Index n, Limb divisor) {
  Limb remainder = 0;
  for (Index i = n - 1; i >= 0; --i) divide_step(remainder, a[i], divisor);
  return remainder;
}

/// One limb of a long division (Knuth's algorithm D): reduces the n + 1 limbs of `u` by the n limbs of `v`,
/// whose top bit is set.
inline Limb reduce_window(Limb* u, const Limb* v, Index n) {
  Limb remainder = u[n];
  Limb estimate = remainder >= v[n - 1] ? ~Limb{0} : divide_step(remainder, u[n - 1], v[n - 1]);
  u[n] -= subtract_scaled(u, v, n, estimate);
  while (u[n] != 0) {  // The estimate is at most 2 too large.
    u[n] += add(u, u, n, v, n);
    --estimate;
  }
  return estimate;
}

/// Writes the an - bn + 1 limbs of a / b and the bn limbs of a % b, for trimmed b and an >= bn >= 1.
/// `quotient` may be null, and `remainder` may be `a`.
FACETRY_DETAIL_NOINLINE inline void divide(Limb* quotient, Limb* remainder, const Limb* a, Index an,
                                           const Limb* b, Index bn) {
  if (bn == 1) {
    remainder[0] =
        quotient != nullptr ? divide_by_limb(quotient, a, an, b[0]) : remainder_by_limb(a, an, b[0]);
    return;
  }
  Scratch scratch(an + 1 + bn);
  Limb* u = scratch.data();
  Limb* v = u + an + 1;
  const int shift = leading_zeros(b[bn - 1]);
  shift_left(v, b, bn, shift);
  u[an] = shift_left(u, a, an, shift);
  for (Index j = an - bn; j >= 0; --j) {
    DeadlineScope::note_pass(j, bn);
    const Limb digit = reduce_window(u + j, v, bn);
    if (quotient != nullptr) quotient[j] = digit;
  }
  shift_right(remainder, u, bn, shift);
}

/// The inverse of an odd number modulo 2^64. Each Newton step doubles the 5 right bits of the first guess.
constexpr Limb modular_inverse(Limb odd) {
  Limb inverse = (3 * odd) ^ 2;
  for (int step = 0; step < 4; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

/// Finds the `size` limbs of the multiple of the odd `d` that clears as many low limbs of `a`, and subtracts
/// it. Returns false if it is more than `a`. Long numbers go by halves, so that the work is in fast products.
inline bool clear_low_limbs(Limb* quotient, Index size, Limb* a, Index an, const Limb* d, Index dn,
                            Limb inverse) {
  if (std::min(size, dn) < 2 * least_by_four_rows) {
    for (Index j = 0; j < size; ++j) {
      DeadlineScope::note_pass(j, dn);
      quotient[j] = a[j] * inverse;
      if (decrease(a + j + dn, an - j - dn, subtract_scaled(a + j, d, dn, quotient[j])) != 0) return false;
    }
    return true;
  }
  if (dn <= size) {
    const Index half = size / 2;
    return clear_low_limbs(quotient, half, a, an, d, dn, inverse) &&
           clear_low_limbs(quotient + half, size - half, a + half, an - half, d, dn, inverse);
  }
  if (!clear_low_limbs(quotient, size, a, an, d, size, inverse)) return false;
  Scratch product(dn);
  multiply(product.data(), quotient, size, d + size, dn - size);
  const Index used = trimmed_size(product.data(), dn);
  return used <= an - size && subtract_from(a + size, an - size, product.data(), used) == 0;
}

/// Divides the trimmed `a` by the trimmed odd `d` from the low end, which needs no division instruction.
/// `inverse` is `modular_inverse(d[0])`. Writes the an - dn + 1 limbs of the quotient, says whether it is
/// exact, and destroys `a`.
inline bool divide_by_odd(Limb* quotient, Limb* a, Index an, const Limb* d, Index dn, Limb inverse) {
  if (an < dn) return an == 0;
  const Index size = an - dn + 1;
  return clear_low_limbs(quotient, size, a, an, d, dn, inverse) && trimmed_size(a + size, dn - 1) == 0;
}

}  // namespace facetry::detail::limbs
