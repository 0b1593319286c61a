// The scalar that a set is held in, and the way back to the caller's.
#pragma once

#include <type_traits>
#include <utility>

#include "../../results.hpp"
#include "../frame/homogenise.hpp"
#include "../number/field.hpp"

namespace facetry::detail {

/// `Rational` for every exact scalar, so that only a result has to fit the caller's.
template <class Scalar>
using HeldScalar = std::conditional_t<is_exact<Scalar>, Rational, Scalar>;

/// Throws `InvalidInput`, with `name`, on NaN or infinity.
template <class Derived, class Scalar = typename Derived::Scalar>
Matrix<HeldScalar<Scalar>> held(const Eigen::MatrixBase<Derived>& given, const char* name) {
  const auto& matrix = readable(given);
  Matrix<HeldScalar<Scalar>> copy(matrix.rows(), matrix.cols());
  for (Index j = 0; j < copy.cols(); ++j) {
    for (Index i = 0; i < copy.rows(); ++i) {
      require_finite<Scalar>(matrix.coeff(i, j), name, i);
      copy(i, j) = static_cast<HeldScalar<Scalar>>(to_field<Scalar>(matrix.coeff(i, j)));
    }
  }
  return copy;
}

template <class Scalar, class To, class From>
void convert_entries(const From& from, To& to) {
  to.resize(from.rows(), from.cols());
  for (Index k = 0; k < from.size(); ++k)
    to(k) = ScalarTraits<Scalar>::from_fraction(from(k).numerator(), from(k).denominator());
}

/// Throws `Overflow` if a number does not fit `Scalar`.
template <class Scalar>
Facets<Scalar> in_scalar(Facets<HeldScalar<Scalar>> from) {
  if constexpr (std::is_same_v<Scalar, HeldScalar<Scalar>>) {
    return from;
  } else {
    Facets<Scalar> to{{},
                      {},
                      {},
                      {},
                      from.dimension,
                      from.bounded,
                      std::move(from.vertices),
                      std::move(from.incidence),
                      std::move(from.rays),
                      std::move(from.ray_incidence),
                      from.report,
                      {}};
    convert_entries<Scalar>(from.H, to.H);
    convert_entries<Scalar>(from.b, to.b);
    convert_entries<Scalar>(from.Heq, to.Heq);
    convert_entries<Scalar>(from.beq, to.beq);
    return to;
  }
}

template <class Scalar>
Generators<Scalar> in_scalar(Generators<HeldScalar<Scalar>> from) {
  if constexpr (std::is_same_v<Scalar, HeldScalar<Scalar>>) {
    return from;
  } else {
    for (Index i = 0; i < from.V.rows() && !is_rational<Scalar>; ++i) {
      Integer common = 1;
      for (Index j = 0; j < from.V.cols(); ++j) common = lcm(common, from.V(i, j).denominator());
      for (Index j = 0; j < from.V.cols(); ++j) from.V(i, j) *= common;
      from.denominators(i) = common;
    }
    Generators<Scalar> to{{},
                          {},
                          {},
                          {},
                          from.dimension,
                          std::move(from.facets),
                          std::move(from.incidence),
                          std::move(from.ray_incidence),
                          from.report};
    convert_entries<Scalar>(from.V, to.V);
    convert_entries<Scalar>(from.denominators, to.denominators);
    convert_entries<Scalar>(from.rays, to.rays);
    convert_entries<Scalar>(from.lines, to.lines);
    return to;
  }
}

/// Rows that the library has computed are good to their allowance, and not to the last digit.
template <class Scalar>
double precision_of_computed_rows([[maybe_unused]] Index d) {
  if constexpr (is_floating<Scalar>) return static_cast<double>(accuracy_of<Scalar>({}).relative(d + 1)) / 2;
  return 0;
}

}  // namespace facetry::detail
