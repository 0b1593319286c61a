// A step of Bareiss's elimination on long numbers, which computes only the limbs that the quotients need.
#pragma once

#include <algorithm>

#include "../../integer.hpp"
#include "../number/wide/limb_division.hpp"

namespace facetry::detail {

/// The map (x, y) -> (a x - b y) / d, where d is known to divide. It works modulo a power of two that the
/// quotients are below. There the odd part of d has an inverse, which is folded into a and b.
class LongStep {
 public:
  /// Each of `a x` and `b y` is below 2^bits.
  LongStep(const Integer& a, const Integer& b, const Integer& d, Index bits) {
    const LimbView divisor(storage(d));
    twos_ = limbs::trailing_zero_bits(divisor.data());
    Array<Limb> odd(divisor.size());
    odd.resize(limbs::shift_right(odd.data(), divisor.data(), divisor.size(), twos_));
    n_ = std::max<Index>(bits + 3 - limbs::bit_length(odd.data(), odd.size()), 0) / limb_bits + 1;
    const Array<Limb> inverse = inverse_of(odd);
    factors_.resize(4 * n_);
    fold(0, LimbView(storage(a)), inverse, divisor.negative());
    fold(1, LimbView(storage(b)), inverse, !divisor.negative());
  }

  Integer operator()(const Integer& x, const Integer& y) const {
    Array<Limb> sum(n_);
    for (const Index k : {0, 1}) {
      const LimbView term(storage(k == 0 ? x : y));
      const Limb* const factor = &factors_[(2 * k + (term.negative() ? 1 : 0)) * n_];
      limbs::add_low_product(sum.data(), n_, factor, n_, term.data(), term.size());
    }
    Integer result;
    storage(result).assign_signed(sum.data(), n_, twos_);
    return result;
  }

 private:
  // Each of Newton's steps doubles the limbs that are right.
  Array<Limb> inverse_of(const Array<Limb>& odd) const {
    Array<Limb> inverse(n_);
    inverse[0] = limbs::modular_inverse(odd[0]);
    for (Index known = 1; known < n_; known *= 2) {
      const Index more = std::min(known, n_ - known);
      Array<Limb> product(known + more);
      limbs::add_low_product(product.data(), known + more, odd.data(), odd.size(), inverse.data(), known);
      limbs::add_low_product(&inverse[known], more, inverse.data(), known, &product[known], more);
      limbs::negate(&inverse[known], more);
    }
    return inverse;
  }

  void fold(Index k, const LimbView& x, const Array<Limb>& inverse, bool negates) {
    Limb* const plus = &factors_[2 * k * n_];
    limbs::add_low_product(plus, n_, inverse.data(), n_, x.data(), x.size());
    limbs::negate_if(x.negative() != negates, plus, n_);
    std::copy_n(plus, n_, plus + n_);
    limbs::negate(plus + n_, n_);
  }

  Index twos_;
  Index n_;              // limbs of the modulus
  Array<Limb> factors_;  // those of x and of y, each followed by its negative
};

}  // namespace facetry::detail
