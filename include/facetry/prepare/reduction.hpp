// Coordinates in which a cone has no given lines and spans the whole space, as the engines need.
#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>

#include "../numeric/basis.hpp"
#include "../numeric/real_basis.hpp"
#include "../numeric/tolerant_planes.hpp"
#include "../support/boundary.hpp"
#include "../support/sorting.hpp"
#include "cone.hpp"
#include "frame.hpp"

namespace facetry::detail {

/// A change of coordinates: the new ones of a row are its values at the `axes`, which are planes of the old
/// space. It starts as the identity, which costs nothing.
template <class Number>
class AxisMap {
 public:
  AxisMap() = default;
  explicit AxisMap(Table<Number> axes) : axes_(std::move(axes)), identity_(false) {
    for (Index k = 0; k < axes_.rows(); ++k) {
      for (Index j = 0; j < axes_.width(); ++j) {
        if (axes_[k][j] != 0) entries_.push_back({k, j});
      }
    }
  }

  void project(Table<Number>& rows, Context& context) const {
    transform(rows, axes_.rows(), context, [&](const Number* from, Number* to) {
      for (const auto& [k, j] : entries_) to[k] += axes_[k][j] * from[j];
    });
  }

  /// Takes planes of the new space back to the old, where they have the same values.
  void lift(Table<Number>& planes, Context& context) const {
    transform(planes, axes_.width(), context, [&](const Number* from, Number* to) {
      for (const auto& [k, j] : entries_) to[j] += axes_[k][j] * from[k];
    });
  }

 private:
  template <class Map>
  [[gnu::noinline]] void transform(Table<Number>& table, Index width, Context& context,
                                   const Map& map) const {
    if (identity_) return;
    Table<Number> result(table.rows(), width);
    context.for_each(table.rows(), 4 * entries_.size() + 1, [&](Index begin, Index end, int /*worker*/) {
      for (Index i = begin; i < end; ++i) {
        map(table[i], result[i]);
        if constexpr (std::is_same_v<Number, Integer>) make_primitive(result[i], width);
      }
    });
    table = std::move(result);
  }

  Table<Number> axes_;
  Array<std::pair<Index, Index>> entries_;  // of axes_ that are not zero
  bool identity_ = true;
};

/// The way back from reduced rows to the cone that they came from.
template <class Number>
struct Reduction {
  AxisMap<Number> modulo_lines;
  AxisMap<Number> onto_span;
  Table<Number> equations;  // of the span, between the two projections
  Index lines = 0;          // the rank of the given lines
  Array<int> sources;       // the given row behind each reduced one; empty if no row was dropped

  /// Drops the rows that are zero, which generate nothing.
  template <class IsZero>
  void drop_zero_rows(Table<Number>& rows, const IsZero& is_zero) {
    Index kept = 0;
    while (kept < rows.rows() && !is_zero(rows[kept])) ++kept;
    if (kept == rows.rows()) return;
    sources = sequence(kept);
    for (Index i = kept + 1; i < rows.rows(); ++i) {
      if (is_zero(rows[i])) continue;
      rows.move_row(i, kept++);
      sources.push_back(to_int(i));
    }
    rows.resize(kept);
  }

  void restore(Hull<Number>& hull, Context& context) {
    onto_span.lift(hull.planes, context);
    modulo_lines.lift(hull.planes, context);
    hull.equations = std::move(equations);
    modulo_lines.lift(hull.equations, context);
    hull.lineality += lines;
    if (sources.empty()) return;
    for (int& row : hull.extreme) row = sources[row];
    hull.incidence = renumbered(hull.incidence, [&](int row) { return sources[row]; });
  }
};

/// Reduces `cone.rows` in place. The axes are in echelon form, so they do not depend on the order of the
/// rows.
inline Reduction<Integer> reduce(Cone<Integer>& cone, Context& context) {
  const auto free_planes = [](const ExactBasis& basis) {
    Array<int> free = basis.free();
    sort_indices(free);
    Table<Integer> planes(0, basis.planes().width());
    for (const int j : free) planes.push_back(basis.planes()[j]);
    return planes;
  };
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

/// The same by tolerance, with orthonormal axes that keep distances.
template <class Real>
struct RealReduction : Reduction<Real> {
  Simplex<Real> simplex;  // a fat one among the reduced rows
  Real residual = 0;      // the greatest distance of a row from the span

  RealReduction(RealRows<Real>& input, const Table<Real>& given_lines, Context& context) {
    Table<Real>& rows = input.rows;
    if (given_lines.rows() > 0) {
      RealBasis<Real> basis(given_lines, Space::conic);
      basis.span(input.tolerance, context);
      this->lines = basis.rank();
      residual = basis.residual();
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
      simplex = basis.simplex();
      return;
    }
    residual = std::max(residual, basis.residual());
    Table<Real> axes = planes_of(basis, 0, basis.rank(), m);
    for (Index k = 1; k < axes.rows() && input.space == Space::affine; ++k) axes[k][0] = 0;
    this->onto_span = AxisMap<Real>(std::move(axes));
    this->onto_span.project(rows, context);
    RealBasis<Real> within(rows, input.space);
    within.span_in_order(basis.taken(), 0);
    simplex = within.simplex();
  }

 private:
  static Table<Real> planes_of(const RealBasis<Real>& basis, Index first, Index last, Index width) {
    Table<Real> planes(0, width);
    for (Index k = first; k < last; ++k) planes.push_back(basis.plane(k));
    return planes;
  }
};

}  // namespace facetry::detail
