// Judges whether a table's first row of numbers may name the columns, as `2020,2021` and `400,450,500` do.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "table_layout.hpp"
#include "table_sample.hpp"

namespace facetry::detail {

/// Such a row is a rising series of whole numbers, and is unlike the rows below it.
class NumericHeader {
 public:
  NumericHeader(const TableSample& sample, const TableLayout& layout)
      : rows_(sample.rows), columns_(layout.numbers) {}

  bool is_likely() const {
    if (columns_.size() < 2 || rows_.size() < 2) return false;
    const auto has_years = [&](const TableLine& row) { return all_cells(row, is_year); };
    if (has_years(rows_[0]) && rises(false))
      return 2 * std::count_if(rows_.begin() + 1, rows_.end(), has_years) < rows_.size() - 1;
    return rises(true) && rows_.size() > fewest_rows && (is_alone_whole() || lies_far_out());
  }

 private:
  // Fewer rows than this show no range and no habit of writing decimals.
  static constexpr Index fewest_rows = 4;

  static bool is_year(std::string_view cell) {
    const std::int64_t year = to_count(cell).value_or(0);
    return year >= 1800 && year <= 2100;
  }

  template <class Test>
  bool all_cells(const TableLine& row, Test test) const {
    return std::all_of(columns_.begin(), columns_.end(), [&](int j) { return test(row.cell(j)); });
  }

  // Any two numbers have even steps, so two must be neighbours.
  bool rises(bool evenly) const {
    if (!all_cells(rows_[0], [](std::string_view cell) { return to_count(cell).has_value(); })) return false;
    const auto number = [&](Index k) { return to_count(rows_[0].cell(columns_[k])).value_or(0); };
    const std::int64_t even_step = columns_.size() > 2 ? number(1) - number(0) : 1;
    for (Index k = 1; k < columns_.size(); ++k) {
      const std::int64_t step = number(k) - number(k - 1);
      if (step <= 0 || (evenly && step != even_step)) return false;
    }
    return true;
  }

  bool is_alone_whole() const {
    return std::all_of(rows_.begin() + 1, rows_.end(), [&](const TableLine& row) {
      return all_cells(row, [](std::string_view cell) { return has_any(cell, ".,eE"); });
    });
  }

  // In every column it is farther from the other rows than they are from each other.
  bool lies_far_out() const {
    return std::all_of(columns_.begin(), columns_.end(), [&](int j) {
      const auto value = [&](Index i) { return rough_value(rows_[i].cell(j)).value_or(0); };
      double least = value(1);
      double most = least;
      for (Index i = 2; i < rows_.size(); ++i) {
        least = std::min(least, value(i));
        most = std::max(most, value(i));
      }
      return std::max(value(0) - most, least - value(0)) > most - least;
    });
  }

  const Array<TableLine>& rows_;
  const Array<int>& columns_;
};

}  // namespace facetry::detail
