// A fraction of unlimited size.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "detail/number/ratio.hpp"
#include "errors.hpp"
#include "integer.hpp"

namespace facetry {

/// A fraction in lowest terms with a positive denominator, usable as the scalar of Eigen matrices and of
/// every entry point. A zero denominator and division by zero throw `InvalidInput`.
class Rational {
 public:
  Rational() = default;
  Rational(Integer value) : numerator_(std::move(value)) {}

  template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0>
  Rational(T value) : numerator_(value) {}

  Rational(Integer numerator, Integer denominator)
      : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {
    if (denominator_ != 1) reduce();
  }

  /// The exact value of a floating-point number. Throws `InvalidInput` on NaN or infinity.
  template <class Real, std::enable_if_t<std::is_floating_point_v<Real>, int> = 0>
  explicit Rational(Real value) {
    const detail::Dyadic parts = detail::to_dyadic(value);
    numerator_ = parts.exponent > 0 ? parts.mantissa << parts.exponent : parts.mantissa;
    if (parts.exponent < 0) denominator_ <<= -parts.exponent;
  }

  /// Reads `p` or `p/q`. Throws `InvalidInput` on anything else.
  static Rational parse(std::string_view text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string_view::npos) return Integer::parse(text);
    return {Integer::parse(text.substr(0, slash)), Integer::parse(text.substr(slash + 1))};
  }

  const Integer& numerator() const { return numerator_; }
  const Integer& denominator() const { return denominator_; }

  /// -1, 0 or 1.
  int sign() const { return numerator_.sign(); }
  bool is_zero() const { return numerator_.is_zero(); }
  bool is_integer() const { return denominator_ == 1; }

  /// Rounded to nearest, however large the two terms are.
  template <class Real>
  Real to_real() const {
    return detail::ratio<Real>(numerator_, denominator_);
  }

  template <class Real, std::enable_if_t<std::is_floating_point_v<Real>, int> = 0>
  explicit operator Real() const {
    return to_real<Real>();
  }

  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

  friend Rational operator+(Rational a) { return a; }
  friend Rational operator-(Rational a) {
    a.numerator_ = -std::move(a.numerator_);
    return a;
  }

  FACETRY_DETAIL_NOINLINE friend Rational operator+(const Rational& a, const Rational& b) {
    if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
    // Only a factor that the denominators share can cancel.
    const Integer shared = gcd(a.denominator_, b.denominator_);
    const Integer a_only = a.denominator_ / shared;
    const Integer sum = a.numerator_ * (b.denominator_ / shared) + b.numerator_ * a_only;
    const Integer common = gcd(sum, shared);
    return from_coprime(sum / common, a_only * (b.denominator_ / common));
  }
  friend Rational operator-(const Rational& a, const Rational& b) { return a + -b; }

  FACETRY_DETAIL_NOINLINE friend Rational operator*(const Rational& a, const Rational& b) {
    if (a.is_integer() && b.is_integer()) return a.numerator_ * b.numerator_;
    const Integer g = gcd(a.numerator_, b.denominator_);
    const Integer h = gcd(b.numerator_, a.denominator_);
    return from_coprime((a.numerator_ / g) * (b.numerator_ / h), (a.denominator_ / h) * (b.denominator_ / g));
  }

  FACETRY_DETAIL_NOINLINE friend Rational operator/(const Rational& a, const Rational& b) {
    if (b.is_zero()) throw InvalidInput("division of a fraction by zero");
    return a * from_coprime(b.denominator_ * b.sign(), abs(b.numerator_));
  }

  friend bool operator==(const Rational& a, const Rational& b) {
    return a.numerator_ == b.numerator_ && a.denominator_ == b.denominator_;
  }
  FACETRY_DETAIL_NOINLINE friend bool operator<(const Rational& a, const Rational& b) {
    if (a.denominator_ == b.denominator_) return a.numerator_ < b.numerator_;
    return a.numerator_ * b.denominator_ < b.numerator_ * a.denominator_;
  }
  friend bool operator!=(const Rational& a, const Rational& b) { return !(a == b); }
  friend bool operator>(const Rational& a, const Rational& b) { return b < a; }
  friend bool operator<=(const Rational& a, const Rational& b) { return !(b < a); }
  friend bool operator>=(const Rational& a, const Rational& b) { return !(a < b); }

 private:
  static Rational from_coprime(Integer numerator, Integer denominator) {
    Rational result(std::move(numerator));
    result.denominator_ = std::move(denominator);
    return result;
  }

  FACETRY_DETAIL_NOINLINE void reduce() {
    if (denominator_.is_zero()) throw InvalidInput("a fraction has the denominator zero");
    const Integer common = gcd(numerator_, denominator_) * denominator_.sign();
    if (common == 1) return;
    numerator_ /= common;
    denominator_ /= common;
  }

  Integer numerator_;
  Integer denominator_ = 1;
};

// Templates, so that a built-in integer converts to `Integer` and not, ambiguously, to `Rational` too.
template <class T, std::enable_if_t<std::is_same_v<T, Rational>, int> = 0>
Rational abs(const T& x) {
  return x.sign() < 0 ? -x : x;
}

template <class T, std::enable_if_t<std::is_same_v<T, Rational>, int> = 0>
std::string to_string(const T& x) {
  return x.is_integer() ? to_string(x.numerator())
                        : to_string(x.numerator()) + '/' + to_string(x.denominator());
}

template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& stream, const Rational& x) {
  return stream << to_string(x);
}

}  // namespace facetry

template <>
struct std::numeric_limits<facetry::Rational> : facetry::detail::UnboundedLimits<facetry::Rational, false> {};
