// The signs between the two sides of a constraint, and the row that a constraint becomes.
#pragma once

#include <optional>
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

/// Adds `a.x relation b`, where `numbers` is `a` and then `b`.
inline void add_constraint(RowCollector& rows, const Array<Numeral>& numbers, Relation relation) {
  const bool flipped = relation == Relation::at_least;
  if (relation == Relation::equal) rows.mark_linear(rows.rows());
  rows.add(flipped ? -numbers.back() : numbers.back());
  for (Index j = 0; j + 1 < numbers.size(); ++j) rows.add(flipped ? numbers[j] : -numbers[j]);
}

}  // namespace facetry::detail
