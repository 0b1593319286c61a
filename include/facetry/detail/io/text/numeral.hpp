// The spelling of one number: an integer, a fraction or a decimal.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "../../../integer.hpp"
#include "../../number/ratio.hpp"
#include "../../platform/decimal_text.hpp"
#include "decimal.hpp"
#include "words.hpp"

namespace facetry::detail {

/// The number `figures * 10^exponent / denominator`, ignoring the point in `figures`. It views the text.
struct Numeral {
  std::string_view figures;
  std::string_view denominator;  ///< empty unless it is written as a fraction
  std::uint64_t mantissa = 0;    ///< the value of `figures`, if `digits <= mantissa_digits`
  int digits = 0;                ///< from the first that is not 0
  int exponent = 0;              ///< the place of the last digit
  bool negative = false;
  bool decimal = false;     ///< it has a point or an exponent
  bool fractional = false;  ///< a digit after the point is not 0

  static constexpr int mantissa_digits = 19;

  Numeral operator-() const {
    Numeral opposite = *this;
    opposite.negative = !negative;
    return opposite;
  }
};

inline constexpr Numeral numeral_zero = {"0", {}, 0, 0};
inline constexpr Numeral numeral_one = {"1", {}, 1, 1};

/// Appends the digits at `at` to `value`, modulo 2^64, and returns their end.
inline const char* scan_digits(const char* at, const char* end, std::uint64_t& value) {
  for (; at != end && is_digit(*at); ++at) value = 10 * value + static_cast<std::uint64_t>(*at - '0');
  return at;
}

/// The same, eight at a time, for runs that are often long.
inline const char* scan_many_digits(const char* at, const char* end, std::uint64_t& value) {
  for (; end - at >= 8; at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    word = decimal::first_lowest(word) ^ decimal::eight_zeros;
    if ((((word + 0x7676767676767676) | word) & 0x8080808080808080) != 0) break;
    word = (10 * word + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (100 * word + (word >> 16)) & 0x0000ffff0000ffff;
    value = 100'000'000 * value + ((10000 * word + (word >> 32)) & 0xffffffff);
  }
  return scan_digits(at, end, value);
}

inline const char* skip_zeros(const char* at, const char* end) {
  while (at != end && *at == '0') ++at;
  return at;
}

/// Scans what may follow the figures: `/3`, or an exponent, which Fortran writes with a D.
inline const char* scan_suffix(const char* at, const char* end, Numeral& numeral) {
  const bool fraction = *at == '/';
  if (fraction ? numeral.decimal : to_lower(*at) != 'e' && to_lower(*at) != 'd') return at;
  const char* first = at + 1;
  const bool minus = first != end && *first == '-';
  if (minus || (first != end && *first == '+')) ++first;
  const char* last = std::find_if_not(first, end, is_digit);
  if (last == first) return at;
  const std::string_view digits(first, static_cast<std::size_t>(last - first));
  if (fraction) {
    numeral.denominator = digits;
    numeral.negative = numeral.negative != minus;
  } else {
    const int power = static_cast<int>(std::min<std::int64_t>(to_count(digits).value_or(0), 1'000'000'000));
    numeral.exponent += minus ? -power : power;
    numeral.decimal = true;
  }
  return last;
}

/// Scans the number that starts at `at` and returns its end, or null if none starts there.
inline const char* scan_numeral(const char* at, const char* end, Numeral& numeral) {
  if (at == end) return nullptr;
  numeral = {};
  numeral.negative = *at == '-';
  at += static_cast<int>(*at == '-') + static_cast<int>(*at == '+');
  const char* const first = at;
  const char* significant = skip_zeros(at, end);
  std::uint64_t mantissa = 0;
  at = scan_digits(significant, end, mantissa);
  numeral.digits = static_cast<int>(at - significant);
  if (at != end && *at == '.') {
    const char* const tenths = at + 1;
    at = scan_many_digits(tenths, end, mantissa);
    significant = skip_zeros(tenths, at);
    numeral.digits += static_cast<int>(at - (numeral.digits == 0 ? significant : tenths));
    numeral.exponent = static_cast<int>(tenths - at);
    numeral.decimal = true;
    numeral.fractional = significant != at;
  }
  if (at - first == (numeral.decimal ? 1 : 0)) return nullptr;
  numeral.mantissa = mantissa;
  numeral.figures = {first, static_cast<std::size_t>(at - first)};
  return at == end || *at == ' ' ? at : scan_suffix(at, end, numeral);
}

/// Whether all of `word` is one number.
inline bool scan_word(std::string_view word, Numeral& numeral) {
  return !word.empty() &&
         scan_numeral(word.data(), word.data() + word.size(), numeral) == word.data() + word.size();
}

inline bool is_numeral(std::string_view word) {
  Numeral numeral;
  return scan_word(word, numeral);
}

/// The signed value of the figures alone.
inline Integer figures_of(const Numeral& numeral) {
  if (numeral.digits < Numeral::mantissa_digits) {
    const auto value = static_cast<std::int64_t>(numeral.mantissa);
    return numeral.negative ? -value : value;
  }
  std::string digits(numeral.negative ? "-" : "");
  for (const char c : numeral.figures) {
    if (c != '.') digits += c;
  }
  return Integer::parse(digits);
}

inline Integer ten_to_the(int exponent) {
  return Integer::parse("1" + std::string(static_cast<std::size_t>(exponent), '0'));
}

/// The nearest double, for any numeral; nothing if it is out of range. The denominator must not be zero.
inline std::optional<double> nearest_double(const Numeral& numeral) {
  if (!numeral.denominator.empty()) {
    const auto value = ratio<double>(figures_of(numeral), Integer::parse(numeral.denominator));
    if (std::abs(value) > std::numeric_limits<double>::max() || (value == 0 && numeral.digits > 0)) return {};
    return value;
  }
  const std::optional<double> value = round_decimal<double>(numeral.figures, numeral.exponent);
  return value && numeral.negative ? -*value : value;
}

}  // namespace facetry::detail
