// Parses linear expressions in named variables, such as `2 x - (y + 1) / 3`, exactly.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../../../rational.hpp"
#include "digit_census.hpp"
#include "exact_value.hpp"

namespace facetry::detail {

/// Removes a name such as `x`, `price_2`, `x[1]`, `x_{1,2}` or `θ` from the start of `text`.
inline std::string_view take_variable(std::string_view& text) {
  std::size_t size = 0;
  while (size < text.size()) {
    const auto byte = static_cast<unsigned char>(text[size]);
    const bool alphabetic = byte >= 0xc3 && byte <= 0xd3 && size + 1 < text.size();  // Latin, Greek, Cyrillic
    if (!alphabetic && !is_letter(text[size]) && !(size > 0 && (is_digit(text[size]) || text[size] == '_')))
      break;
    size += alphabetic ? 2 : 1;
  }
  while (size > 0 && has_any(text.substr(size, 1), "[({")) {
    const std::size_t end = text.find_first_not_of("0123456789,", size + 1);
    if (end == size + 1 || end == std::string_view::npos || !has_any(text.substr(end, 1), "])}")) break;
    size = end + 1;
  }
  const std::string_view name = text.substr(0, size);
  text.remove_prefix(size);
  return name;
}

/// The variables of a file, numbered as they are met.
class Variables {
 public:
  /// `x1`, `x_1`, `x[1]`, `x(1)` and `x_{1}` are one variable, and `x[1][2]` is `x1,2`.
  static std::string plain_name(std::string_view name) {
    std::string plain;
    for (std::size_t i = 0; i < name.size(); ++i) {
      const bool subscript = name[i] == '_' && has_any(name.substr(i + 1, 1), "0123456789{");
      if (subscript || has_any(name.substr(i, 1), "[({")) {
        if (!plain.empty() && is_digit(plain.back())) plain += ',';
      } else if (!has_any(name.substr(i, 1), "])}")) {
        plain += name[i];
      }
    }
    return plain;
  }

  std::optional<int> find(std::string_view name) const {
    const auto found = numbers_.find(plain_name(name));
    return found == numbers_.end() ? std::nullopt : std::optional(found->second);
  }

  int add(const Source& source, std::string_view name) {
    if (length(names_) == limits::dimension) source.refuse("the dimension", limits::dimension);
    if (find(name)) source.fail("the name " + in_quotes(name) + " is listed twice");
    names_.push_back(plain_name(name));
    return numbers_[names_.back()] = to_int(length(names_)) - 1;
  }

  /// Adds the names of a list. From then on, no other name is allowed.
  void declare(const Source& source, std::string_view list) {
    for (declared_ = true; list.find_first_not_of(" \t,;") != std::string_view::npos;) {
      list.remove_prefix(list.find_first_not_of(" \t,;"));
      const std::string_view name = take_variable(list);
      if (name.empty()) source.fail("expected the name of a variable at " + in_quotes(list));
      add(source, name);
    }
  }

  bool declared() const { return declared_; }
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::map<std::string, int> numbers_;
  std::vector<std::string> names_;
  bool declared_ = false;
};

/// `constant` plus the sum of the terms. A variable may have several.
struct LinearForm {
  std::vector<std::pair<int, Rational>> terms;
  Rational constant;
};

class LinearParser {
 public:
  LinearParser(const Source& source, Variables& variables) : source_(source), variables_(variables) {}

  /// All of `text` must be one expression.
  LinearForm parse(std::string_view text) {
    rest_ = trim(text);
    LinearForm form = sum(0);
    if (!rest_.empty()) fail_expecting("+, - or a relation");
    return form;
  }

  /// Adds `sign` times `other` to `form`.
  void add(LinearForm& form, const LinearForm& other, int sign) const {
    for (const auto& [variable, factor] : other.terms)
      form.terms.emplace_back(variable, sign < 0 ? -factor : factor);
    form.constant += sign < 0 ? -other.constant : other.constant;
    check_limits(source_, form.constant);
  }

  const DigitCensus& census() const { return census_; }
  bool saw_decimal() const { return saw_decimal_; }

  /// The first number such as `2e1`, which would be a term if there were a variable `e1`.
  const std::string& first_bare_exponent() const { return first_bare_exponent_; }

 private:
  static constexpr int deepest = 50;  // brackets within brackets

  [[noreturn]] void fail_expecting(const std::string& what) const {
    if (begins_with(rest_, "^") || begins_with(rest_, "*"))
      source_.fail("the expression is not linear, at " + in_quotes(rest_));
    source_.fail("expected " + what +
                 (rest_.empty() ? " where the expression ends" : " at " + in_quotes(rest_)));
  }

  bool take(char c) {
    const bool found = !rest_.empty() && rest_[0] == c;
    if (found) rest_ = trim(rest_.substr(1));
    return found;
  }

  int take_signs() {
    if (begins_with(rest_, "-- ")) source_.fail("a remark starts with #, not with --");
    int sign = 1;
    for (bool minus = false; (minus = take('-')) || take('+');) sign = minus ? -sign : sign;
    return sign;
  }

  LinearForm sum(int depth) {
    if (depth > deepest) source_.refuse("the depth of brackets", deepest);
    LinearForm form;
    do {
      const int sign = take_signs();
      add(form, product(depth), sign);
    } while (has_any(rest_.substr(0, 1), "+-"));
    return form;
  }

  // A constant multiplies the name or the bracket that follows it, so `1/2 x` is half of x.
  LinearForm product(int depth) {
    LinearForm form = factor(depth);
    for (;;) {
      std::string_view ahead = rest_;
      const bool implied = form.terms.empty() && (begins_with(rest_, "(") || !take_variable(ahead).empty());
      const bool divides = take('/');
      if (!divides && !take('*') && !implied) return form;
      const std::string_view place = rest_;
      const int sign = take_signs();
      LinearForm other = factor(depth);
      if (implied && other.terms.empty())
        source_.fail(in_quotes(place) +
                     " may be a factor or the number of the line; write a * or a # before it");
      if (!divides && form.terms.empty()) std::swap(form, other);
      if (!other.terms.empty()) source_.fail("the expression is not linear, at " + in_quotes(place));
      if (divides && other.constant.is_zero()) source_.fail("a number has a zero denominator");
      scale(form, divides ? sign / other.constant : sign * other.constant);
    }
  }

  void scale(LinearForm& form, const Rational& factor) const {
    for (auto& term : form.terms) check_limits(source_, term.second *= factor);
    check_limits(source_, form.constant *= factor);
  }

  LinearForm factor(int depth) {
    if (take('(')) {
      LinearForm form = sum(depth + 1);
      if (!take(')')) fail_expecting("')'");
      return form;
    }
    const std::string_view name = take_variable(rest_);
    LinearForm form = name.empty() ? LinearForm{{}, take_number()} : LinearForm{{{number_of(name), 1}}, 0};
    rest_ = trim(rest_);
    return form;
  }

  int number_of(std::string_view name) {
    if (const std::optional<int> known = variables_.find(name)) return *known;
    if (variables_.declared()) source_.fail(in_quotes(name) + " is not among the names of the variables");
    if (is_one_of(before(name, "(["), {"inf", "infinity", "nan", "pi", "\xcf\x80", "sqrt", "abs", "exp",
                                       "log", "sin", "cos", "tan", "min", "max", "sum"})) {
      source_.fail(in_quotes(name) + " is not evaluated; write finite numbers and linear terms");
    }
    return variables_.add(source_, name);
  }

  Rational take_number() {
    std::string_view text = leading(rest_, [](char c) { return is_digit(c) || c == '.'; });
    std::string_view after = rest_.substr(text.size());
    if (text.empty()) fail_expecting("a number or a variable");
    const bool may_be_exponent = begins_with(after, "e");
    if (may_be_exponent && !(variables_.declared() && variables_.find(take_variable(after)))) text = rest_;
    Numeral numeral;
    const char* const end = scan_numeral(text.data(), text.data() + text.size(), numeral);
    if (end == nullptr) fail_expecting("a number or a variable");
    text = text.substr(0, static_cast<std::size_t>(end - text.data()));
    if (first_bare_exponent_.empty() && has_any(text, "eE") && !has_any(text, "+-"))
      first_bare_exponent_ = text;
    rest_.remove_prefix(text.size());
    saw_decimal_ = saw_decimal_ || numeral.decimal;
    if (numeral.fractional) census_.count(numeral);
    return exact_value(source_, numeral);
  }

  const Source& source_;
  Variables& variables_;
  std::string_view rest_;
  DigitCensus census_;
  bool saw_decimal_ = false;
  std::string first_bare_exponent_;
};

}  // namespace facetry::detail
