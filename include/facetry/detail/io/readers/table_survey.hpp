// Works out from its first lines how a table is laid out: what each column holds, and where the data starts.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "decimal_mark.hpp"
#include "numeric_header.hpp"
#include "relation.hpp"
#include "table_columns.hpp"

namespace facetry::detail {

class TableSurvey {
 public:
  TableSurvey(LineReader& lines, bool cloud)
      : lines_(lines), options_(lines.options()), sample_(lines), cloud_(cloud) {}

  TableLayout run() {
    layout_.separator = sample_.separator;
    if (cloud_) drop_point_count();
    assign_roles();
    place_relation();
    drop_titles();
    check_first_row();
    if (options_.columns.empty()) ColumnChoice(lines_, sample_, layout_, cloud_).run();
    choose_mark();
    return layout_;
  }

 private:
  // A name, a date or a time; not a number with a unit, a currency or a slip of the finger.
  static bool is_label(std::string_view cell) {
    if (cell.empty() || spells_number(cell) || is_missing_number(cell) || is_ellipsis(cell)) return false;
    if (!has_digit(cell) || is_letter(cell[0]) || has_any(cell, ":") ||
        (cell[0] == '[' && ends_with(cell, ",]")))
      return true;
    if (std::count(cell.begin(), cell.end(), '-') > 1 || std::count(cell.begin(), cell.end(), '/') > 1)
      return true;
    const bool currency = begins_with(cell, "\xe2\x82\xac") || begins_with(cell, "\xc2");
    return !currency && !is_digit(cell[0]) && !has_any(cell.substr(0, 1), "+-.,$([~");
  }

  static bool is_relation_sign(std::string_view cell) {
    return relation_named(cell) || cell == "<" || cell == ">";
  }

  // Scanners put the number of points first. Chemists add a line of any text, and name each point's element.
  void drop_point_count() {
    Array<TableLine>& rows = sample_.rows;
    if (rows.size() < 2 || rows[0].cells.size() != 1 || !to_count(rows[0].cell(0))) return;
    const bool remark = rows.size() > 2 && is_label(rows.back().cell(0)) &&
                        rows[1].number == rows[0].number + 1 && to_count(rows[0].cell(0)) != rows.size() - 1;
    lines_.note_at(rows[0].number, "this line is taken as the number of points");
    rows.erase(rows.begin(), rows.begin() + (remark ? 2 : 1));
  }

  // A typed list starts its rows with 1. or 1) or (1). NumPy ends all its whole numbers with a point.
  bool numbers_a_list() const {
    std::int64_t items = 0;
    for (const TableLine& row : sample_.rows) {
      const std::string number = std::to_string(items + 1);
      const bool item = is_one_of(row.cell(0), {number + ".", number + ")", "(" + number + ")"});
      if ((!item && items > 0) || ends_with(row.cell(1), ".")) return false;
      items += item ? 1 : 0;
    }
    return items > 2 && items == sample_.filled(0);
  }

  Role role_of(Index column, Index rows) const {
    if (column == 0 && numbers_a_list()) return Role::label;
    const Index filled = sample_.filled(column);
    const auto is_relation = [](std::string_view cell) {
      return relation_in_cell(cell) || is_one_of(cell, {"<", ">", "lt", "gt"});
    };
    const bool full = 2 * filled > rows;
    if (2 * sample_.count(column, is_relation_sign) > rows) return Role::relation;
    if (full && sample_.count(column, is_relation) == filled) return Role::relation;
    if (full && sample_.count(column, is_kind) == filled) return Role::kind;
    if (!options_.columns.empty() || 2 * sample_.count(column, is_label) > filled) return Role::label;
    return full ? Role::number : Role::unused;
  }

  void assign_roles() {
    Index rows = 0;
    Index width = 0;
    for (const TableLine& line : sample_.rows) {
      if (!line.has_number()) continue;
      ++rows;
      width = std::max(width, line.cells.size());
    }
    for (int j = 0; j < width; ++j) {
      lines_.poll();
      layout_.roles.push_back(role_of(j, rows));
      if (layout_.roles[j] == Role::number) layout_.numbers.push_back(j);
    }
    for (const int j : options_.columns) {
      if (j < 0 || j >= width)
        lines_.fail_at(0, "the table has no column " + std::to_string(std::int64_t{j} + 1));
      layout_.roles[j] = Role::number;
      layout_.numbers.push_back(j);
    }
    if (layout_.numbers.empty()) {
      lines_.fail_at(0, sample_.rows.empty()
                            ? "there is no data"
                            : "there are no rows of numbers in a known format; --from names one");
    }
    layout_.starts_with_text =
        2 * sample_.count(0, is_label) > sample_.filled(0) || layout_.roles[0] == Role::unused;
  }

  // A relation stands before the last number, or outside them all. Letters might be labels there.
  void place_relation() {
    layout_.inequalities = options_.inequalities;
    const Array<int>& numbers = layout_.numbers;
    for (int j = 0, found = 0; j < layout_.roles.size(); ++j) {
      if (layout_.roles[j] != Role::relation) continue;
      const Index after =
          std::count_if(numbers.begin(), numbers.end(), [&](int column) { return column > j; });
      const bool usual = after == 1 && numbers.back() > j && numbers.size() > 1;
      const bool letters = sample_.count(j, is_relation_sign) == 0;
      if (letters && !usual && !options_.inequalities) {
        if (options_.columns.empty()) {
          lines_.fail_at(0, column_name(j) + " may be relations or labels; use --inequalities or " +
                                layout_.columns_flag());
        }
        layout_.roles[j] = Role::label;
        continue;
      }
      const bool outside = after == 0 || after == numbers.size();
      if (++found > 1 || !(usual || outside)) {
        lines_.fail_at(0, "a constraint needs its coefficients, then the relation, then one number");
      }
      if (letters || !usual) {
        lines_.note_at(0, column_name(j) + " is taken as the relation, and " + column_name(numbers.back()) +
                              " as the right side");
      }
      layout_.inequalities = true;
    }
    if (layout_.inequalities && layout_.column_of(Role::kind) && options_.columns.empty()) {
      lines_.fail_at(0, "the rows are marked as points, rays or lines, so they are no inequalities; " +
                            layout_.columns_flag() + " leaves the marks out");
    }
  }

  // Whether the line has a number for each column in a run, and at most one word.
  bool holds_a_row(const TableLine& line) const {
    Index run = 0;
    Index longest = 0;
    Index words = 0;
    std::string_view text = line.text;
    for (std::string_view word; !(word = take_word(text, " \t,;|\"=()[]{}")).empty();) {
      run = is_numeral(word) ? run + 1 : 0;
      words += run == 0 ? 1 : 0;
      longest = std::max(longest, run);
    }
    return words <= 1 && longest >= std::max<Index>(layout_.numbers.size(), 2);
  }

  // Such as `,0,1`, `name,2020,2021`, and the `0 1` that pandas prints over an index and two columns.
  bool names_columns_by_number(const TableLine& line) const {
    if (options_.no_header || line.number == sample_.rows.back().number) return false;
    const bool one_short = line.cells.size() + 1 == sample_.rows.back().cells.size();
    if (one_short && is_blank(line.text[0]) && line.numbers_its_cells(0)) return true;
    if (line.cell(0).empty() && sample_.filled(0) > 0 && line.numbers_its_cells(1)) return true;
    return naming_of(line.cell(0)) == Naming::label && !has_digit(line.cell(0)) &&
           before(line.cell(0), " _-") == line.cell(0) && line.cell(0) != sample_.rows.back().cell(0);
  }

  // Markdown draws a rule under the header.
  bool is_underlined(const TableLine& line) const {
    const Array<TableLine>& rows = sample_.rows;
    return layout_.separator == '|' && rows.size() > 2 && line.number == rows[0].number &&
           has_any(rows[1].text, "-") && rows[1].text.find_first_not_of("|-: ") == std::string_view::npos;
  }

  // A first row with a fault in it must be refused, not taken for a title.
  bool is_title(const TableLine& line) const {
    if (names_columns_by_number(line) || is_underlined(line)) return true;
    if (begins_with(line.cell(0), "[,")) return true;  // R numbers its columns so
    if (holds_a_row(line)) return false;
    Index numbers = 0;
    bool words = false;
    for (const int j : layout_.numbers) {
      numbers += spells_number(line.cell(j)) || is_missing_number(line.cell(j)) ? 1 : 0;
      words = words || (is_label(line.cell(j)) && line.cell(j).size() > 1);
    }
    if (numbers == 0) return words || !has_digit(line.text) || is_label(line.cell(0));
    const bool shaped_like_a_row = line.cells.size() == sample_.rows.back().cells.size();
    if (shaped_like_a_row && layout_.inequalities && has_relation_cell(line.text)) return false;
    const Index allowed = layout_.numbers.size() - (layout_.separator == ' ' ? 0 : 1);
    return words && (2 * numbers <= allowed || !shaped_like_a_row);
  }

  void drop_titles() {
    Array<TableLine>& rows = sample_.rows;
    auto data =
        std::find_if_not(rows.begin(), rows.end(), [&](const TableLine& line) { return is_title(line); });
    if (data == rows.end())
      lines_.fail_at(0, "no line has a number in each column; --columns chooses the columns");
    if (data == rows.begin() && is_numbered_header()) ++data;
    layout_.first_line = data->number;
    for (auto title = rows.begin(); title != data; ++title) {
      if (title->has_number() || has_any(title->text, "<>"))
        lines_.note_at(title->number, in_quotes(title->text) + " is taken as a title");
      sample_.titles.push_back(std::move(*title));
    }
    rows.erase(rows.begin(), data);
    for (int j = 0; j < layout_.roles.size(); ++j) {  // a title's words may have made columns of their own
      if (layout_.roles[j] == Role::label && sample_.filled(j) == 0) layout_.roles[j] = Role::unused;
    }
  }

  // Whether the user, or a comment such as `# x y`, has said what the first row is.
  bool starts_with_data() const {
    return options_.no_header || options_.skip_lines > 0 || lists_coordinates(sample_.comment);
  }

  [[noreturn]] void fail_at_first_row(const std::string& verb) const {
    const TableLine& first = sample_.rows[0];
    lines_.fail_at(first.number, in_quotes(first.text) + " may " + verb +
                                     " the columns or be data; use --skip " + std::to_string(first.number) +
                                     " or --no-header");
  }

  void check_first_row() const {
    if (starts_with_data() || layout_.column_of(Role::relation) || layout_.column_of(Role::kind)) return;
    if (TableHeader(sample_, layout_).line() == 0 && NumericHeader(sample_, layout_).is_likely())
      fail_at_first_row("name");
  }

  // pandas writes the header `0,1,2` for a frame without names, and that is a point too.
  bool is_numbered_header() {
    const Array<TableLine>& rows = sample_.rows;
    const TableLine& first = rows[0];
    const bool from_zero = first.numbers_its_cells(0);
    if (starts_with_data() || rows.size() < 2 || !(from_zero || first.numbers_its_cells(0, 1))) return false;
    Index cells = 0;
    Index decimals = 0;
    bool padded = false;
    bool typed = layout_.separator != '\t' && layout_.separator != ' ' && has_any(first.text, " ");
    bool small = first.cells.size() == 2;
    for (const TableLine* row = rows.begin() + 1; row != rows.end(); ++row) {
      if (row->cells == first.cells) return false;  // the point is there anyway
      for (const std::string_view cell : row->cells) {
        ++cells;
        decimals += has_any(cell, ".,eE") ? 1 : 0;
        padded = padded || ends_with(cell, ".0") || ends_with(cell, ",0");
        typed = typed || has_any(cell, "/");
        small = small && is_one_of(cell, {"0", "1", "-1"});
      }
    }
    const bool all_decimal = decimals == cells;
    if (all_decimal && from_zero && (padded || cells >= 10)) return true;
    if (!all_decimal && !from_zero) return false;
    const std::string skip = "--skip " + std::to_string(first.number);
    if (!all_decimal && (typed || small || layout_.separator == ' ' || (decimals > 0 && !padded))) {
      lines_.note_at(first.number, "this line is taken as data; if it numbers the columns, use " + skip);
      return false;
    }
    fail_at_first_row("number");
  }

  void choose_mark() {
    layout_.mark = options_.decimal_mark;
    if (layout_.mark != io::DecimalMark::automatic) return;
    MarkEvidence evidence(layout_.separator);
    std::int64_t doubtful_line = 0;
    for (const TableLine& line : sample_.rows) {
      for (const int j : layout_.numbers) evidence.add(line.cell(j));
      if (doubtful_line == 0 && !evidence.doubt().empty()) doubtful_line = line.number;
    }
    if (!evidence.doubt().empty()) lines_.fail_at(doubtful_line, ambiguous_mark(evidence.doubt()));
    const auto has_comma = [&](int j) { return has_any(sample_.rows[0].cell(j), ","); };
    if (sample_.rows.size() == 1 && layout_.numbers.size() > 2 &&
        std::all_of(layout_.numbers.begin(), layout_.numbers.end(), has_comma)) {
      lines_.fail_at(
          layout_.first_line,
          "this may be one point or several pairs; use --decimal comma, or give each point a line");
    }
    layout_.mark = evidence.verdict();
  }

  LineReader& lines_;
  const io::ReadOptions& options_;
  TableSample sample_;
  TableLayout layout_;
  bool cloud_;
};

}  // namespace facetry::detail
