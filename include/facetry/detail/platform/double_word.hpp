// A 128-bit integer in standard C++: the twin of `__int128` and `unsigned __int128`.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "checks.hpp"
#include "words.hpp"

namespace facetry::detail {

/// Two words in two's complement, with the operators of a built-in integer. Overflow wraps round. Integers of
/// up to 64 bits convert to it implicitly, and every other conversion is explicit.
template <bool Signed>
class DoubleWord {
  using Word = std::uint64_t;
  using Unsigned = DoubleWord<false>;

  template <class T>
  using IfWord = std::enable_if_t<std::is_integral_v<T> && sizeof(T) <= sizeof(Word), int>;
  template <class T>
  using IfReal = std::enable_if_t<std::is_floating_point_v<T>, int>;

 public:
  constexpr DoubleWord() = default;
  constexpr explicit DoubleWord(DoubleWord<!Signed> other) : low_(other.low_), high_(other.high_) {}

  template <class T, IfWord<T> = 0>
  constexpr DoubleWord(T value) : low_(static_cast<Word>(value)) {
    if constexpr (std::is_signed_v<T>) high_ = value < 0 ? ~Word{0} : 0;
  }

  /// Truncates a number that is in range.
  template <class Real, IfReal<Real> = 0>
  explicit DoubleWord(Real value) : high_(static_cast<Word>(std::abs(value) / word_base<Real>)) {
    low_ = static_cast<Word>(std::abs(value) - static_cast<Real>(high_) * word_base<Real>);
    if (value < 0) *this = -*this;
  }

  constexpr explicit operator bool() const { return (low_ | high_) != 0; }

  template <class T, IfWord<T> = 0>
  constexpr explicit operator T() const {
    return static_cast<T>(low_);
  }

  /// Rounds to nearest, with ties to even.
  template <class Real, IfReal<Real> = 0>
  explicit operator Real() const {
    Unsigned kept = magnitude();
    const int dropped = kept.bit_length() - std::numeric_limits<Real>::digits;
    if (dropped > 0) {
      const Unsigned unit = Unsigned{1} << dropped;
      const Unsigned twice_rest = (kept & (unit - 1)) << 1;
      kept >>= dropped;
      if (twice_rest + (kept & 1) > unit) ++kept;
    }
    // `kept` fits the mantissa, so nothing more is rounded.
    const Real whole = static_cast<Real>(kept.high_) * word_base<Real> + static_cast<Real>(kept.low_);
    return std::ldexp(is_negative() ? -whole : whole, dropped > 0 ? dropped : 0);
  }

  friend constexpr bool operator==(DoubleWord a, DoubleWord b) {
    return a.low_ == b.low_ && a.high_ == b.high_;
  }
  friend constexpr bool operator<(DoubleWord a, DoubleWord b) {
    return a.high_ == b.high_ ? a.low_ < b.low_ : (a.high_ ^ sign_bit) < (b.high_ ^ sign_bit);
  }
  friend constexpr bool operator!=(DoubleWord a, DoubleWord b) { return !(a == b); }
  friend constexpr bool operator>(DoubleWord a, DoubleWord b) { return b < a; }
  friend constexpr bool operator<=(DoubleWord a, DoubleWord b) { return !(b < a); }
  friend constexpr bool operator>=(DoubleWord a, DoubleWord b) { return !(a < b); }

  friend constexpr DoubleWord operator~(DoubleWord a) { return {~a.high_, ~a.low_}; }
  friend constexpr DoubleWord operator&(DoubleWord a, DoubleWord b) {
    return {a.high_ & b.high_, a.low_ & b.low_};
  }
  friend constexpr DoubleWord operator|(DoubleWord a, DoubleWord b) {
    return {a.high_ | b.high_, a.low_ | b.low_};
  }
  friend constexpr DoubleWord operator^(DoubleWord a, DoubleWord b) {
    return {a.high_ ^ b.high_, a.low_ ^ b.low_};
  }

  /// Shifts take 0 to 127 bits.
  template <class T, IfWord<T> = 0>
  constexpr DoubleWord operator<<(T bits) const {
    if (bits >= 64) return {low_ << (bits & 63), 0};
    return {high_ << bits | low_ >> 1 >> (63 - bits), low_ << bits};
  }
  template <class T, IfWord<T> = 0>
  constexpr DoubleWord operator>>(T bits) const {
    const Word fill = is_negative() ? ~Word{0} : 0;
    const Word high = ((high_ ^ fill) >> (bits & 63)) ^ fill;
    if (bits >= 64) return {fill, high};
    return {high, low_ >> bits | high_ << 1 << (63 - bits)};
  }

  friend constexpr DoubleWord operator+(DoubleWord a) { return a; }
  friend constexpr DoubleWord operator-(DoubleWord a) { return DoubleWord() - a; }
  friend constexpr DoubleWord operator+(DoubleWord a, DoubleWord b) {
    const Word low = a.low_ + b.low_;
    return {a.high_ + b.high_ + (low < a.low_ ? 1 : 0), low};
  }
  friend constexpr DoubleWord operator-(DoubleWord a, DoubleWord b) {
    return {a.high_ - b.high_ - (a.low_ < b.low_ ? 1 : 0), a.low_ - b.low_};
  }
  friend constexpr DoubleWord operator*(DoubleWord a, DoubleWord b) {
    return {high_product(a.low_, b.low_) + a.low_ * b.high_ + a.high_ * b.low_, a.low_ * b.low_};
  }
  friend constexpr DoubleWord operator/(DoubleWord a, DoubleWord b) { return quotient(a, b); }
  friend constexpr DoubleWord operator%(DoubleWord a, DoubleWord b) { return a - a / b * b; }

  constexpr DoubleWord& operator+=(DoubleWord other) { return *this = *this + other; }
  constexpr DoubleWord& operator-=(DoubleWord other) { return *this = *this - other; }
  constexpr DoubleWord& operator*=(DoubleWord other) { return *this = *this * other; }
  constexpr DoubleWord& operator/=(DoubleWord other) { return *this = *this / other; }
  constexpr DoubleWord& operator%=(DoubleWord other) { return *this = *this % other; }
  constexpr DoubleWord& operator&=(DoubleWord other) { return *this = *this & other; }
  constexpr DoubleWord& operator|=(DoubleWord other) { return *this = *this | other; }
  constexpr DoubleWord& operator^=(DoubleWord other) { return *this = *this ^ other; }
  constexpr DoubleWord& operator++() { return *this += 1; }
  constexpr DoubleWord& operator--() { return *this -= 1; }
  template <class T, IfWord<T> = 0>
  constexpr DoubleWord& operator<<=(T bits) {
    return *this = *this << bits;
  }
  template <class T, IfWord<T> = 0>
  constexpr DoubleWord& operator>>=(T bits) {
    return *this = *this >> bits;
  }

 private:
  friend class DoubleWord<!Signed>;

  static constexpr Word sign_bit = Signed ? Word{1} << 63 : 0;
  template <class Real>
  static constexpr Real word_base = static_cast<Real>(0x1p64);

  constexpr DoubleWord(Word high, Word low) : low_(low), high_(high) {}

  constexpr bool is_negative() const { return (high_ & sign_bit) != 0; }
  constexpr Unsigned magnitude() const { return Unsigned(is_negative() ? -*this : *this); }
  constexpr int bit_length() const {
    if (high_ != 0) return 128 - leading_zeros(high_);
    return low_ == 0 ? 0 : 64 - leading_zeros(low_);
  }

  // Long division, one bit of the quotient at a time. No hot loop divides two double words.
  static constexpr DoubleWord quotient(DoubleWord a, DoubleWord b) {
    FACETRY_DETAIL_ASSERT(b != 0);
    Unsigned rest = a.magnitude();
    const Unsigned divisor = b.magnitude();
    DoubleWord whole;
    for (int place = rest.bit_length() - divisor.bit_length(); place >= 0; --place) {
      if (rest < divisor << place) continue;
      rest -= divisor << place;
      whole |= DoubleWord{1} << place;
    }
    return a.is_negative() == b.is_negative() ? whole : -whole;
  }

  Word low_ = 0;
  Word high_ = 0;
};

}  // namespace facetry::detail
