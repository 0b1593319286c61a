// The road for a floating scalar of the caller's own: its numbers are read exactly, their exact hull is
// merged at its rounding level, and the result is rounded.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "../../number/custom_traits.hpp"
#include "../assemble/facets.hpp"
#include "../assemble/generators.hpp"
#include "../core/hull.hpp"
#include "../rounded_road.hpp"
#include "merge.hpp"
#include "output.hpp"

namespace facetry::detail {

template <class Scalar>
struct RoundedRoad {
  /// The relative uncertainty of a number in a row of width `m`: what `Accuracy` gives a double, in the
  /// scalar's own roundings.
  static Rational relative(Index m, const Options& options) {
    const Rational roundings(least_tolerance<double>(m) / epsilon<double>);
    const Accuracy<double> stated{0, {}, 0.5};
    return std::max(roundings * CustomScalar<Scalar>::epsilon(),
                    Rational(2 * stated.relative(m) * options.precision.value_or(0)));
  }

  static Facets<Scalar> facets(const Cone<Integer>& cone, GeneratorRows generators, Context& context) {
    Facets<Integer> exact = assemble_facets<Integer>(hull(cone, Given::generators, false, context),
                                                     cone.rows.rows(), generators, context);
    return rounded::round_facets<Scalar>(std::move(exact), bits(), context);
  }

  static Generators<Scalar> vertices(const Cone<Integer>& cone, bool bounded, Context& context) {
    Generators<Integer> exact = assemble_generators<Integer>(
        hull(cone, Given::inequalities, bounded, context), cone.rows.rows(), context);
    return rounded::round_generators<Scalar>(std::move(exact), bits(), context);
  }

  /// Fills in the report. The cone has a row.
  static Hull<Integer> hull(const Cone<Integer>& cone, Given given, bool bounded, Context& context) {
    const Options& options = context.options();
    const Index m = cone.rows.width();
    const Rational uncertainty = relative(m, options);
    const double tolerance = options.tolerance.value_or(0);
    Hull<Integer> result = options.tolerance == 0.0
                               ? exact_hull_of(cone, given, context)
                               : merged(cone, {cone, given, uncertainty, tolerance}, bounded, context);

    Rational magnitude = 0;
    const Table<Integer>& points = given == Given::generators ? cone.rows : result.planes;
    for (Index k = 0; k < points.rows() && m > 1; ++k) {
      const Integer& largest = points[k][1 + lp::largest_entry(points[k] + 1, m - 1)];
      if (!points[k][0].is_zero()) magnitude = std::max(magnitude, Rational(abs(largest), points[k][0]));
    }
    Report& report = context.report();
    report.precision =
        std::max(CustomScalar<Scalar>::epsilon().template to_real<double>(), options.precision.value_or(0));
    report.margin = tolerance;
    // An allowance has m terms, and the rounding of the result is far below a second one.
    report.error = tolerance + (2 * m * uncertainty * magnitude).to_real<double>();
    report.tolerance = options.tolerance == 0.0 ? 0 : report.error;
    return result;
  }

 private:
  // Enough for a length not to show in the rounding of a quotient.
  static int bits() { return CustomScalar<Scalar>::epsilon().denominator().bit_length() + 32; }

  static Hull<Integer> exact_hull_of(Cone<Integer> cone, Given given, Context& context) {
    if (given == Given::inequalities) return hull_of_constraints<Integer>(std::move(cone), false, context);
    Index points = 0;
    while (points < cone.rows.rows() && !cone.rows[points][0].is_zero()) ++points;
    return hull_of_generators<Integer>(std::move(cone), points, context);
  }

  static Hull<Integer> merged(const Cone<Integer>& given, const rounded::Noise& noise, bool bounded,
                              Context& context) {
    const Table<Integer> none(0, noise.width());
    Cone<Integer> cone = given;
    rounded::find_lines(cone, noise, context);
    if (cone.rows[0][0].is_zero()) return {none, none, {}, {}};  // 1 >= 0 has become an equation
    Table<Integer> equations = bounded ? none : rounded::flatten(cone, noise, context);
    Hull<Integer> exact = exact_hull_of(std::move(cone), noise.given(), context);
    if (equations.rows() == exact.equations.rows()) exact.equations = std::move(equations);
    context.report().arithmetic = Arithmetic::merged;
    if (pointed_rank(exact) < 2 || (noise.given() == Given::inequalities && !has_vertex(exact))) return exact;

    // A feature of about the size of the allowance is clear at a smaller one.
    const rounded::Merger merger(exact, given.rows, noise, bounded, context);
    for (const long double share : {1.0L, 1.0L / 4, 1.0L / 16}) {
      if (std::optional<Hull<Integer>> result = merger.merge(share)) return std::move(*result);
    }
    context.report().fell_back = true;
    return exact;
  }
};

}  // namespace facetry::detail
