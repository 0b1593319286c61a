// The way between GMP's numbers and `Integer`.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <utility>

#include "../../integer.hpp"
#include "../../rational.hpp"
#include "scalar_traits.hpp"

namespace facetry::detail {

static_assert(GMP_NUMB_BITS == limb_bits, "facetry needs a GMP with 64-bit limbs");

inline Integer from_gmp(const mpz_class& value) {
  const auto size = static_cast<Index>(mpz_size(value.get_mpz_t()));
  limbs::Scratch magnitude(size);  // GMP's limb may be another 64-bit type than ours.
  std::copy_n(mpz_limbs_read(value.get_mpz_t()), size, magnitude.data());
  Integer result;
  storage(result).assign(magnitude.data(), size, sgn(value) < 0);
  return result;
}

inline void assign_gmp(mpz_class& out, const Integer& value) {
  const LimbView view(storage(value));
  std::copy_n(view.data(), view.size(), mpz_limbs_write(out.get_mpz_t(), std::max<Index>(view.size(), 1)));
  mpz_limbs_finish(out.get_mpz_t(), view.negative() ? -view.size() : view.size());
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
