// Reads PORTA's .poi and .ieq files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cells.hpp"
#include "relation.hpp"
#include "row_collector.hpp"

namespace facetry::detail {

/// The `d` of a line `DIM = d`.
inline std::optional<std::int64_t> porta_dimension(std::string_view line) {
  const std::string_view gaps = " \t=,;\"";
  if (!has_any(line, "=") || !is_word(take_word(line, gaps), "dim")) return std::nullopt;
  line = before(line, "#");
  const std::optional<std::int64_t> dimension = to_count(take_word(line, gaps));
  return take_word(line).empty() ? dimension : std::nullopt;
}

enum class PortaSection { none, points, rays, constraints, unused, free_text, end };

/// The section that `line` opens, or `none`. The manual has spaces where the programs want underscores.
inline PortaSection porta_section(std::string_view line) {
  if (first_word(line).empty() || !is_letter(first_word(line)[0])) return PortaSection::none;
  std::string name;
  for (const char c : before(line, "#")) {
    if (!has_any(" \t_,;:\"", {&c, 1})) name += to_lower(c);
  }
  if (name == "convsection") return PortaSection::points;
  if (name == "conesection") return PortaSection::rays;
  if (name == "inequalitiessection") return PortaSection::constraints;
  if (name == "end") return PortaSection::end;
  if (is_one_of(name, {"lowerbounds", "upperbounds"})) return PortaSection::unused;
  const bool free_text =
      is_one_of(name, {"valid", "eliminationorder"}) || is_word(first_word(line), "comment");
  return free_text ? PortaSection::free_text : PortaSection::none;
}

class PortaReader {
 public:
  explicit PortaReader(LineReader& lines)
      : lines_(lines), rows_(lines, find_dimension(lines), Numbers::exact) {}

  io::Input read() {
    for (std::string_view line; section_ != PortaSection::end;) {
      if (!lines_.next(line)) lines_.fail("the file stops with no 'END'; is it cut short?");
      const PortaSection opened = porta_section(line);
      opened == PortaSection::none ? read_item(line) : open(opened, line);
    }
    if (!generators_ && !constraints_)
      lines_.fail("there is no CONV_SECTION, CONE_SECTION or INEQUALITIES_SECTION");
    if (constraints_) return rows_.to_inequalities();
    if (!points_ && rows_.rows() == 0) {  // the origin is implied
      for (Index j = 0; j < rows_.width(); ++j) rows_.add(j == 0 ? numeral_one : numeral_zero);
    }
    return rows_.to_generators();
  }

 private:
  static std::int64_t find_dimension(LineReader& lines) {
    for (std::string_view line; lines.next(line);) {
      if (const std::optional<std::int64_t> dimension = porta_dimension(line)) return *dimension;
    }
    lines.fail_at(0, "there is no 'DIM = ' line");
  }

  void open(PortaSection section, std::string_view line) {
    section_ = section;
    points_ = points_ || section == PortaSection::points;
    generators_ = generators_ || points_ || section == PortaSection::rays;
    constraints_ = constraints_ || section == PortaSection::constraints;
    if (generators_ && constraints_)
      lines_.fail("a file has either points and rays or inequalities, not both");
    if (section == PortaSection::unused)
      lines_.note(in_quotes(trim(line)) + " is not acted on, as in PORTA's traf");
  }

  void read_item(std::string_view line) {
    if (section_ == PortaSection::free_text || section_ == PortaSection::unused) return;
    line = trim(before(line, "#"));
    if (begins_with(line, "(") && has_any(line, ")")) line.remove_prefix(line.find(')') + 1);
    if (first_word(line).empty()) return;
    if (section_ == PortaSection::none) lines_.fail(in_quotes(line) + " is not the name of a section");
    section_ == PortaSection::constraints ? read_constraint(line) : read_generator(line);
  }

  void read_generator(std::string_view line) {
    split_cells(line, ' ', words_);
    if (words_.size() != rows_.width() - 1) {
      lines_.fail("the row has " + counted(words_.size(), "number") + ", but DIM is " +
                  std::to_string(rows_.width() - 1));
    }
    rows_.add(section_ == PortaSection::points ? numeral_one : numeral_zero);
    std::string scratch;
    for (const std::string_view word : words_) {
      Numeral numeral;
      scan_or_fail(lines_, word, scratch, numeral);
      rows_.add(numeral);
    }
  }

  // Removes a sign and a number, either of which may be absent.
  static Numeral take_coefficient(std::string_view& text) {
    const bool negative = begins_with(text, "-");
    if (negative || begins_with(text, "+")) text = trim(text.substr(1));
    Numeral numeral;
    const char* const end = scan_numeral(text.data(), text.data() + text.size(), numeral);
    if (end == nullptr) numeral = numeral_one;
    if (end != nullptr) text = trim(text.substr(static_cast<std::size_t>(end - text.data())));
    return negative ? -numeral : numeral;
  }

  void read_terms(std::string_view text) {
    Array<char> seen(rows_.width(), 0);
    for (bool first = true; !text.empty(); first = false) {
      const std::string_view term = text;
      const Numeral coefficient = take_coefficient(text);
      if (begins_with(text, "*")) text = trim(text.substr(1));
      const std::string_view variable = before(text, " \t+-");
      const std::int64_t j = begins_with(variable, "x") ? to_count(variable.substr(1)).value_or(0) : 0;
      if (j < 1 || j >= rows_.width() || !(first || has_any(term.substr(0, 1), "+-"))) {
        lines_.fail("expected a term such as +2x1, in x1 to x" + std::to_string(rows_.width() - 1) + ", at " +
                    in_quotes(term));
      }
      const auto column = static_cast<Index>(j);
      if (std::exchange(seen[column], 1) != 0) lines_.fail(in_quotes(variable) + " appears twice");
      numbers_[column - 1] = coefficient;
      text = trim(text.substr(variable.size()));
    }
  }

  void read_constraint(std::string_view line) {
    const std::string_view left = before(line, "<=>");
    line.remove_prefix(left.size());
    const std::string_view sign = line.substr(0, line.find_first_not_of("<=>"));
    const std::optional<Relation> relation = relation_named(sign);
    if (!relation) lines_.fail("a constraint needs one of <=, >= and ==");
    numbers_.assign(rows_.width(), numeral_zero);
    if (trim(left) != "0") read_terms(trim(left));
    const std::string_view right = trim(line.substr(sign.size()));
    std::string_view rest = right;
    numbers_.back() = take_coefficient(rest);
    if (!rest.empty() || !has_any(right, "0123456789")) lines_.fail("the right side " + not_a_number(right));
    add_constraint(rows_, numbers_, *relation);
  }

  LineReader& lines_;
  RowCollector rows_;
  PortaSection section_ = PortaSection::none;
  bool points_ = false;
  bool generators_ = false;
  bool constraints_ = false;
  Cells words_;
  Array<Numeral> numbers_;
};

}  // namespace facetry::detail
