// Reads arrays pasted from a program or from its prompt.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "named_arrays.hpp"

namespace facetry::detail {

/// A line taken apart as `prompt name = value`. Only the value need be there.
struct Statement {
  explicit Statement(std::string_view line) : value(trim(line)) {
    for (const std::string_view prompt : {">>>", ">>", "julia>"}) {
      if (begins_with(value, prompt)) value = trim(value.substr(prompt.size()));
    }
    if (begins_with(value, "out[") || begins_with(value, "in[") || begins_with(value, "in [")) {
      value.remove_prefix(std::min(value.find_first_not_of(" :=", before(value, ":=").size()), value.size()));
    }
    const std::string_view left = before(value, "=");
    if (opens_list(value) || left.size() == value.size() || has_any(left, "<>,;")) return;
    name = trim(before(left, "[:"));  // double V[4][2] and V: list
    name.remove_prefix(name.find_last_of(" \t") + 1);
    value = trim(value.substr(left.size() + 1));
  }

  std::string_view name;
  std::string_view value;
};

/// The number of rows in a heading such as Julia's "3×2 Matrix{Float64}:" or MATLAB's "3×2 single matrix".
inline std::optional<std::int64_t> displayed_rows(std::string_view line) {
  line = trim(line);
  const std::string_view count = leading(line, is_digit);
  line.remove_prefix(count.size());
  const bool shape =
      begins_with(line, "\xc3\x97") || begins_with(line, "x") || begins_with(line, "-element ");
  const bool type = (has_part(line, "{") && ends_with(line, ":")) || ends_with(line, " matrix");
  return shape && type ? to_count(count) : std::nullopt;
}

/// The exponent of MATLAB's line "1.0e+03 *".
inline std::optional<int> displayed_factor(std::string_view line) {
  line = trim(line);
  Numeral factor;
  if (!ends_with(line, "*") || !scan_word(trim(before(line, "*")), factor)) return std::nullopt;
  if (factor.negative || factor.fractional || before(factor.figures, ".") != "1") return std::nullopt;
  const int power = factor.exponent + factor.digits - 1;
  return factor.denominator.empty() && std::abs(power) < limits::exponent ? std::optional(power)
                                                                          : std::nullopt;
}

/// If `line` starts with one row in brackets, what follows it and its comma.
inline std::optional<std::string_view> after_row(std::string_view line) {
  const std::size_t end = line.find_first_of("([{;)]}", 1);
  if (!opens_bracket(line) || end == std::string_view::npos || !has_any(line.substr(end, 1), ")]}"))
    return std::nullopt;
  return line.substr(std::min(line.find_first_not_of(" ,", end + 1), line.size()));
}

/// Rows that each stand in brackets on a line, with none round them all, are left to the table reader.
inline bool looks_like_arrays(const Preview& preview) {
  bool after_name = false;
  for (const std::string_view line : preview) {
    if (is_comment_line(line) || trim(line).empty()) continue;
    if (displayed_rows(line) || displayed_factor(line)) return true;
    const Statement statement(line);
    const std::string_view value = statement.value;
    if (after_name && (starts_with_number(line) || begins_with(trim(line), "column"))) return true;
    after_name = !statement.name.empty() && value.empty();
    if (starts_with_number(line)) return false;
    if (!opens_list(value) || has_part(value, "<=") || has_part(value, ">=")) continue;
    const auto count = [&](std::string_view marks) {
      return std::count_if(value.begin(), value.end(), [&](char c) { return has_any(marks, {&c, 1}); });
    };
    const std::string_view inside = trim(value.substr(value.find_first_of("([{") + 1));
    const bool rows_inside = has_part(before(inside, ")]}"), ";") && value[0] != '(';
    if (opens_list(inside) || !opens_bracket(value) || rows_inside) return true;
    if (starts_with_number(inside) && (opens_bracket(after_row(value).value_or("")) ||
                                       (value[0] == '[' && NamedArrays::part_named(statement.name))))
      return true;
    const bool numbers =
        inside.empty() || starts_with_number(inside) || is_comment_line(inside) || begins_with(inside, "...");
    if (numbers && count("([{") > count(")]}")) return true;
    if (statement.name.empty() && starts_with_number(inside)) return value[0] == '{';
  }
  return false;
}

class ArraysReader {
 public:
  explicit ArraysReader(LineReader& lines) : lines_(lines), in_(lines) {}

  io::Input read() {
    while (in_.skip_gaps(), !in_.at_end()) read_statement();
    if (arrays_.empty()) lines_.fail_at(0, "there is no array");
    const auto part = [](const ArrayLiteral& array) { return NamedArrays::part_named(array.name); };
    const bool directions = part(arrays_[0]) == NamedArrays::rays || part(arrays_[0]) == NamedArrays::lines;
    if (arrays_.size() == 1 && !directions) return input_of(lines_, arrays_[0]);

    NamedArrays named(lines_);
    for (ArrayLiteral& array : arrays_) {
      const std::optional<NamedArrays::Part> known = part(array);
      if (known == NamedArrays::normals)
        lines_.note_at(array.line, "the arrays are taken to mean " + array.name + " x <= b");
      if (known) {
        named.add(*known, std::move(array));
      } else if (is_one_of(array.name, {"f", "faces", "triangles", "edges"})) {
        lines_.note_at(array.line, title_of(array) + " is left out");
      } else {
        lines_.fail_at(
            array.line,
            "there are several arrays, and it is not known what " + title_of(array) +
                " holds; keep one, or name them V, rays and lines, or x, y and z, or A, b, Aeq and beq");
      }
    }
    return named.to_input(std::nullopt, Numbers::by_content);
  }

 private:
  void read_statement() {
    const Statement statement(in_.rest);
    ArrayLiteral array = {std::string(statement.name), lines_.number(), {}};
    const bool named = !statement.name.empty();
    const bool displayed =
        displayed_rows(in_.rest) || displayed_factor(in_.rest) || (named && statement.value.empty());
    if (!displayed && !opens_list(statement.value)) return skip_text(statement);
    in_.rest = statement.value;
    in_.skip_gaps();
    const std::optional<std::string_view> after = after_row(in_.rest);
    const bool bare_rows = after && (after->empty() ? !named : opens_bracket(*after));
    if (opens_list(in_.rest) && !bare_rows) {
      ArrayParser(in_, array, true).read_list();
      read_ending(array);
    } else {
      read_display(array);
    }
    arrays_.push_back(std::move(array));
  }

  void read_display(ArrayLiteral& array) {
    const auto pass_line = [&] {
      in_.next_line();
      in_.skip_gaps();
    };
    const std::optional<std::int64_t> count = displayed_rows(in_.rest);
    if (count) pass_line();
    if (const std::optional<int> power = displayed_factor(in_.rest)) {
      array.power_of_ten = *power;
      pass_line();
    }
    while (begins_with(in_.rest, "column")) pass_line();
    ArrayParser(in_, array, true).read_display();
    if (count && *count != length(array.rows)) {
      lines_.fail_at(array.line, "the heading announces " + counted(*count, "row") + ", but " +
                                     std::to_string(array.rows.size()) + " follow");
    }
  }

  // Nothing but a transposition may change the array.
  void read_ending(ArrayLiteral& array) {
    if (in_.take("'") || in_.take(".'") || in_.take(".T")) transpose(array);
    if (!in_.skip_blanks() || in_.take(";")) return;
    lines_.fail(in_quotes(in_.rest) + " follows the array, and expressions are not evaluated");
  }

  void transpose(ArrayLiteral& array) const {
    std::vector<std::string> columns(to_size(width_of(lines_, array)));
    for (std::string_view row : array.rows) {
      for (std::string& column : columns) column.append(take_word(row, " ")) += ' ';
    }
    array.rows = std::move(columns);
  }

  void skip_text(const Statement& statement) {
    const bool changes = !arrays_.empty() && (has_digit(statement.value) || has_part(in_.rest, "="));
    if (changes || starts_with_number(in_.rest) || has_any(statement.value, "[{")) {
      lines_.fail(in_quotes(in_.rest) +
                  " is no plain array of numbers; remove it, or use --skip or --from table");
    }
    if (has_digit(statement.value)) lines_.note(in_quotes(in_.rest) + " is taken as a title");
    in_.next_line();
  }

  LineReader& lines_;
  Scanner in_;
  std::vector<ArrayLiteral> arrays_;
};

}  // namespace facetry::detail
