// Recognises numbers that were `float` once, however they were printed or stored since.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

#include "../../../matrix.hpp"
#include "../text/numeral.hpp"
#include "digit_census.hpp"

namespace facetry::detail {

/// Every number must be a `float`, as far as its digits go, and some number must be a witness: so long that
/// it would hardly be one by chance, and no short binary fraction such as 1/4096, which is exact.
class FloatTrace {
 public:
  static constexpr double half_ulp = 0x1p-24;

  /// `census` is that of the text; it has seen nothing if the numbers were stored in binary.
  explicit FloatTrace(const DigitCensus& census) : census_(census) {}

  /// Looks at numbers spread evenly over `block`.
  template <class Block>
  void examine(const Block& block) {
    const Index step = block.size() / sample_size + 1;
    for (Index i = 0; i < block.size() && possible_; i += step) examine_one(std::abs(block.data()[i]));
  }

  /// The relative error of the numbers, if they were `float`.
  std::optional<double> precision() const {
    if (!possible_ || !witnessed_) return std::nullopt;
    const bool cut_short = census_.digits() > 0 && !census_.fixed_decimals();
    return half_ulp + (shortest_ ? half_ulp : cut_short ? census_.relative_error() : 0);
  }

 private:
  static constexpr Index sample_size = 1000;
  static constexpr int float_digits = std::numeric_limits<float>::max_digits10;

  // Whether `x` needs 20 or more of the 24 bits, as all but one in 32 rounded numbers do.
  static bool fills_the_bits(float x) {
    int exponent = 0;
    return static_cast<std::uint32_t>(std::ldexp(std::frexp(x, &exponent), 24)) % 32 != 0;
  }

  // The number of digits of `x`, if it is the shortest decimal that reads back as `single`; otherwise 0.
  static int digits_as_shortest(double x, float single) {
    std::array<char, 32> text{};
    const char* const end =
        std::to_chars(text.data(), text.data() + text.size(), single, std::chars_format::scientific).ptr;
    Numeral numeral;
    scan_numeral(text.data(), end, numeral);
    return nearest_double(numeral) == x ? numeral.digits : 0;
  }

  void examine_one(double x) {
    if (x == 0) return;
    possible_ = x >= std::numeric_limits<float>::min() && x <= std::numeric_limits<float>::max();
    if (!possible_) return;
    const auto single = static_cast<float>(x);
    const double gap = std::abs(x - single);
    const int digits = census_.digits();
    if (digits == 0) {
      possible_ = gap == 0;
      witnessed_ = witnessed_ || (fills_the_bits(single) && digits_as_shortest(x, single) == 0);
      return;
    }
    const int shortest = digits_as_shortest(x, single);
    const bool printed = gap <= census_.unit(x) / 2 + x * std::numeric_limits<double>::epsilon();
    possible_ = printed || shortest > 0;
    const bool typed =
        (shortest > 0 && shortest < 7) || (gap == 0 && (shortest > 0 || digits <= float_digits));
    if (typed) return;
    shortest_ = shortest_ || !printed;
    witnessed_ = witnessed_ || ((printed || digits <= float_digits) && fills_the_bits(single));
  }

  const DigitCensus& census_;
  bool possible_ = true;
  bool witnessed_ = false;
  bool shortest_ = false;  // some number was printed with just enough digits to read back
};

}  // namespace facetry::detail
