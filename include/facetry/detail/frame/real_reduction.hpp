// Factors the lines and the equations out of a floating cone, which leaves rows of full rank.
#pragma once

#include <algorithm>
#include <utility>

#include "../linalg/real_basis.hpp"
#include "accuracy.hpp"
#include "reduction.hpp"

namespace facetry::detail {

/// Reduces `input.rows` in place, by tolerance. The axes are orthonormal, so they keep distances.
template <class Real>
struct RealReduction : Reduction<Real> {
  InitialSimplex<Real> simplex;  // a fat one among the reduced rows

  RealReduction(RealRows<Real>& input, const Table<Real>& given_lines, Context& context) {
    Table<Real>& rows = input.rows;
    if (given_lines.rows() > 0) {
      RealBasis<Real> basis(given_lines, Space::conic);
      basis.span(input.tolerance, context);
      this->lines = basis.rank();
      this->modulo_lines = AxisMap<Real>(planes_of(basis, basis.rank(), rows.width(), rows.width()));
      this->modulo_lines.project(rows, context);
    }
    const Index m = rows.width();
    if (input.space == Space::conic) {
      this->drop_zero_rows(
          rows, [&](const Real* row) { return dot(row, row, m) <= input.tolerance * input.tolerance; });
    }

    RealBasis<Real> basis(rows, input.space);
    // Rounded planes cannot bound a set that is only a few tolerances of the engines' own thick. It is flat,
    // and its thickness shows how noisy the rows are.
    basis.span(std::max(input.tolerance, 8 * least_tolerance<Real>(m)), context);
    if (basis.residual() > input.tolerance) input.tolerance = 4 * basis.residual();
    input.thickness = basis.thickness();
    this->equations = planes_of(basis, basis.rank(), m, m);
    if (basis.rank() == m) {
      simplex = basis.simplex(&context);
      return;
    }
    Table<Real> axes = planes_of(basis, 0, basis.rank(), m);
    for (Index k = 1; k < axes.rows() && input.space == Space::affine; ++k) axes[k][0] = 0;
    this->onto_span = AxisMap<Real>(std::move(axes));
    this->onto_span.project(rows, context);
    RealBasis<Real> within(rows, input.space);
    within.span_in_order(basis.taken(), 0, &context);
    simplex = within.simplex(&context);
  }

 private:
  static Table<Real> planes_of(const RealBasis<Real>& basis, Index first, Index last, Index width) {
    Table<Real> planes(0, width);
    for (Index k = first; k < last; ++k) planes.push_back(basis.plane(k));
    return planes;
  }
};

}  // namespace facetry::detail
