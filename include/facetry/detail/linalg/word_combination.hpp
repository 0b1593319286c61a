// The primitive form of a f + b g where the rows, and the result, have entries of one word.
//
// The planes of many polytopes do, though their values and the terms of a combination need two.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "primitive_combination.hpp"

namespace facetry::detail {

class WordCombination {
 public:
  /// Writes `row` divided by its content. Returns false, with `out` as it was, if the numbers are too long.
  static bool write(Integer* out, const Combination& row) {
    WordCombination entries;
    if (!entries.evaluate(row) || !entries.divide_by_content()) return false;
    for (std::size_t i = 0; i < entries.m_; ++i) storage(out[i]).assign_small(entries.quotients_[i]);
    return true;
  }

 private:
  static constexpr Index most_entries = 32;   // they are on the stack
  static constexpr int most_term_bits = 125;  // so that a sum of two has room for its sign

  bool evaluate(const Combination& row) {
    if (row.m > most_entries || !storage(row.a).is_small() || !storage(row.b).is_small()) return false;
    const Int128 a = storage(row.a).small();
    const Int128 b = storage(row.b).small();
    m_ = to_size(row.m);
    Limb sizes = 0;
    for (std::size_t i = 0; i < m_; ++i) {
      const IntegerStorage& f = storage(row.f[i]);
      const IntegerStorage& g = storage(row.g[i]);
      if (!f.is_word() || !g.is_word()) return false;
      sizes |= unsigned_abs(f.word()) | unsigned_abs(g.word());
      sums_[i] = times(a, f.word()) + times(b, g.word());
    }
    return bit_length(unsigned_abs(a) | unsigned_abs(b)) + bit_length(sizes) <= most_term_bits;
  }

  // The odd part of the gcd of two entries is nearly always that of the content, as in `write_primitive`.
  bool divide_by_content() {
    Uint128 all = 0;
    for (std::size_t i = 0; i < m_; ++i) all |= sums_[i];
    if (all == 0) return false;
    const int twos = trailing_zeros(all);
    for (std::size_t i = 0; i < m_ && twos > 0; ++i)
      sums_[i] = static_cast<Uint128>(static_cast<Int128>(sums_[i]) >> twos);
    const std::size_t first = shortest();
    Uint128 odd = gcd_with(magnitude(first), first + 1 < m_ ? first + 1 : 0);
    odd >>= trailing_zeros(odd);
    for (std::size_t failed = divide(odd); failed < m_; failed = divide(odd)) {
      const Uint128 smaller = gcd_with(odd, failed);
      if (smaller == odd) return false;
      odd = smaller;
    }
    return true;
  }

  Uint128 magnitude(std::size_t i) const { return unsigned_abs(static_cast<Int128>(sums_[i])); }

  // An entry that is not zero, and is one word long or about the least. It sets the length of a gcd.
  std::size_t shortest() const {
    std::size_t best = 0;
    Limb least = ~Limb{0};
    for (std::size_t i = 0; i < m_; ++i) {
      const Limb high = high_half(sums_[i]);
      const Limb size = sums_[i] == 0 ? ~Limb{0} : high ^ sign_fill(high);
      best = size <= least ? i : best;
      least = std::min(least, size);
    }
    return best;
  }

  // Returns the first entry that is not `odd` times a word, or their number.
  std::size_t divide(Uint128 odd) {
    const Limb inverse = limbs::modular_inverse(low_half(odd));
    // The product of a larger quotient could wrap round to the entry.
    const int spare_bits = 2 * limb_bits - 1 - bit_length(odd);
    const Limb most = spare_bits < limb_bits ? (Limb{1} << spare_bits) - 1 : ~Limb{0};
    for (std::size_t i = 0; i < m_; ++i) {
      const auto quotient = quotients_[i] = static_cast<std::int64_t>(low_half(sums_[i]) * inverse);
      if (unsigned_abs(quotient) > most || times(static_cast<Int128>(odd), quotient) != sums_[i]) return i;
    }
    return m_;
  }

  // Modulo 2^128.
  static Uint128 times(Int128 x, std::int64_t y) {
    return static_cast<Uint128>(x) * static_cast<Uint128>(Int128{y});
  }

  Uint128 gcd_with(Uint128 x, std::size_t i) const {
    const Uint128 y = magnitude(i);
    std::array<Limb, 2> a{low_half(x), high_half(x)};
    std::array<Limb, 2> b{low_half(y), high_half(y)};
    const Index size =
        limbs::gcd(a.data(), limbs::trimmed_size(a.data(), 2), b.data(), limbs::trimmed_size(b.data(), 2));
    return join_halves(size > 1 ? a[1] : 0, a[0]);
  }

  std::size_t m_;
  std::array<Uint128, most_entries> sums_;  // in two's complement
  std::array<std::int64_t, most_entries> quotients_;
};

}  // namespace facetry::detail
