// Between the stages' Eigen matrices and the fractions or long doubles that they are computed in.
#pragma once

#include <algorithm>

#include "../../../incidence.hpp"
#include "../../../matrix.hpp"
#include "../../frame/homogenise.hpp"
#include "../../linalg/numbers.hpp"
#include "../../number/field.hpp"
#include "../rounded_road.hpp"

namespace facetry::detail::branch {

/// Throws `InvalidInput`, with `name` and the row, on NaN or infinity.
template <class Scalar>
Matrix<FieldFor<Scalar>> field_matrix(const Matrix<Scalar>& matrix, const char* name) {
  Matrix<FieldFor<Scalar>> numbers(matrix.rows(), matrix.cols());
  for (Index k = 0; k < matrix.rows(); ++k) {
    for (Index c = 0; c < matrix.cols(); ++c) {
      require_finite(matrix(k, c), name, k);
      numbers(k, c) = to_field(matrix(k, c));
    }
  }
  return numbers;
}

/// The least positive factor that makes values of `Scalar` of all the numbers: 1 but for integer scalars.
template <class Scalar>
FieldFor<Scalar> common_denominator([[maybe_unused]] const FieldFor<Scalar>* numbers,
                                    [[maybe_unused]] Index count) {
  if constexpr (is_exact<Scalar> && !is_rational<Scalar>) {
    Integer common = 1;
    for (Index i = 0; i < count; ++i) common = lcm(common, numbers[i].denominator());
    return common;
  } else {
    return 1;
  }
}

/// Throws `Overflow` if the value does not fit.
template <class Scalar>
Scalar to_scalar(const FieldFor<Scalar>& x) {
  if constexpr (is_exact<Scalar>) {
    return ScalarTraits<Scalar>::from_fraction(x.numerator(), x.denominator());
  } else {
    return from_field<Scalar>(x, "a result");
  }
}

/// Writes the numbers, times their common denominator, to a row or a column, and returns that denominator.
template <class Scalar, class Target>
Scalar write_whole(const FieldFor<Scalar>* numbers, Target&& target) {
  const FieldFor<Scalar> denominator = common_denominator<Scalar>(numbers, target.size());
  for (Index c = 0; c < target.size(); ++c) target(c) = to_scalar<Scalar>(numbers[c] * denominator);
  return to_scalar<Scalar>(denominator);
}

/// How far the points may be off, as a distance that no allowance among them exceeds; 0 for exact scalars.
template <class Scalar>
FieldFor<Scalar> noise_level([[maybe_unused]] const Matrix<Scalar>& points,
                             [[maybe_unused]] const Options& options) {
  using Field = FieldFor<Scalar>;
  if constexpr (is_exact<Scalar> && !is_rounded<Scalar>) {
    return 0;
  } else {
    Field longest = 0;
    for (Index k = 0; k < points.rows(); ++k) {
      Field sum = 0;
      for (Index c = 0; c < points.cols(); ++c) sum += lp::magnitude(to_field(points(k, c)));
      longest = std::max(longest, sum);
    }
    Field relative = 0;
    if constexpr (is_rounded<Scalar>) {
      relative = RoundedRoad<Scalar>::relative(points.cols() + 1, options);
    } else {
      relative = accuracy_of<Scalar>(options).relative(points.cols() + 1);
    }
    return relative * longest + Field(options.tolerance.value_or(0));
  }
}

/// A sparse 0/1 matrix made dense.
inline Matrix<int> to_dense(const Incidence& lists, Index columns) {
  Matrix<int> matrix = Matrix<int>::Zero(length(lists), columns);
  for (Index row = 0; row < matrix.rows(); ++row) {
    for (const int column : lists[row]) matrix(row, column) = 1;
  }
  return matrix;
}

}  // namespace facetry::detail::branch
