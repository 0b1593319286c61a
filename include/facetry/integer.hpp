// A signed integer of unlimited size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "detail/base/unbounded_limits.hpp"
#include "detail/number/wide/integer_arithmetic.hpp"
#include "detail/number/wide/integer_storage.hpp"

namespace facetry {

class Integer;

namespace detail {
const IntegerStorage& storage(const Integer& x);
IntegerStorage& storage(Integer& x);
}  // namespace detail

/// A signed integer of unlimited size, usable as the scalar of Eigen matrices and of every entry point.
///
/// It takes 16 bytes, and allocates only for magnitudes from 2^126. The operators mean what they do for
/// built-in integers: `/` and `%` truncate, and `>>` rounds down. Division by zero throws `InvalidInput`.
class Integer {
 public:
  Integer() = default;

  template <class T, std::enable_if_t<std::is_integral_v<T> && sizeof(T) <= sizeof(std::int64_t), int> = 0>
  Integer(T value) {
    storage_.assign_small(value);
  }

  /// From the compiler's signed 128-bit integer, where it has one.
  template <class T,
            std::enable_if_t<std::is_same_v<T, detail::Int128> || detail::is_native_int128<T>, int> = 0>
  Integer(T value) {
    storage_.assign(detail::to_int128(value));
  }

  /// Reads an optional sign and decimal digits. Throws `InvalidInput` on anything else.
  static Integer parse(std::string_view text) {
    Integer result;
    detail::wide::parse(result.storage_, text);
    return result;
  }

  /// -1, 0 or 1.
  int sign() const { return storage_.is_negative() ? -1 : static_cast<int>(!is_zero()); }
  bool is_zero() const { return storage_.is_zero(); }

  /// The number of binary digits of the magnitude; 0 for zero.
  FACETRY_DETAIL_NOINLINE int bit_length() const { return detail::to_int(storage_.bit_length()); }

  bool fits_int64() const { return storage_.is_word(); }

  /// Throws `Overflow` unless `fits_int64()`.
  std::int64_t to_int64() const {
    if (!fits_int64()) refuse_int64();
    return storage_.word();
  }

  /// The value times 2^`exponent_shift`, rounded to nearest. Infinite only if that product is out of range.
  template <class Real>
  Real to_real(int exponent_shift = 0) const {
    if (exponent_shift == 0 && fits_int64()) return static_cast<Real>(storage_.word());
    return detail::wide::to_real<Real>(storage_, exponent_shift);
  }

  template <class Real, std::enable_if_t<std::is_floating_point_v<Real>, int> = 0>
  explicit operator Real() const {
    return to_real<Real>();
  }

  Integer& operator+=(const Integer& other) { return set_sum(*this, other, false); }
  Integer& operator-=(const Integer& other) { return set_sum(*this, other, true); }
  Integer& operator*=(const Integer& other) { return set_product(*this, other); }
  Integer& operator/=(const Integer& other) { return *this = *this / other; }
  Integer& operator%=(const Integer& other) { return *this = *this % other; }
  Integer& operator<<=(std::ptrdiff_t bits) { return *this = *this << bits; }
  Integer& operator>>=(std::ptrdiff_t bits) { return *this = *this >> bits; }
  Integer& operator++() { return *this += 1; }
  Integer& operator--() { return *this -= 1; }
  Integer operator++(int) { return std::exchange(*this, *this + 1); }
  Integer operator--(int) { return std::exchange(*this, *this - 1); }

  friend Integer operator+(Integer a) { return a; }
  friend Integer operator-(Integer a) {
    a.storage_.negate();
    return a;
  }

  friend Integer operator+(const Integer& a, const Integer& b) {
    Integer sum;
    sum.set_sum(a, b, false);
    return sum;
  }

  friend Integer operator-(const Integer& a, const Integer& b) {
    Integer difference;
    difference.set_sum(a, b, true);
    return difference;
  }

  friend Integer operator*(const Integer& a, const Integer& b) {
    Integer product;
    product.set_product(a, b);
    return product;
  }

  FACETRY_DETAIL_NOINLINE friend Integer operator/(const Integer& a, const Integer& b) {
    if (words_divide(a, b)) return a.storage_.word() / b.storage_.word();
    Integer quotient;
    detail::wide::divide(&quotient.storage_, nullptr, a.storage_, b.storage_);
    return quotient;
  }

  FACETRY_DETAIL_NOINLINE friend Integer operator%(const Integer& a, const Integer& b) {
    if (words_divide(a, b)) return a.storage_.word() % b.storage_.word();
    Integer remainder;
    detail::wide::divide(nullptr, &remainder.storage_, a.storage_, b.storage_);
    return remainder;
  }

  /// A negative count shifts the other way.
  FACETRY_DETAIL_NOINLINE friend Integer operator<<(const Integer& a, std::ptrdiff_t bits) {
    if (a.fits_int64() && bits >= 0 && bits < 63)
      return detail::Int128{a.storage_.word()} * (std::int64_t{1} << bits);
    Integer result;
    detail::wide::shift(result.storage_, a.storage_, bits);
    return result;
  }
  friend Integer operator>>(const Integer& a, std::ptrdiff_t bits) {
    return a << -detail::wide::negatable(bits);
  }

  friend bool operator==(const Integer& a, const Integer& b) {
    if (both_small(a, b)) return a.storage_.small() == b.storage_.small();
    return detail::wide::compare(a.storage_, b.storage_) == 0;
  }
  friend bool operator<(const Integer& a, const Integer& b) {
    if (both_small(a, b)) return a.storage_.small() < b.storage_.small();
    return detail::wide::compare(a.storage_, b.storage_) < 0;
  }
  friend bool operator!=(const Integer& a, const Integer& b) { return !(a == b); }
  friend bool operator>(const Integer& a, const Integer& b) { return b < a; }
  friend bool operator<=(const Integer& a, const Integer& b) { return !(b < a); }
  friend bool operator>=(const Integer& a, const Integer& b) { return !(a < b); }

 private:
  friend const detail::IntegerStorage& detail::storage(const Integer& x);
  friend detail::IntegerStorage& detail::storage(Integer& x);

  static bool both_small(const Integer& a, const Integer& b) {
    return a.storage_.is_small() && b.storage_.is_small();
  }

  // The machine's division traps on 0, and on -2^63 / -1.
  static bool words_divide(const Integer& a, const Integer& b) {
    return a.fits_int64() && b.fits_int64() && b.storage_.word() != 0 && b.storage_.word() != -1;
  }

  [[noreturn]] FACETRY_DETAIL_NOINLINE void refuse_int64() const {
    throw Overflow("an integer of " + std::to_string(bit_length()) + " bits does not fit std::int64_t");
  }

  FACETRY_DETAIL_NOINLINE Integer& set_sum(const Integer& a, const Integer& b, bool subtract) {
    if (both_small(a, b)) {
      storage_.assign(subtract ? a.storage_.small() - b.storage_.small()
                               : a.storage_.small() + b.storage_.small());
    } else {
      detail::wide::add(storage_, a.storage_, b.storage_, subtract);
    }
    return *this;
  }

  FACETRY_DETAIL_NOINLINE Integer& set_product(const Integer& a, const Integer& b) {
    if (a.fits_int64() && b.fits_int64()) {
      storage_.assign(detail::Int128{a.storage_.word()} * b.storage_.word());
    } else {
      detail::wide::multiply(storage_, a.storage_, b.storage_);
    }
    return *this;
  }

  detail::IntegerStorage storage_;
};

namespace detail {
inline const IntegerStorage& storage(const Integer& x) { return x.storage_; }
inline IntegerStorage& storage(Integer& x) { return x.storage_; }
}  // namespace detail

FACETRY_DETAIL_NOINLINE inline Integer abs(const Integer& x) { return x.sign() < 0 ? -x : x; }

/// Never negative; `gcd(0, 0)` is 0.
FACETRY_DETAIL_NOINLINE inline Integer gcd(const Integer& a, const Integer& b) {
  if (a.fits_int64() && b.fits_int64()) {
    return detail::limbs::gcd(detail::unsigned_abs(a.to_int64()), detail::unsigned_abs(b.to_int64()));
  }
  Integer result;
  detail::wide::gcd(detail::storage(result), detail::storage(a), detail::storage(b));
  return result;
}

/// Never negative; 0 if either is 0.
inline Integer lcm(const Integer& a, const Integer& b) { return a.is_zero() ? a : abs(a / gcd(a, b) * b); }

inline std::string to_string(const Integer& x) {
  std::string text(detail::wide::decimal_room(detail::storage(x)), ' ');
  text.resize(detail::to_size(detail::wide::write_decimal(text.data(), detail::storage(x)) - text.data()));
  return text;
}

template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& stream, const Integer& x) {
  return stream << to_string(x);
}

}  // namespace facetry

template <>
struct std::numeric_limits<facetry::Integer> : facetry::detail::UnboundedLimits<facetry::Integer, true> {};
