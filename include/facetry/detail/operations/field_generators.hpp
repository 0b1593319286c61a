// Generators in the field of their scalar, with the noise of each column.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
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
  /// For each column, whether it is known to hold more than noise, however small it is beside the others.
  Array<char> is_genuine;
};

/// The columns of given numbers that a conversion would not take for noise.
inline Array<char> genuine_columns(std::initializer_list<const Table<long double>*> parts,
                                   long double rounding) {
  Array<char> is_genuine((*parts.begin())->width());
  for (const Table<long double>* part : parts) {
    const long double largest = largest_magnitude((*part)[0], part->rows() * part->width());
    for (Index k = 0; k < part->rows() * part->width(); ++k) {
      if (std::abs((*part)[0][k]) > 4 * rounding * largest) is_genuine[k % part->width()] = 1;
    }
  }
  return is_genuine;
}

/// For a set that is made from the columns of both.
inline Array<char> genuine_in_either(Array<char> first, const Array<char>& second) {
  for (Index j = 0; j < first.size(); ++j) first[j] = std::max(first[j], second[j]);
  return first;
}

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
  FieldGenerators<Scalar> all{
      apex ? FieldRows<Scalar>(1, d) : FieldRows<Scalar>(point_rows(given), d, false, precision),
      directions(given.rays, "rays"),
      directions(given.lines, "lines"),
      apex,
      operand.inherited,
      Array<char>(d, 1)};
  if constexpr (is_floating<Scalar>) {
    if (given.dimension < d)
      all.is_genuine = genuine_columns({&all.points.rows, &all.rays.rows, &all.lines.rows}, epsilon<Scalar>);
  }
  return all;
}

}  // namespace facetry::detail
