// Reads the .ext and .ine files of cddlib and lrs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "../text/line_reader.hpp"
#include "../text/numeral.hpp"
#include "../text/words.hpp"
#include "foreign.hpp"
#include "row_collector.hpp"

namespace facetry::detail {

/// 'v' or 'h' if `line` starts with `V-representation` or `H-representation`, otherwise 0.
inline char representation_in(std::string_view line) {
  line = line.substr(0, 100);
  const std::string_view letter = take_word(line, " \t\"-_");
  const bool named = is_word(take_word(line, " \t,;:\"-_*#"), "representation");
  return named && is_one_of(letter, {"v", "h"}) ? to_lower(letter[0]) : '\0';
}

/// Whether `line` is `begin`, alone or followed by the size, and not a title that starts with that word.
inline bool is_begin(std::string_view line) {
  if (!is_word(take_word(line), "begin")) return false;
  const std::string_view next = take_word(line);
  return next.empty() || !is_letter(next[0]);
}

class CddReader {
 public:
  explicit CddReader(LineReader& lines) : lines_(lines) {}

  io::Input read() {
    read_head();
    while (!read_matrix()) read_head();
    check_count();
    read_options();
    for (const std::int64_t row : linear_) {
      if (row < 1 || row > rows_->rows()) {
        lines_.fail_at(linear_line_, "'linearity' lists row " + std::to_string(row) +
                                         ", but the rows are 1 to " + std::to_string(rows_->rows()));
      }
      rows_->mark_linear(static_cast<Index>(row - 1));
    }
    if (nonnegative_ && kind_ == 'v')
      lines_.note_at(0, "'nonnegative' is not acted on in a V-representation");
    if (nonnegative_ && kind_ != 'v') add_nonnegativity();
    if (title_line_ != 0 && kind_ == 'v')
      lines_.note_at(title_line_, "by this line the rows are points and rays, as in lrs");
    if (kind_ == 0 && begins_with(suffix(), ".ext")) {
      lines_.note_at(
          0, "there is no 'V-representation' line, so the rows are inequalities, as in cddlib and lrs");
    }
    return kind_ == 'v' ? rows_->to_generators() : rows_->to_inequalities();
  }

 private:
  static bool is_comment(std::string_view word) { return !word.empty() && has_any(word.substr(0, 1), "*#%"); }

  std::string_view suffix() const {
    const std::string_view name = lines_.options().name;
    return name.substr(std::min(name.rfind('.'), name.size()));
  }

  // The next word, on this line or a later one; empty at the end of the file.
  std::string_view next_word() {
    for (;;) {
      const std::string_view word = take_word(rest_);
      const bool unknown_count = word.size() >= 3 && word.find_first_not_of('*') == std::string_view::npos &&
                                 to_count(first_word(rest_));
      if (!word.empty() && (unknown_count || !is_comment(word))) return word;
      if (!lines_.next(rest_)) return {};
    }
  }

  void read_head() {
    for (bool titled = false; !is_begin(rest_) || (titled && !to_count(second_word(rest_)));) {
      const std::string_view word = first_word(rest_);
      if (!word.empty() && !is_comment(word)) {
        titled = !read_keyword(titled);
      } else if (titled = false; !lines_.next(rest_)) {
        lines_.fail_at(0, "there is no 'begin' line");
      }
    }
    take_word(rest_);
    read_size();
  }

  static std::string_view second_word(std::string_view text) {
    take_word(text);
    return take_word(text);
  }

  // Moves past a word, and returns whether it was a keyword. As in cddlib and lrs, one counts anywhere on a
  // line. But after the words of a title it gives way to a later one, and before such words it is part of
  // them.
  bool read_keyword(bool titled) {
    if (const char kind = representation_in(rest_)) {
      set_kind(kind, titled);
      if (take_word(rest_).size() == 1) take_word(rest_);
      return true;
    }
    if (read_linearity(titled)) return true;
    const std::string_view word = take_word(rest_);
    if (is_word(word, "digits") && to_count(first_word(rest_))) return !take_word(rest_).empty();
    if (!is_one_of(word, {"hull", "nonnegative"})) return false;
    const std::string_view next = first_word(rest_);
    if (!next.empty() && !is_comment(next) && representation_in(rest_) == 0 &&
        !is_one_of(next, {"begin", "digits", "linearity", "hull", "nonnegative"})) {
      lines_.note(in_quotes(word) + " is taken as part of a title; lrs would act on it");
      return false;
    }
    if (is_word(word, "hull")) set_kind('v', titled);
    if (is_word(word, "nonnegative")) nonnegative_ = true;
    if (titled && is_word(word, "nonnegative")) lines_.note("'nonnegative' is acted on, as in lrs");
    return true;
  }

  void set_kind(char kind, bool titled) {
    const bool firm = kind_ != 0 && title_line_ == 0;
    if (firm && titled) return;
    if (firm && kind_ != kind) lines_.fail("the file says both V-representation and H-representation");
    kind_ = kind;
    title_line_ = titled ? lines_.number() : 0;
  }

  bool read_linearity(bool titled) {
    std::string_view rest = rest_;
    const std::string_view keyword = take_word(rest, " \t,;:\"");
    if (!is_one_of(keyword, {"linearity", "equality", "partial_enum", "partial_enumeration"})) return false;
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t:"), rest.size()));
    if (!first_word(rest).empty() && is_letter(first_word(rest)[0])) return false;
    if (titled && !to_count(first_word(rest))) return false;
    rest_ = rest;
    linear_line_ = lines_.number();
    const std::optional<std::int64_t> count = to_count(next_word());
    if (!count) lines_.fail_at(linear_line_, "'linearity' needs a count and then that many row numbers");
    const std::string promise = "'linearity' announces " + counted(*count, "row") + ", but lists ";
    for (std::int64_t listed = 0; listed < *count; ++listed) {
      const std::optional<std::int64_t> row = to_count(next_word());
      if (!row) lines_.fail_at(linear_line_, promise + std::to_string(listed));
      linear_.push_back(*row);
    }
    if (is_numeral(first_word(rest_))) lines_.fail_at(linear_line_, promise + "more");
    return true;
  }

  void read_size() {
    const auto fail = [&] { lines_.fail("'begin' must be followed by a size line such as '8 4 rational'"); };
    const std::string_view count = next_word();
    declared_ = to_count(count);
    if (!declared_ && !begins_with(count, "***")) fail();
    const std::int64_t width = to_count(next_word()).value_or(0);
    if (width == 0) fail();
    const std::string_view type = next_word();
    if (!is_one_of(type, {"integer", "rational", "real"})) fail();
    real_ = is_word(type, "real");
    rows_.emplace(lines_, width - 1, real_ ? Numbers::real : Numbers::exact);
    if (declared_) rows_->expect(*declared_);
    odd_line_ = {};
  }

  // Returns false if lrs gave up on this matrix, to print it again in wider arithmetic.
  bool read_matrix() {
    for (;;) {
      const Index row = rows_->rows();
      const Index column = rows_->column();
      read_numbers();
      const std::string_view word = rest_.empty() ? std::string_view() : first_word(rest_);
      const bool ended = is_word(word, "end");
      if (!word.empty() && !ended && !is_comment(word) && !read_other(word)) return false;
      watch_layout(row, column);
      if (ended) return true;
      if (!lines_.next(rest_)) {
        lines_.fail("the file stops after " + counted(rows_->rows(), "row") +
                    " with no 'end'; is it cut short?");
      }
    }
  }

  void read_numbers() {
    const char* at = rest_.data();
    const char* const end = at + rest_.size();
    RowCollector& rows = *rows_;
    for (Numeral numeral;;) {
      while (at != end && is_blank(*at)) ++at;
      const char* const after = scan_numeral(at, end, numeral);
      if (after == nullptr || (after != end && !is_blank(*after))) break;
      rows.add(numeral);
      at = after;
    }
    rest_ = {at, static_cast<std::size_t>(end - at)};
  }

  // The rest of a line that is not plain numbers.
  bool read_other(std::string_view word) {
    if (word.size() > 1 && word[1] == '#' && is_letter(word[0])) return true;  // lrs lists a cobasis
    if (is_word(word, "slack")) return true;                                   // lrs's printslack
    if (!declared_ && (representation_in(rest_) != 0 || is_begin(rest_))) {
      linear_.clear();
      return false;
    }
    // Commas are decimal if the row comes out whole without them as separators.
    std::string_view rest = before(rest_, "*#%");
    const std::string_view gaps = " \t;\"";
    Index words = 0;
    for (std::string_view ahead = rest; !take_word(ahead, gaps).empty();) ++words;
    const bool decimal_commas = rows_->column() + words == rows_->width();
    while (!(word = take_word(rest, decimal_commas ? gaps : word_gaps)).empty()) add_word(word);
    return true;
  }

  void add_word(std::string_view word) {
    std::string text(word.substr(0, word.find_last_not_of(',') + 1));
    if (const std::size_t comma = text.find(','); comma != std::string::npos) {
      const io::DecimalMark mark = lines_.options().decimal_mark;
      const bool thousands = !real_ && text.size() - comma == 4 && mark != io::DecimalMark::comma;
      if (thousands || mark == io::DecimalMark::point) {
        lines_.fail(in_quotes(word) + " is ambiguous: remove the comma, or use --decimal comma if it is one");
      }
      text[comma] = '.';
    }
    Numeral numeral;
    if (!scan_word(text, numeral)) {
      lines_.fail("row " + std::to_string(rows_->rows() + 1) + " has " + in_quotes(word) +
                  ", which is not a finite number");
    }
    rows_->add(numeral);
  }

  // Line breaks mean nothing, but when the count is wrong, the first line that is not one row is the suspect.
  void watch_layout(Index row, Index column) {
    const Index numbers = (rows_->rows() - row) * rows_->width() + rows_->column() - column;
    if (numbers == 0 || (column == 0 && numbers == rows_->width())) return;
    if (odd_line_.number == 0) odd_line_ = {lines_.number(), row, numbers};
    odd_line_.straddled = odd_line_.straddled || (column > 0 && column + numbers > rows_->width());
  }

  void check_count() {
    const std::string suspect = "row " + std::to_string(odd_line_.row + 1) + " has " +
                                counted(odd_line_.numbers, "number") + ", but the size line says " +
                                std::to_string(rows_->width());
    if (rows_->column() == 0 && declared_.value_or(rows_->rows()) == rows_->rows()) {
      if (odd_line_.straddled) lines_.note_at(odd_line_.number, suspect + "; line breaks are ignored");
      return;
    }
    if (odd_line_.number != 0) lines_.fail_at(odd_line_.number, suspect);
    lines_.fail("the matrix has " + counted(rows_->rows(), "row") + ", but the size line says " +
                std::to_string(declared_.value_or(0)));
  }

  void read_options() {
    take_word(rest_);
    do {
      if (is_begin(rest_)) return lines_.note("a second matrix begins here; only the first is read");
      if (begins_with(rest_, "* orbit sizes")) lines_.note(orbits_note);
      for (bool first = true; !first_word(rest_).empty() && !is_comment(first_word(rest_)); first = false) {
        if (read_linearity(!first)) continue;
        const std::string_view word = take_word(rest_);
        if (is_word(word, "hull") && kind_ != 'h' && (first || first_word(rest_).empty())) {
          kind_ = 'v';
        } else if (first ? !is_numeral(word) : !advice_on(word).empty()) {
          lines_.note("the option " + in_quotes(word) + " after 'end' is not acted on" + advice_on(word));
        }
      }
    } while (lines_.next(rest_));
  }

  static std::string advice_on(std::string_view option) {
    for (const std::string_view flag : {"incidence", "adjacency", "volume", "project"}) {
      if (is_word(option, flag)) return "; see --" + std::string(flag);
    }
    if (is_word(option, "redund")) return "; see --remove-redundant";
    if (is_word(option, "countonly")) return "; see --count";
    return is_word(option, "nonnegative") ? "; it belongs before 'begin'" : "";
  }

  void add_nonnegativity() {
    for (Index i = 1; i < rows_->width(); ++i) {
      for (Index j = 0; j < rows_->width(); ++j) rows_->add(i == j ? numeral_one : numeral_zero);
    }
  }

  struct OddLine {
    std::int64_t number = 0;
    Index row = 0;
    Index numbers = 0;
    bool straddled = false;  // some line ends one row and starts the next
  };

  LineReader& lines_;
  std::string_view rest_;  // of the current line
  char kind_ = 0;
  std::int64_t title_line_ = 0;  // if `kind_` comes from a title
  bool nonnegative_ = false;
  bool real_ = false;
  std::optional<std::int64_t> declared_;
  std::optional<RowCollector> rows_;
  std::vector<std::int64_t> linear_;
  std::int64_t linear_line_ = 0;
  OddLine odd_line_;
};

}  // namespace facetry::detail
