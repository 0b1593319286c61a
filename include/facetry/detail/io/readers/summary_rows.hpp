// The rows of totals and means that spreadsheets put into a table.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>
#include <vector>

#include "cells.hpp"
#include "relation.hpp"

namespace facetry::detail {

/// Whether a line has the label of such a row. A constraint may be called "total" too.
inline bool is_summary(std::string_view line) {
  if (is_digit(line[0]) || line[0] == '-') return false;
  const std::string_view gaps = " \t,;:|\"";
  std::string_view word = take_word(line, gaps);
  if (is_word(word, "grand")) word = take_word(line, gaps);
  if (!is_one_of(word, {"total", "totals", "subtotal", "sum", "mean", "average", "avg", "all", "summe",
                        "gesamt", "somme", "suma", "totale"}) ||
      has_any(line, "<>"))
    return false;
  const std::string_view next = take_word(line, gaps);
  for (std::string_view cell; !(cell = take_word(line, gaps)).empty();) {
    if (relation_in_cell(cell)) return false;
  }
  return !next.empty() && !is_letter(next[0]);
}

/// Whether `nearest_double` may be given a numeral that has not been checked against the limits.
inline bool has_rough_value(const Numeral& numeral) {
  return to_count(numeral.denominator) != 0 &&
         length(numeral.figures) + length(numeral.denominator) <= limits::digits;
}

/// Checks a row of totals or means against the points before it.
class SummaryCheck {
 public:
  /// Whether `numbers` are the sums or the means of all the rows, or of those since the last call.
  bool confirms(const RowCollector& rows, const Array<Numeral>& numbers) {
    all_.resize(to_size(numbers.size()));
    const Index first = counted_;
    counted_ = rows.rows();
    bool matches[4] = {counted_ > 0, counted_ > 0, counted_ > first, counted_ > first};
    for (Index j = 0; j < numbers.size(); ++j) {
      Sum recent;
      for (Index i = first; i < counted_; ++i) recent.add(rows.coordinate(i, j));
      Sum& all = all_[to_size(j)];
      all = {all.value + recent.value, all.size + recent.size};
      matches[0] = matches[0] && all.rounds_to(numbers[j], 1);
      matches[1] = matches[1] && all.rounds_to(numbers[j], counted_);
      matches[2] = matches[2] && recent.rounds_to(numbers[j], 1);
      matches[3] = matches[3] && recent.rounds_to(numbers[j], counted_ - first);
    }
    return matches[0] || matches[1] || matches[2] || matches[3];
  }

 private:
  struct Sum {
    double value = 0;
    double size = 0;  // of the terms

    void add(double x) {
      value += x;
      size += std::abs(x);
    }

    // The terms were rounded for display too, which a thousandth of their size covers.
    bool rounds_to(const Numeral& numeral, Index divisor) const {
      if (!has_rough_value(numeral)) return false;
      const double unit = numeral.decimal ? std::pow(10.0, numeral.exponent) : 0;
      const auto n = static_cast<double>(divisor);
      return std::abs(value / n - nearest_double(numeral).value_or(HUGE_VAL)) <= unit / 2 + size / n / 1000;
    }
  };

  std::vector<Sum> all_;
  Index counted_ = 0;
};

/// Finds the other rows that may describe the points above them, and so may or may not be points.
class StatisticsCheck {
 public:
  /// It must see every row, with its label.
  bool suspects(std::string_view label, const RowCollector& rows, const Array<Numeral>& numbers) {
    const bool first_gap = label.empty() && !std::exchange(saw_gap_, true);
    if (rows.rows() < fewest_rows) return false;
    if (first_gap) return SummaryCheck().confirms(rows, numbers);
    if (is_one_of(label, {"min", "minimum"}))
      return !std::exchange(saw_min_, true) && is_extreme(rows, numbers, -1);
    if (is_one_of(label, {"max", "maximum"}))
      return !std::exchange(saw_max_, true) && is_extreme(rows, numbers, 1);
    return is_one_of(label, {"median", "std", "stdev", "stddev", "variance", "count"});
  }

 private:
  // With fewer, a point is often the sum or the extreme of the others by chance.
  static constexpr Index fewest_rows = 3;

  static bool is_extreme(const RowCollector& rows, const Array<Numeral>& numbers, double sign) {
    for (Index j = 0; j < numbers.size(); ++j) {
      double extreme = -HUGE_VAL;
      for (Index i = 0; i < rows.rows(); ++i) extreme = std::max(extreme, sign * rows.coordinate(i, j));
      if (!has_rough_value(numbers[j]) || nearest_double(numbers[j]) != sign * extreme) return false;
    }
    return true;
  }

  bool saw_gap_ = false;
  bool saw_min_ = false;
  bool saw_max_ = false;
};

}  // namespace facetry::detail
