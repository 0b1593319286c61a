// From exact results to those of a floating scalar: unit normals, rounded numbers, and the order of those.
#pragma once

#include <algorithm>
#include <utility>

#include "../../../results.hpp"
#include "../../base/sorting.hpp"
#include "../assemble/rows.hpp"

namespace facetry::detail::rounded {

/// The largest integer whose square is at most the positive `x`, by Newton's method from above.
inline Integer square_root(const Integer& x) {
  Integer root = Integer(1) << ((x.bit_length() + 1) / 2);
  for (Integer next; (next = (root + x / root) >> 1) < root;) root = next;
  return root;
}

/// Rows of integers, each with an optional last entry, divided, rounded and sorted.
template <class Scalar>
class RoundedRows {
 public:
  /// Divides each row of `(rows, last)` by the length of its part in `rows`, which is found to `bits` bits.
  static RoundedRows of_unit_length(const Matrix<Integer>& rows, const Vector<Integer>& last, int bits,
                                    Context& context) {
    return {rows, last, context, [&](Index i) {
              Integer square;
              for (Index c = 0; c < rows.cols(); ++c) square += rows(i, c) * rows(i, c);
              return square.is_zero() ? Rational(1)
                                      : Rational(square_root(square << 2 * bits), Integer(1) << bits);
            }};
  }

  static RoundedRows of_points(const Matrix<Integer>& rows, const Vector<Integer>& denominators,
                               Context& context) {
    return {rows, {}, context, [&](Index i) { return Rational(denominators(i)); }};
  }

  void write(Matrix<Scalar>& matrix, Vector<Scalar>* last = nullptr) const {
    matrix.resize(order_.size(), columns_);
    if (last != nullptr) last->resize(order_.size());
    for (Index i = 0; i < order_.size(); ++i) {
      for (Index c = 0; c < columns_; ++c) matrix(i, c) = numbers_(order_[i], c);
      if (last != nullptr) (*last)(i) = numbers_(order_[i], columns_);
    }
  }

  /// `lists` has one for each row, or none at all.
  Incidence reordered(const Incidence& lists) const {
    Incidence result;
    for (Index i = 0; i < order_.size() && !lists.empty(); ++i) result.push_back(lists[order_[i]]);
    return result;
  }

 private:
  template <class Divisor>
  RoundedRows(const Matrix<Integer>& rows, const Vector<Integer>& last, Context& context,
              const Divisor& divisor)
      : columns_(rows.cols()),
        numbers_(rows.rows(), columns_ + (last.size() > 0 ? 1 : 0)),
        order_(sequence(rows.rows())) {
    for (Index i = 0; i < rows.rows(); ++i) {
      context.poll();
      const Rational by = divisor(i);
      for (Index c = 0; c < numbers_.cols(); ++c) {
        const Integer& entry = c < columns_ ? rows(i, c) : last(i);
        numbers_(i, c) = ScalarTraits<Scalar>::from_fraction(entry * by.denominator(), by.numerator());
      }
    }
    sort_indices(order_.begin(), order_.end(), [&](int a, int b) {
      for (Index c = 0; c < numbers_.cols(); ++c) {
        if (numbers_(a, c) != numbers_(b, c)) return numbers_(a, c) < numbers_(b, c);
      }
      return a < b;
    });
  }

  Index columns_;
  Matrix<Scalar> numbers_;
  Array<int> order_;
};

template <class Scalar>
Facets<Scalar> round_facets(Facets<Integer> exact, int bits, Context& context) {
  Facets<Scalar> result;
  const auto rows = RoundedRows<Scalar>::of_unit_length(exact.H, exact.b, bits, context);
  rows.write(result.H, &result.b);
  RoundedRows<Scalar>::of_unit_length(exact.Heq, exact.beq, bits, context).write(result.Heq, &result.beq);
  result.dimension = exact.dimension;
  result.bounded = exact.bounded;
  result.vertices = std::move(exact.vertices);
  result.rays = std::move(exact.rays);
  result.incidence = rows.reordered(exact.incidence);
  result.ray_incidence = rows.reordered(exact.ray_incidence);
  return result;
}

template <class Scalar>
Generators<Scalar> round_generators(Generators<Integer> exact, int bits, Context& context) {
  Generators<Scalar> result;
  const auto points = RoundedRows<Scalar>::of_points(exact.V, exact.denominators, context);
  const auto rays = RoundedRows<Scalar>::of_unit_length(exact.rays, {}, bits, context);
  points.write(result.V);
  rays.write(result.rays);
  RoundedRows<Scalar>::of_unit_length(exact.lines, {}, bits, context).write(result.lines);
  result.denominators = Vector<Scalar>::Constant(result.V.rows(), Scalar(1));
  result.dimension = exact.dimension;
  result.facets = std::move(exact.facets);
  result.incidence = points.reordered(exact.incidence);
  result.ray_incidence = rays.reordered(exact.ray_incidence);
  return result;
}

}  // namespace facetry::detail::rounded
