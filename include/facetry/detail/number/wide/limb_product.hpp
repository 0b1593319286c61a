// Products of natural numbers held as limbs: by rows, and by Karatsuba's three half products.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "limbs.hpp"

namespace facetry::detail::limbs {

/// The shorter factor has at least this many limbs where each method begins to pay.
inline constexpr Index least_by_four_rows = 8;
inline constexpr Index least_by_halves = 28;

/// Adds a limb to a number, and returns the carry.
inline Limb increase(Limb* a, Index n, Limb carry) {
  for (Index i = 0; i < n && carry != 0; ++i) carry = add_overflows(a[i], carry, &a[i]) ? 1 : 0;
  return carry;
}

inline Limb decrease(Limb* a, Index n, Limb borrow) {
  for (Index i = 0; i < n && borrow != 0; ++i) borrow = subtract_overflows(a[i], borrow, &a[i]) ? 1 : 0;
  return borrow;
}

/// a += b for an >= bn, which stops where the carry does. Returns the carry.
inline Limb add_to(Limb* a, Index an, const Limb* b, Index bn) {
  return increase(a + bn, an - bn, add(a, a, bn, b, bn));
}

inline Limb subtract_from(Limb* a, Index an, const Limb* b, Index bn) {
  return decrease(a + bn, an - bn, subtract(a, a, bn, b, bn));
}

/// For an >= bn. Four rows at a time read and write each limb of `out` once, and keep their carries in
/// registers.
FACETRY_DETAIL_NOINLINE inline void multiply_by_rows(Limb* out, const Limb* a, Index an, const Limb* b,
                                                     Index bn) {
  Index j = bn % 4 == 0 ? 0 : 1;
  if (j == 0) {
    std::fill_n(out, an, 0);
  } else {
    out[an] = scale(out, a, an, b[0]);
  }
  for (; (bn - j) % 4 != 0; ++j) out[an + j] = add_scaled(out + j, a, an, b[j]);
  for (; j < bn; j += 4) {
    const std::array<Limb, 4> factors{b[j], b[j + 1], b[j + 2], b[j + 3]};
    std::array<Limb, 4> window{};
    for (Index i = 0; i < an; ++i) {
      const Limb limb = a[i];
      Limb carry = out[j + i];
      out[j + i] = multiply_add(limb, factors[0], window[0], carry);
      window[0] = multiply_add(limb, factors[1], window[1], carry);
      window[1] = multiply_add(limb, factors[2], window[2], carry);
      window[2] = multiply_add(limb, factors[3], window[3], carry);
      window[3] = carry;
    }
    FACETRY_DETAIL_UNROLL
    for (std::size_t k = 0; k < 4; ++k) out[j + an + static_cast<Index>(k)] = window[k];
  }
}

/// Writes the `low` limbs of the distance between the two parts of `a`, and says whether the high part is
/// more.
inline bool distance_of_parts(Limb* out, const Limb* a, Index low, Index high) {
  const Limb* const upper = a + low;
  if (compare(a, trimmed_size(a, low), upper, trimmed_size(upper, high)) >= 0) {
    subtract(out, a, low, upper, high);
    return false;
  }
  std::fill(out + high, out + low, 0);
  subtract(out, upper, high, a, high);
  return true;
}

/// For an >= bn. `scratch` has `4 an + 256` limbs.
FACETRY_DETAIL_NOINLINE inline void multiply_by_halves(Limb* out, const Limb* a, Index an, const Limb* b,
                                                       Index bn, Limb* scratch) {
  if (bn < least_by_halves) return multiply_by_rows(out, a, an, b, bn);
  DeadlineScope::note_work(an * least_by_halves);
  const Index h = (an + 1) / 2;
  Limb* const rest = scratch + 2 * h + 1;
  if (bn <= h) {
    multiply_by_halves(out, a, h, b, bn, scratch);
    const Index size = an - h + bn;
    if (an - h >= bn) {
      multiply_by_halves(scratch, a + h, an - h, b, bn, rest);
    } else {
      multiply_by_halves(scratch, b, bn, a + h, an - h, rest);
    }
    add(out + h, scratch, size, out + h, bn);
    return;
  }
  // a0 b1 + a1 b0 = a0 b0 + a1 b1 - (a0 - a1) (b0 - b1)
  const bool is_negative = distance_of_parts(out, a, h, an - h) != distance_of_parts(out + h, b, h, bn - h);
  Limb* const middle = scratch;
  multiply_by_halves(middle, out, h, out + h, h, rest);
  multiply_by_halves(out, a, h, b, h, rest);
  multiply_by_halves(out + 2 * h, a + h, an - h, b + h, bn - h, rest);
  Limb top =
      is_negative ? add(middle, out, 2 * h, middle, 2 * h) : -subtract(middle, out, 2 * h, middle, 2 * h);
  top += add_to(middle, 2 * h, out + 2 * h, an + bn - 2 * h);
  middle[2 * h] = top;
  add_to(out + h, an + bn - h, middle, std::min(2 * h + 1, an + bn - h));
}

/// Writes the an + bn limbs of a * b to `out`, which overlaps neither. Needs an, bn >= 1.
inline void multiply(Limb* out, const Limb* a, Index an, const Limb* b, Index bn) {
  if (an < bn) {
    std::swap(a, b);
    std::swap(an, bn);
  }
  if (bn < least_by_halves) return multiply_by_rows(out, a, an, b, bn);
  Scratch scratch(4 * an + 256);
  multiply_by_halves(out, a, an, b, bn, scratch.data());
}

/// Adds the low `n` limbs of a * b to those of `out`, for less than the whole product costs.
inline void add_low_product(Limb* out, Index n, const Limb* a, Index an, const Limb* b, Index bn) {
  an = std::min(an, n);
  bn = std::min(bn, n);
  if (std::min(an, bn) < 2 * least_by_four_rows) {
    if (an < bn) return add_low_product(out, n, b, bn, a, an);
    for (Index j = 0; j < bn; ++j) {
      const Index size = std::min(an, n - j);
      increase(out + j + size, n - j - size, add_scaled(out + j, a, size, b[j]));
    }
    return;
  }
  // A whole product of the low parts, and two small ones across (Mulders).
  const Index low = n - n * 3 / 10;
  const Index size = std::min(an, low) + std::min(bn, low);
  Scratch product(size);
  multiply(product.data(), a, std::min(an, low), b, std::min(bn, low));
  add_to(out, n, product.data(), std::min(size, n));
  if (an > low) add_low_product(out + low, n - low, a + low, an - low, b, bn);
  if (bn > low) add_low_product(out + low, n - low, a, an, b + low, bn - low);
}

}  // namespace facetry::detail::limbs
