// From inequalities to those that are facets.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "../drive/core/redundancy.hpp"
#include "form.hpp"

namespace facetry::detail {

/// Gives exact rows the form that a conversion gives them: each equation alone has its last column.
inline void clear_determined_columns(Hull<Integer>& hull, Context& context) {
  const Index m = hull.planes.width();
  Table<Integer>& equations = hull.equations;
  Index done = 0;
  for (Index c = m - 1; c > 0; --c) {
    Index pivot = done;
    while (pivot < equations.rows() && equations[pivot][c].is_zero()) ++pivot;
    if (pivot == equations.rows()) continue;
    std::swap_ranges(equations[pivot], equations[pivot + 1], equations[done]);
    const Integer* equation = equations[done++];
    for (Table<Integer>* table : {&hull.planes, &equations}) {
      context.poll();
      for (Index i = 0; i < table->rows(); ++i) {
        Integer* row = (*table)[i];
        if (row != equation && !row[c].is_zero())
          combine(row, abs(equation[c]), row, -row[c] * equation[c].sign(), equation, m);
      }
    }
  }
}

/// The rows of `constraints` that are facets, with no index lists. `sides` names them if they are known and
/// the set is solid. Whether it is bounded is left to the caller.
template <class S>
Facets<S> facets_of_rows(const Constraints<S>& constraints, const std::vector<int>* sides, Context& outer) {
  const Options options = options_of_rows(constraints, outer.options());
  Context context(outer, options);
  const Cone<NumberFor<S>> cone = numbers_of<S>(constraints.cone, context);
  const Index m = cone.rows.width();
  redundancy::Irredundant found;
  if (sides == nullptr) {
    found = irredundant_rows<CoreScalar<S>>(cone, std::nullopt, context);
  } else {
    for (const int side : *sides) found.extreme.push_back(side + 1);
  }
  Hull<NumberFor<S>> hull{{0, m}, {0, m}, {}, {}};
  for (const int row : found.spanning) hull.equations.push_back(row_or_line(cone, row));
  for (const int row : found.extreme) {
    if (row == 0) continue;
    hull.planes.push_back(cone.rows[row]);
    hull.incidence.push_back(Array<int>{0});  // on some point, so not at infinity
  }
  if constexpr (is_exact<S>) clear_determined_columns(hull, context);
  Facets<S> facets = found.is_empty_set() ? empty_facets<S>(m - 1)
                                          : assemble_facets<S>(std::move(hull), 1, {1, true}, context);
  facets.incidence = {};
  facets.report = context.report();
  if constexpr (is_floating<S>) {
    const Report noise = matrices_of(constraints, options).report;
    facets.report.precision = noise.precision;
    facets.report.margin = noise.margin;
    facets.report.error = noise.error;
  }
  return facets;
}

}  // namespace facetry::detail
