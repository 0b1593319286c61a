// Removes redundant inequalities or points by linear programming, without listing the other description.
#pragma once

#include <algorithm>
#include <vector>

#include "matrix.hpp"
#include "options.hpp"
#include "redundancy/given_rows.hpp"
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
  std::vector<int>
      hidden_equations;  ///< ascending rows of the given `H` that every point meets with equality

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
  using Scalar = typename DerivedH::Scalar;
  namespace core = detail::redundancy;
  detail::Context context(options);
  const Eigen::Index d = H.rows() == 0 ? std::max(H.cols(), Heq.cols()) : H.cols();

  // By Farkas's lemma the valid inequalities are the cone of the given ones and of 0 x <= 1.
  core::GivenRows<Scalar> rows(d);
  rows.add_origin();
  rows.add_constraints(H, "H", b, "b");
  const int first_equation = rows.size();
  rows.add_constraints(Heq, "Heq", beq, "beq");
  const core::Irredundant found = rows.reduce(core::Form::inequalities, first_equation, context);

  IrredundantInequalities<Scalar> result;
  result.report = context.report();
  if (!found.lineal.empty() && found.lineal.front() == 0) {
    result.H.resize(0, d);
    result.Heq.setZero(1, d);
    result.beq.setOnes(1);
    return result;
  }
  result.dimension = detail::to_int(d - found.spanning.size());
  result.kept = core::within(found.extreme, 1, first_equation);
  result.hidden_equations = core::within(found.lineal, 1, first_equation);
  result.H = rows.vectors(result.kept, 1);
  result.b = rows.heads(result.kept, 1);
  result.Heq = rows.vectors(found.spanning, 0);
  result.beq = rows.heads(found.spanning, 0);
  return result;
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
  using Scalar = typename DerivedV::Scalar;
  namespace core = detail::redundancy;
  detail::Context context(options);
  const Eigen::Index d = V.rows() > 0       ? V.cols()
                         : rays.rows() > 0  ? rays.cols()
                         : lines.rows() > 0 ? lines.cols()
                                            : V.cols();

  core::GivenRows<Scalar> rows(d);
  rows.add_generators(V, "V", 1);
  if (V.rows() == 0 && rays.rows() + lines.rows() > 0) rows.add_origin();
  const int first_ray = rows.size();
  rows.add_generators(rays, "rays", 0);
  const int first_line = rows.size();
  rows.add_generators(lines, "lines", 0);
  const core::Irredundant found = rows.reduce(core::Form::generators, first_line, context);

  IrredundantPoints<Scalar> result;
  result.report = context.report();
  result.dimension = found.rank - 1;
  result.kept = core::within(found.extreme, 0, detail::to_int(V.rows()));
  result.kept_rays = core::within(found.extreme, first_ray, first_line);
  result.hidden_lines = core::within(found.lineal, first_ray, first_line);
  result.V = rows.vectors(result.kept, 0);
  result.rays = rows.vectors(result.kept_rays, first_ray);
  result.lines = rows.vectors(found.spanning, 0);
  return result;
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
