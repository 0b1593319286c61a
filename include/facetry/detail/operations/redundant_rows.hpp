// From the caller's matrices to a cone, and from its irredundant rows back to the caller's.
#pragma once

#include <optional>
#include <vector>

#include "../drive/core/redundancy.hpp"
#include "../frame/homogenise.hpp"

namespace facetry::detail::redundancy {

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

/// `Result` is `IrredundantInequalities`.
template <template <class> class Result, class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq>
Result<typename DerivedH::Scalar> of_inequalities(const Eigen::MatrixBase<DerivedH>& H,
                                                  const Eigen::MatrixBase<DerivedB>& b,
                                                  const Eigen::MatrixBase<DerivedHeq>& Heq,
                                                  const Eigen::MatrixBase<DerivedBeq>& beq,
                                                  Context& context) {
  using Scalar = typename DerivedH::Scalar;
  auto cone = cone_of_constraints(H, b, Heq, beq, context);
  const Index d = cone.rows.width() - 1;
  const Irredundant found = irredundant_rows<CoreScalar<Scalar>>(cone, std::nullopt, context);
  const int first_equation = to_int(cone.rows.rows());

  Result<Scalar> result;
  result.report = context.report();
  if (found.is_empty_set()) {
    result.H.resize(0, d);
    result.Heq.setZero(1, d);
    result.beq.setOnes(1);
    return result;
  }
  result.dimension = to_int(d - found.spanning.size());
  result.kept = within(found.extreme, 1, first_equation);
  result.hidden_equations = within(found.lineal, 1, first_equation);
  result.H = pick<Scalar>(d, H, result.kept);
  result.b = pick<Scalar>(1, b.reshaped(), result.kept);
  const auto given = within(found.spanning, first_equation);
  const auto hidden = within(found.spanning, 1, first_equation);
  result.Heq = pick<Scalar>(d, Heq, given, H, hidden);
  result.beq = pick<Scalar>(1, beq.reshaped(), given, b.reshaped(), hidden);
  return result;
}

/// `Result` is `IrredundantPoints`.
template <template <class> class Result, class DerivedV, class DerivedRays, class DerivedLines>
Result<typename DerivedV::Scalar> of_generators(const Eigen::MatrixBase<DerivedV>& V,
                                                const Eigen::MatrixBase<DerivedRays>& rays,
                                                const Eigen::MatrixBase<DerivedLines>& lines,
                                                Context& context) {
  using Scalar = typename DerivedV::Scalar;
  const auto one = [](Index /*row*/) { return Scalar(1); };
  auto [cone, generators] = cone_of_generators(V, one, rays, lines, context);
  const Index d = cone.rows.width() - 1;
  const int first_ray = to_int(generators.points);
  const Irredundant found = irredundant_rows<CoreScalar<Scalar>>(cone, first_ray, context);
  const int first_line = to_int(cone.rows.rows());

  Result<Scalar> result;
  result.report = context.report();
  result.dimension = found.rank - 1;
  result.kept = within(found.extreme, 0, to_int(V.rows()));
  result.kept_rays = within(found.extreme, first_ray, first_line);
  result.hidden_lines = within(found.lineal, first_ray, first_line);
  result.V = pick<Scalar>(d, V, result.kept);
  result.rays = pick<Scalar>(d, rays, result.kept_rays);
  result.lines = pick<Scalar>(d, lines, within(found.spanning, first_line), rays,
                              within(found.spanning, first_ray, first_line));
  return result;
}

}  // namespace facetry::detail::redundancy
