// Reads a decimal of any length as a floating number, also where the standard library's `std::from_chars`
// takes only integers, as in libc++.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace facetry::detail {

/// The `Real` nearest to `figures * 10^exponent`, with ties to even and in any locale. `figures` has at least
/// one digit, no sign, and perhaps a point, which is ignored. Nothing is returned if the number is too large,
/// or rounds to zero without being zero.
template <class Real>
std::optional<Real> round_decimal(std::string_view figures, int exponent) {
  static_assert(std::is_same_v<Real, float> || std::is_same_v<Real, double>);
  std::string text;
  for (const char c : figures) {
    if (c != '.' && (c != '0' || !text.empty())) text += c;
  }
  if (text.empty()) return Real{0};
  text += 'e' + std::to_string(exponent);

  Real value = 0;
#if defined(__cpp_lib_to_chars) && !defined(FACETRY_STANDARD_CXX)
  std::from_chars(text.data(), text.data() + text.size(), value);  // Out of range, it leaves the zero.
#else
  // The locale decides only how the point is spelt, and the text has none.
  if constexpr (std::is_same_v<Real, float>) {
    value = std::strtof(text.c_str(), nullptr);
  } else {
    value = std::strtod(text.c_str(), nullptr);
  }
#endif
  if (value == 0 || std::isinf(value)) return std::nullopt;
  return value;
}

}  // namespace facetry::detail
