// What the decimals of a file show about how they were printed.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "../text/numeral.hpp"

namespace facetry::detail {

/// It is shown the numbers that have a digit other than 0 after the point.
class DigitCensus {
 public:
  /// People type up to 7 digits, and `%f` and `%g` print 6 or 7, so only longer numbers show rounding.
  static constexpr int fewest_rounded = 8;
  /// From here on, the rounding is that of a double itself.
  static constexpr int double_digits = 16;

  void count(const Numeral& numeral) {
    ++count_;
    if (numeral.exponent <= finest_place_) {
      if (numeral.exponent < finest_place_) shortest_at_finest_ = numeral.digits;
      shortest_at_finest_ = std::min(shortest_at_finest_, numeral.digits);
      finest_place_ = numeral.exponent;
    }
    if (numeral.digits >= longest_) {
      if (numeral.digits > longest_) place_of_longest_ = numeral.exponent;
      place_of_longest_ = std::max(place_of_longest_, numeral.exponent);
      longest_ = numeral.digits;
    }
    if (unpadded_ < fewest_rounded) unpadded_ = std::max(unpadded_, digits_before_padding(numeral));
  }

  /// The significant digits of the longest, or 0 if the numbers are taken as typed.
  int digits() const { return unpadded_ >= fewest_rounded ? longest_ : 0; }

  /// Whether there are many numbers, too short to count as rounded and too long to have been typed.
  bool looks_printed() const { return digits() == 0 && unpadded_ >= 6 && count_ >= 12; }

  /// For a file that no person types: numbers that look printed count as rounded.
  void take_as_printed() {
    if (looks_printed()) unpadded_ = fewest_rounded;
  }

  /// Whether numbers of different sizes end at one place, as `%f` prints them.
  bool fixed_decimals() const { return place_of_longest_ == finest_place_ && shortest_at_finest_ < longest_; }
  int decimals() const { return -finest_place_; }

  /// Half a unit of the last digit, relative to a number that starts with 1.
  double relative_error() const { return 5 * std::pow(10.0, -longest_); }

  /// The last place of a positive number of this size, whether the file has fixed digits or fixed decimals.
  double unit(double size) const {
    return std::pow(10.0, std::max<double>(finest_place_, std::floor(std::log10(size)) + 1 - longest_));
  }

 private:
  static int digits_before_padding(const Numeral& numeral) {
    const std::size_t padding = numeral.figures.size() - 1 - numeral.figures.find_last_not_of('0');
    return numeral.digits - static_cast<int>(padding);
  }

  std::int64_t count_ = 0;
  int longest_ = 0;
  int unpadded_ = 0;  // the most digits without the zeros at the end, until they reach `fewest_rounded`
  int place_of_longest_ = 0;
  int finest_place_ = std::numeric_limits<int>::max();
  int shortest_at_finest_ = 0;
};

}  // namespace facetry::detail
