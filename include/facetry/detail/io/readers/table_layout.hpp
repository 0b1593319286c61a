// Works out from its first lines how a table is laid out: separator, titles, and what each column holds.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "../text/line_reader.hpp"
#include "cells.hpp"
#include "relation.hpp"

namespace facetry::detail {

enum class Role {
  unused,  ///< empty
  number,
  label,     ///< anything; not read
  relation,  ///< <=, >= or =
  kind,      ///< point, ray or line
};

struct TableLayout {
  char separator = ' ';
  std::int64_t first_line = 0;  ///< the number of the first line of data
  Array<Role> roles;
  Array<int> numbers;  ///< the columns to read, in order
  io::DecimalMark mark = io::DecimalMark::automatic;
};

inline bool is_kind(std::string_view cell) { return is_one_of(cell, {"point", "vertex", "ray", "line"}); }

/// Whether a line is the row of totals that spreadsheets put under a table.
inline bool is_summary(std::string_view line) {
  if (is_digit(line[0])) return false;
  const std::string_view gaps = " \t,;:|\"";
  std::string_view word = take_word(line, gaps);
  if (is_word(word, "grand")) word = take_word(line, gaps);
  const std::string_view next = take_word(line, gaps);
  return is_one_of(word, {"total", "totals", "subtotal", "sum", "mean", "average"}) && !next.empty() &&
         !is_letter(next[0]);
}

inline std::string ambiguous_mark(std::string_view cell) {
  return "the mark in " + in_quotes(cell) +
         " may be decimal or may group thousands; use --decimal point or --decimal comma";
}

class TableSurvey {
 public:
  explicit TableSurvey(LineReader& lines) : lines_(lines) {
    std::int64_t number = lines.number();
    for (const std::string_view line : lines.preview()) {
      ++number;
      const std::string_view content = row_in(line);
      if (!content.empty() && !is_summary(content) && sample_.size() < sample_lines)
        sample_.push_back({number, content, {}});
      if (content.empty() && sample_.empty() && begins_with(trim(line), "#")) comment_ = trim(line).substr(1);
    }
  }

  TableLayout run() {
    choose_separator();
    assign_roles();
    drop_titles();
    if (lines_.options().columns.empty()) {
      check_named_columns();
      judge_first_column();
    }
    for (int j = 0; j < layout_.roles.size(); ++j) {
      if (layout_.roles[j] != Role::label || !lines_.options().columns.empty()) continue;
      lines_.note_at(0, "column " + std::to_string(j + 1) + " is taken as labels; --columns chooses others");
    }
    choose_mark();
    return layout_;
  }

 private:
  static constexpr Index sample_lines = 500;

  struct Line {
    std::int64_t number;
    std::string_view text;
    Cells cells;

    std::string_view cell(Index j) const { return j < cells.size() ? cells[j] : std::string_view(); }
    bool has_number() const { return std::any_of(cells.begin(), cells.end(), spells_number); }
  };

  static bool has_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }

  // Several numbers in one cell show that the separator is the wrong one.
  static bool holds_several_numbers(std::string_view cell) {
    if (spells_number(cell)) return false;
    Index numbers = 0;
    for (std::string_view word; !(word = take_word(cell)).empty(); ++numbers) {
      if (!is_numeral(word)) return false;
    }
    return numbers > 1;
  }

  // A name, a date or a time; not a number with a unit, a currency or a slip of the finger.
  static bool is_label(std::string_view cell) {
    if (cell.empty() || spells_number(cell) || is_missing_number(cell)) return false;
    if (!has_digit(cell) || is_letter(cell[0]) || has_any(cell, ":")) return true;
    if (std::count(cell.begin(), cell.end(), '-') > 1 || std::count(cell.begin(), cell.end(), '/') > 1)
      return true;
    const bool currency = begins_with(cell, "\xe2\x82\xac") || begins_with(cell, "\xc2");
    return !currency && !is_digit(cell[0]) && !has_any(cell.substr(0, 1), "+-.,$([~");
  }

  bool fits(char separator) {
    Index candidates = 0;
    Index fitting = 0;
    Index width = 0;
    for (Index i = sample_.size() - 1; i >= 0; --i) {
      Line* const line = &sample_[i];
      split_cells(line->text, separator, line->cells);
      const Cells& cells = line->cells;
      if (cells.size() > most_cells) lines_.refuse("the dimension", limits::dimension);
      candidates += has_digit(line->text) ? 1 : 0;
      if (cells.size() < 2 || !line->has_number()) continue;
      if (std::any_of(cells.begin(), cells.end(), holds_several_numbers)) continue;
      // Tabs that only line the columns up give lines of different lengths.
      const bool gap = std::count(cells.begin(), cells.end(), "") > 0;
      if (separator == '\t' && width != 0 && cells.size() != width && gap) return false;
      width = cells.size();
      ++fitting;
    }
    return fitting > 0 && 2 * fitting >= candidates;
  }

  void choose_separator() {
    for (const char separator : {';', '\t', '|', ',', ' '}) {
      layout_.separator = separator;
      if (fits(separator)) return;
    }
  }

  Role role_of(Index column, const Array<const Line*>& rows) const {
    const auto count = [&](auto test) {
      return std::count_if(rows.begin(), rows.end(),
                           [&](const Line* row) { return test(row->cell(column)); });
    };
    const Index filled = count([](std::string_view cell) { return !cell.empty(); });
    const Index labels = count(is_label);
    if (2 * count(relation_named) > rows.size()) return Role::relation;
    if (count(is_kind) == filled && 2 * filled > rows.size()) return Role::kind;
    if (!lines_.options().columns.empty() || 2 * labels > filled) return Role::label;
    return 2 * filled > rows.size() ? Role::number : Role::unused;
  }

  void assign_roles() {
    Array<const Line*> rows;
    Index width = 0;
    for (const Line& line : sample_) {
      if (!line.has_number()) continue;
      rows.push_back(&line);
      width = std::max(width, line.cells.size());
    }
    for (int j = 0; j < width; ++j) {
      layout_.roles.push_back(role_of(j, rows));
      if (layout_.roles[j] == Role::number) layout_.numbers.push_back(j);
    }
    for (const int j : lines_.options().columns) {
      if (j < 0 || j >= width)
        lines_.fail_at(0, "the table has no column " + std::to_string(std::int64_t{j} + 1));
      layout_.roles[j] = Role::number;
      layout_.numbers.push_back(j);
    }
    if (layout_.numbers.empty()) {
      lines_.fail_at(0, sample_.empty() ? "there is no data"
                                        : "there are no rows of numbers in a known format; --from names one");
    }
  }

  // Whether the cells from `first` on are 0, 1, 2, ..., which is how data frames name their columns.
  static bool numbers_its_cells(const Line& line, Index first) {
    for (Index j = first; j < line.cells.size(); ++j) {
      if (to_count(line.cells[j]) != j - first) return false;
    }
    return line.cells.size() > first + 1;
  }

  // A first row with a fault in it must be refused, not taken for a title.
  bool is_title(const Line& line) const {
    if (layout_.roles[0] == Role::number && line.cell(0).empty() && numbers_its_cells(line, 1)) return true;
    Index numbers = 0;
    bool words = false;
    for (const int j : layout_.numbers) {
      numbers += spells_number(line.cell(j)) || is_missing_number(line.cell(j)) ? 1 : 0;
      words = words || (is_label(line.cell(j)) && line.cell(j).size() > 1);
    }
    if (numbers == 0) return words || !has_digit(line.text) || is_label(line.cell(0));
    const bool shaped_like_a_row = line.cells.size() == sample_.back().cells.size();
    const Index allowed = layout_.numbers.size() - (layout_.separator == ' ' ? 0 : 1);
    return words && (2 * numbers <= allowed || !shaped_like_a_row);
  }

  void drop_titles() {
    const auto data =
        std::find_if_not(sample_.begin(), sample_.end(), [&](const Line& line) { return is_title(line); });
    if (data == sample_.end())
      lines_.fail_at(0, "no line has a number in each column; --columns chooses the columns");
    layout_.first_line = data->number;
    for (auto title = sample_.begin(); title != data; ++title) {
      if (title->has_number()) lines_.note_at(title->number, in_quotes(title->text) + " is taken as a title");
      titles_.push_back(std::move(*title));
    }
    sample_.erase(sample_.begin(), data);
    if (titles_.empty() && !comment_.empty()) {
      titles_.push_back({0, comment_, {}});
      split_cells(comment_, layout_.separator, titles_[0].cells);
    }
    const auto decimal = [](const Line& line) { return has_any(line.text, "."); };
    if (titles_.empty() && numbers_its_cells(sample_[0], 0) &&
        std::all_of(sample_.begin() + 1, sample_.end(), decimal) && sample_.size() > 1) {
      lines_.note_at(layout_.first_line,
                     "this line is taken as data; if it numbers the columns, use --skip " +
                         std::to_string(layout_.first_line));
    }
  }

  static bool names_labels(std::string_view name) {
    const std::string_view last = name.substr(name.find_last_of(" _-") + 1);
    return is_one_of(last,
                     {"id", "index", "idx", "#", "no", "no.", "nr", "nr.", "number", "label", "name"}) ||
           is_one_of(name, {"point", "pt", "vertex", "node", "row", "unnamed: 0"});
  }

  // x, x1, x_1, x (mm).
  static bool names_a_coordinate(std::string_view name) {
    return !name.empty() && is_letter(name[0]) && (name.size() == 1 || !is_letter(name[1])) &&
           !is_one_of(name, {"i", "n"});
  }

  // An empty column would otherwise lower the dimension unnoticed.
  void check_named_columns() const {
    for (const Line& title : titles_) {
      if (!names_a_coordinate(title.cell(layout_.numbers.back()))) continue;
      for (Index j = 0; j < title.cells.size(); ++j) {
        const auto empty = [&](const Line& line) { return line.cell(j).empty(); };
        if (layout_.separator == ' ' || !names_a_coordinate(title.cell(j)) ||
            !std::all_of(sample_.begin(), sample_.end(), empty))
          continue;
        lines_.fail_at(title.number,
                       "the column " + in_quotes(title.cell(j)) + " is empty; --columns chooses others");
      }
    }
  }

  bool counts_the_rows(Index column) const {
    const std::int64_t first = to_count(sample_[0].cell(column)).value_or(2);
    for (Index i = 0; i < sample_.size(); ++i) {
      if (to_count(sample_[i].cell(column)) != first + i) return false;
    }
    return first <= 1 && sample_.size() > 1;
  }

  void make_label(int column) {
    layout_.roles[column] = Role::label;
    layout_.numbers.erase(std::find(layout_.numbers.begin(), layout_.numbers.end(), column));
  }

  // Numbers can be labels too. The header tells; without one, a column that counts the rows is ambiguous.
  void judge_first_column() {
    const int first = layout_.numbers.front();
    const int last = layout_.numbers.back();
    if (first == last) return;
    const bool counting = counts_the_rows(first);
    for (const Line& title : titles_) {
      const Index missing = sample_[0].cells.size() - title.cells.size();
      if (counting && first == 0 && missing == 1 && title.cells.size() > 1 &&
          names_a_coordinate(title.cell(0)))
        return make_label(first);
      if (title.cell(last).empty() || missing < 0) continue;
      if (names_labels(title.cell(first)) || (title.cell(first).empty() && to_count(sample_[0].cell(first))))
        return make_label(first);
      if (names_labels(title.cell(last))) return make_label(last);
      if (names_a_coordinate(title.cell(first))) return;
      if (counting && names_a_coordinate(title.cell(last))) return make_label(first);
    }
    if (!counting || sample_.size() < 4 || layout_.numbers.size() < 3) return;
    const auto from = [&](int column) {
      return "--columns " + std::to_string(column + 1) + "-" + std::to_string(last + 1);
    };
    lines_.fail_at(0, "column " + std::to_string(first + 1) +
                          " counts the rows, so it may be labels or a coordinate; use " +
                          from(layout_.numbers[1]) + " or " + from(first));
  }

  void choose_mark() {
    layout_.mark = lines_.options().decimal_mark;
    if (layout_.mark != io::DecimalMark::automatic) return;
    MarkEvidence evidence(layout_.separator);
    std::int64_t doubtful_line = 0;
    for (const Line& line : sample_) {
      for (const int j : layout_.numbers) evidence.add(line.cell(j));
      if (doubtful_line == 0 && !evidence.doubt().empty()) doubtful_line = line.number;
    }
    if (!evidence.doubt().empty()) lines_.fail_at(doubtful_line, ambiguous_mark(evidence.doubt()));
    layout_.mark = evidence.verdict();
  }

  LineReader& lines_;
  Array<Line> sample_;
  Array<Line> titles_;
  std::string_view comment_;  // the last before any other line; it may be the header
  TableLayout layout_;
};

}  // namespace facetry::detail
