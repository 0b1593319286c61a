// Sums of products of integers, formed without a temporary `Integer` for each term.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "integer_storage.hpp"
#include "limb_product.hpp"
#include "limbs.hpp"

namespace facetry::detail {

/// A sum of short products, in registers.
class SmallProductSum {
 public:
  /// Adds x y and returns true if both are small, or one is a word and the other has up to three limbs.
  bool try_add(const IntegerStorage& x, const IntegerStorage& y) {
    if (x.is_small() && y.is_small()) {
      add_small(x, y);
      return true;
    }
    const IntegerStorage& large = x.is_small() ? y : x;
    const IntegerStorage& other = x.is_small() ? x : y;
    if (!other.is_word() || large.heap_size() > 3) return false;
    const Int128 factor = Int128{other.word()} * (large.is_negative() ? -1 : 1);
    add_at(0, factor * large.heap()[0]);
    add_at(1, factor * large.heap()[1]);
    if (large.heap_size() == 3) add_at(2, factor * large.heap()[2]);
    return true;
  }

  void store(IntegerStorage& out) const {
    std::array<Limb, 5> sum{};
    Int128 carry = 0;
    FACETRY_DETAIL_UNROLL_BY(4)
    for (std::size_t k = 0; k < 4; ++k) {
      carry += columns_[k];
      sum[k] = static_cast<Limb>(carry);
      carry >>= limb_bits;
    }
    sum[4] = static_cast<Limb>(carry);
    const Limb sign = sign_fill(sum[1]);
    if (((sum[2] ^ sign) | (sum[3] ^ sign) | (sum[4] ^ sign)) == 0) {
      out.assign(static_cast<Int128>(join_halves(sum[1], sum[0])));
    } else {
      out.assign_signed(sum.data(), length(sum));
    }
  }

 private:
  // With both digits signed, x = upper_digit(x) * 2^64 + x.word(), and products need no correction for sign.
  static std::int64_t upper_digit(const IntegerStorage& x) {
    return static_cast<std::int64_t>(x.small() >> limb_bits) - (x.word() >> 63);
  }

  void add_small(const IntegerStorage& x, const IntegerStorage& y) {
    const Int128 x_low = x.word();
    const Int128 y_low = y.word();
    const std::int64_t x_high = upper_digit(x);
    const std::int64_t y_high = upper_digit(y);
    add_at(0, x_low * y_low);
    if ((x_high | y_high) == 0) return;
    add_at(1, x_low * y_high + y_low * x_high);
    add_at(2, Int128{x_high} * y_high);
  }

  void add_at(std::size_t k, Int128 term) {
    columns_[k] += static_cast<Limb>(term);
    columns_[k + 1] += term >> limb_bits;
  }

  std::array<Int128, 4> columns_{};  // Column k has the weight 2^(64 k). Carries wait until the end.
};

/// An upper bound on the limbs of a magnitude.
inline Index limb_bound(const IntegerStorage& x) { return x.is_small() ? 2 : x.heap_size(); }

/// A sum of products of numbers of any size, in two's complement in the caller's limbs.
class ProductSum {
 public:
  /// `size` must exceed the limbs of the two factors of any term together.
  ProductSum(Limb* sum, Index size) : sum_(sum), size_(size) { std::fill_n(sum, size, 0); }

  /// Adds x y, or subtracts it if `negate`.
  FACETRY_DETAIL_NOINLINE void add(const IntegerStorage& x, const IntegerStorage& y, bool negate = false) {
    const LimbView a(x);
    const LimbView b(y);
    const LimbView& longer = a.size() >= b.size() ? a : b;
    const LimbView& shorter = a.size() >= b.size() ? b : a;
    const Index n = longer.size();
    if (shorter.size() >= limbs::least_by_four_rows)
      return add_long(longer, shorter, (a.negative() != b.negative()) != negate);
    // Since s - t = ~(~s + t), one loop without branches serves both signs.
    const Limb flip = (a.negative() != b.negative()) != negate ? ~Limb{0} : 0;
    Limb overflow = 0;
    for (Index j = 0; j < shorter.size(); ++j) {
      Limb* window = sum_ + j;
      const Limb factor = shorter.data()[j];
      Limb carry = 0;
      for (Index i = 0; i < n; ++i) {
        window[i] = limbs::multiply_add(longer.data()[i], factor, window[i] ^ flip, carry) ^ flip;
      }
      window[n] = limbs::multiply_add(carry, 1, window[n] ^ flip, overflow) ^ flip;
    }
    for (Index i = n + shorter.size(); i < size_; ++i) {
      const Limb limb = (sum_[i] ^ flip) + overflow;
      overflow = limb < overflow ? 1 : 0;
      sum_[i] = limb ^ flip;
    }
  }

 private:
  FACETRY_DETAIL_NOINLINE void add_long(const LimbView& a, const LimbView& b, bool subtracts) {
    const Index n = a.size() + b.size();
    limbs::Scratch product(n);
    limbs::multiply(product.data(), a.data(), a.size(), b.data(), b.size());
    (subtracts ? limbs::subtract_from : limbs::add_to)(sum_, size_, product.data(), n);
  }

  Limb* sum_;
  Index size_;
};

}  // namespace facetry::detail
