// The kernels of exact elimination, on rows of `Integer`. Intermediate values live on the stack.
#pragma once

#include <algorithm>
#include <limits>

#include "../../integer.hpp"
#include "../number/wide/limb_division.hpp"
#include "../number/wide/limb_gcd.hpp"
#include "../number/wide/product_sum.hpp"
#include "long_step.hpp"
#include "primitive_combination.hpp"
#include "word_combination.hpp"

namespace facetry::detail {

FACETRY_DETAIL_NOINLINE inline Integer wide_dot(const Integer* a, const Integer* b, Index m) {
  Index size = 0;
  for (Index i = 0; i < m; ++i)
    size = std::max(size, limb_bound(storage(a[i])) + limb_bound(storage(b[i])) + 1);
  limbs::Scratch scratch(size);
  ProductSum sum(scratch.data(), size);
  for (Index i = 0; i < m; ++i) sum.add(storage(a[i]), storage(b[i]));
  Integer result;
  storage(result).assign_signed(scratch.data(), size);
  return result;
}

FACETRY_DETAIL_NOINLINE inline Integer dot(const Integer* a, const Integer* b, Index m) {
  SmallProductSum sum;
  for (Index i = 0; i < m; ++i) {
    if (!sum.try_add(storage(a[i]), storage(b[i]))) return wide_dot(a, b, m);
  }
  Integer result;
  sum.store(storage(result));
  return result;
}

/// out = a f + b g, divided by the gcd of its entries. `out` may be `f` or `g`, and may hold `a` or `b`.
FACETRY_DETAIL_NOINLINE inline void combine(Integer* out, const Integer& a, const Integer* f,
                                            const Integer& b, const Integer* g, Index m) {
  if (WordCombination::write(out, Combination{a, f, b, g, m})) return;
  const Index a_bits = storage(a).bit_length();
  const Index b_bits = storage(b).bit_length();
  Index bits = 0;
  Index shortest = 0;  // The length of a gcd is set by its shorter operand.
  Index shortest_bits = std::numeric_limits<Index>::max();
  for (Index i = 0; i < m; ++i) {
    const Index entry_bits =
        std::max(a_bits + storage(f[i]).bit_bound(), b_bits + storage(g[i]).bit_bound()) + 1;
    bits = std::max(bits, entry_bits);
    shortest = entry_bits < shortest_bits ? i : shortest;
    shortest_bits = std::min(shortest_bits, entry_bits);
  }
  auto* write = write_primitive<WideCombination>;
  if (bits <= ModularCombination<6>::max_bits) write = write_primitive<ModularCombination<6>>;
  if (bits <= ModularCombination<4>::max_bits) write = write_primitive<ModularCombination<4>>;
  if (bits <= ModularCombination<3>::max_bits) write = write_primitive<ModularCombination<3>>;
  if (bits <= ModularCombination<2>::max_bits) write = write_primitive<ModularCombination<2>>;
  write(out, Combination{a, f, b, g, m}, bits, shortest);
}

/// Divides a row by the gcd of its entries. A row of zeros stays as it is.
FACETRY_DETAIL_NOINLINE inline void make_primitive(Integer* row, Index m) {
  Limb content = 0;
  bool all_words = true;
  for (Index i = 0; i < m; ++i) {
    if (row[i].fits_int64()) {
      content = limbs::gcd(content, unsigned_abs(row[i].to_int64()));
      if (content == 1) return;
    } else {
      all_words = false;
    }
  }
  if (!all_words) {
    combine(row, 1, row, 0, row, m);
  } else if (content != 0) {
    for (Index i = 0; i < m; ++i) row[i] /= content;
  }
}

/// (a b - c d) / e, where e divides the difference: a step of Bareiss's elimination.
FACETRY_DETAIL_NOINLINE inline Integer cross_divide(const Integer& a, const Integer& b, const Integer& c,
                                                    const Integer& d, const Integer& e) {
  const Index bits = std::max(storage(a).bit_bound() + storage(b).bit_bound(),
                              storage(c).bit_bound() + storage(d).bit_bound()) +
                     1;
  const Uint128 divisor = storage(e).wrapped();
  const int twos = divisor == 0 ? 0 : trailing_zeros(divisor);
  if (divisor != 0 && bits - e.bit_length() + 1 + twos <= IntegerStorage::small_bits &&
      storage(e).is_small()) {
    // The quotient by the odd part of e is small, so its residue modulo 2^128 tells it.
    const auto odd = static_cast<Uint128>(static_cast<Int128>(divisor) >> twos);
    Uint128 inverse = limbs::modular_inverse(low_half(odd));
    inverse *= 2 - odd * inverse;
    const Uint128 difference =
        storage(a).wrapped() * storage(b).wrapped() - storage(c).wrapped() * storage(d).wrapped();
    return static_cast<Int128>(difference * inverse) >> twos;
  }

  if (e.is_zero()) throw InvalidInput("division of an integer by zero");
  const Index width = bits / limb_bits + 3;
  limbs::Scratch scratch(2 * width);
  Limb* difference = scratch.data();
  Limb* quotient = difference + width;
  ProductSum sum(difference, width);
  sum.add(storage(a), storage(b));
  sum.add(storage(c), storage(d), true);
  const bool negative = limbs::take_sign(difference, width);
  const Index size = limbs::trimmed_size(difference, width);
  const LimbView view(storage(e));
  Integer result;
  if (size < view.size()) return result;
  limbs::divide(quotient, difference, difference, size, view.data(), view.size());
  storage(result).assign(quotient, size - view.size() + 1, negative != view.negative());
  return result;
}

/// That step on a whole row: row = (pivot row - factor pivot_row) / previous_pivot. `factor` may be an entry
/// of `row`.
inline void bareiss_step(Integer* row, const Integer& pivot, const Integer& factor, const Integer* pivot_row,
                         const Integer& previous_pivot, Index m) {
  constexpr Index least_long_bits = 1024;
  if (previous_pivot.bit_length() >= least_long_bits) {
    Index bits = 0;
    for (Index j = 0; j < m; ++j)
      bits = std::max<Index>({bits, Index{pivot.bit_length()} + row[j].bit_length(),
                              Index{factor.bit_length()} + pivot_row[j].bit_length()});
    const LongStep step(pivot, factor, previous_pivot, bits);
    for (Index j = 0; j < m; ++j) row[j] = step(row[j], pivot_row[j]);
    return;
  }
  const Integer held = factor;  // NOLINT(performance-unnecessary-copy-initialization)
  for (Index j = 0; j < m; ++j) row[j] = cross_divide(pivot, row[j], held, pivot_row[j], previous_pivot);
}

}  // namespace facetry::detail
