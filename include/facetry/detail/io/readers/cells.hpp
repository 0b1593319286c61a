// The cells of a table's line, and numbers as spreadsheets spell them.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "../../base/array.hpp"
#include "../text/line_reader.hpp"
#include "../text/numeral.hpp"
#include "../text/words.hpp"

namespace facetry::detail {

using Cells = Array<std::string_view>;

/// Room for the most coordinates, and as many labels.
inline constexpr Index most_cells = 2 * limits::dimension;

/// What programs write where a number is missing or is not finite.
inline bool is_missing_number(std::string_view cell) {
  if (!cell.empty() && (cell[0] == '-' || cell[0] == '+')) cell.remove_prefix(1);
  return is_one_of(cell, {"nan", "inf", "infinity", "na", "n/a", "null", "none", "#n/a", "#value!", "#ref!",
                          "#div/0!", "#num!", "#name?", "#null!"});
}

/// Whether `line` starts with what some language or format starts a comment with.
inline bool is_comment_line(std::string_view line) {
  line = trim(line);
  return has_any(line.substr(0, 1), "#%*") || begins_with(line, "//") || begins_with(line, "```");
}

inline bool starts_with_number(std::string_view text) {
  text = trim(text);
  const std::size_t first = text.find_first_not_of("+-.");
  return first <= 2 && is_digit(text[first]);
}

/// Whether `text` starts with the dots that programs print in place of rows or columns.
inline bool is_ellipsis(std::string_view text) {
  return begins_with(text, "..") || begins_with(text, "\xe2\x80\xa6") || begins_with(text, "\xe2\x8b") ||
         begins_with(text, "<<");
}

inline constexpr const char* shortened_print =
    "the array was shortened when it was printed; print all of it, or save it to a file";

/// x, x1, x_1, x (mm).
inline bool names_a_coordinate(std::string_view name) {
  return !name.empty() && is_letter(name[0]) && (name.size() == 1 || !is_letter(name[1]));
}

/// Whether `line` is two or more names of coordinates, such as `x y z` or `a1 a2 b`.
inline bool lists_coordinates(std::string_view line) {
  Index names = 0;
  for (std::string_view word; !(word = take_word(line)).empty(); ++names) {
    if (!names_a_coordinate(word)) return false;
  }
  return names > 1;
}

/// `#f00`, `#ff0000` or `#ff0000cc`.
inline bool is_colour(std::string_view cell) {
  return (cell.size() == 4 || cell.size() == 7 || cell.size() == 9) && cell[0] == '#' &&
         cell.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string_view::npos;
}

/// Whether two numbers stand side by side, as they do in a table and never in a formula.
inline bool has_adjacent_numbers(std::string_view line) {
  bool after_number = false;
  for (std::string_view word; !(word = take_word(line, " \t,;|\"")).empty();) {
    const bool number = is_numeral(word);
    if (number && after_number) return true;
    after_number = number;
  }
  return false;
}

/// Whether a relation has a cell to itself, between separators other than spaces.
inline bool has_relation_cell(std::string_view line) {
  const std::string_view left = before(line, "<=>");
  const std::size_t last = left.find_last_not_of(" \"");
  return left.size() < line.size() && last != std::string_view::npos && has_any(left.substr(last, 1), ",;|");
}

/// Where the comment at the end of a row starts. A `#` in a label, as in `Item # 3` or `#ff0000`, starts
/// none.
inline std::size_t trailing_comment_in(std::string_view line) {
  const std::size_t mark = line.find('#', line.find_first_not_of(" \t#"));
  if (mark == std::string_view::npos || !is_blank(line[mark - 1]) || has_any(line, "\""))
    return std::string_view::npos;
  const std::string_view word = first_word(line.substr(mark));
  const bool is_cell = is_colour(word) || is_missing_number(word) || (word.size() > 1 && is_digit(word[1]));
  const bool in_label = is_letter(trim(line.substr(0, mark)).back()) && has_digit(line.substr(mark));
  return is_cell || (in_label && has_any(line.substr(mark), ",;|\t")) ? std::string_view::npos : mark;
}

/// `line` without a comment at its end, and without the brackets and last comma of a row pasted from a
/// program.
inline std::string_view table_content(std::string_view line) {
  line = line.substr(0, trailing_comment_in(line));
  while (!line.empty() && (is_blank(line.back()) || line.back() == ',' || line.back() == ';'))
    line.remove_suffix(1);
  const std::string_view text = trim(line);
  if (text.empty()) return {};
  const std::size_t first = text.find_first_not_of("([ ");
  const std::size_t last = text.find_last_not_of(")] ");
  if (first == std::string_view::npos || last == std::string_view::npos) return {};
  if (text[0] != '[' && text.back() != ']' && (first == 0 || last + 1 == text.size())) return line;
  const std::string_view inner = text.substr(first, last + 1 - first);
  return has_any(inner, "()[]") || (first == 0 && std::any_of(text.begin(), text.end(), is_letter)) ? line
                                                                                                    : inner;
}

/// Splits at `separator`, where ' ' stands for any run of blanks. Cells lose their quotes and outer blanks,
/// and empty ones at the end are dropped.
inline void split_cells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  const auto separates = [&](char c) { return c == separator || (separator == ' ' && c == '\t'); };
  for (std::size_t at = 0; at < line.size(); ++at) {
    while (at < line.size() && is_blank(line[at]) && (separator == ' ' || line[at] != separator)) ++at;
    const std::size_t start = at;
    if (cells.size() == most_cells) at = line.size();  // too many already: the rest is one cell
    for (bool quoted = at < line.size() && line[at] == '"'; quoted;) {  // "" stands for one quote
      at = std::min(line.find('"', at + 1), line.size() - 1) + 1;
      quoted = at < line.size() && line[at] == '"';
    }
    while (at < line.size() && !separates(line[at])) ++at;
    std::string_view cell = trim(line.substr(start, at - start));
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
      cell = trim(cell.substr(1, cell.size() - 2));
    cells.push_back(cell);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

/// `cell` with a decimal point and no grouping, if it is a number when `mark` is the decimal mark.
inline std::optional<std::string> plain_number(std::string_view cell, io::DecimalMark mark) {
  const char point = mark == io::DecimalMark::comma ? ',' : '.';
  const char other = mark == io::DecimalMark::comma ? '.' : ',';
  std::string plain;
  if (!cell.empty() && (cell[0] == '-' || cell[0] == '+')) {
    plain = cell[0];
    cell.remove_prefix(1);
  }
  const auto digits_from = [&](std::size_t at) {
    return std::min(cell.find_first_not_of("0123456789", at), cell.size()) - at;
  };
  std::size_t at = digits_from(0);
  plain += cell.substr(0, at);
  if (at >= 1 && at <= 3 && at < cell.size() && cell[0] != '0') {
    const char grouper = cell[at];
    const bool groups = grouper == other || grouper == ' ' || grouper == '\'' || grouper == '_';
    for (; groups && at < cell.size() && cell[at] == grouper && digits_from(at + 1) == 3; at += 4) {
      plain += cell.substr(at + 1, 3);
    }
  }
  for (const char c : cell.substr(at)) plain += c == point ? '.' : c == other ? '?' : c;
  if (!is_numeral(plain) || (point == ',' && plain.back() == '.')) return std::nullopt;
  return plain;
}

/// Whether `cell` is a number with either decimal mark.
inline bool spells_number(std::string_view cell) {
  return is_numeral(cell) || plain_number(cell, io::DecimalMark::point) ||
         plain_number(cell, io::DecimalMark::comma);
}

/// The value of a cell, with the decimal mark guessed; nothing if it is no number that a double holds.
inline std::optional<double> rough_value(std::string_view cell) {
  const std::string plain = plain_number(cell, io::DecimalMark::point)
                                .value_or(plain_number(cell, io::DecimalMark::comma).value_or(""));
  Numeral numeral;
  const bool usable =
      length(plain) < limits::digits && scan_word(plain, numeral) && to_count(numeral.denominator) != 0;
  return usable ? nearest_double(numeral) : std::nullopt;
}

/// `table_content`, and without the quotes that a spreadsheet puts round a row that it holds as one cell.
inline std::string_view row_in(std::string_view line) {
  line = table_content(line);
  if (line.size() < 3 || line[0] != '"' || line.find('"', 1) != line.size() - 1) return line;
  const std::string_view inner = line.substr(1, line.size() - 2);
  return spells_number(inner) ? line : inner;
}

inline std::string not_a_number(std::string_view word) {
  return is_ellipsis(word) ? shortened_print : in_quotes(word) + " is not a finite number";
}

constexpr bool is_table(io::Format format) {
  return format == io::Format::csv || format == io::Format::tsv || format == io::Format::table ||
         format == io::Format::xyz;
}

/// Scans a word of a format that has no use for commas, so that one can only be a decimal mark. `numeral` may
/// come to view `scratch`.
inline void scan_or_fail(const Source& lines, std::string_view word, std::string& scratch, Numeral& numeral) {
  if (scan_word(word, numeral)) return;
  scratch = word;
  std::replace(scratch.begin(), scratch.end(), ',', '.');
  if (!scan_word(scratch, numeral)) lines.fail(not_a_number(word));
}

}  // namespace facetry::detail
