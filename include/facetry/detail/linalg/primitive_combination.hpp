// The row a f + b g divided by its content (the gcd of its entries), usually with a single gcd.
//
// The gcd of two entries is nearly always the content, but for a power of two. So its odd part is tried on
// all the entries by exact division, which is cheap, and another gcd is taken only when a division fails.
#pragma once

#include <algorithm>
#include <array>

#include "../../integer.hpp"
#include "../number/wide/limb_division.hpp"
#include "../number/wide/limb_gcd.hpp"
#include "../number/wide/product_sum.hpp"

namespace facetry::detail {

/// The row a f + b g of `m` entries, not yet evaluated.
struct Combination {
  const Integer& a;
  const Integer* f;
  const Integer& b;
  const Integer* g;
  Index m;
};

/// A combination whose entries are below 2^bits, for bits <= 64 N - 2, evaluated modulo 2^(64 N).
///
/// There an odd divisor has an inverse, which is folded into a and b, so division costs nothing per entry.
/// A quotient is right exactly when it is small enough for its product with the divisor not to wrap.
template <std::size_t N>
class ModularCombination {
 public:
  static constexpr Index max_bits = limb_bits * Index{N} - 2;

  ModularCombination(const Combination& row, Index bits)
      : row_(row),
        bits_(bits),
        a_(residue(row.a)),
        b_(residue(row.b)),
        quotients_(row.m * width()),
        a_over_divisor_(a_),
        b_over_divisor_(b_) {}

  static constexpr Index width() { return N; }

  Index load_magnitude(Index i, Limb* out) const {
    evaluate(out, a_, b_, i);
    limbs::take_sign(out, N);
    return limbs::trimmed_size(out, N);
  }

  void set_divisor(const Limb* odd, Index size) {
    Residue divisor{};
    for (std::size_t k = 0; k < N; ++k) divisor[k] = k < to_size(size) ? odd[k] : 0;
    const Limb inverse = limbs::modular_inverse(odd[0]);
    a_over_divisor_ = Signed(divide(a_.plus_minus[0], divisor, inverse));
    b_over_divisor_ = Signed(divide(b_.plus_minus[0], divisor, inverse));
    const Index quotient_bits = bits_ - limbs::bit_length(odd, size) + 1;
    for (std::size_t k = 0; k < N; ++k) {
      const Index kept = std::max<Index>(quotient_bits - limb_bits * static_cast<Index>(k), 0);
      excess_bits_[k] = kept < limb_bits ? ~Limb{0} << kept : 0;
    }
  }

  bool divide(Index i) {
    Limb* quotient = quotients_.data() + i * width();
    evaluate(quotient, a_over_divisor_, b_over_divisor_, i);
    const Limb sign = sign_fill(quotient[N - 1]);
    Limb excess = 0;
    FACETRY_DETAIL_UNROLL_BY(8)
    for (std::size_t k = 0; k < N; ++k) excess |= (quotient[k] ^ sign) & excess_bits_[k];
    return excess == 0;
  }

  void store(Integer* out) {
    Limb* quotient = quotients_.data();
    const Index twos = limbs::shared_twos(quotient, row_.m, N);
    const Index small_shift =
        std::min<Index>(twos, IntegerStorage::small_bits);  // Beyond it, only 0 is small.
    for (Index i = 0; i < row_.m; ++i, quotient += N) {
      const Limb sign = sign_fill(quotient[N - 1]);
      const Limb second = quotient[1];
      Limb excess = (second ^ sign) >> (IntegerStorage::small_bits - limb_bits - 1);
      FACETRY_DETAIL_UNROLL_BY(8)
      for (std::size_t k = 2; k < N; ++k) excess |= quotient[k] ^ sign;
      if (excess == 0) {
        storage(out[i]).assign_small(static_cast<Int128>(join_halves(second, quotient[0])) >> small_shift);
      } else {
        storage(out[i]).assign_signed(quotient, N, twos);
      }
    }
  }

 private:
  using Residue = std::array<Limb, N>;

  // x and -x, so that the sign of the other factor is an index and not a branch.
  struct Signed {
    explicit Signed(const Residue& x) : plus_minus{x, x} { limbs::negate(plus_minus[1].data(), N); }
    std::array<Residue, 2> plus_minus;
  };

  static Residue residue(const Integer& x) {
    const LimbView view(storage(x));
    Residue result{};
    for (std::size_t k = 0; k < N; ++k) result[k] = k < to_size(view.size()) ? view.data()[k] : 0;
    limbs::negate_if(view.negative(), result.data(), N);
    return result;
  }

  // sum += x * factor * 2^(64 offset)
  FACETRY_DETAIL_INLINE static void add_scaled(Residue& sum, const Residue& x, Limb factor,
                                               std::size_t offset) {
    Limb carry = 0;
    FACETRY_DETAIL_UNROLL_BY(8)
    for (std::size_t k = offset; k + 1 < N; ++k)
      sum[k] = limbs::multiply_add(x[k - offset], factor, sum[k], carry);
    if (offset < N) sum[N - 1] += x[N - 1 - offset] * factor + carry;
  }

  FACETRY_DETAIL_INLINE static void add_product(Residue& sum, const Signed& x, const IntegerStorage& y) {
    const Residue& factor = x.plus_minus[y.is_negative() ? 1 : 0];
    const Uint128 low = y.is_small() ? unsigned_abs(y.small()) : join_halves(y.heap()[1], y.heap()[0]);
    add_scaled(sum, factor, low_half(low), 0);
    add_scaled(sum, factor, high_half(low), 1);
    if (y.is_small()) return;
    FACETRY_DETAIL_UNROLL_BY(8)
    for (std::size_t k = 2; k < N; ++k) {
      if (k < to_size(y.heap_size())) add_scaled(sum, factor, y.heap()[k], k);
    }
  }

  void evaluate(Limb* out, const Signed& a, const Signed& b, Index i) const {
    Residue sum{};
    add_product(sum, a, storage(row_.f[i]));
    add_product(sum, b, storage(row_.g[i]));
    FACETRY_DETAIL_UNROLL_BY(8)
    for (std::size_t k = 0; k < N; ++k) out[k] = sum[k];
  }

  // Each limb of the quotient is chosen to clear one more limb of -x + quotient * divisor.
  static Residue divide(Residue x, const Residue& divisor, Limb inverse) {
    limbs::negate(x.data(), N);
    Residue quotient{};
    FACETRY_DETAIL_UNROLL_BY(8)
    for (std::size_t k = 0; k < N; ++k) {
      quotient[k] = -x[k] * inverse;
      add_scaled(x, divisor, quotient[k], k);
    }
    return quotient;
  }

  const Combination& row_;
  Index bits_;
  Signed a_, b_;
  limbs::Scratch quotients_;
  Signed a_over_divisor_, b_over_divisor_;
  Residue excess_bits_{};
};

/// A combination of any size, evaluated once and then divided entry by entry.
class WideCombination {
 public:
  WideCombination(const Combination& row, Index bits)
      : m_(row.m), width_(bits / limb_bits + 3), scratch_((2 * m_ + 1) * width_ + m_) {
    for (Index i = 0; i < m_; ++i) {
      ProductSum sum(entry(i), width_);
      sum.add(storage(row.a), storage(row.f[i]));
      sum.add(storage(row.b), storage(row.g[i]));
      is_negative(i) = limbs::take_sign(entry(i), width_) ? 1 : 0;
    }
  }

  Index width() const { return width_; }

  Index load_magnitude(Index i, Limb* out) {
    std::copy_n(entry(i), width_, out);
    return limbs::trimmed_size(out, width_);
  }

  void set_divisor(const Limb* odd, Index size) {
    divisor_ = odd;
    divisor_size_ = size;
    inverse_ = limbs::modular_inverse(odd[0]);
  }

  bool divide(Index i) {
    Limb* dividend = quotient(m_);
    const Index size = load_magnitude(i, dividend);
    std::fill_n(quotient(i), width_, 0);
    return limbs::divide_by_odd(quotient(i), dividend, size, divisor_, divisor_size_, inverse_);
  }

  void store(Integer* out) {
    const Index twos = limbs::shared_twos(quotient(0), m_, width_);
    for (Index i = 0; i < m_; ++i) {
      Index size = limbs::trimmed_size(quotient(i), width_);
      if (twos > 0) size = limbs::shift_right(quotient(i), quotient(i), size, twos);
      storage(out[i]).assign(quotient(i), size, is_negative(i) != 0);
    }
  }

 private:
  Limb* entry(Index i) { return scratch_.data() + i * width_; }
  Limb* quotient(Index i) { return entry(m_ + i); }
  Limb& is_negative(Index i) { return quotient(m_ + 1)[i]; }

  Index m_;
  Index width_;
  limbs::Scratch scratch_;
  const Limb* divisor_ = nullptr;
  Index divisor_size_ = 0;
  Limb inverse_ = 0;
};

/// Writes `row`, whose entries are below 2^bits, divided by its content. The gcd starts at the entry `first`.
template <class Evaluator>
FACETRY_DETAIL_NOINLINE void write_primitive(Integer* out, const Combination& row, Index bits, Index first) {
  Evaluator entries(row, bits);
  limbs::Scratch scratch(2 * entries.width());
  Limb* divisor = scratch.data();
  Limb* entry = divisor + entries.width();
  Index size = 0;
  Index i = first;
  const auto advance = [&] { i = i + 1 == row.m ? 0 : i + 1; };
  const auto take_gcd = [&] {
    const Index entry_size = entries.load_magnitude(i, entry);
    size = limbs::gcd(divisor, size, entry, entry_size);
    advance();
    return entry_size > 0;
  };

  for (Index seen = 0, nonzero = 0; seen < row.m && nonzero < 2; ++seen) nonzero += take_gcd() ? 1 : 0;
  if (size == 0) divisor[size++] = 1;
  size = limbs::shift_right(divisor, divisor, size, limbs::trailing_zero_bits(divisor));
  while (true) {
    entries.set_divisor(divisor, size);
    Index divided = 0;
    for (; divided < row.m && entries.divide(i); ++divided) advance();
    if (divided == row.m) break;
    take_gcd();
  }
  entries.store(out);
}

}  // namespace facetry::detail
