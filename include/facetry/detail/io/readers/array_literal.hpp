// Parses one array of numbers as Python, NumPy, MATLAB, Julia, Mathematica, C or JSON spell it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cells.hpp"
#include "scanner.hpp"

namespace facetry::detail {

/// An array whose shape has not been checked. A row holds plain numerals, each followed by one space.
struct ArrayLiteral {
  std::string name;
  std::int64_t line = 0;
  std::vector<std::string> rows;
  bool nested = false;   ///< each row had brackets of its own
  int power_of_ten = 0;  ///< the common factor that MATLAB prints above an array
};

inline bool opens_bracket(std::string_view text) { return has_any(text.substr(0, 1), "([{"); }

/// `float` for `np.float32`.
inline std::string_view stem_of_type(std::string_view name) {
  return before(name.substr(name.rfind('.') + 1), "0123456789_");
}

inline bool names_number_type(std::string_view name) {
  return is_one_of(stem_of_type(name), {"float", "double", "single", "int", "uint", "fraction", "rational",
                                        "decimal", "bigint", "bigfloat", "mpf", "mpz", "mpq"});
}

/// Whether `text` starts with a bracket, or with a call or a type that leaves the numbers in it as they are.
inline bool opens_list(std::string_view text) {
  const std::string_view name = take_identifier(text);
  if (name.empty() || !opens_bracket(text)) return opens_bracket(text);
  if (names_number_type(name)) return text[0] != '(' || opens_bracket(trim(text.substr(1)));
  return is_one_of(stem_of_type(name), {"array", "asarray", "matrix", "mat", "tensor", "trackedarray", "list",
                                        "tuple", "vector", "vec", "point", "any", "real"});
}

inline constexpr const char* records_refusal =
    "the numbers stand in objects, which are read only as a list of points with the members x, y and z; "
    "save a data frame with to_csv or to_json(orient='values')";

class ArrayParser {
 public:
  /// With `lines_end_rows`, a line end between numbers starts a row, as in MATLAB and Julia.
  ArrayParser(Scanner& scanner, ArrayLiteral& array, bool lines_end_rows)
      : in_(scanner), array_(array), lines_end_rows_(lines_end_rows) {}

  /// The scanner is where `opens_list` holds.
  void read_list(int depth = 1) {
    if (depth > 2) in_.lines.fail("the array has more than two levels; give one row for each point");
    int calls = 0;
    for (; !take_identifier(in_.rest).empty(); ++calls) {
      if (in_.take("{")) skip_arguments("}");  // Julia's Rational{Int64}[...]
      if (!begins_with(in_.rest, "(") || !opens_list(trim(in_.rest.substr(1)))) break;
      in_.rest = trim(in_.rest.substr(1));
    }
    if (!opens_bracket(in_.rest)) in_.fail_expecting("a bracket");
    const std::string_view closer = in_.rest[0] == '(' ? ")" : in_.rest[0] == '[' ? "]" : "}";
    in_.rest.remove_prefix(1);
    depth == 2 && closer == "}" && at_member() ? read_record() : read_items(depth, closer);
    for (; calls > 0; --calls) {
      in_.skip_gaps();
      in_.take(",") ? skip_arguments(")") : in_.expect(")");
    }
  }

  /// Rows with no brackets round them all, as a prompt displays them. They end at a line of other text.
  void read_display() { read_items(1, {}); }

 private:
  void skip_arguments(std::string_view closer) {
    do in_.skip_value();
    while (in_.take(","));
    in_.expect(closer);
  }

  bool at_member() {
    in_.skip_gaps();
    if (!in_.at_string()) return false;
    const std::string_view start = in_.rest;
    in_.take_string();
    return begins_with(trim(std::exchange(in_.rest, start)), ":");
  }

  // A point such as {"x": 1, "y": 2}, with its members in any order. The first brace has been taken.
  void read_record() {
    std::array<std::string, 3> axes;
    do {
      in_.skip_gaps();
      const std::string_view name = in_.take_string();
      if (!is_one_of(name, {"x", "y", "z"})) in_.lines.fail(records_refusal);
      std::string& axis = axes[to_size(to_lower(name[0]) - 'x')];
      if (!axis.empty()) in_.lines.fail("the point has " + in_quotes(name) + " twice");
      in_.expect(":");
      in_.skip_gaps();
      read_number();
      axis = std::exchange(row_, {});
      in_.skip_gaps();
    } while (in_.take(","));
    in_.expect("}");
    if (axes[0].empty() || axes[1].empty()) in_.lines.fail("the point needs both x and y");
    row_ = axes[0] + axes[1] + axes[2];
    end_row();
  }

  void read_items(int depth, std::string_view closer) {
    for (bool after_item = false, comma = false;;) {
      const bool new_line = in_.skip_gaps();
      if (new_line && depth == 1 && lines_end_rows_) end_row();
      if (closer.empty() ? display_ends(new_line) : in_.take(closer)) return end_row();
      if (in_.at_end()) in_.fail_expecting(in_quotes(closer));
      if (after_item && in_.take(",")) {
        comma = true;
        after_item = false;
      } else if (depth == 1 && in_.take(";")) {
        end_row();
        after_item = false;
      } else if (depth == 1 && !row_.empty() && begins_with(in_.rest, "...") && !has_digit(in_.rest)) {
        in_.next_line();  // MATLAB continues a row so
      } else {
        read_item(depth, std::exchange(comma, false));
        after_item = true;
      }
    }
  }

  // MATLAB displays a wide array in blocks, each under a line such as "Columns 1 through 8".
  bool display_ends(bool new_line) {
    while (new_line && begins_with(in_.rest, "column")) {
      next_row_ = 0;
      in_.next_line();
      in_.skip_gaps();
    }
    const bool text = !in_.rest.empty() && (is_letter(in_.rest[0]) || in_.rest[0] == '>') &&
                      !opens_list(in_.rest) && !is_missing_number(first_word(in_.rest));
    return in_.at_end() || (new_line && text);
  }

  void read_item(int depth, bool after_comma) {
    if (is_ellipsis(in_.rest)) in_.lines.fail(shortened_print);
    const bool list = opens_list(in_.rest);
    if (depth == 1 && list != array_.nested && !(array_.rows.empty() && row_.empty())) {
      in_.lines.fail("the array mixes numbers and lists, at " + in_quotes(in_.rest));
    }
    if (depth == 1) array_.nested = list;
    if (list) {
      const std::size_t rows = next_row_;
      read_list(depth + 1);
      if (next_row_ == rows) store_row();  // it is empty
      return;
    }
    if (!row_.empty()) (after_comma ? commas_ : blanks_) = true;
    if (commas_ && blanks_)
      in_.lines.fail("both commas and blanks separate this row's numbers; write decimals with a point");
    read_number();
  }

  // Such as 1.5, "1/2", np.float64(1.5) or Fraction(1, 2).
  void read_number() {
    const std::string_view start = in_.rest;
    std::string_view after_name = start;
    const bool call = names_number_type(take_identifier(after_name)) && begins_with(after_name, "(");
    if (call) in_.rest = trim(after_name.substr(1));
    std::string number = take_plain_number();
    if (call && in_.take(",") && in_.skip_blanks()) number += "/" + take_plain_number();
    if (begins_with(in_.rest, ":")) in_.lines.fail(records_refusal);
    const bool closed = !call || in_.take(")");
    if (!closed || !is_numeral(number)) {
      in_.lines.fail(not_a_number(start.substr(0, start.find_first_of(call ? "]}" : " \t,;)]}", 1))));
    }
    row_ += number;
    row_ += ' ';
  }

  std::string take_plain_number() {
    if (in_.at_string()) return std::string(in_.take_string());
    std::string number(before(in_.rest, " \t,;)]}"));
    in_.rest.remove_prefix(number.size());
    if (is_numeral(number)) return number;
    if (const std::size_t mark = number.find('`'); mark != std::string::npos) {  // Mathematica's 1.5`16.*^3
      number.erase(mark, number.find_first_not_of("`0123456789.", mark) - mark);
    }
    if (!number.empty() && has_any(number.substr(number.size() - 1), "fFL")) number.pop_back();  // C's 1.5f
    return replaced(replaced(replaced(number, "*^", "e"), "f", "e"), "//", "/");  // Julia's 1f3 and 1//2
  }

  void end_row() {
    commas_ = blanks_ = false;
    if (!row_.empty()) store_row();
  }

  void store_row() {
    if (next_row_ == array_.rows.size()) array_.rows.emplace_back();
    array_.rows[next_row_++] += row_;
    row_.clear();
  }

  Scanner& in_;
  ArrayLiteral& array_;
  bool lines_end_rows_;
  std::string row_;
  std::size_t next_row_ = 0;
  bool commas_ = false;  // what has stood between the numbers of `row_`
  bool blanks_ = false;
};

}  // namespace facetry::detail
