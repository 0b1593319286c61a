// Reads PORTA's .poi and .ieq files, and PANDA's files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "foreign.hpp"
#include "porta_sections.hpp"
#include "reduced_rows.hpp"
#include "relation.hpp"

namespace facetry::detail {

class PortaReader {
 public:
  explicit PortaReader(LineReader& lines) : lines_(lines), maps_(lines) {}

  io::Input read() {
    for (std::string_view line; lines_.next(line);) {
      const PortaSection opened = porta_section(line);
      opened.kind == PortaSection::none ? read_item(line) : open(opened, line);
    }
    if (needs_end_) lines_.fail("the file stops with no 'END'; is it cut short?");
    if (!generators_ && !constraints_)
      lines_.fail("there is no CONV_SECTION, CONE_SECTION or INEQUALITIES_SECTION");
    RowCollector& rows = collector(std::nullopt);
    expand_reduced_rows(rows);
    if (!constraints_ && !points_ && rows.rows() == 0) {  // the origin is implied
      for (Index j = 0; j < rows.width(); ++j) rows.add(j == 0 ? numeral_one : numeral_zero);
    }
    io::Input input = constraints_ ? rows.to_inequalities() : rows.to_generators();
    input.maps = maps_.as_matrices();
    return input;
  }

 private:
  struct ReducedRow {
    ExactRow row;
    std::int64_t line;
  };

  void open(PortaSection section, std::string_view line) {
    section_ = section;
    const PortaSection::Kind kind = section.kind;
    if (section.has_rows() || kind == PortaSection::end) needs_end_ = section.has_rows() && !section.panda;
    points_ = points_ || kind == PortaSection::points;
    generators_ = generators_ || points_ || kind == PortaSection::rays;
    constraints_ = constraints_ || kind == PortaSection::inequalities || kind == PortaSection::equations;
    if (generators_ && constraints_)
      lines_.fail("a file has either points and rays or inequalities, not both");
    if (kind == PortaSection::names && (rows_ || variables_.declared()))
      lines_.fail("the names must come first, and once");
    if (kind == PortaSection::unused)
      lines_.note(in_quotes(trim(line)) + " is not acted on, as in PORTA's traf");
  }

  // The dimension is that of the DIM line, of the names, or of the first row.
  RowCollector& collector(std::optional<std::int64_t> shown) {
    if (rows_) return *rows_;
    if (variables_.declared()) shown = length(variables_.names());
    if (variables_.declared() && dimension_ && shown != dimension_) {
      lines_.fail("there are " + counted(shown.value_or(0), "name") + ", but DIM is " +
                  std::to_string(*dimension_));
    }
    if (!dimension_ && !shown)
      lines_.fail("there is no 'DIM = ' line and no 'Names' section to give the coordinates");
    return rows_.emplace(lines_, dimension_ ? *dimension_ : shown.value_or(0), Numbers::exact);
  }

  void read_item(std::string_view line) {
    if (!rows_ && !dimension_ && (dimension_ = porta_dimension(line))) return;
    if (section_.kind == PortaSection::end && begins_with(line, "orbit sizes")) lines_.note(orbits_note);
    if (section_.kind == PortaSection::end || section_.kind == PortaSection::free_text ||
        section_.kind == PortaSection::unused)
      return;
    line = trim(before(line, "#"));
    if (section_.has_rows() && begins_with(line, "(") && has_any(line, ")"))
      line.remove_prefix(line.find(')') + 1);
    if (first_word(line).empty()) return;
    if (section_.kind == PortaSection::none) {
      if (dimension_ || starts_with_number(line))
        lines_.fail(in_quotes(line) + " is not the name of a section");
    } else if (section_.kind == PortaSection::names) {
      variables_.declare(lines_, line);
    } else if (section_.kind == PortaSection::maps) {
      read_map(line);
    } else {
      generators_                               ? read_generator(line)
      : has_any(line, "<=>") || !section_.panda ? read_constraint(line)
                                                : read_vector(line);
    }
  }

  void read_map(std::string_view line) {
    split_cells(line, ' ', words_);
    const Index d = collector(words_.size()).width() - 1;
    for (Index j = length(variables_.names()); j < d; ++j)
      variables_.declare(lines_, "x" + std::to_string(j + 1));
    maps_.add(line, variables_);
  }

  // Sets `numbers_` to a row that has `extra` numbers more than there are coordinates.
  RowCollector& scan_numbers(std::string_view line, Index extra) {
    split_cells(line, ' ', words_);
    RowCollector& rows = collector(std::max<Index>(words_.size() - extra, 0));
    if (words_.size() != rows.width() - 1 + extra) {
      lines_.fail("the row has " + counted(words_.size(), "number") +
                  (dimension_ ? ", but DIM is " : ", but the dimension is ") +
                  std::to_string(rows.width() - 1));
    }
    numbers_.resize(words_.size());
    respelled_.resize(words_.size());
    for (Index j = 0; j < words_.size(); ++j) {
      if (!dimension_ && has_any(words_[j], ",;"))
        lines_.fail("PANDA's rows have spaces between the numbers; for a table use --from table");
      scan_or_fail(lines_, words_[j], respelled_[j], numbers_[j]);
    }
    return rows;
  }

  void read_generator(std::string_view line) {
    RowCollector& rows = scan_numbers(line, 0);
    const Numeral lead = section_.kind == PortaSection::points ? numeral_one : numeral_zero;
    if (section_.reduced) return keep_reduced(lead, rows.width() - 1, false);
    rows.add(lead);
    for (const Numeral& numeral : numbers_) rows.add(numeral);
  }

  // The coefficients, and then the right side negated.
  void read_vector(std::string_view line) {
    RowCollector& rows = scan_numbers(line, 1);
    if (numbers_.empty()) return;
    if (!std::exchange(told_signs_, true)) lines_.note("a row 'a c' is taken as a.x + c <= 0, as in PANDA");
    numbers_.back() = -numbers_.back();
    add(rows, section_.kind == PortaSection::equations ? Relation::equal : Relation::at_most);
  }

  void add(RowCollector& rows, Relation relation) {
    if (!section_.reduced) return add_constraint(rows, numbers_, relation);
    const Index d = numbers_.size() - 1;
    if (relation != Relation::at_least) keep_reduced(numbers_.back(), d, true);
    if (relation != Relation::at_most) keep_reduced(-numbers_.back(), d, false);
  }

  void keep_reduced(const Numeral& lead, Index d, bool negated) {
    ExactRow row = {exact_value(lines_, lead)};
    for (Index j = 0; j < d; ++j) row.push_back(exact_value(lines_, negated ? -numbers_[j] : numbers_[j]));
    reduced_.push_back({std::move(row), lines_.number()});
  }

  void expand_reduced_rows(RowCollector& rows) {
    for (ReducedRow& reduced : reduced_) {
      lines_.set_number(reduced.line);
      for (const ExactRow* row : maps_.orbit_of(std::move(reduced.row), constraints_)) {
        for (const Rational& x : *row) rows.add(x);
      }
    }
  }

  // Removes a sign and a number, either of which may be absent. With names, `2e1` is a term.
  Numeral take_coefficient(std::string_view& text) const {
    const bool negative = begins_with(text, "-");
    if (negative || begins_with(text, "+")) text = trim(text.substr(1));
    const std::string_view figures =
        variables_.declared() ? text.substr(0, text.find_first_not_of("0123456789./")) : text;
    Numeral numeral;
    const char* const end = scan_numeral(figures.data(), figures.data() + figures.size(), numeral);
    if (end == nullptr) numeral = numeral_one;
    if (end != nullptr) text = trim(text.substr(static_cast<std::size_t>(end - text.data())));
    return negative ? -numeral : numeral;
  }

  // From 1; 0 if there is no such variable.
  std::int64_t number_of(std::string_view variable) const {
    if (variables_.declared()) return variables_.find(variable).value_or(-1) + 1;
    return begins_with(variable, "x") ? to_count(variable.substr(1)).value_or(0) : 0;
  }

  void read_terms(std::string_view text) {
    const Index d = numbers_.size() - 1;
    Array<char> seen(d, 0);
    for (bool first = true; !text.empty(); first = false) {
      const std::string_view term = text;
      const Numeral coefficient = take_coefficient(text);
      if (begins_with(text, "*")) text = trim(text.substr(1));
      const std::string_view variable = before(text, " \t+-");
      const std::int64_t number = number_of(variable);
      if (number < 1 || number > d || !(first || has_any(term.substr(0, 1), "+-"))) {
        lines_.fail((variables_.declared() ? "expected a term in one of the names"
                                           : "expected a term such as +2x1, in x1 to x" + std::to_string(d)) +
                    ", at " + in_quotes(term));
      }
      const auto j = static_cast<Index>(number - 1);
      if (std::exchange(seen[j], 1) != 0) lines_.fail(in_quotes(variable) + " appears twice");
      numbers_[j] = coefficient;
      text = trim(text.substr(variable.size()));
    }
  }

  void read_constraint(std::string_view line) {
    RowCollector& rows = collector(std::nullopt);
    const std::string_view left = before(line, "<=>");
    line.remove_prefix(left.size());
    const std::string_view sign = line.substr(0, line.find_first_not_of("<=>"));
    const std::optional<Relation> relation = relation_named(sign);
    if (!relation) lines_.fail(unknown_relation(sign));
    numbers_.assign(rows.width(), numeral_zero);
    if (trim(left) != "0") read_terms(trim(left));
    const std::string_view right = trim(line.substr(sign.size()));
    std::string_view rest = right;
    numbers_.back() = take_coefficient(rest);
    if (!rest.empty() || !has_digit(right)) lines_.fail("the right side " + not_a_number(right));
    add(rows, *relation);
  }

  LineReader& lines_;
  std::optional<std::int64_t> dimension_;
  Variables variables_;
  CoordinateMaps maps_;
  std::optional<RowCollector> rows_;
  std::vector<ReducedRow> reduced_;
  PortaSection section_;
  bool points_ = false;
  bool generators_ = false;
  bool constraints_ = false;
  bool needs_end_ = false;
  bool told_signs_ = false;
  Cells words_;
  Array<Numeral> numbers_;
  Array<std::string> respelled_;  // what `numbers_` view, where the word itself would not do
};

}  // namespace facetry::detail
