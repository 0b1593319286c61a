// Turns the rows of a plain array into points or inequalities, as `ReadOptions` says.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "row_collector.hpp"

namespace facetry::detail {

class ArrayRows {
 public:
  /// With `inequalities`, a row `a1 ... ad b` means `a.x <= b` whatever the options say.
  ArrayRows(Source& source, std::int64_t count, std::int64_t width, Numbers numbers,
            bool inequalities = false)
      : inequalities_(inequalities || source.options().inequalities),
        columns_(chosen_columns(source, width)),
        rows_(source, length(columns_) - (inequalities_ ? 1 : 0), numbers) {
    rows_.expect(count);
    if (!inequalities_ && count > 1 && count <= 3 && length(columns_) > count + 1) {
      source.note_at(0, "each of the " + counted(count, "row") +
                            " is taken as a point; if the columns are the "
                            "points, transpose the array");
    }
  }

  RowCollector& collector() { return rows_; }

  /// Adds the row whose number in column `j` is `number(j)`.
  template <class Number>
  void add(const Number& number) {
    inequalities_ ? rows_.add(number(columns_.back())) : rows_.add(numeral_one);
    for (std::size_t k = 0; k + 1 < to_size(rows_.width()); ++k) {
      inequalities_ ? rows_.add(-number(columns_[k])) : rows_.add(number(columns_[k]));
    }
  }

  io::Input finish() { return inequalities_ ? rows_.to_inequalities() : rows_.to_generators(); }

 private:
  static std::vector<int> chosen_columns(const Source& source, std::int64_t width) {
    if (width == 0) source.fail("the array has no columns");
    std::vector<int> columns = source.options().columns;
    for (const int j : columns) {
      if (j < 0 || j >= width) source.fail("the array has no column " + std::to_string(std::int64_t{j} + 1));
    }
    if (!columns.empty()) return columns;
    if (width > limits::dimension + 1) source.refuse("the dimension", limits::dimension);
    for (int j = 0; j < width; ++j) columns.push_back(j);
    return columns;
  }

  bool inequalities_;
  std::vector<int> columns_;
  RowCollector rows_;
};

}  // namespace facetry::detail
