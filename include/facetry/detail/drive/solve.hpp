// From a cone in the caller's coordinates to its hull in the same, by the arithmetic that suits it.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "../frame/constraint_frame.hpp"
#include "../frame/point_frame.hpp"
#include "../number/conversion.hpp"
#include "exact.hpp"
#include "floating.hpp"

namespace facetry::detail {

/// The exact hull of floating rows as given, rounded.
template <class Real>
Hull<Real> solve_without_tolerance(const Cone<Real>& cone, Context& context) {
  const Index m = cone.rows.width();
  const auto exact = [&](const Table<Real>& rows) {
    Table<Integer> table(rows.rows(), m);
    for (Index i = 0; i < rows.rows(); ++i) {
      to_integers(rows[i], m, table[i]);
      make_primitive(table[i], m);
    }
    return table;
  };
  const auto rounded = [&](const Table<Integer>& rows) {
    Table<Real> table(rows.rows(), m);
    for (Index i = 0; i < rows.rows(); ++i) {
      approximate_row(rows[i], m, table[i]);
      if (table[i][0] == 0 && !rows[i][0].is_zero())
        throw Overflow("the exact result is beyond the range of the scalar");
    }
    return table;
  };
  Hull<Integer> hull = solve_exactly(Cone<Integer>{exact(cone.rows), exact(cone.lines)}, context);
  return {rounded(hull.planes), rounded(hull.equations), std::move(hull.extreme), std::move(hull.incidence),
          hull.lineality};
}

/// What rounding the result, and evaluating it, adds to the error at points up to `norm` from the origin.
template <class Real>
Real output_rounding(Real norm, Index m, const Accuracy<Real>& accuracy) {
  return norm * (static_cast<Real>(m + 2) * accuracy.epsilon + static_cast<Real>(2 * m) * epsilon<Real>);
}

/// For a cone whose first `points` rows are points, and whose others are rays.
template <class Real>
Hull<Real> solve_points(Cone<Real> cone, Index points, const Accuracy<Real>& accuracy, Context& context) {
  const Index m = cone.rows.width();
  Report& report = context.report();
  const auto rounding = [&](Real magnitude) {
    return output_rounding(magnitude, m, accuracy) * std::sqrt(static_cast<Real>(m - 1));
  };
  if (accuracy.given == 0.0) {
    Real magnitude = 0;
    for (Index i = 0; i < points; ++i)
      magnitude = std::max(magnitude, largest_magnitude(cone.rows[i] + 1, m - 1));
    report.error = static_cast<double>(rounding(magnitude));
    return solve_without_tolerance(cone, context);
  }

  const PointFrame<Real> frame(cone, points, accuracy);
  RealHull<Real> hull =
      FloatingSolver<Real>(std::move(cone), frame.space(), frame.tolerance(), false, context).solve();
  frame.restore(hull.planes);
  frame.restore(hull.equations);
  report.tolerance = static_cast<double>(frame.to_distance(hull.tolerance));
  const Real error = frame.to_distance(hull.error + static_cast<Real>(m) * epsilon<Real>);
  report.error = static_cast<double>(error + rounding(frame.magnitude()));
  return hull;
}

/// About how far from the origin the farthest vertex among homogeneous `generators` is, and no less.
template <class Real>
Real farthest_vertex(const Table<Real>& generators) {
  const Index d = generators.width() - 1;
  Real farthest = 0;
  for (Index i = 0; i < generators.rows(); ++i) {
    if (generators[i][0] > 0)
      farthest = std::max(farthest, largest_magnitude(generators[i] + 1, d) / generators[i][0]);
  }
  return farthest * std::sqrt(static_cast<Real>(d));
}

/// Solves a cone of inequalities in one frame after another, until the frame suits the result. Gives nothing
/// if they go round in circles, as they can on a set that is about as thin as the tolerance.
template <class Real>
std::optional<Hull<Real>> solve_in_frames(const Cone<Real>& cone, const Accuracy<Real>& accuracy,
                                          Context& context) {
  Report& report = context.report();
  ConstraintFrame<Real> frame(cone, accuracy);
  for (int round = 0; round < context.overrides().frames; ++round) {
    report.fell_back = false;
    RealHull<Real> hull =
        FloatingSolver<Real>(frame.working_cone(), Space::conic, frame.tolerance(), true, context).solve();
    if (frame.adapt(hull)) continue;
    const Real error = hull.error + static_cast<Real>(cone.rows.width()) * epsilon<Real>;
    report.tolerance = static_cast<double>(frame.to_distance(hull.tolerance, 0));
    report.error = static_cast<double>(frame.to_distance(error, farthest_vertex(hull.planes)));
    frame.restore(hull.planes);
    frame.restore(hull.equations);
    return hull;
  }
  report.fell_back = true;
  return std::nullopt;
}

/// For a cone of inequalities, the first of which is 1 >= 0.
template <class Real>
Hull<Real> solve_constraints(const Cone<Real>& cone, const Accuracy<Real>& accuracy, Context& context) {
  std::optional<Hull<Real>> hull;
  if (accuracy.given != 0.0) hull = solve_in_frames(cone, accuracy, context);
  if (!hull) hull = solve_without_tolerance(cone, context);
  context.report().error +=
      static_cast<double>(output_rounding(farthest_vertex(hull->planes), cone.rows.width(), accuracy));
  return std::move(*hull);
}

}  // namespace facetry::detail
