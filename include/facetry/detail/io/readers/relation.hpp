// The signs between the two sides of a constraint, and the row that a constraint becomes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "../../base/array.hpp"
#include "../text/numeral.hpp"
#include "row_collector.hpp"

namespace facetry::detail {

enum class Relation { at_most, at_least, equal };

inline std::optional<Relation> relation_named(std::string_view sign) {
  if (sign == "<=" || sign == "=<") return Relation::at_most;
  if (sign == ">=" || sign == "=>") return Relation::at_least;
  if (sign == "=" || sign == "==") return Relation::equal;
  return std::nullopt;
}

/// Why `sign` is no relation.
inline std::string unknown_relation(std::string_view sign) {
  const bool strict = is_one_of(sign, {"<", ">", "lt", "gt"});
  return (strict ? in_quotes(sign) + " is strict, but a polyhedron is closed: " : "") +
         std::string("a constraint needs one of <=, >= and =");
}

/// The relation in a table's cell, which may also be a word or a letter, as solvers have them.
inline std::optional<Relation> relation_in_cell(std::string_view cell) {
  if (const std::optional<Relation> relation = relation_named(cell)) return relation;
  if (begins_with(cell, "\\")) cell.remove_prefix(1);  // LaTeX
  if (is_one_of(cell, {"l", "le", "leq", "lte", "at most"})) return Relation::at_most;
  if (is_one_of(cell, {"g", "ge", "geq", "gte", "at least"})) return Relation::at_least;
  return is_one_of(cell, {"e", "eq", "equal", "equals"}) ? std::optional(Relation::equal) : std::nullopt;
}

inline bool is_kind(std::string_view word) { return is_one_of(word, {"point", "vertex", "ray", "line"}); }

/// Adds the leading number of a row of this kind.
inline void start_generator(RowCollector& rows, std::string_view kind) {
  if (is_word(kind, "line")) rows.mark_linear(rows.rows());
  rows.add(is_one_of(kind, {"ray", "line"}) ? numeral_zero : numeral_one);
}

/// Adds `a.x relation b`, where `numbers` is `a` and then `b`.
inline void add_constraint(RowCollector& rows, const Array<Numeral>& numbers, Relation relation) {
  const bool flipped = relation == Relation::at_least;
  if (relation == Relation::equal) rows.mark_linear(rows.rows());
  rows.add(flipped ? -numbers.back() : numbers.back());
  for (Index j = 0; j + 1 < numbers.size(); ++j) rows.add(flipped ? numbers[j] : -numbers[j]);
}

}  // namespace facetry::detail
