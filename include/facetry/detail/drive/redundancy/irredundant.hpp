// The rows that a cone cannot do without. Both kinds of redundancy come down to this.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "../../faces/irredundant_rows.hpp"
#include "../../frame/point_frame.hpp"
#include "../../lp/clarkson.hpp"
#include "../../number/conversion.hpp"
#include "inequality_frame.hpp"

namespace facetry::detail::redundancy {

/// Rows are numbered with the lines last. Gives nothing if floating rows defeat the simplex method.
template <class Number>
std::optional<Irredundant> reduce_cone(Cone<Number> given, double tolerance, Context& context) {
  Table<Number>& rows = given.rows;
  Array<int> lines;
  for (Index l = 0; l < given.lines.rows(); ++l) {
    lines.push_back(to_int(rows.rows()));
    rows.push_back(given.lines[l]);
  }
  const auto cone = lp::make_pointed(rows, lines, tolerance, context);
  if (!cone) return std::nullopt;
  const auto extreme = lp::Clarkson<Number>(*cone, tolerance, context).find();
  if (!extreme) return std::nullopt;

  Irredundant result{{}, cone->lineal, cone->spanning, 0};
  for (const int k : *extreme) result.extreme.push_back(cone->others[k]);
  std::sort(result.spanning.begin(), result.spanning.end());

  Table<Number> kept(0, cone->rows.width());
  for (const int k : *extreme) kept.push_back(cone->rows[k]);
  lp::QuotientMap<Number> span(kept, tolerance);
  Array<int> basis;
  lp::factor_out_all(sequence(kept.rows()), span, basis, context);
  result.rank = to_int(result.spanning.size() + basis.size());
  return result;
}

/// Keeps a working tolerance above the rounding of the simplex method, and well below the length of a row.
inline double usable(Real tolerance, Index width) {
  const Real least = 1024 * static_cast<Real>(width) * epsilon<Real>;
  return static_cast<double>(std::max(std::min(tolerance, Real{1} / 16), least));
}

/// The first `points` rows are `(1, x)`, the others `(0, r)`.
inline std::optional<Irredundant> reduce_generators(Cone<Real> cone, Index points,
                                                    const Accuracy<Real>& accuracy, Context& context) {
  const PointFrame<Real> frame(cone, points, accuracy);
  const double tolerance = usable(frame.tolerance(), cone.rows.width());
  context.report().tolerance = static_cast<double>(frame.to_distance(tolerance));
  auto result = reduce_cone(std::move(cone), tolerance, context);
  const bool has_point = result && !result->extreme.empty() && result->extreme.front() < points;
  return has_point ? result : std::nullopt;
}

/// Rows `(b, -a)`. The first frame reaches to the farthest plane. If all the planes that matter turn out to
/// be much nearer, their detail may have been lost, and the frame shrinks to them. A set can also vanish
/// in too large a frame, so it is empty only if it is so in the smaller ones too.
inline std::optional<Irredundant> reduce_inequalities(Cone<Real> cone, const Accuracy<Real>& accuracy,
                                                      Context& context) {
  const Index m = cone.rows.width();
  Table<Real> all = cone.rows;
  for (Index l = 0; l < cone.lines.rows(); ++l) all.push_back(cone.lines[l]);
  const Array<Real> units = accuracy.given ? Array<Real>(m, 1) : inequality_units(all, context);
  for (Table<Real>* table : {&all, &cone.rows, &cone.lines}) to_distances(*table, units);

  const Real distance = accuracy.given.value_or(0);
  const Array<int> every = sequence(all.rows());
  bool seemed_empty = false;
  for (Real extent = farthest_plane(all, every);;) {
    // Planes that all pass within the tolerance of the origin have no size to scale by: they are a cone.
    const Real size = std::max(extent > distance ? extent : 1, distance / most_conic_tolerance<Real>);
    const double tolerance = usable(std::max(distance / size, 4 * accuracy.rounding(m)), m);
    context.report().tolerance =
        static_cast<double>(tolerance * size * largest_magnitude(units.data() + 1, m - 1));
    auto result = reduce_cone<Real>({shrunk(cone.rows, size), shrunk(cone.lines, size)}, tolerance, context);
    if (!result) return result;
    const Real needed = std::max(farthest_plane(all, result->extreme), farthest_plane(all, result->lineal));
    if (result->is_empty_set()) {
      extent = farthest_plane(all, every, extent / 16);
      if (extent <= distance) return result;
      seemed_empty = true;
    } else {
      // The frames disagree, and this one is too small to be believed.
      if (std::exchange(seemed_empty, false) && needed > extent) return std::nullopt;
      if (needed == 0 || needed > extent / 16) return result;
      extent = needed;
    }
  }
}

/// A floating table in `long double`, or exactly in integers.
template <class To, class From>
Table<To> converted(const Table<From>& table) {
  Table<To> result(table.rows(), table.width());
  for (Index k = 0; k < table.rows(); ++k) {
    if constexpr (is_exact<To>) {
      to_integers(table[k], table.width(), result[k]);
    } else {
      std::copy_n(table[k], table.width(), result[k]);
    }
  }
  return result;
}

/// `points` is how many rows are points, or nothing for inequalities. Floating rows whose tolerance is 0, or
/// that defeat it, are taken exactly as they are.
template <class Number>
Irredundant reduce(const Cone<Number>& cone, [[maybe_unused]] std::optional<Index> points,
                   [[maybe_unused]] const Accuracy<Real>& accuracy, Context& context) {
  if (cone.rows.rows() == 0) return {};
  Report& report = context.report();
  if constexpr (is_exact<Number>) {
    report.arithmetic = Arithmetic::filtered;
    report.tolerance = 0;
    return *reduce_cone(cone, 0, context);
  } else {
    if (accuracy.given != 0.0) {
      const Cone<Real> wide{converted<Real>(cone.rows), converted<Real>(cone.lines)};
      const auto result = points ? reduce_generators(wide, *points, accuracy, context)
                                 : reduce_inequalities(wide, accuracy, context);
      report.arithmetic = Arithmetic::tolerant;
      report.fell_back = !result;
      if (result) return *result;
    }
    return reduce<Integer>({converted<Integer>(cone.rows), converted<Integer>(cone.lines)}, points, accuracy,
                           context);
  }
}

}  // namespace facetry::detail::redundancy
