// Finds out whether a table's header or title says that its rows are constraints.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "table_header.hpp"

namespace facetry::detail {

/// The header `a1,a2,b` means inequalities. Any other hint leaves the order or the signs in doubt.
class ConstraintNames {
 public:
  ConstraintNames(Source& source, const TableSample& sample, TableLayout& layout, const TableHeader& header)
      : source_(source), sample_(sample), layout_(layout), header_(header) {}

  void run() {
    const Array<int>& numbers = layout_.numbers;
    const Index coefficients = std::count_if(numbers.begin(), numbers.end(),
                                             [&](int j) { return names_a_coefficient(header_.name(j)); });
    const std::string_view last = header_.name(numbers.back());
    if (coefficients > 0 && coefficients == numbers.size() - 1 && is_one_of(last, {"b", "rhs"})) {
      if (!layout_.inequalities)
        source_.note_at(header_.line(),
                        "by the header, a row means a.x <= b; " + layout_.columns_flag() + " reads points");
      layout_.inequalities = true;
      return;
    }
    for (const int j : numbers)
      check_name(j, coefficients >= std::min<Index>(2, numbers.size() - 1) && coefficients > 0);
    if (layout_.inequalities && names_a_coefficient(last)) {
      if (layout_.column_of(Role::relation) > Index{numbers.back()} && coefficients == numbers.size())
        source_.fail_at(header_.line(), "the header names only coefficients; the right side is missing");
      if (coefficients < numbers.size() || ends_with(header_.name(numbers[0]), "0"))
        fail_at_right_side(numbers[0]);
    }
    check_titles();
  }

 private:
  // a1, h_2, and the entries of a normal.
  static bool names_a_coefficient(std::string_view name) {
    return is_one_of(name, {"nx", "ny", "nz"}) ||
           (has_any(name.substr(0, 1), "aAhH") &&
            to_count(name.substr(begins_with(name.substr(1), "_") ? 2 : 1)));
  }

  void check_name(int j, bool among_coefficients) const {
    const std::string_view name = header_.name(j);
    const bool constraints = layout_.inequalities || among_coefficients;
    if (constraints &&
        is_one_of(name, {"lb", "lower", "sense", "relation", "eq", "equality", "is_equality"})) {
      source_.fail_at(
          header_.line(),
          column_name(j) + " is named " + in_quotes(name) +
              ", which is not acted on; give each constraint a row with <=, >= or =, or read points with " +
              layout_.columns_flag());
    }
    const bool side =
        is_word(name, "rhs") || (is_word(name, "d") && among_coefficients) ||
        (is_word(name, "b") && (among_coefficients || (constraints && j == layout_.numbers[0]))) ||
        (constraints && is_one_of(name, {"const", "constant", "offset", "bound", "limit", "ub", "upper"}));
    if (side && !(layout_.inequalities && j == layout_.numbers.back())) fail_at_right_side(j);
  }

  [[noreturn]] void fail_at_right_side(int j) const {
    source_.fail_at(header_.line(),
                    column_name(j) + " is named " + in_quotes(header_.name(j)) +
                        "; if it is the b of a.x <= b, use --inequalities " + layout_.columns_flag(j) + "," +
                        std::to_string(j + 1) +
                        (layout_.inequalities ? "" : ", and for points " + layout_.columns_flag()));
  }

  // A title such as "halfspaces" or "A x <= b" leaves the order and the signs of the columns open.
  void check_title(std::string_view title, std::int64_t line) const {
    bool constraints = has_part(title, "<=") || has_part(title, ">=");
    for (std::string_view rest = title, word; !(word = take_word(rest, " \t,;:\"()")).empty();) {
      if (is_one_of(word, {"point", "points", "vertex", "vertices", "corners", "samples"})) return;
      constraints =
          constraints || is_one_of(word, {"inequalities", "halfspaces", "half-spaces", "halfplanes",
                                          "half-planes", "hyperplanes", "facets", "constraints", "h-rep"});
    }
    if (!constraints) return;
    source_.fail_at(line, "by " + in_quotes(title) +
                              " the rows may be constraints; if a row means a.x <= b, use " +
                              "--inequalities, and for points " + layout_.columns_flag());
  }

  void check_titles() const {
    if (layout_.inequalities || layout_.column_of(Role::kind) ||
        names_an_axis(header_.name(layout_.numbers.back())))
      return;
    sample_.titles.empty() ? check_title(sample_.comment, 0)
                           : check_title(sample_.titles[0].text, sample_.titles[0].number);
  }

  Source& source_;
  const TableSample& sample_;
  TableLayout& layout_;
  const TableHeader& header_;
};

}  // namespace facetry::detail
