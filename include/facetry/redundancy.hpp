// Removes redundant inequalities or points by linear programming, without listing the other description.
#pragma once

#include <vector>

#include "detail/operations/redundant_rows.hpp"
#include "matrix.hpp"
#include "options.hpp"
#include "report.hpp"

namespace facetry {

/// The polyhedron `{x : H x <= b, Heq x = beq}` with no row to spare. Every row is a given one, unchanged,
/// except that the empty set has no inequality and the one equation `0 x = 1`.
template <class Scalar>
struct IrredundantInequalities {
  Matrix<Scalar> H;  ///< the rows `kept`: one per facet
  Vector<Scalar> b;
  Matrix<Scalar> Heq;  ///< independent equations of the affine hull: given ones first, then hidden ones
  Vector<Scalar> beq;
  int dimension = -1;  ///< of the polyhedron; -1 when it is empty

  std::vector<int> kept;  ///< ascending rows of the given `H`; the first of any equivalent rows
  /// The ascending rows of the given `H` that every point meets with equality.
  std::vector<int> hidden_equations;

  Report report;
};

/// The polyhedron `conv(V) + cone(rays) + span(lines)` with no row to spare. Every row is a given one,
/// unchanged.
template <class Scalar>
struct IrredundantPoints {
  Matrix<Scalar> V;      ///< the rows `kept`: one per vertex or, with lines, per minimal face
  Matrix<Scalar> rays;   ///< the rows `kept_rays`
  Matrix<Scalar> lines;  ///< independent: given lines first, then hidden ones
  int dimension = -1;    ///< of the polyhedron; -1 when it is empty

  std::vector<int> kept;          ///< ascending rows of the given `V`; the first of any equivalent rows
  std::vector<int> kept_rays;     ///< the same for the given rays
  std::vector<int> hidden_lines;  ///< ascending rows of the given rays whose opposite is a direction too

  Report report;
};

/// Drops the redundant rows of `H x <= b` (f x d and f) and `Heq x = beq`, and finds the hidden equations.
/// Exact for exact scalars. Throws `InvalidInput` on NaN, infinity or mismatched shapes.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq>
IrredundantInequalities<typename DerivedH::Scalar> remove_redundant_inequalities(
    const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
    const Eigen::MatrixBase<DerivedHeq>& Heq, const Eigen::MatrixBase<DerivedBeq>& beq,
    const Options& options = {}) {
  detail::Context context(options);
  return detail::redundancy::of_inequalities<IrredundantInequalities>(H, b, Heq, beq, context);
}

template <class DerivedH, class DerivedB>
IrredundantInequalities<typename DerivedH::Scalar> remove_redundant_inequalities(
    const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b, const Options& options = {}) {
  using Scalar = typename DerivedH::Scalar;
  return remove_redundant_inequalities(H, b, Matrix<Scalar>(0, H.cols()), Vector<Scalar>(), options);
}

/// Drops the redundant rows of `V` (n x d), `rays` and `lines`, and finds the hidden lines. Rays or lines
/// with no point make a cone at the origin. Exact for exact scalars. Throws `InvalidInput` on NaN, infinity
/// or mismatched shapes.
template <class DerivedV, class DerivedRays, class DerivedLines>
IrredundantPoints<typename DerivedV::Scalar> remove_redundant_points(
    const Eigen::MatrixBase<DerivedV>& V, const Eigen::MatrixBase<DerivedRays>& rays,
    const Eigen::MatrixBase<DerivedLines>& lines, const Options& options = {}) {
  detail::Context context(options);
  return detail::redundancy::of_generators<IrredundantPoints>(V, rays, lines, context);
}

template <class DerivedV, class DerivedRays>
IrredundantPoints<typename DerivedV::Scalar> remove_redundant_points(
    const Eigen::MatrixBase<DerivedV>& V, const Eigen::MatrixBase<DerivedRays>& rays,
    const Options& options = {}) {
  return remove_redundant_points(V, rays, Matrix<typename DerivedV::Scalar>(0, V.cols()), options);
}

template <class DerivedV>
IrredundantPoints<typename DerivedV::Scalar> remove_redundant_points(const Eigen::MatrixBase<DerivedV>& V,
                                                                     const Options& options = {}) {
  return remove_redundant_points(V, Matrix<typename DerivedV::Scalar>(0, V.cols()), options);
}

}  // namespace facetry
