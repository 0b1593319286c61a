// Factors the lines and the equations out of an exact cone, which leaves rows of full rank.
#pragma once

#include <algorithm>
#include <utility>

#include "../base/sorting.hpp"
#include "../linalg/exact_basis.hpp"
#include "../linalg/modular_rank.hpp"
#include "reduction.hpp"

namespace facetry::detail {

/// Reduces `cone.rows` in place. The axes are in echelon form, so they do not depend on the order of the
/// rows.
inline Reduction<Integer> reduce_to_full_rank(Cone<Integer>& cone, Context& context) {
  const auto free_planes = [&](const ExactBasis& basis) {
    Array<int> free = basis.free();
    sort_indices(free);
    Table<Integer> planes(0, basis.planes().width());
    planes.reserve(free.size());
    for (const int j : free) {
      if (planes.width() > wide_rows) context.poll();
      planes.push_back(basis.planes()[j]);
    }
    return planes;
  };
  // A basis has a plane for each column, however few the rows are.
  context.require(0, to_size(cone.rows.width()) * to_size(cone.rows.width()) * sizeof(Integer));
  Reduction<Integer> reduction;
  Table<Integer>& rows = cone.rows;
  if (cone.lines.rows() > 0) {
    ExactBasis lines(rows.width(), ExactBasis::Pivot::rightmost);
    reduction.lines = lines.add(cone.lines, sequence(cone.lines.rows()), context).size();
    reduction.modulo_lines = AxisMap<Integer>(free_planes(lines));
    reduction.modulo_lines.project(rows, context);
  }
  const Index m = rows.width();
  reduction.drop_zero_rows(rows, [&](const Integer* row) {
    return std::all_of(row, row + m, [](const Integer& x) { return x.is_zero(); });
  });

  if (has_plainly_full_rank(rows, context)) {
    reduction.equations = Table<Integer>(0, m);
    return reduction;
  }
  ExactBasis span(m);
  span.add(rows, sequence(rows.rows()), context);
  reduction.equations = free_planes(span);
  if (reduction.equations.rows() > 0) {
    Array<int> columns = span.taken();
    sort_indices(columns);
    Table<Integer> axes(columns.size(), m);
    for (Index k = 0; k < columns.size(); ++k) axes[k][columns[k]] = 1;
    reduction.onto_span = AxisMap<Integer>(std::move(axes));
    reduction.onto_span.project(rows, context);
  }
  return reduction;
}

}  // namespace facetry::detail
