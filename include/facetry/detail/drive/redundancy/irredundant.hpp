// The rows that an exact cone cannot do without. Both kinds of redundancy come down to this.
#pragma once

#include <algorithm>
#include <utility>

#include "../../faces/cone.hpp"
#include "../../faces/irredundant_rows.hpp"
#include "../../linalg/exact_basis.hpp"
#include "../../lp/clarkson.hpp"

namespace facetry::detail::redundancy {

/// Rows are numbered with the lines last. `Number` is `Integer`: as a template it is compiled only where it
/// is used.
template <class Number>
Irredundant reduce_exactly(Cone<Number> given, Context& context) {
  Table<Number>& rows = given.rows;
  Array<int> lines;
  for (Index l = 0; l < given.lines.rows(); ++l) {
    lines.push_back(to_int(rows.rows()));
    rows.push_back(given.lines[l]);
  }
  const lp::Pointed<Number> cone = *lp::make_pointed(rows, lines, 0, context);
  const Array<int> extreme = lp::Clarkson(cone, context).find();

  Irredundant result{{}, cone.lineal, cone.spanning, 0};
  for (const int k : extreme) result.extreme.push_back(cone.others[k]);
  std::sort(result.spanning.begin(), result.spanning.end());
  result.rank =
      to_int(result.spanning.size() + ExactBasis(cone.rows.width()).add(cone.rows, extreme, context).size());
  context.report().arithmetic = Arithmetic::filtered;
  return result;
}

#ifdef FACETRY_SEPARATE_COMPILATION
extern template Irredundant reduce_exactly(Cone<Integer>, Context&);
#endif

}  // namespace facetry::detail::redundancy
