// Seeded integers that crowd the edges of limbs, held in GMP's type so that GMP can judge our arithmetic.
#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <random>

#include <facetry/gmp.hpp>

namespace gmp_oracle {

inline facetry::Integer ours(const mpz_class& x) { return facetry::detail::from_gmp(x); }

/// Equal in value, and stored as that value must be.
inline bool same(const facetry::Integer& x, const mpz_class& truth) {
  return facetry::detail::ScalarTraits<mpz_class>::from_integer(x) == truth && x == ours(truth) &&
         facetry::detail::storage(x).is_small() == (mpz_sizeinbase(truth.get_mpz_t(), 2) <= 126);
}

class EdgeNumbers {
 public:
  explicit EdgeNumbers(unsigned seed) : random_(seed) {}

  unsigned below(unsigned bound) { return static_cast<unsigned>(random_() % bound); }

  /// Of either sign and at most `bits` bits: near a power of two, made of extreme limbs, or plainly random.
  mpz_class within(unsigned bits) {
    constexpr std::array<std::uint64_t, 6> extremes{0, 1, ~0ULL, ~0ULL - 1, 1ULL << 63, ~0ULL >> 1};
    const unsigned style = below(5);
    mpz_class x = 0;
    for (unsigned k = 0; k < bits; k += 64) {
      const std::uint64_t limb = style < 2 ? extremes[below(6)] : random_();
      for (const int place : {32, 0}) x = (x << 32) + static_cast<std::uint32_t>(limb >> place);
    }
    const mpz_class top = mpz_class(1) << bits;
    if (style == 2) x = abs(top / (1 + below(2)) - below(3));
    x %= top;
    return below(2) == 0 ? x : mpz_class(-x);
  }

  mpz_class nonzero_within(unsigned bits) {
    const mpz_class x = within(bits);
    return x == 0 ? mpz_class(1) : x;
  }

  /// A length in bits, mostly one at which the storage or the algorithm changes.
  unsigned length() {
    constexpr std::array<unsigned, 10> edges{2, 32, 63, 64, 95, 126, 128, 192, 256, 384};
    return below(8) == 0 ? below(1500) : edges[below(10)] + below(5) - 2;
  }

  mpz_class any() { return within(length()); }

 private:
  std::mt19937_64 random_;
};

}  // namespace gmp_oracle
