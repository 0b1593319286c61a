// The operations on `Polyhedron`. Two arguments must have the same coordinates, except in a product.
#pragma once

#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "../detail/polyhedron/algebra.hpp"
#include "polyhedron.hpp"
#include "volume.hpp"

namespace facetry {

/// `{A x + t : x in P}`, for a k x d matrix `A` of any rank and `k` entries of `t`.
template <class Scalar, class DerivedA, class DerivedT>
Polyhedron<Scalar> affine_image(const Polyhedron<Scalar>& P, const Eigen::EigenBase<DerivedA>& A,
                                const Eigen::MatrixBase<DerivedT>& t, const Options& options = {}) {
  return detail::PolyhedronAccess::make(P, options, [&](const auto& set, detail::Context& context) {
    return detail::image_form(set, detail::affine_map_of<Scalar>(A, t, P.coordinates()), context);
  });
}

template <class Scalar, class DerivedA>
Polyhedron<Scalar> affine_image(const Polyhedron<Scalar>& P, const Eigen::EigenBase<DerivedA>& A,
                                const Options& options = {}) {
  return affine_image(P, A, Vector<Scalar>::Constant(A.rows(), Scalar(0)), options);
}

/// `P` moved by the vector `t`.
template <class Scalar, class Derived>
Polyhedron<Scalar> translate(const Polyhedron<Scalar>& P, const Eigen::MatrixBase<Derived>& t,
                             const Options& options = {}) {
  const auto shift = detail::vector_in_field<Scalar>(t, "t", P.coordinates());
  return detail::PolyhedronAccess::make(P, options, [&](const auto& set, detail::Context& context) {
    return detail::translated_form(set, shift, context);
  });
}

/// The shadow on the coordinates `columns`, counted from 0, in that order.
template <class Scalar>
Polyhedron<Scalar> project(const Polyhedron<Scalar>& P, const std::vector<int>& columns,
                           const Options& options = {}) {
  return affine_image(P, detail::projection_matrix<Scalar>(columns, P.coordinates()), options);
}

/// `{x : A x + t in P}`, for a d x k matrix `A` of any rank and `d` entries of `t`.
template <class Scalar, class DerivedA, class DerivedT>
Polyhedron<Scalar> preimage(const Polyhedron<Scalar>& P, const Eigen::EigenBase<DerivedA>& A,
                            const Eigen::MatrixBase<DerivedT>& t, const Options& options = {}) {
  if (A.rows() != P.coordinates()) {
    throw InvalidInput("A has " + std::to_string(A.rows()) + " rows, but the polyhedron has " +
                       std::to_string(P.coordinates()) + " coordinates");
  }
  return detail::PolyhedronAccess::make(P, options, [&](const auto& set, detail::Context& context) {
    return detail::preimage_form(set, detail::affine_map_of<Scalar>(A, t, A.cols()), context);
  });
}

template <class Scalar, class DerivedA>
Polyhedron<Scalar> preimage(const Polyhedron<Scalar>& P, const Eigen::EigenBase<DerivedA>& A,
                            const Options& options = {}) {
  return preimage(P, A, Vector<Scalar>::Constant(A.rows(), Scalar(0)), options);
}

template <class Scalar>
Polyhedron<Scalar> intersection(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
                                const Options& options = {}) {
  return detail::PolyhedronAccess::join(P, Q, options, detail::intersection_form<detail::HeldScalar<Scalar>>);
}

/// `{p + q : p in P, q in Q}`.
template <class Scalar>
Polyhedron<Scalar> minkowski_sum(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
                                 const Options& options = {}) {
  return detail::PolyhedronAccess::join(P, Q, options, detail::sum_form<detail::HeldScalar<Scalar>>);
}

/// `{x : x + Q lies in P}`. If `Q` is empty, that is all of space.
template <class Scalar>
Polyhedron<Scalar> pontryagin_difference(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
                                         const Options& options = {}) {
  return detail::PolyhedronAccess::join(P, Q, options, detail::difference_form<detail::HeldScalar<Scalar>>);
}

/// `{(p, q) : p in P, q in Q}`.
template <class Scalar>
Polyhedron<Scalar> cartesian_product(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
                                     const Options& options = {}) {
  return detail::PolyhedronAccess::join(P, Q, options, detail::product_form<detail::HeldScalar<Scalar>>);
}

/// The least polyhedron that holds both.
template <class Scalar>
Polyhedron<Scalar> convex_hull(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
                               const Options& options = {}) {
  return detail::PolyhedronAccess::join(P, Q, options, detail::union_form<detail::HeldScalar<Scalar>>);
}

/// Whether `Q` lies in `P`. With floating scalars it may reach `tolerance` beyond each plane. Unset, that is
/// the noise of the two sets, so a set holds itself however it was computed.
template <class Scalar>
bool contains(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
              std::optional<double> tolerance = std::nullopt, const Options& options = {}) {
  return detail::PolyhedronAccess::ask(P, options, [&](const auto& set, detail::Context& context) {
    detail::require_same_space(set, detail::PolyhedronAccess::set(Q));
    return detail::holds_set(set, detail::PolyhedronAccess::set(Q), tolerance, context);
  });
}

/// The same for the point `x`, a row or a column, which may have any scalar.
template <class Scalar, class Derived>
bool contains(const Polyhedron<Scalar>& P, const Eigen::MatrixBase<Derived>& x,
              std::optional<double> tolerance = std::nullopt, const Options& options = {}) {
  return detail::PolyhedronAccess::ask(P, options, [&](const auto& set, detail::Context& context) {
    return detail::holds_point(set, x, tolerance, context);
  });
}

/// Whether each `contains` the other.
template <class Scalar>
bool equal(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
           std::optional<double> tolerance = std::nullopt, const Options& options = {}) {
  return detail::PolyhedronAccess::ask(P, options, [&](const auto& first, detail::Context& context) {
    const auto& second = detail::PolyhedronAccess::set(Q);
    detail::require_same_space(first, second);
    return detail::holds_set(first, second, tolerance, context) &&
           detail::holds_set(second, first, tolerance, context);
  });
}

/// Each of those three with options, and the usual margin.
template <class Scalar, class PointOrSet>
bool contains(const Polyhedron<Scalar>& P, const PointOrSet& inner, const Options& options) {
  return contains(P, inner, std::nullopt, options);
}

template <class Scalar>
bool equal(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q, const Options& options) {
  return equal(P, Q, std::nullopt, options);
}

/// Sets with different numbers of coordinates are not equal.
template <class Scalar>
bool operator==(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q) {
  return P.coordinates() == Q.coordinates() && equal(P, Q);
}

template <class Scalar>
bool operator!=(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q) {
  return !(P == Q);
}

/// These three are as for a result.
template <class Scalar>
Quotient<Scalar> volume(const Polyhedron<Scalar>& P, const Options& options = {}) {
  return detail::PolyhedronAccess::ask(P, options, [&](const auto& set, detail::Context& context) {
    return detail::volume_in(detail::measure_in<Scalar>(set, detail::Wanted::volume, context));
  });
}

template <class Scalar>
Vector<Quotient<Scalar>> centroid(const Polyhedron<Scalar>& P, const Options& options = {}) {
  return detail::PolyhedronAccess::ask(P, options, [&](const auto& set, detail::Context& context) {
    return detail::centroid_in(detail::measure_in<Scalar>(set, detail::Wanted::centroid, context));
  });
}

template <class Scalar>
Measure<Scalar> measure(const Polyhedron<Scalar>& P, const Options& options = {}) {
  return detail::PolyhedronAccess::ask(P, options, [&](const auto& set, detail::Context& context) {
    return detail::both_in<Measure<Scalar>>(
        detail::measure_in<Scalar>(set, detail::Wanted::centroid, context));
  });
}

}  // namespace facetry
