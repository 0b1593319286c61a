// Refuses a table whose columns of words may be part of the data: relations, signs, kinds or wrapped numbers.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>

#include "relation.hpp"
#include "table_header.hpp"

namespace facetry::detail {

class LabelCheck {
 public:
  LabelCheck(const Source& source, const TableSample& sample, const TableLayout& layout,
             const TableHeader& header)
      : source_(source), sample_(sample), layout_(layout), header_(header) {}

  void run() const {
    for (int j = 0; j < layout_.roles.size(); ++j) {
      const char* const doubt = layout_.roles[j] == Role::label ? doubt_about(j) : nullptr;
      if (doubt == nullptr) continue;
      source_.fail_at(0, column_name(j) + " " + doubt + "; if it holds labels, " + layout_.columns_flag() +
                             " leaves it out");
    }
    check_prose();
  }

 private:
  const char* doubt_about(int j) const {
    const auto any = [&](auto test) { return sample_.count(j, test) > 0; };
    const auto most = [&](auto test) { return 2 * sample_.count(j, test) >= sample_.filled(j); };
    const bool after_number = j > 0 && layout_.roles[j - 1] == Role::number;
    if (any(holds_a_relation)) return "has a relation in some cells";
    if (may_give_relations(j)) return "may give the relations, which must be <=, >= or =";
    if (most(is_sign) || (after_number && (has_only(j, {"n", "s"}) || has_only(j, {"e", "w"}))))
      return "has signs apart from their numbers";
    if (any(names_a_direction) || names_a_direction(header_.name(j).substr(header_.name(j).rfind('_') + 1)))
      return "may mark rays, which takes the words point, ray and line";
    if (has_only(j, {"v", "p", "r"}) && !has_only(j, {"v", "p"}) && !has_only(j, {"r"}))
      return "may mark vertices and rays, which takes the words point, ray and line";
    if (layout_.inequalities && is_before_last_number(j))
      return "may give the relations, or be part of a term";
    if (any(is_formula)) return "has formulas";
    if (any([](std::string_view cell) {
          return has_any(cell, ".,/") && is_digit(cell.back()) && spells_number(cell);
        }))
      return "has both words and numbers";
    if (most(wraps_a_number) || ends_in_a_coordinate(j)) return "has numbers within its words";
    if (most(is_amount)) return "has amounts, which must be plain numbers";
    if (has_only(j, {"true", "false"}) && !names_an_axis(header_.name(layout_.numbers.back())))
      return "has truth values, which must be 0 and 1 to be a coordinate";
    if (names_an_axis(header_.name(j))) return "is named as a coordinate, but has words";
    return names_the_axes(j) ? "names the axes, but each point must be a row" : nullptr;
  }

  bool has_only(int j, std::initializer_list<std::string_view> words) const {
    return sample_.count(j, [&](std::string_view cell) { return is_one_of(cell, words); }) ==
           sample_.filled(j);
  }

  static bool is_sign(std::string_view cell) { return cell == "+" || cell == "-"; }
  static bool names_a_direction(std::string_view cell) {
    return is_one_of(cell, {"ray", "rays", "direction"});
  }

  // Unicode has signs for pi, a root, quarters and thirds.
  static bool is_formula(std::string_view cell) {
    return is_one_of(cell, {"pi", "\xcf\x80"}) || begins_with(cell, "sqrt") ||
           begins_with(cell, "\xe2\x88\x9a") || is_one_of(cell, {"\xc2\xbc", "\xc2\xbd", "\xc2\xbe"}) ||
           begins_with(cell, "\xe2\x85\x93") || begins_with(cell, "\xe2\x85\x94");
  }

  static bool holds_a_relation(std::string_view cell) {
    const std::string_view after = trim(cell.substr(cell.find_last_of("<=>") + 1));
    const bool arrow = has_part(cell, "->") && !has_any(cell, "<=");
    return has_any(cell, "<=>") && !arrow &&
           (has_part(cell, "<=") || has_part(cell, ">=") || starts_with_number(after) ||
            ends_with(cell, "=") || cell.size() <= 2);
  }

  // Such as G, .GE., "no less than" and the signs from U+2240 to U+227F.
  static bool spells_a_relation(std::string_view cell) {
    if (relation_in_cell(cell) || begins_with(cell, "\xe2\x89")) return true;
    for (std::string_view word; !(word = take_word(cell, " ._-")).empty();) {
      if (is_one_of(word, {"le", "ge", "lt", "gt", "less", "greater", "least", "most", "equal"})) return true;
    }
    return false;
  }

  // Where a relation would stand.
  bool is_before_last_number(int j) const {
    const Array<int>& numbers = layout_.numbers;
    return numbers.size() > 1 && j > numbers[numbers.size() - 2] && j < numbers.back();
  }

  bool may_give_relations(int j) const {
    if (layout_.column_of(Role::relation)) return false;
    const std::string_view name = header_.name(j);
    if (is_one_of(name, {"relation", "rel", "sense", "op", "operator", "sign"})) return true;
    const bool senses =
        has_only(j, {"min", "max", "lower", "upper", "equality", "inequality", "ineq", "eq"}) ||
        sample_.count(j, spells_a_relation) == sample_.filled(j);
    if (layout_.inequalities) return senses || is_one_of(name, {"eq", "equality", "is_equality"});
    return is_before_last_number(j) && (senses || sample_.count(j, spells_a_relation) > 0);
  }

  // Such as N48.1, f(3), 'P1: 0' and a spreadsheet's '3. A date or a time has several groups of digits.
  static bool wraps_a_number(std::string_view cell) {
    const std::size_t mark = cell.find_last_of("(:'");
    if (mark != std::string_view::npos) {
      const std::string_view inner = before(cell.substr(mark + 1), ")");
      const bool set_apart = cell[mark] == '(' ? has_any(inner, " .-") : mark == 0 || begins_with(inner, " ");
      if (set_apart && spells_number(first_word(inner))) return true;
    }
    const std::string_view figures = cell.substr(before(cell, "0123456789").size());
    return figures.size() < cell.size() && has_any(figures, ".") && is_numeral(figures);
  }

  // A number after a currency: USD 3, R$ 4,50, or a sign from U+20A0 to U+20BF. 'Lot 3' is a label.
  static bool is_amount(std::string_view cell) {
    const std::string_view prefix = before(cell, "+-0123456789");
    const std::string_view unit = trim(before(prefix, "."));
    const bool sign = ends_with(unit, "$") || (unit.size() == 3 && begins_with(unit, "\xe2\x82"));
    return spells_number(cell.substr(prefix.size())) &&
           (sign ||
            is_one_of(unit, {"usd", "eur", "gbp", "jpy", "cny", "rmb", "chf", "cad", "aud", "nzd", "hkd",
                             "sgd", "inr", "krw", "sek", "nok", "dkk", "pln", "czk", "huf", "rub", "brl",
                             "mxn", "zar", "idr", "thb", "aed", "kr",  "fr",  "rs",  "rp",  "rm"}));
  }

  // In 'A 0, 1' the first coordinate has fallen into the label. 'Point 1, 0, 1' has the same word in each
  // row.
  bool ends_in_a_coordinate(int j) const {
    if (header_.exists()) return false;
    std::set<std::string_view> words;
    for (const TableLine& row : sample_.rows) {
      const std::size_t gap = row.cell(j).find_last_of(" \t");
      if (gap == std::string_view::npos || !spells_number(row.cell(j).substr(gap + 1))) return false;
      words.insert(row.cell(j).substr(0, gap));
    }
    return words.size() > 1 && words.size() == to_size(sample_.rows.size());
  }

  bool names_the_axes(int j) const {
    const Index rows = sample_.rows.size();
    if (layout_.inequalities || rows < 2 || rows > 3 || layout_.numbers.size() <= rows) return false;
    for (Index i = 0; i < rows; ++i) {
      if (!is_word(before(sample_.rows[i].cell(j), " :="), std::string_view("xyz").substr(to_size(i), 1)))
        return false;
    }
    return true;
  }

  // Any text has words and numbers between spaces.
  void check_prose() const {
    const Index labels = std::count(layout_.roles.begin(), layout_.roles.end(), Role::label);
    if (layout_.separator != ' ' || header_.exists() || labels <= layout_.numbers.size()) return;
    source_.fail_at(
        0, "the lines have more words than numbers, and are in no known format; if they are a table, use " +
               layout_.columns_flag());
  }

  const Source& source_;
  const TableSample& sample_;
  const TableLayout& layout_;
  const TableHeader& header_;
};

}  // namespace facetry::detail
