// Stage 5: moves the facets back from the centroid to the caller's origin.
#pragma once

#include <string>
#include <type_traits>
#include <utility>

#include "branch_search.hpp"
#include "centering.hpp"

namespace facetry {

/// The last step of Algorithm 2.1: `H (x - v0) <= 1`, written as `H x <= b` with `b = 1 + H v0`. The rows
/// keep their order.
template <class Scalar>
class Assembly {
 public:
  /// `normals` is f x d and `centroid` is `v0`. Throws `InvalidInput` on NaN, infinity or mismatched shapes,
  /// and `Overflow` if a result does not fit an integer scalar.
  Assembly(const Matrix<Scalar>& normals, const Vector<Scalar>& centroid)
      : Assembly(normals, Vector<Scalar>::Ones(normals.rows()), centroid, Scalar(1)) {}

  /// The same with denominators, as the earlier stages give them for integer scalars: the facets are
  /// `normals u <= denominators` for `u = denominator x - centroid`.
  Assembly(const Matrix<Scalar>& normals, const Vector<Scalar>& denominators, const Vector<Scalar>& centroid,
           const Scalar& denominator)
      : Heq_(0, normals.cols()) {
    if (centroid.size() != normals.cols() || denominators.size() != normals.rows()) {
      throw InvalidInput("normals is " + std::to_string(normals.rows()) + " x " +
                         std::to_string(normals.cols()) + ", but there are " +
                         std::to_string(denominators.size()) + " denominators and the centroid has " +
                         std::to_string(centroid.size()) + " entries");
    }
    if (!(denominator > 0) || !(denominators.array() > Scalar(0)).all())
      throw InvalidInput("denominators must be positive");
    denominators_ = move_back(normals, denominators, centroid, denominator, H_, b_);
  }

  /// From the earlier stages, with the equations of flat input. No points give the one equation `0 x = 1`.
  Assembly(const Centering<Scalar>& centering, const BranchSearch<Scalar>& search)
      : Assembly(search.normals(), search.denominators(), centering.centroid(), centering.denominator()) {
    const Matrix<Scalar>& equations = search.equations();
    move_back(equations, Vector<Scalar>::Zero(equations.rows()), centering.centroid(),
              centering.denominator(), Heq_, beq_);
    if (search.dimension() < 0) {
      Heq_.setZero(1, H_.cols());
      beq_.setOnes(1);
    }
  }

  const Matrix<Scalar>& H() const { return H_; }
  const Vector<Scalar>& b() const { return b_; }
  /// f, positive: row `i` of `H` and `b`, divided by entry `i`, is in the paper's scaling. All 1 unless the
  /// scalar is an integer type.
  const Vector<Scalar>& denominators() const { return denominators_; }
  /// The affine hull is `Heq x = beq`; no rows when the points are full-dimensional.
  const Matrix<Scalar>& Heq() const { return Heq_; }
  const Vector<Scalar>& beq() const { return beq_; }

 private:
  friend struct detail::Algorithm21;

  // As a step of a conversion: takes the facets back to the caller's coordinates, and has floating ones
  // certified there.
  template <detail::Given Kind>
  Assembly(const Centering<Scalar>& centering, BranchSearch<Scalar>&& search,
           std::integral_constant<detail::Given, Kind> /*rows*/, detail::Context& context) {
    if constexpr (Kind == detail::Given::generators) {
      hull_ = centering.input_->work().facets(std::move(search.found_), context);
    } else {
      hull_ = centering.input_->work().vertices(std::move(search.found_), context);
    }
  }

  // Substitutes u in `normals u <= levels`, divides each row by its level unless that is 0, and returns the
  // factors that then make the rows whole.
  static Vector<Scalar> move_back(const Matrix<Scalar>& normals, const Vector<Scalar>& levels,
                                  const Vector<Scalar>& centroid, const Scalar& denominator,
                                  Matrix<Scalar>& H, Vector<Scalar>& b) {
    namespace branch = detail::branch;
    using Field = detail::FieldFor<Scalar>;
    const Eigen::Index d = normals.cols();
    const auto h = branch::field_matrix(normals, "normals");
    const auto level = branch::field_matrix<Scalar>(levels, "denominators");
    const auto v0 = branch::field_matrix<Scalar>(centroid, "centroid");
    const Field q =
        branch::field_matrix<Scalar>(Matrix<Scalar>::Constant(1, 1, denominator), "denominator")(0, 0);

    Matrix<Scalar> rows(normals.rows(), d + 1);
    Vector<Scalar> factors(normals.rows());
    detail::Array<Field> row(d + 1);
    for (Eigen::Index f = 0; f < normals.rows(); ++f) {
      const Field divisor = level(f, 0) == 0 ? q : level(f, 0);
      row[d] = level(f, 0) / divisor;
      for (Eigen::Index c = 0; c < d; ++c) {
        row[c] = h(f, c) * q / divisor;
        row[d] += h(f, c) * v0(c, 0) / divisor;
      }
      factors(f) = branch::write_whole<Scalar>(row.data(), rows.row(f));
    }
    H = rows.leftCols(d);
    b = rows.col(d);
    return factors;
  }

  detail::Hull<detail::NumberFor<Scalar>> hull_;
  Matrix<Scalar> H_;
  Vector<Scalar> b_;
  Vector<Scalar> denominators_;
  Matrix<Scalar> Heq_;
  Vector<Scalar> beq_;
};

template <class Derived, class... Rest>
Assembly(const Eigen::MatrixBase<Derived>&, const Rest&...) -> Assembly<typename Derived::Scalar>;

}  // namespace facetry
