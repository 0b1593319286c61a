// The first lines of a table, split at the separator that suits them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

#include "cells.hpp"
#include "summary_rows.hpp"
#include "table_comments.hpp"

namespace facetry::detail {

struct TableLine {
  std::int64_t number;
  std::string_view text;
  Cells cells;

  std::string_view cell(Index j) const { return j < cells.size() ? cells[j] : std::string_view(); }
  bool has_number() const { return std::any_of(cells.begin(), cells.end(), spells_number); }

  /// Whether the cells from `first` on are `start`, `start + 1`, ..., as data frames name their columns.
  bool numbers_its_cells(Index first, int start = 0) const {
    for (Index j = first; j < cells.size(); ++j) {
      if (to_count(cells[j]) != j - first + start) return false;
    }
    return cells.size() > first + 1;
  }
};

/// It views the reader's preview, so it lasts until the next line is read.
class TableSample {
 public:
  explicit TableSample(LineReader& lines) : lines_(lines) {
    gather(false);
    if (std::none_of(rows.begin(), rows.end(), [](const TableLine& line) { return line.has_number(); }))
      gather(true);
  }

  /// How many rows have a cell in this column that passes `test`.
  template <class Test>
  Index count(Index column, Test test) const {
    return std::count_if(rows.begin(), rows.end(),
                         [&](const TableLine& row) { return test(row.cell(column)) && row.has_number(); });
  }

  Index filled(Index column) const {
    return count(column, [](std::string_view cell) { return !cell.empty(); });
  }

  bool is_whole(Index column) const {
    return std::all_of(rows.begin(), rows.end(), [&](const TableLine& row) {
      const std::optional<double> value = rough_value(row.cell(column));
      return !value || *value == std::floor(*value);
    });
  }

  /// The first number of a column of two or more integers that go up by 1.
  std::optional<std::int64_t> counts_from(Index column) const {
    const std::optional<std::int64_t> first = to_count(rows[0].cell(column));
    for (Index i = 0; i < rows.size(); ++i) {
      if (!first || to_count(rows[i].cell(column)) != *first + i) return std::nullopt;
    }
    return rows.size() > 1 ? first : std::nullopt;
  }

  char separator = ' ';
  Array<TableLine> rows;  ///< with the titles, until those are moved to `titles`
  Array<TableLine> titles;
  std::string_view comment;  ///< the last before any other line, without its mark; it may be the header

 private:
  static constexpr Index most_lines = 500;

  // Lines that start with a mark are left out, unless there are no other rows.
  void gather(bool marked_rows) {
    rows.clear();
    std::int64_t number = lines_.number();
    for (const std::string_view line : lines_.preview()) {
      ++number;
      if (is_marked(line, lines_.options())) {
        if (!marked_rows || lines_.options().comment_marks || !has_glued_mark(line)) {
          if (rows.empty()) comment = without_mark(line);
          continue;
        }
      }
      const std::string_view content = row_in(line);
      const bool summary = !content.empty() && !lines_.options().inequalities && is_summary(content);
      if (!content.empty() && !summary) rows.push_back({number, content, {}});
      if (rows.size() == most_lines) break;
    }
    for (const char candidate : {';', '\t', '|', ',', ' '}) {
      separator = candidate;
      if (split_all()) return;
    }
  }

  // Several numbers in one cell show that the separator is the wrong one.
  static bool holds_several_numbers(std::string_view cell) {
    if (spells_number(cell)) return false;
    Index numbers = 0;
    for (std::string_view word; !(word = take_word(cell)).empty(); ++numbers) {
      if (!is_numeral(word)) return false;
    }
    return numbers > 1;
  }

  // Returns whether the separator suits most lines.
  bool split_all() {
    Index candidates = 0;
    Index fitting = 0;
    Index width = 0;
    for (Index i = rows.size() - 1; i >= 0; --i) {
      TableLine& line = rows[i];
      split_cells(line.text, separator, line.cells);
      const Cells& cells = line.cells;
      if (cells.size() > most_cells) lines_.refuse("the dimension", limits::dimension);
      candidates += has_digit(line.text) ? 1 : 0;
      if (cells.size() < 2 || !line.has_number()) continue;
      if (std::any_of(cells.begin(), cells.end(), holds_several_numbers)) continue;
      // Tabs that only line the columns up give lines of different lengths.
      const bool gap = std::count(cells.begin(), cells.end(), "") > 0;
      if (separator == '\t' && width != 0 && cells.size() != width && gap) return false;
      width = cells.size();
      ++fitting;
    }
    return fitting > 0 && 2 * fitting >= candidates;
  }

  LineReader& lines_;
};

}  // namespace facetry::detail
