// What the public stages share: the way from Eigen matrices to homogeneous rows, and back from fractions.
#pragma once

#include <algorithm>
#include <string>

#include "../../../matrix.hpp"
#include "../../engine/branch/chart.hpp"
#include "../../frame/homogenise.hpp"
#include "../../number/field.hpp"

namespace facetry::detail::branch {

/// Throws `InvalidInput`, with `name` and the row, on NaN or infinity.
template <class Scalar>
Table<FieldFor<Scalar>> field_table(const Matrix<Scalar>& matrix, const char* name) {
  Table<FieldFor<Scalar>> table(matrix.rows(), matrix.cols());
  for (Index k = 0; k < matrix.rows(); ++k) {
    for (Index c = 0; c < matrix.cols(); ++c) {
      require_finite(matrix(k, c), name, k);
      table[k][c] = to_field(matrix(k, c));
    }
  }
  return table;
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

/// The default tolerance, as a share of the longest row. The chart is in doubles for every scalar.
template <class Scalar>
inline constexpr long double stage_rounding = 16 * std::max<long double>(epsilon<Scalar>, epsilon<double>);

inline long double longest_row(const Table<long double>& points) {
  long double longest = 0;
  for (Index k = 0; k < points.rows(); ++k)
    longest = std::max(longest, lp::sum_of_magnitudes(points[k], points.width()));
  return longest;
}

/// The points `U` as homogeneous rows. Floating points are divided by `unit`, into the unit ball.
template <class Scalar>
struct StageInput {
  using Number = NumberFor<Scalar>;

  StageInput(const Matrix<Scalar>& U, [[maybe_unused]] const Options& options) : rows(0, U.cols() + 1) {
    append_rows(rows, U, "U", [](Index /*row*/) { return Scalar(1); });
    if constexpr (!is_exact<Scalar>) {
      const Index d = U.cols();
      const Table<long double> points = field_table(U, "U");
      const long double largest = longest_row(points);
      if (largest > 0) unit = 2 / unit_for(largest);
      for (Index k = 0; k < U.rows(); ++k) {
        for (Index c = 0; c < d; ++c) rows[k][c + 1] = static_cast<Number>(points[k][c] / unit);
      }
      tolerance =
          static_cast<double>(std::max(options.tolerance.value_or(0) / unit, stage_rounding<Scalar> / 2));
    }
  }

  /// Notes the tolerance, in the caller's units, and the kind of arithmetic.
  void describe(Report& report) const {
    report.method = Method::branch_search;
    report.engine = Engine::branch_search;
    report.arithmetic = is_exact<Scalar> ? Arithmetic::filtered : Arithmetic::tolerant;
    if constexpr (!is_exact<Scalar>) report.tolerance = static_cast<double>(tolerance * unit);
  }

  Table<Number> rows;
  FieldFor<Scalar> unit = 1;
  double tolerance = 0;
};

inline void require_row(Index row, Index rows) {
  if (row >= 0 && row < rows) return;
  throw InvalidInput("there is no point " + std::to_string(row) + " among " + std::to_string(rows) +
                     " points");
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
