// The lines and equations that a floating cone has but for noise, made exact.
#pragma once

#include <algorithm>
#include <optional>

#include "../../lp/pointed.hpp"
#include "common_planes.hpp"
#include "exact_reading.hpp"
#include "hidden_equations.hpp"

namespace facetry::detail {

/// A cone with the same row numbers as the input, whose exact hull is flat, and has lines, where the input
/// is so within its allowance.
template <class Real>
struct Structure {
  /// Changes nothing.
  explicit Structure(const FloatingCone<Real>& input)
      : cone(input.cone), equations(0, input.width()), line_sources(sequence(input.cone.lines.rows())) {
    for (int& source : line_sources) source += to_int(cone.rows.rows());
  }

  /// `allowance` is that of the input, perhaps with another tilt.
  Structure(const FloatingCone<Real>& input, const Allowance<Real>& allowance, Context& context)
      : Structure(input) {
    if (!input.accuracy.bounded) drop_common_planes(allowance, context);
    if (input.is_polytope()) return;
    const HiddenEquations<Real> hidden(cone, input.points, dropped, input, context);
    is_empty = hidden.is_out_of_reach();
    is_nearly_flat = hidden.is_nearly_flat();
    // Flattening must not cost the set its ends.
    if (!hidden.is_sound() || (hidden.is_opened_by_tolerance() && bounds_every_direction(context))) return;
    box = hidden.box();
    extents = hidden.extents();
    const Index first_line = cone.rows.rows();
    Table<Real> lines(0, input.width());
    line_sources = hidden.equations();
    for (const int row : hidden.other_lines()) line_sources.push_back(row);
    for (Index l = 0; l < cone.lines.rows(); ++l) {
      // An equation with no normal takes no part in the search, and may still be false.
      if (largest_magnitude(cone.lines[l] + 1, input.width() - 1) == 0)
        line_sources.push_back(to_int(first_line + l));
    }
    for (const int row : line_sources) lines.push_back(row_or_line(cone, row));
    is_changed = is_changed || !hidden.flush().empty();
    cone.lines = std::move(lines);
    for (const Array<int>& rows : {hidden.equations(), hidden.flush()}) {
      for (const int row : rows) {
        if (row >= first_line) continue;
        flush.push_back(row);
        std::fill_n(cone.rows[row], input.width(), Real{0});
        is_changed = true;
      }
    }
    std::sort(flush.begin(), flush.end());
  }

  /// `input` with the allowance that this structure needs, if that is not its own.
  std::optional<FloatingCone<Real>> reread(const FloatingCone<Real>& input) const {
    if (extents.empty()) return std::nullopt;
    FloatingCone<Real> flat = input;
    flat.allowance.allow_cancelled_offsets(extents);
    return flat;
  }

  /// `cone` with the columns that were dropped.
  FACETRY_DETAIL_COLD Cone<Real> in_all_columns(const FloatingCone<Real>& input) const {
    Cone<Real> whole{input.cone.rows, Table<Real>(0, input.width())};
    for (const int source : line_sources) whole.lines.push_back(row_or_line(input.cone, source));
    for (const int row : flush) std::fill_n(whole.rows[row], input.width(), Real{0});
    return whole;
  }

  /// Takes a hull of `cone` to one of the input.
  FACETRY_DETAIL_COLD void restore(Hull<Real>& hull, const Allowance<Real>& allowance) const {
    Table<Real> all = equations;
    for (Index e = 0; e < hull.equations.rows(); ++e) {
      const Real* equation = hull.equations[e];
      if (std::all_of(dropped.begin(), dropped.end(), [&](int c) { return equation[c] == 0; }))
        all.push_back(equation);
    }
    hull.equations = std::move(all);
    for (Index f = 0; f < hull.planes.rows(); ++f)
      make_orthogonal(hull.planes[f], equations, equations.rows(), allowance);
  }

  Cone<Real> cone;
  Table<Real> equations;    // the planes that every row lies on; orthogonal
  Array<int> dropped;       // for each of those, a column that it determines; these are zero in `cone`
  Array<int> flush;         // ascending rows that lie on every plane; these are zero in `cone`
  Array<int> line_sources;  // the given row behind each line of `cone`, with the given lines numbered last
  bool is_changed = false;
  bool is_nearly_flat = false;
  bool is_empty = false;                 // the inequalities are met only by the noise of their normals
  Array<Real> extents;                   // of a set that is flat only if its offsets have cancelled
  std::optional<BoundingBox<Real>> box;  // of inequalities: a box about a point inside the set

 private:
  // Modulo the row 1 >= 0 and the equations, the normals then span the whole space with positive weights.
  FACETRY_DETAIL_COLD bool bounds_every_direction(Context& context) const {
    Cone<Integer> exact = exact_cone(cone, context);
    Array<int> lines{0};
    for (Index l = 0; l < exact.lines.rows(); ++l) {
      lines.push_back(to_int(exact.rows.rows()));
      exact.rows.push_back(exact.lines[l]);
    }
    return lp::make_pointed(exact.rows, lines, 0, context)->rows.width() == 0;
  }

  FACETRY_DETAIL_COLD void drop_common_planes(const Allowance<Real>& allowance, const Context& context) {
    const Pencil<Real> common = common_planes(cone, allowance, context);
    equations = common.planes();
    dropped = common.columns();
    for (Index e = 0; e < equations.rows(); ++e) {
      context.check();
      make_orthogonal(equations[e], equations, e, allowance);
    }
    for (Table<Real>* table : {&cone.rows, &cone.lines}) {
      for (Index i = 0; i < table->rows(); ++i) {
        for (const int c : dropped) (*table)[i][c] = 0;
      }
    }
    is_changed = !dropped.empty();
  }
};

}  // namespace facetry::detail
