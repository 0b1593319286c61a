// The way between the numbers of Boost.Multiprecision and `Integer`.
#pragma once

#include <Eigen/Core>
#include "../platform/compiler.hpp"

FACETRY_DETAIL_BEGIN_FOREIGN_HEADERS
#include <boost/multiprecision/cpp_int.hpp>
FACETRY_DETAIL_END_FOREIGN_HEADERS

#include <boost/multiprecision/eigen.hpp>
#include <boost/version.hpp>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>

#include "../../integer.hpp"
#include "../../rational.hpp"
#include "scalar_traits.hpp"

#if BOOST_VERSION >= 106800 && BOOST_VERSION < 107900
// These versions fail to compile products of Eigen's matrices, because their `const_iterator` is void.
namespace boost::multiprecision::detail {
template <class C>
struct is_byte_container_imp<C, static_cast<bool>(std::is_void_v<typename C::const_iterator>)>
    : std::false_type {};
}  // namespace boost::multiprecision::detail
#endif

#if EIGEN_VERSION_AT_LEAST(5, 0, 0)
// In a product, Eigen 5 compares a factor with 0 or 1. Boost gives those literals the type `double`, with
// which its exact numbers cannot be compared.
template <class Backend, boost::multiprecision::expression_template_option Expressions, bool IsInteger>
struct Eigen::numext::equal_strict_impl<boost::multiprecision::number<Backend, Expressions>, double,
                                        IsInteger, true, false, true> {
  using Number = boost::multiprecision::number<Backend, Expressions>;
  static bool run(const Number& x, double literal) { return x == static_cast<Number>(literal); }
};
#endif

namespace facetry::detail {

template <class S, int Kind>
inline constexpr bool is_boost_number = false;
template <class Backend, boost::multiprecision::expression_template_option Expressions, int Kind>
inline constexpr bool is_boost_number<boost::multiprecision::number<Backend, Expressions>, Kind> =
    boost::multiprecision::number_category<Backend>::value == Kind;

template <class Backend>
inline constexpr bool is_cpp_int = false;
template <auto Min, auto Max, boost::multiprecision::cpp_integer_type Sign,
          boost::multiprecision::cpp_int_check_type Checked, class Allocator>
inline constexpr bool is_cpp_int<boost::multiprecision::cpp_int_backend<Min, Max, Sign, Checked, Allocator>> =
    true;

// Outside the traits, whose members would hide the functions that each backend's header adds.
template <class S>
auto numerator_term(const S& value) {
  return numerator(value);
}
template <class S>
auto denominator_term(const S& value) {
  return denominator(value);
}

template <class S>
struct ScalarTraits<S, std::enable_if_t<is_boost_number<S, boost::multiprecision::number_kind_integer>>>
    : IntegerScalar<S> {
  using Limits = std::numeric_limits<S>;
  static_assert(Limits::is_signed, "facetry: an integer scalar must be signed");

  static constexpr const char* name = "a Boost.Multiprecision integer";

  static Integer numerator(const S& value) {
    if (value.is_zero()) return 0;
    const S magnitude = abs(value);
    const auto size = static_cast<Index>(msb(magnitude)) / limb_bits + 1;
    limbs::Scratch scratch(size);
    if constexpr (is_cpp_int<typename S::backend_type>) {
      export_bits(magnitude, scratch.data(), limb_bits, false);
    } else {
      S rest = magnitude;
      for (Index k = 0; k < size; ++k, rest >>= limb_bits)
        scratch.data()[k] = S(rest & ~Limb{0}).template convert_to<Limb>();
    }
    Integer result;
    storage(result).assign(scratch.data(), size, value.sign() < 0);
    return result;
  }

  static S from_integer(const Integer& value) {
    if (Limits::is_bounded && value.bit_length() > Limits::digits) {
      refuse_value(value, "a Boost.Multiprecision integer of " + std::to_string(Limits::digits) + " bits");
    }
    if (value.fits_int64()) return S(value.to_int64());
    const LimbView view(storage(value));
    S result;
    if constexpr (is_cpp_int<typename S::backend_type>) {
      import_bits(result, view.data(), view.data() + view.size(), limb_bits, false);
    } else {
      for (Index k = view.size() - 1; k >= 0; --k) {
        result <<= limb_bits;
        result += view.data()[k];
      }
    }
    if (view.negative()) result.backend().negate();
    return result;
  }
};

template <class S>
struct ScalarTraits<S, std::enable_if_t<is_boost_number<S, boost::multiprecision::number_kind_rational>>> {
  using Term = ScalarTraits<typename boost::multiprecision::component_type<S>::type>;

  static constexpr ScalarKind kind = ScalarKind::rational;
  static Integer numerator(const S& value) { return Term::numerator(numerator_term(value)); }
  static Integer denominator(const S& value) { return Term::numerator(denominator_term(value)); }
  static S from_integer(const Integer& value) { return S(Term::from_integer(value)); }

  // Reduced here, so that terms of a fixed width are refused only if the lowest terms do not fit.
  static S from_fraction(Integer numerator, Integer denominator) {
    const Rational reduced(std::move(numerator), std::move(denominator));
    return S(Term::from_integer(reduced.numerator()), Term::from_integer(reduced.denominator()));
  }
};

}  // namespace facetry::detail
