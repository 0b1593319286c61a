// From the generators that a linear operation has computed to their hull.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "balance.hpp"
#include "false_slopes.hpp"

namespace facetry::detail {

/// Takes the noise out of an image: a column of points that is constant or zero but for noise, and a
/// direction that is zero but for noise, become exactly so. Returns the tolerance that the rest of the noise
/// calls for, as far as the narrowest column can bear it, in the columns of `balance`.
template <class Scalar>
double remove_noise(FieldGenerators<Scalar>& image, const Balance<Scalar>& balance = {}) {
  const Index d = image.points.rows.width();
  for (FieldRows<Scalar>* directions : {&image.rays, &image.lines}) {
    for (Index i = 0; i < directions->rows.rows(); ++i) {
      for (Index j = 0; j < d; ++j) {
        if (std::abs(directions->rows[i][j]) <= directions->noise[j]) directions->rows[i][j] = 0;
      }
    }
  }
  Table<long double>& points = image.points.rows;
  long double noise = 0;
  long double narrowest = std::numeric_limits<long double>::infinity();
  for (Index j = 0; j < d; ++j) {
    long double extent = 0;
    for (Index i = 0; i < points.rows(); ++i) {
      // A column that has overflowed would pass for noise.
      const long double x = from_field<long double>(points[i][j], "a point of the image");
      extent = std::max(extent, std::abs(x - points[0][j]));
    }
    if (extent > 2 * image.points.noise[j]) {
      noise = std::max(noise, image.points.noise[j] * balance.factor(j));
      narrowest = std::min(narrowest, extent * balance.factor(j));
    } else if (points.rows() > 0) {
      const long double value = std::abs(points[0][j]) <= image.points.noise[j] / 2 ? 0 : points[0][j];
      for (Index i = 0; i < points.rows(); ++i) points[i][j] = value;
    }
  }
  return static_cast<double>(
      std::min(noise, narrowest * std::sqrt(static_cast<long double>(epsilon<Scalar>))));
}

/// Takes the noise out of `image` and notes it as drift. Gives the options for the hull of what is left.
template <class Scalar>
Options settle([[maybe_unused]] FieldGenerators<Scalar>& image,
               [[maybe_unused]] const Balance<Scalar>& balance, Options options) {
  if constexpr (is_floating<Scalar>) {
    if (!options.precision && image.inherited.precision > 0) options.precision = image.inherited.precision;
    if (options.tolerance != 0.0) image.inherited.drift.add(image.points.noise);
    if (!options.tolerance) {
      if (const double noise = remove_noise(image, balance); noise > 0) options.tolerance = noise;
    }
  }
  return options;
}

/// Writes the `m` numbers `entry(j)` of the field as a row of a cone. Exact ones never pass through the
/// caller's scalar, so only a result has to fit it.
template <class Scalar, class Entry>
void write_field_row(NumberFor<Scalar>* row, Index m, const Entry& entry) {
  if constexpr (is_exact<Scalar>) {
    write_row<Rational>(row, m, entry);
  } else {
    write_row<Scalar>(row, m, [&](Index j) { return from_field<Scalar>(entry(j), "a point of the image"); });
  }
}

template <class Scalar>
Cone<NumberFor<Scalar>> cone_of_image(const FieldGenerators<Scalar>& image, Context& context) {
  using Number = NumberFor<Scalar>;
  const Index m = image.points.rows.width() + 1;
  const auto append = [&](Table<Number>& table, const FieldRows<Scalar>& from, const FieldFor<Scalar>& lead) {
    for (Index i = 0; i < from.rows.rows(); ++i) {
      if (i % 64 == 0) context.poll();
      write_field_row<Scalar>(table.add_row(), m,
                              [&](Index j) { return j == 0 ? lead : from.rows[i][j - 1]; });
    }
  };
  Cone<Number> cone{Table<Number>(0, m), Table<Number>(0, m)};
  append(cone.rows, image.points, 1);
  append(cone.rows, image.rays, 0);
  append(cone.lines, image.lines, 0);
  return cone;
}

/// The facets of a cone of generators, whose hull `find(cone)` gives in the balanced columns.
template <class Scalar, class Find>
Facets<Scalar> balanced_facets(Cone<NumberFor<Scalar>> cone, GeneratorRows generators,
                               const Balance<Scalar>& balance, const Find& find, Context& context) {
  const Index rows = cone.rows.rows();
  balance.apply(cone.rows);
  balance.apply(cone.lines);
  Hull<NumberFor<Scalar>> hull = [&] {
    if constexpr (is_floating<Scalar>) {
      if (balance.is_needed()) {
        Hull<NumberFor<Scalar>> found = find(cone);
        FalseSlopes(std::move(cone), generators.points, accuracy_of<Scalar>({}), context).clear(found);
        return found;
      }
    }
    return find(std::move(cone));
  }();
  balance.apply(hull.planes);
  balance.apply(hull.equations);
  Facets<Scalar> facets = assemble_facets<Scalar>(std::move(hull), rows, generators, context);
  context.require(facets.H.rows());
  balance.restore(context.report());
  facets.report = context.report();
  return facets;
}

template <class Scalar>
Facets<Scalar> balanced_facets(Cone<NumberFor<Scalar>> cone, GeneratorRows generators,
                               [[maybe_unused]] const Balance<Scalar>& balance, Context& context) {
  if constexpr (is_floating<Scalar>) {
    const auto find = [&](Cone<NumberFor<Scalar>> balanced) {
      return hull_of_generators<Scalar>(std::move(balanced), generators.points, context);
    };
    if (balance.is_needed() && cone.rows.rows() > 0)
      return balanced_facets(std::move(cone), generators, balance, find, context);
  }
  return facets_of_cone<Scalar>(std::move(cone), generators, context);
}

template <class Scalar>
Facets<Scalar> hull_of_image(FieldGenerators<Scalar> image, Context& outer) {
  const Balance<Scalar> balance(image, outer.options());
  const Options options = settle(image, balance, outer.options());
  Cone<NumberFor<Scalar>> cone = cone_of_image(image, outer);
  Context context(outer, options);
  Facets<Scalar> hull =
      balanced_facets(std::move(cone), {image.points.rows.rows(), image.apex}, balance, context);
  if (options.scaling == Scaling::centroid)
    scale_about_centroid(
        hull, [&](Index i, Index j) { return image.points.rows[i][j]; }, context);
  if constexpr (is_floating<Scalar>) {
    hull.report.tolerance_given = outer.options().tolerance.has_value();
    hand_on(hull, image.points.rows, std::move(image.inherited.drift));
  }
  return hull;
}

}  // namespace facetry::detail
