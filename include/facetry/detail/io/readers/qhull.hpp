// Reads Qhull's input, and its outputs `n` and `Fv`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../../../incidence.hpp"
#include "cells.hpp"
#include "relation.hpp"
#include "row_collector.hpp"

namespace facetry::detail {

/// Removes the next number from a line. Other text is a comment, and ends the line.
inline std::string_view take_qhull_number(std::string_view& line) {
  const std::string_view word = take_word(line, " \t");
  const bool numeric =
      !word.empty() && (is_digit(word[0]) || (word.size() > 1 && has_any(word.substr(0, 1), "+-.") &&
                                              has_any(word, "0123456789")));
  if (numeric || (!is_word(word, "none") && is_missing_number(word))) return word;
  line = {};
  return {};
}

inline Index count_qhull_numbers(std::string_view line) {
  Index count = 0;
  while (!take_qhull_number(line).empty()) ++count;
  return count;
}

/// The width and the number of rows, from the two numbers of the header. Qhull takes the smaller as the
/// width, unless, here, the length of the first row says otherwise.
inline std::pair<std::int64_t, std::int64_t> qhull_shape(std::int64_t first, std::int64_t second,
                                                         Index first_row) {
  const bool swapped = first != first_row && second > 0 && (second == first_row || first > second);
  return swapped ? std::pair(second, first) : std::pair(first, second);
}

class QhullReader {
 public:
  explicit QhullReader(LineReader& lines) : lines_(lines) {}

  io::Input read_points() {
    const auto [dimension, count] = read_shape();
    RowCollector rows(lines_, dimension, Numbers::by_content);
    rows.expect(count);
    Numeral numeral;
    for (std::string scratch; rows.rows() < count;) {
      rows.add(numeral_one);
      while (rows.column() != 0) {
        scan_or_fail(lines_, next_in_row(rows.rows(), count), scratch, numeral);
        rows.add(numeral);
      }
    }
    while (at_number()) skip_lists(count);
    return rows.to_generators();
  }

  /// A row `a c` means `a.x + c <= 0`.
  io::Input read_normals() {
    skip_interior_point();
    const auto [width, count] = read_shape();
    RowCollector rows(lines_, width - 1, Numbers::real);
    rows.expect(count);
    Array<Numeral> numerals(rows.width());
    Array<std::string> words(rows.width());  // a row may span lines
    Array<std::string> respelled(rows.width());
    while (rows.rows() < count) {
      for (Index j = 0; j < width; ++j) {
        words[j] = next_in_row(rows.rows(), count);
        scan_or_fail(lines_, words[j], respelled[j], numerals[j]);
      }
      numerals.back() = -numerals.back();
      add_constraint(rows, numerals, Relation::at_most);
    }
    if (at_number() && count_qhull_numbers(rest_) > 1) {
      lines_.fail("there are more numbers than the " + counted(count, "row") + " of the header");
    }
    if (at_number()) lines_.note("what follows the normals, from this line on, is not read");
    return rows.to_inequalities();
  }

  Incidence read_lists() {
    Incidence lists;
    std::vector<int> list;
    for (std::int64_t left = next_count("the number of lists"); left > 0; --left, list.clear()) {
      for (std::int64_t size = next_count("the length of a list"); size > 0; --size) {
        const std::int64_t row = next_count("a row number");
        if (row >= limits::rows) lines_.refuse("a row number", limits::rows);
        list.push_back(static_cast<int>(row));
      }
      lists.push_back(list);
    }
    if (at_number())
      lines_.fail("there are more numbers than the " + counted(length(lists), "list") + " of the header");
    return lists;
  }

 private:
  // The writer may append an incidence or adjacency list for each point.
  void skip_lists(std::int64_t count) {
    const std::int64_t line = lines_.number();
    bool lists = count_qhull_numbers(rest_) == 1 && to_count(next_number()) == count && count > 0;
    for (std::int64_t i = 0; i < count && lists; ++i, rest_ = {}) {
      const std::optional<std::int64_t> size = to_count(next_number());
      lists = size == count_qhull_numbers(rest_);
    }
    if (!lists)
      lines_.fail_at(line, "there are more numbers than the " + counted(count, "point") + " of the header");
    lines_.note_at(line, "the lists that follow the points are not read");
  }

  // qhalf's input may start with "d 1" and a point inside. The width of the normals, d + 1, comes next.
  void skip_interior_point() {
    std::vector<std::string_view> words;
    for (std::string_view line : lines_.preview()) {
      for (std::string_view word;
           length(words) < limits::dimension + 4 && !(word = take_qhull_number(line)).empty();)
        words.push_back(word);
    }
    const std::int64_t d = words.empty() ? 0 : to_count(words[0]).value_or(0);
    if (d == 0 || length(words) < d + 4 || words[1] != "1" ||
        to_count(words[static_cast<std::size_t>(d + 2)]) != d + 1)
      return;
    for (std::int64_t k = 0; k < d + 2; ++k) next_number();
  }

  // Moves to the next line that has a number left.
  bool at_number() {
    for (std::string_view ahead = rest_; take_qhull_number(ahead).empty(); ahead = rest_) {
      if (!lines_.next(rest_)) return false;
    }
    return true;
  }

  std::string_view next_number() {
    const std::string_view word = take_qhull_number(rest_);
    return !word.empty() || !at_number() ? word : take_qhull_number(rest_);
  }

  std::int64_t next_count(const std::string& meaning) {
    const std::string_view word = next_number();
    const std::optional<std::int64_t> count = to_count(word);
    if (!count)
      lines_.fail("expected " + meaning + ", found " +
                  (word.empty() ? "the end of the file" : in_quotes(word)));
    return *count;
  }

  std::pair<std::int64_t, std::int64_t> read_shape() {
    const std::int64_t first = next_count("the dimension");
    const std::int64_t second = next_count("the number of rows");
    const auto shape = qhull_shape(first, second, at_number() ? count_qhull_numbers(rest_) : 0);
    if (shape.first == 0) lines_.fail("the dimension must be at least 1");
    return shape;
  }

  std::string_view next_in_row(Index row, std::int64_t count) {
    const std::string_view word = next_number();
    if (word.empty())
      lines_.fail("the file stops in row " + std::to_string(row + 1) + " of " + std::to_string(count));
    return word;
  }

  LineReader& lines_;
  std::string_view rest_;  // of the current line
};

}  // namespace facetry::detail
