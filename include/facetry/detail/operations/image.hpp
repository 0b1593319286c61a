// Generators in the field of their scalar, on their way from a linear operation to the hull of the outcome.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

#include "operand.hpp"

namespace facetry::detail {

template <class Scalar>
Scalar scalar_of(const Generators<Scalar>&);
template <class Scalar>
Scalar scalar_of(const Facets<Scalar>&);
template <class Derived>
typename Derived::Scalar scalar_of(const Eigen::MatrixBase<Derived>&);

/// The scalar of a matrix of points, a `Generators` or a `Facets`.
template <class Polyhedron>
using ScalarOf = decltype(scalar_of(std::declval<const Polyhedron&>()));

/// Rows of numbers, and for floating scalars how uncertain each column is.
template <class Scalar>
struct FieldRows {
  Table<FieldFor<Scalar>> rows;
  Array<long double> noise;

  FieldRows(Index count, Index d) : rows(count, d), noise(d) {}

  /// Directions are scaled to a largest entry of 1, so that one noise fits all.
  template <class Points>
  FieldRows(const Points& points, Index d, [[maybe_unused]] bool directions,
            [[maybe_unused]] double precision)
      : FieldRows(points.V.rows(), d) {
    for (Index i = 0; i < rows.rows(); ++i) {
      for (Index j = 0; j < d; ++j) rows[i][j] = points(i, j);
    }
    if constexpr (is_floating<Scalar>) {
      for (Index i = 0; i < rows.rows(); ++i) {
        if (directions) scale(rows[i], unit_for(largest_magnitude(rows[i], d)), d);
        for (Index j = 0; j < d; ++j) noise[j] = std::max(noise[j], std::abs(rows[i][j]));
      }
      // Computed vertices carry more rounding than typed ones, and a rotation mixes that of the columns.
      const long double largest = largest_magnitude(noise.data(), d);
      const Accuracy<NumberFor<Scalar>> accuracy{
          epsilon<Scalar>, {}, static_cast<NumberFor<Scalar>>(precision)};
      for (long double& column : noise) {
        // In a direction, a column that is tiny beside the rest is all noise, and must not leave a ray
        // behind.
        const bool is_noise = directions && column <= 8 * epsilon<Scalar> * largest;
        column = is_noise ? 2 * column : accuracy.relative(d + 1) * std::min(largest, 16 * column);
      }
    }
  }
};

template <class Scalar>
struct FieldGenerators {
  FieldRows<Scalar> points;
  FieldRows<Scalar> rays;
  FieldRows<Scalar> lines;
  bool apex;  // the only point is the origin, which the caller did not list
  Inheritance inherited;
};

template <class Scalar>
FieldGenerators<Scalar> in_field(const Operand<Scalar>& operand) {
  const Generators<Scalar>& given = operand.generators;
  const double precision = operand.inherited.precision;
  const Index d = space_of(given);
  const auto directions = [&](const Matrix<Scalar>& rows, const char* name) {
    for (Index i = 0; i < rows.size(); ++i) require_finite(rows(i), name, i % rows.rows());
    return FieldRows<Scalar>(point_rows(rows), d, true, precision);
  };
  const bool apex = given.V.rows() == 0 && given.rays.rows() + given.lines.rows() > 0;
  return {apex ? FieldRows<Scalar>(1, d) : FieldRows<Scalar>(point_rows(given), d, false, precision),
          directions(given.rays, "rays"), directions(given.lines, "lines"), apex, operand.inherited};
}

/// Takes the noise out of an image: a column of points that is constant but for noise, and a direction that
/// is zero but for noise, become exactly so. Returns the tolerance that the rest of the noise calls for, as
/// far as the narrowest column can bear it.
template <class Scalar>
double remove_noise(FieldGenerators<Scalar>& image) {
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
      noise = std::max(noise, image.points.noise[j]);
      narrowest = std::min(narrowest, extent);
    } else {
      for (Index i = 0; i < points.rows(); ++i) points[i][j] = points[0][j];
    }
  }
  return static_cast<double>(
      std::min(noise, narrowest * std::sqrt(static_cast<long double>(epsilon<Scalar>))));
}

/// Takes the noise out of `image` and notes it as drift. Gives the options for the hull of what is left.
template <class Scalar>
Options settle([[maybe_unused]] FieldGenerators<Scalar>& image, Options options) {
  if constexpr (is_floating<Scalar>) {
    if (!options.precision && image.inherited.precision > 0) options.precision = image.inherited.precision;
    if (options.tolerance != 0.0) image.inherited.drift.add(image.points.noise);
    if (!options.tolerance) {
      if (const double noise = remove_noise(image); noise > 0) options.tolerance = noise;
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

template <class Scalar>
Facets<Scalar> hull_of_image(FieldGenerators<Scalar> image, Context& outer) {
  const Options options = settle(image, outer.options());
  Cone<NumberFor<Scalar>> cone = cone_of_image(image, outer);
  Context context(outer, options);
  Facets<Scalar> hull =
      facets_of_cone<Scalar>(std::move(cone), {image.points.rows.rows(), image.apex}, context);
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
