// The way between GMP's numbers and `Integer`.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <utility>

#include "../../integer.hpp"
#include "../../rational.hpp"
#include "scalar_traits.hpp"

namespace facetry::detail {

static_assert(GMP_NAIL_BITS == 0 && limb_bits % GMP_NUMB_BITS == 0,
              "facetry needs a GMP whose limbs have 32 or 64 bits and no nails");

/// How many of GMP's limbs make one of ours.
inline constexpr Index gmp_parts = limb_bits / GMP_NUMB_BITS;

inline Integer from_gmp(const mpz_class& value) {
  const auto count = static_cast<Index>(mpz_size(value.get_mpz_t()));
  const mp_limb_t* parts = mpz_limbs_read(value.get_mpz_t());
  const Index size = (count + gmp_parts - 1) / gmp_parts;
  limbs::Scratch scratch(size);
  Limb* magnitude = scratch.data();
  for (Index i = 0; i < count; ++i) {
    const Limb lower = i % gmp_parts == 0 ? 0 : magnitude[i / gmp_parts];
    magnitude[i / gmp_parts] = lower | Limb{parts[i]} << (i % gmp_parts * GMP_NUMB_BITS);
  }
  Integer result;
  storage(result).assign(magnitude, size, sgn(value) < 0);
  return result;
}

inline void assign_gmp(mpz_class& out, const Integer& value) {
  const LimbView view(storage(value));
  const Index count = view.size() * gmp_parts;
  mp_limb_t* parts = mpz_limbs_write(out.get_mpz_t(), std::max<Index>(count, 1));
  for (Index i = 0; i < count; ++i) {
    parts[i] = static_cast<mp_limb_t>(view.data()[i / gmp_parts] >> (i % gmp_parts * GMP_NUMB_BITS));
  }
  mpz_limbs_finish(out.get_mpz_t(), view.negative() ? -count : count);  // It trims a leading zero.
}

template <>
struct ScalarTraits<mpz_class> : IntegerScalar<mpz_class> {
  static constexpr const char* name = "mpz_class";
  static Integer numerator(const mpz_class& value) { return from_gmp(value); }
  static mpz_class from_integer(const Integer& value) {
    mpz_class result;
    assign_gmp(result, value);
    return result;
  }
};

// `mpq_class(1, -2)` is left as written until `canonicalize` is called, so the sign may be in either term.
template <>
struct ScalarTraits<mpq_class> {
  static constexpr ScalarKind kind = ScalarKind::rational;
  static Integer numerator(const mpq_class& value) {
    Integer result = from_gmp(value.get_num());
    return sgn(value.get_den()) < 0 ? -std::move(result) : std::move(result);
  }
  static Integer denominator(const mpq_class& value) {
    if (sgn(value.get_den()) == 0) throw InvalidInput("an mpq_class has the denominator zero");
    return abs(from_gmp(value.get_den()));
  }
  static mpq_class from_integer(const Integer& value) {
    mpq_class result;
    assign_gmp(result.get_num(), value);
    return result;
  }
  static mpq_class from_fraction(Integer numerator, Integer denominator) {
    const Rational reduced(std::move(numerator), std::move(denominator));
    mpq_class result = from_integer(reduced.numerator());
    assign_gmp(result.get_den(), reduced.denominator());
    return result;
  }
};

}  // namespace facetry::detail
