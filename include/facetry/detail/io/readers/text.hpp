// Reads inequalities as people write them, `2 x - 3 y <= 6`, and all that the text writer writes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cells.hpp"
#include "foreign.hpp"
#include "linear_form.hpp"
#include "name_check.hpp"
#include "relation.hpp"
#include "variable_order.hpp"

namespace facetry::detail {

/// A line without its comment, and with the signs of LaTeX, Mathematica and typesetting in ASCII. Semicolons
/// then separate its constraints.
inline std::string plain_statement(std::string_view line) {
  if (is_comment_line(line) || begins_with(trim(line), "\\begin") || begins_with(trim(line), "\\end"))
    return {};
  line = line.substr(0, line.find("//"));
  const std::string_view statement = before(line, "#%");
  const bool percent =
      !statement.empty() && is_digit(statement.back()) && line.substr(statement.size(), 1) == "%";
  std::string text(trim(percent ? line : statement));
  using Respelling = std::pair<std::string_view, std::string_view>;
  for (const auto& [from, to] : {Respelling{"\\leqslant", "<="},
                                 {"\\geqslant", ">="},
                                 {"\\leq", "<="},
                                 {"\\geq", ">="},
                                 {"\\le", "<="},
                                 {"\\ge", ">="},
                                 {"\\cdot", "*"},
                                 {"\\\\", ";"},
                                 {"&&", ";"},
                                 {" and ", ";"},
                                 {"&", " "},
                                 {"$", " "},
                                 {"\"", " "},
                                 {"\xc2\xb7", "*"},
                                 {"\xc3\x97", "*"},
                                 {"\xc3\xb7", "/"}}) {
    if (has_part(text, from)) text = replaced(text, from, to);
  }
  for (std::size_t at = 0; (at = text.find("\xe2\x82", at)) != std::string::npos; ++at) {  // subscript digits
    const int digit = at + 2 < text.size() ? static_cast<unsigned char>(text[at + 2]) - 0x80 : 10;
    if (digit < 10) text.replace(at, 3, 1, static_cast<char>('0' + digit));
  }
  return text;
}

/// The kind of a line such as `point (1/2, 0)`, or nothing.
inline std::string_view generator_kind(std::string_view line) {
  const std::string_view kind = trim(before(line, "("));
  return is_kind(kind) && ends_with(trim(line), ")") ? kind : std::string_view();
}

inline bool names_a_trivial_set(std::string_view line) {
  return is_one_of(trim(line), {"the empty set", "the whole space"});
}

/// Whether more lines are constraints in named variables, or generators, than are rows of a table.
inline bool looks_like_text(const Preview& preview) {
  std::int64_t lead = 0;
  for (std::size_t i = 0; i < std::min<std::size_t>(preview.size(), 1000); ++i) {
    const std::string line = plain_statement(preview[i]);
    if (names_a_trivial_set(line)) return true;
    if (lead > 0 && (is_one_of(trim(line), {"incidence", "adjacency"}) || begins_with(line, "group order")))
      break;
    const bool letters =
        std::any_of(line.begin(), line.end(), [](char c) { return is_letter(c) || (c & 0x80) != 0; });
    const bool bounds_a_sum =
        letters && has_any(line, "<>") && has_part(before(line, "<>"), " + ") && !has_relation_cell(line);
    if (!generator_kind(line).empty() || bounds_a_sum) {
      ++lead;
    } else if (has_adjacent_numbers(line) || (has_digit(line) && has_relation_cell(line))) {
      lead -= begins_with(line, "centroid") ? 0 : 1;
    } else if (has_any(line, "<=>") && letters) {
      lead += has_any(line, "<>") || has_digit(line) ? 1 : 0;
    } else if (starts_with_number(line)) {
      --lead;
    }
  }
  return lead > 0;
}

class TextReader {
 public:
  explicit TextReader(LineReader& lines) : lines_(lines), parser_(lines, variables_) {}

  io::Input read() {
    for (std::string_view line; lines_.next(line);) read_line(trim(plain_statement(line)));
    lines_.set_number(0);
    if (generators_ && !constraints_.empty())
      lines_.fail("there are both points and inequalities; keep one of the two");
    if (generators_) return generators_->to_generators();
    if (constraints_.empty() && !whole_space_) lines_.fail("there is no inequality");
    return inequalities();
  }

 private:
  /// `form >= 0`, or `form = 0`.
  struct Constraint {
    LinearForm form;
    bool equation;
  };

  bool has_rows() const { return generators_ || !constraints_.empty() || whole_space_; }

  void read_line(std::string_view line) {
    if (first_word(line).empty() || line.find_first_not_of("{}[],; ") == std::string_view::npos) return;
    if (!generator_kind(line).empty()) return read_generator(line);
    if (has_any(line, "<=>")) return read_constraints(line);
    std::string_view rest = line;
    const std::string_view word = take_word(rest, " \t:,;");
    const std::optional<std::int64_t> count = to_count(first_word(rest));
    if (is_one_of(word, {"variables", "names"})) {
      if (has_rows()) lines_.fail("the variables must be listed before the first inequality");
      variables_.declare(lines_, rest.substr(std::min(rest.find_first_not_of(" \t:"), rest.size())));
    } else if (is_word(word, "in") && count && has_part(rest, "coordinates")) {
      stated_dimension_ = count;
    } else if (names_a_trivial_set(line)) {
      whole_space_ = true;
      if (is_word(line, "the empty set")) constraints_.push_back({{{}, -1}, false});
    } else if (has_rows() && begins_with(trim(line), "orbit sizes")) {
      lines_.note(orbits_note);
    } else if (!is_answer(word, line) && !is_heading(line)) {
      skip_text(word, line);
    }
  }

  // What the writer puts after the rows.
  bool is_answer(std::string_view word, std::string_view line) {
    in_lists_ = in_lists_ || (has_rows() && is_one_of(line, {"incidence", "adjacency"}));
    return (in_lists_ && (to_count(word) || !has_digit(line))) ||
           (has_rows() &&
            (is_one_of(word, {"volume", "centroid"}) || begins_with(trim(line), "group order")));
  }

  static bool is_heading(std::string_view line) {
    return is_one_of(trim(before(line, ":")), {"subject to", "such that", "s.t.", "st", "constraints",
                                               "inequalities", "equations", "bounds"}) &&
           !has_digit(line);
  }

  // Such as "x in [0, 1]" and "z free".
  bool states_a_domain(std::string_view first, std::string_view line) const {
    if (!has_rows() && (!names_a_coordinate(first) || is_word(first, "a"))) return false;
    for (std::string_view word; !(word = take_word(line)).empty();) {
      if (is_one_of(word, {"in", "\xe2\x88\x88", "between", "free", "integer", "integers", "int", "binary",
                           "general", "nonnegative", "non-negative", "positive", "negative"}))
        return true;
    }
    return false;
  }

  void skip_text(std::string_view word, std::string_view line) {
    if (is_one_of(word, {"maximize", "minimize", "maximise", "minimise", "max", "min"})) {
      return lines_.note("the objective " + in_quotes(line) + " is left out");
    }
    if (is_word(line, "end")) {
      lines_.fail(
          "this is an LP file, whose variables have bounds that it does not state; write them out, and "
          "remove 'End'");
    }
    const bool formula = starts_with_number(line) || has_any(line, "+*") || line[0] == '-';
    if (formula || states_a_domain(word, line) || (has_rows() && has_digit(line))) {
      lines_.fail(in_quotes(line) +
                  " has no <=, >= or =; put each constraint on one line, and # before a remark");
    }
    if (has_rows() || has_digit(line)) lines_.note(in_quotes(line) + " is taken as a title");
  }

  void read_generator(std::string_view line) {
    const std::string_view kind = generator_kind(line);
    line = line.substr(line.find('(') + 1);
    line.remove_suffix(1);
    split_cells(line, has_any(line, ";") ? ';' : has_any(line, ",") ? ',' : ' ', cells_);
    if (!generators_) generators_.emplace(lines_, cells_.size(), Numbers::by_content);
    RowCollector& rows = *generators_;
    if (cells_.size() != rows.width() - 1) {
      lines_.fail("the row has " + counted(cells_.size(), "number") + ", but the first has " +
                  std::to_string(rows.width() - 1));
    }
    start_generator(rows, kind);
    std::string scratch;
    for (const std::string_view cell : cells_) {
      Numeral numeral;
      scan_or_fail(lines_, cell, scratch, numeral);
      rows.add(numeral);
    }
  }

  // Removes "s.t.", a label such as "c1:" or "(3)", and the braces of a list.
  static std::string_view without_label(std::string_view line) {
    line = trim(line.substr(before(line, "<=>").rfind(':') + 1));
    for (const std::string_view words : {"subject to ", "s.t. ", "such that "}) {
      if (begins_with(line, words)) line = trim(line.substr(words.size()));
    }
    std::string_view rest = line.substr(begins_with(line, "(") ? 1 : 0);
    const std::string_view mark = take_word(rest, " \t");
    const bool numbered =
        (ends_with(mark, ")") || ends_with(mark, ".")) && to_count(mark.substr(0, mark.size() - 1));
    if (numbered && !has_any(trim(rest).substr(0, 1), "*/<=>")) line = trim(rest);
    if (has_any(line.substr(0, 1), "{[")) line.remove_prefix(1);
    const bool unmatched =
        std::count(line.begin(), line.end(), '}') > std::count(line.begin(), line.end(), '{') ||
        std::count(line.begin(), line.end(), ']') > std::count(line.begin(), line.end(), '[');
    return unmatched ? line.substr(0, line.find_last_of("}]")) : line;
  }

  // Removes the text up to a comma or semicolon outside brackets.
  static std::string_view take_piece(std::string_view& text) {
    std::size_t end = 0;
    for (int depth = 0; end < text.size() && (depth > 0 || !has_any(text.substr(end, 1), ",;")); ++end) {
      depth += has_any(text.substr(end, 1), "([{") ? 1 : has_any(text.substr(end, 1), ")]}") ? -1 : 0;
    }
    const std::string_view piece = trim(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    return piece;
  }

  static bool is_variable(std::string_view text) {
    text = trim(text);
    return !take_variable(text).empty() && text.empty();
  }

  // Two lines such as `x=0, y=1` are points, which as equations would give the empty set.
  void check_assignments(std::string_view line) {
    const std::string_view name = trim(before(line, "="));
    if (has_any(line, "<>") || std::count(line.begin(), line.end(), '=') < 2 || has_part(line, "==") ||
        !is_variable(name) || assigned_.emplace(name).second)
      return;
    lines_.fail(in_quotes(name) +
                " is set again, so the lines may be points; write those as rows of numbers, " +
                "and equations one to a line");
  }

  // `x, y >= 0` bounds both variables.
  void read_constraints(std::string_view line) {
    const std::string_view whole = line = without_label(line);
    check_assignments(line);
    const bool semicolons = has_any(whole, ";");
    std::vector<std::string_view> sharing;
    for (std::string_view last; !line.empty();) {
      const std::string_view piece = take_piece(line);
      if (piece.empty()) continue;
      const std::string_view left = before(piece, "<=>");
      const bool after_comma = piece.data() != whole.data() && !last.empty() && !semicolons;
      const bool after_bound =
          after_comma && starts_with_number(last) && is_variable(last.substr(last.find_last_of("<=>") + 1));
      if ((after_bound && is_variable(left)) || (!is_variable(left) && (left == piece || !sharing.empty()))) {
        lines_.fail("the commas in " + in_quotes(whole) +
                    " are ambiguous; write one constraint to a line, and decimals with a point");
      }
      if (left == piece) {
        sharing.push_back(piece);
        continue;
      }
      for (const std::string_view name : sharing)
        read_chain(std::string(name).append(piece.substr(left.size())));
      sharing.clear();
      read_chain(last = piece);
    }
    if (!sharing.empty()) lines_.fail(in_quotes(sharing[0]) + " has no <=, >= or =");
  }

  // Such as `0 <= x <= y + 1`.
  void read_chain(std::string_view text) {
    const auto take_side = [&] {
      const std::string_view side = before(text, "<=>");
      text.remove_prefix(side.size());
      return parser_.parse(side);
    };
    for (LinearForm left = take_side(); !text.empty();) {
      const std::string_view sign = text.substr(0, text.find_first_not_of("<=>"));
      const std::optional<Relation> relation = relation_named(sign);
      if (!relation) lines_.fail(unknown_relation(sign));
      text.remove_prefix(sign.size());
      const bool amount = NameCheck::may_be_an_amount(before(text, "<=>"));
      LinearForm right = take_side();
      names_.add_terms(left);
      if (!amount) names_.add_terms(right);
      Constraint constraint = {{}, relation == Relation::equal};
      const int direction = relation == Relation::at_least ? -1 : 1;
      parser_.add(constraint.form, right, direction);
      parser_.add(constraint.form, left, -direction);
      constraints_.push_back(std::move(constraint));
      left = std::move(right);
    }
  }

  io::Input inequalities() {
    names_.run(lines_, variables_, parser_.first_bare_exponent());
    const VariableOrder order(lines_, variables_, stated_dimension_);
    RowCollector rows(lines_, order.dimension(), parser_.saw_decimal() ? Numbers::real : Numbers::exact);
    rows.set_census(parser_.census());
    std::vector<Rational> row;
    for (const Constraint& constraint : constraints_) {
      row.assign(to_size(rows.width()), 0);
      row[0] = constraint.form.constant;
      for (const auto& [variable, factor] : constraint.form.terms)
        check_limits(lines_, row[to_size(order.column_of(variable) + 1)] += factor);
      if (constraint.equation) rows.mark_linear(rows.rows());
      for (const Rational& x : row) rows.add(x);
    }
    return rows.to_inequalities();
  }

  LineReader& lines_;
  Variables variables_;
  LinearParser parser_;
  NameCheck names_;
  std::set<std::string> assigned_;
  std::vector<Constraint> constraints_;
  std::optional<RowCollector> generators_;
  std::optional<std::int64_t> stated_dimension_;
  bool whole_space_ = false;
  bool in_lists_ = false;
  Cells cells_;
};

}  // namespace facetry::detail
