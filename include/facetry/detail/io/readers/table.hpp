// Reads CSV, TSV and tables separated by spaces.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "relation.hpp"
#include "row_collector.hpp"
#include "table_survey.hpp"

namespace facetry::detail {

class TableReader {
 public:
  TableReader(LineReader& lines, bool cloud)
      : lines_(lines),
        layout_(TableSurvey(lines, cloud).run()),
        relation_column_(layout_.column_of(Role::relation)),
        kind_column_(layout_.column_of(Role::kind)),
        rows_(lines, layout_.numbers.size() - (layout_.inequalities ? 1 : 0), Numbers::by_content),
        numerals_(layout_.numbers.size()),
        respelled_(layout_.numbers.size()) {}

  io::Input read() {
    for (std::string_view line; lines_.next(line);) {
      const bool marked = is_marked(line, lines_.options());
      line = row_in(line);
      if (line.empty()) continue;
      split_cells(line, layout_.separator, cells_);
      if (cells_.empty() || (marked ? !is_marked_row(line) : is_left_out(line))) continue;
      scan_cells();
      if (layout_.starts_with_text) check_statistics(line);
      layout_.inequalities ? add_constraint(rows_, numerals_, relation()) : add_generator();
    }
    io::Input input = layout_.inequalities ? rows_.to_inequalities() : rows_.to_generators();
    input.format = table_format(layout_.separator);
    return input;
  }

  static io::Format table_format(char separator) {
    return separator == ' ' ? io::Format::table : separator == '\t' ? io::Format::tsv : io::Format::csv;
  }

 private:
  bool has_its_numbers() const {
    return std::all_of(layout_.numbers.begin(), layout_.numbers.end(),
                       [&](int j) { return spells_number(cell(j)); });
  }

  // A line that starts as a comment does is a row if the mark belongs to its label.
  bool is_marked_row(std::string_view line) {
    if (lines_.options().comment_marks) return false;
    const bool unusual_mark = layout_.separator != ' ' && has_any(trim(line).substr(0, 1), "%*");
    if (layout_.starts_with_text && (has_glued_mark(line) || unusual_mark) && has_its_numbers()) {
      if (is_tag(cells_[0])) return true;
      const std::string mark(trim(line).substr(0, 1));
      lines_.fail(in_quotes(line) + " may be a comment or a labelled row; use --comments '" + mark +
                  "' or --comments none");
    }
    if (std::exchange(told_comment_, true)) return false;
    split_cells(without_mark(line), layout_.separator, cells_);
    told_comment_ = std::count_if(cells_.begin(), cells_.end(), spells_number) >= layout_.numbers.size() &&
                    cells_.size() <= layout_.roles.size() + 1;
    if (told_comment_)
      lines_.note(in_quotes(line) +
                  " and any other such lines are taken as comments; --comments none reads them");
    return false;
  }

  // A row called "total" is left out if it cannot be a point, or if it does sum up others. Among inequalities
  // it is one more, which a true sum does not change.
  bool is_left_out(std::string_view line) {
    if (!is_summary(line)) return lines_.number() < layout_.first_line;
    if (has_its_numbers()) {
      if (layout_.inequalities) return false;
      scan_cells();
      if (!summaries_.confirms(rows_, numerals_)) {
        if (!lines_.options().columns.empty()) return false;
        lines_.fail(in_quotes(line) +
                    " is not the sum or mean of the rows above; remove it, or read it as a point with " +
                    layout_.columns_flag());
      }
    }
    lines_.note(in_quotes(line) + " sums up other rows, and is left out");
    return true;
  }

  void check_statistics(std::string_view line) {
    if (layout_.inequalities || kind_column_ || !lines_.options().columns.empty() ||
        !statistics_.suspects(cell(0), rows_, numerals_))
      return;
    lines_.fail(in_quotes(line) +
                " may be statistics of the rows above; remove it, or read it as a point with " +
                layout_.columns_flag());
  }

  std::string_view cell(Index column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }

  [[noreturn]] void fail(Index column, const std::string& what) const {
    const std::string advice = "; if this line is a title, use --skip " + std::to_string(lines_.number());
    lines_.fail(column_name(column) + what + (rows_.rows() == 0 ? advice : ""));
  }

  void scan_cells() {
    for (Index k = 0; k < numerals_.size(); ++k) {
      const std::string_view text = cell(layout_.numbers[k]);
      const bool plain = scan_word(text, numerals_[k]);
      if (!plain || (numerals_[k].decimal && layout_.mark != io::DecimalMark::point)) respell(k, text);
    }
    if (!lines_.options().columns.empty()) return;
    for (Index j = 0; j < cells_.size(); ++j) {
      if (j < layout_.roles.size() && layout_.roles[j] != Role::unused) continue;
      if (!cells_[j].empty()) fail(j, " has " + in_quotes(cells_[j]) + ", but most rows have nothing there");
    }
  }

  void respell(Index k, std::string_view text) {
    const int column = layout_.numbers[k];
    if (text.empty()) fail(column, " has no number, but other rows have one there");
    if (layout_.mark == io::DecimalMark::automatic) {
      MarkEvidence evidence(layout_.separator);
      evidence.add(text);
      if (!evidence.doubt().empty()) lines_.fail(ambiguous_mark(text));
      layout_.mark = evidence.verdict();
    }
    std::optional<std::string> plain = plain_number(text, layout_.mark);
    if (!plain && spells_number(text)) {
      fail(column, " has " + in_quotes(text) + ", but the decimal mark is taken to be a " +
                       (layout_.mark == io::DecimalMark::comma ? "comma" : "point") + " (see --decimal)");
    }
    if (!plain) fail(column, ": " + not_a_number(text));
    respelled_[k] = std::move(*plain);
    scan_word(respelled_[k], numerals_[k]);
  }

  Relation relation() const {
    if (!relation_column_) return Relation::at_most;
    const std::string_view sign = cell(*relation_column_);
    const std::optional<Relation> named = relation_in_cell(sign);
    if (!named)
      lines_.fail(column_name(*relation_column_) + " must be a relation; " + unknown_relation(sign));
    return *named;
  }

  void add_generator() {
    if (kind_column_ && !is_kind(cell(*kind_column_))) fail(*kind_column_, " must be point, ray or line");
    kind_column_ ? start_generator(rows_, cell(*kind_column_)) : rows_.add(numeral_one);
    for (const Numeral& numeral : numerals_) rows_.add(numeral);
  }

  LineReader& lines_;
  TableLayout layout_;
  std::optional<Index> relation_column_;
  std::optional<Index> kind_column_;
  RowCollector rows_;
  Cells cells_;
  Array<Numeral> numerals_;
  Array<std::string> respelled_;  // what `numerals_` view, where the cell itself would not do
  SummaryCheck summaries_;
  StatisticsCheck statistics_;
  bool told_comment_ = false;
};

/// The table writer's header over no rows, which is the empty set or the whole space.
inline std::optional<io::Input> read_lone_header(LineReader& lines) {
  const Preview preview = lines.preview();
  if (preview.size() != 1 || !lines.previewed_all()) return std::nullopt;
  std::string_view names = without_mark(preview[0]);
  const bool inequalities = begins_with(names, "a1");
  std::int64_t d = 0;
  for (; first_word(names) == (inequalities ? "a" : "x") + std::to_string(d + 1); ++d) take_word(names);
  if (inequalities && first_word(names) == "relation") take_word(names);
  if (d == 0 || (inequalities && take_word(names) != "b") || !first_word(names).empty()) return std::nullopt;
  lines.note("the table has a header and no rows");
  RowCollector rows(lines, d, Numbers::exact);
  return inequalities ? rows.to_inequalities() : rows.to_generators();
}

/// With `cloud`, the rows are x, y and z and then other things.
inline io::Input read_table(LineReader& lines, bool cloud) {
  if (std::optional<io::Input> input = read_lone_header(lines)) return std::move(*input);
  io::Input input = TableReader(lines, cloud).read();
  if (cloud) input.format = io::Format::xyz;
  return input;
}

}  // namespace facetry::detail
