// Refuses inequalities in which a name may be something other than a variable.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <string_view>

#include "cells.hpp"
#include "linear_form.hpp"

namespace facetry::detail {

inline constexpr const char* how_to_declare = "a first line such as 'variables: x y z' lists them in order";

class NameCheck {
 public:
  /// Whether a right side is a number and a word, as `5 kg` and `5 (budget)` are.
  static bool may_be_an_amount(std::string_view side) {
    const bool number = is_numeral(take_word(side, " \t"));
    const std::string_view word = take_word(side, " \t()");
    return number && !has_digit(word) && !is_one_of(word, {"x", "y", "z"}) && take_word(side, " \t)").empty();
  }

  /// The names in `form` are known to stand as terms.
  void add_terms(const LinearForm& form) {
    for (const auto& term : form.terms) terms_.insert(term.first);
  }

  /// `bare_exponent` is a number of the file such as `2e1`, or is empty.
  void run(const Source& source, const Variables& variables, const std::string& bare_exponent) const {
    std::set<std::string> folded;
    int number = 0;
    for (const std::string& name : variables.names()) {
      if (!bare_exponent.empty() && is_word(before(name, "0123456789"), "e") && name.size() > 1) {
        source.fail(in_quotes(bare_exponent) + " may be a number or a term, since there is a variable " +
                    in_quotes(name) + "; write a * in a term, or a sign in an exponent");
      }
      if (variables.declared()) continue;
      const auto fail = [&](const char* doubt) {
        source.fail(in_quotes(name) + doubt + "; if these are all variables, " + how_to_declare);
      };
      const auto is_variable = [&](char letter) { return variables.find({&letter, 1}).has_value(); };
      std::string lower = name;
      std::transform(lower.begin(), lower.end(), lower.begin(), to_lower);
      if (terms_.count(number++) == 0) fail(" may be a unit or a remark");
      if (name.size() > 1 && std::all_of(name.begin(), name.end(), is_variable))
        fail(" may be a product, which is not linear");
      if (!folded.insert(lower).second) fail(" is also written in another letter case");
    }
  }

 private:
  std::set<int> terms_;
};

}  // namespace facetry::detail
