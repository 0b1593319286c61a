// Reads CSV, TSV and tables separated by spaces.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "relation.hpp"
#include "row_collector.hpp"
#include "table_layout.hpp"

namespace facetry::detail {

class TableReader {
 public:
  explicit TableReader(LineReader& lines)
      : lines_(lines),
        layout_(TableSurvey(lines).run()),
        relation_column_(column_of(Role::relation)),
        kind_column_(column_of(Role::kind)),
        inequalities_(lines.options().inequalities || relation_column_),
        rows_(lines, layout_.numbers.size() - (inequalities_ ? 1 : 0), Numbers::by_content),
        numerals_(layout_.numbers.size()),
        respelled_(layout_.numbers.size()) {}

  io::Input read() {
    const Array<int>& numbers = layout_.numbers;
    const auto follows_relation = [&](int column) { return column > relation_column_; };
    if (relation_column_ && (!follows_relation(numbers.back()) ||
                             std::count_if(numbers.begin(), numbers.end(), follows_relation) != 1)) {
      lines_.fail_at(layout_.first_line,
                     "a constraint needs its coefficients, then the relation, then one number");
    }
    for (std::string_view line; lines_.next(line);) {
      line = row_in(line);
      if (line.empty()) continue;
      if (is_summary(line)) {
        lines_.note(in_quotes(line) + " sums up other rows, and is left out");
        continue;
      }
      if (lines_.number() < layout_.first_line) continue;
      split_cells(line, layout_.separator, cells_);
      if (cells_.empty()) continue;
      scan_cells();
      inequalities_ ? add_constraint(rows_, numerals_, relation()) : add_generator();
    }
    io::Input input = inequalities_ ? rows_.to_inequalities() : rows_.to_generators();
    const char separator = layout_.separator;
    input.format = separator == ' '    ? io::Format::table
                   : separator == '\t' ? io::Format::tsv
                                       : io::Format::csv;
    return input;
  }

 private:
  std::optional<Index> column_of(Role role) const {
    const auto found = std::find(layout_.roles.begin(), layout_.roles.end(), role);
    return found == layout_.roles.end() ? std::nullopt : std::optional<Index>(found - layout_.roles.begin());
  }

  std::string_view cell(Index column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }

  [[noreturn]] void fail(Index column, const std::string& what) const {
    const std::string advice = "; if this line is a title, use --skip " + std::to_string(lines_.number());
    lines_.fail("column " + std::to_string(column + 1) + what + (rows_.rows() == 0 ? advice : ""));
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
    const std::optional<Relation> named = relation_named(cell(*relation_column_));
    if (!named) fail(*relation_column_, " must be <=, >= or =");
    return *named;
  }

  void add_generator() {
    bool point = true;
    if (kind_column_) {
      const std::string_view kind = cell(*kind_column_);
      if (!is_kind(kind)) fail(*kind_column_, " must be point, ray or line");
      if (is_word(kind, "line")) rows_.mark_linear(rows_.rows());
      point = !is_one_of(kind, {"ray", "line"});
    }
    rows_.add(point ? numeral_one : numeral_zero);
    for (const Numeral& numeral : numerals_) rows_.add(numeral);
  }

  LineReader& lines_;
  TableLayout layout_;
  std::optional<Index> relation_column_;
  std::optional<Index> kind_column_;
  bool inequalities_;
  RowCollector rows_;
  Cells cells_;
  Array<Numeral> numerals_;
  Array<std::string> respelled_;  // what `numerals_` view, where the cell itself would not do
};

}  // namespace facetry::detail
