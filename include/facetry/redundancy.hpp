// Removes redundant inequalities or points by linear programming, without listing the other description.
#pragma once

#include <optional>
#include <vector>

#include "detail/drive/redundancy/irredundant.hpp"
#include "detail/frame/homogenise.hpp"
#include "matrix.hpp"
#include "options.hpp"
#include "report.hpp"

namespace facetry {
namespace detail::redundancy {

template <class Scalar>
Accuracy<Real> accuracy_for(const Options& options) {
  Accuracy<Real> accuracy{0, options.tolerance};
  if constexpr (is_floating<Scalar>) accuracy.epsilon = epsilon<Scalar>;
  return accuracy;
}

/// The rows `from_a` of `a`, then the rows `from_b` of `b`.
template <class Scalar>
Matrix<Scalar> pick(Index columns, const Matrix<Scalar>& a, const std::vector<int>& from_a,
                    const Matrix<Scalar>& b = {}, const std::vector<int>& from_b = {}) {
  Matrix<Scalar> rows(length(from_a) + length(from_b), columns);
  Index next = 0;
  for (const int k : from_a) rows.row(next++) = a.row(k);
  for (const int k : from_b) rows.row(next++) = b.row(k);
  return rows;
}

}  // namespace detail::redundancy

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
  auto cone = detail::cone_of_constraints(H, b, Heq, beq);
  const Eigen::Index d = cone.rows.width() - 1;
  const core::Irredundant found =
      core::reduce(cone, std::nullopt, core::accuracy_for<Scalar>(options), context);
  const int first_equation = detail::to_int(cone.rows.rows());

  IrredundantInequalities<Scalar> result;
  result.report = context.report();
  if (found.is_empty_set()) {
    result.H.resize(0, d);
    result.Heq.setZero(1, d);
    result.beq.setOnes(1);
    return result;
  }
  result.dimension = detail::to_int(d - found.spanning.size());
  result.kept = core::within(found.extreme, 1, first_equation);
  result.hidden_equations = core::within(found.lineal, 1, first_equation);
  result.H = core::pick<Scalar>(d, H, result.kept);
  result.b = core::pick<Scalar>(1, b.reshaped(), result.kept);
  const auto given = core::within(found.spanning, first_equation);
  const auto hidden = core::within(found.spanning, 1, first_equation);
  result.Heq = core::pick<Scalar>(d, Heq, given, H, hidden);
  result.beq = core::pick<Scalar>(1, beq.reshaped(), given, b.reshaped(), hidden);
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
  const auto one = [](Eigen::Index /*row*/) { return Scalar(1); };
  auto [cone, generators] = detail::cone_of_generators(V, one, rays, lines);
  const Eigen::Index d = cone.rows.width() - 1;
  const int first_ray = detail::to_int(generators.points);
  const core::Irredundant found = core::reduce(cone, first_ray, core::accuracy_for<Scalar>(options), context);
  const int first_line = detail::to_int(cone.rows.rows());

  IrredundantPoints<Scalar> result;
  result.report = context.report();
  result.dimension = found.rank - 1;
  result.kept = core::within(found.extreme, 0, detail::to_int(V.rows()));
  result.kept_rays = core::within(found.extreme, first_ray, first_line);
  result.hidden_lines = core::within(found.lineal, first_ray, first_line);
  result.V = core::pick<Scalar>(d, V, result.kept);
  result.rays = core::pick<Scalar>(d, rays, result.kept_rays);
  result.lines = core::pick<Scalar>(d, lines, core::within(found.spanning, first_line), rays,
                                    core::within(found.spanning, first_ray, first_line));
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
