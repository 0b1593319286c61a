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

/// `line` without a comment, and without the brackets and last comma of a row pasted from a program.
inline std::string_view table_content(std::string_view line) {
  while (!line.empty() && (is_blank(line.back()) || line.back() == ',' || line.back() == ';'))
    line.remove_suffix(1);
  const std::string_view text = trim(line);
  if (text.empty() || begins_with(text, "//") || begins_with(text, "```")) return {};
  if (text[0] == '#' || text[0] == '%' || text[0] == '*') {
    const bool is_cell =
        is_missing_number(first_word(text)) || (text.size() > 1 && has_any(text.substr(1, 1), ",;\t"));
    return is_cell && text[0] == '#' ? line : std::string_view();
  }
  if (const std::size_t mark = line.find('#'); mark != std::string_view::npos && is_blank(line[mark - 1])) {
    const bool numbered = mark + 1 < line.size() && is_digit(line[mark + 1]);
    if (!numbered && !has_any(line, "\"") && !is_missing_number(first_word(line.substr(mark)))) {
      return table_content(line.substr(0, mark));
    }
  }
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

/// `table_content`, and without the quotes that a spreadsheet puts round a row that it holds as one cell.
inline std::string_view row_in(std::string_view line) {
  line = table_content(line);
  if (line.size() < 3 || line[0] != '"' || line.find('"', 1) != line.size() - 1) return line;
  const std::string_view inner = line.substr(1, line.size() - 2);
  return spells_number(inner) ? line : inner;
}

/// Weighs what the numbers of a table show about its decimal mark.
class MarkEvidence {
 public:
  explicit MarkEvidence(char separator) : semicolons_(separator == ';') {}

  void add(std::string_view cell) {
    if (!has_any(cell, ".,")) return;
    const bool point = plain_number(cell, io::DecimalMark::point).has_value();
    const bool comma = plain_number(cell, io::DecimalMark::comma).has_value();
    if (point != comma) ++(point ? points_ : commas_);
    if (point && comma) {
      // Semicolons go with decimal commas, and other separators with points; only the reverse raises a doubt.
      std::string_view& first = has_any(cell, ",") == semicolons_ ? usual_ : doubtful_;
      if (first.empty()) first = cell;
    }
  }

  /// A number such as 1,234 that nothing else explains; empty if there is none.
  std::string_view doubt() const { return points_ + commas_ == 0 ? doubtful_ : std::string_view(); }

  /// `automatic` while no number has had a mark.
  io::DecimalMark verdict() const {
    if (points_ + commas_ == 0 && usual_.empty()) return io::DecimalMark::automatic;
    const bool comma = points_ == commas_ ? semicolons_ : commas_ > points_;
    return comma ? io::DecimalMark::comma : io::DecimalMark::point;
  }

 private:
  bool semicolons_;
  Index points_ = 0;
  Index commas_ = 0;
  std::string_view usual_;
  std::string_view doubtful_;
};

inline std::string not_a_number(std::string_view word) { return in_quotes(word) + " is not a finite number"; }

/// Scans a word of a format that has no use for commas, so that one can only be a decimal mark. `numeral` may
/// come to view `scratch`.
inline void scan_or_fail(const LineReader& lines, std::string_view word, std::string& scratch,
                         Numeral& numeral) {
  if (scan_word(word, numeral)) return;
  scratch = word;
  std::replace(scratch.begin(), scratch.end(), ',', '.');
  if (!scan_word(scratch, numeral)) lines.fail(not_a_number(word));
}

}  // namespace facetry::detail
