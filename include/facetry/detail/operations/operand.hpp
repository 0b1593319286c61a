// The argument of an operation as generators, with the error that comes with them.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "../drive/convert.hpp"
#include "../frame/points.hpp"

namespace facetry::detail {

/// What a floating result takes over from its arguments.
struct Inheritance {
  Drift drift;
  double precision = 0;
};

template <class Scalar>
struct Operand {
  Generators<Scalar> generators;
  Inheritance inherited;
};

/// Adds `drift` to the report of `hull`, which was made from `points`, and keeps its vertices with it.
template <class Scalar>
void hand_on(Facets<Scalar>& hull, const Table<long double>& points, Drift drift) {
  const double own = hull.report.error;
  const bool has_margin = hull.report.margin > 0;
  hull.report.error += static_cast<double>(drift.radius());
  hull.report.margin += static_cast<double>(drift.radius());
  if (!hull.bounded || !has_lists(hull)) return;
  drift.add_ball(own, points.width());
  Matrix<Scalar> vertices(length(hull.vertices), points.width());
  for (Index i = 0; i < vertices.rows(); ++i) {
    for (Index j = 0; j < vertices.cols(); ++j)
      vertices(i, j) = static_cast<Scalar>(points[hull.vertices[to_size(i)]][j]);
  }
  // A margin may have been used in balanced columns, and is then more than the units would allow.
  const auto entry = [&](Index i, Index j) { return points[i][j]; };
  Units units = has_margin
                    ? Units{}
                    : units_of_polytope<long double>(hull.vertices, points.width(), entry, epsilon<Scalar>);
  hull.detail_provenance = std::make_shared<const Provenance<Scalar>>(
      Provenance<Scalar>{numbers_of(hull), std::move(vertices), std::move(drift), std::move(units)});
}

/// How far a vertex can move if each of its planes moves by 1: the least distance, along the sum of their
/// normals or away from the mean of the vertices, that clears them all.
template <class Scalar>
long double magnification(const Facets<Scalar>& facets, const Generators<Scalar>& found) {
  const Index d = found.V.cols();
  Table<long double> normals(facets.H.rows(), d);
  for (Index f = 0; f < normals.rows(); ++f) {
    for (Index j = 0; j < d; ++j) normals[f][j] = facets.H(f, j);
    make_unit(normals[f], d);
  }
  Array<long double> mean(d);
  for (Index i = 0; i < found.V.size(); ++i)
    mean[i / found.V.rows()] += found.V(i) / static_cast<long double>(found.V.rows());
  long double most = 1;
  Table<long double> ways(2, d);
  for (Index i = 0; i < found.V.rows(); ++i) {
    for (Index j = 0; j < d; ++j) {
      ways[0][j] = 0;
      ways[1][j] = found.V(i, j) - mean[j];
    }
    for (const int f : found.incidence[i]) add_multiple(ways[0], 1.0L, normals[f], d);
    long double best = epsilon<long double>;
    for (Index way = 0; way < 2; ++way) {
      make_unit(ways[way], d);
      long double slope = 1;
      for (const int f : found.incidence[i]) slope = std::min(slope, dot(ways[way], normals[f], d));
      best = std::max(best, slope);
    }
    most = std::max(most, 1 / best);
  }
  return most;
}

template <class Derived>
Operand<typename Derived::Scalar> operand_of(const Eigen::MatrixBase<Derived>& V, Context& context) {
  Operand<typename Derived::Scalar> operand;
  operand.generators.V = V;
  operand.inherited.precision = context.options().precision.value_or(0);
  return operand;
}

/// The precision of the options, or else that which `report` was made with if it is coarser than the
/// scalar's.
template <class Scalar>
double inherited_precision(const Report& report, const Options& options) {
  if constexpr (is_floating<Scalar>) {
    if (!options.precision && report.precision > epsilon<Scalar>) return report.precision;
  }
  return options.precision.value_or(0);
}

template <class Scalar>
Operand<Scalar> operand_of(const Generators<Scalar>& generators, Context& context) {
  Operand<Scalar> operand{generators,
                          {{}, inherited_precision<Scalar>(generators.report, context.options())}};
  operand.inherited.drift.add_ball(generators.report.error, space_of(generators));
  return operand;
}

template <class Scalar>
Operand<Scalar> operand_of(const Facets<Scalar>& facets, Context& context) {
  Options options = context.options();
  Operand<Scalar> operand;
  operand.inherited.precision = inherited_precision<Scalar>(facets.report, options);
  if (operand.inherited.precision > 0) options.precision = operand.inherited.precision;
  if constexpr (is_floating<Scalar>) {
    if (has_kept_vertices(facets)) {
      operand.generators = kept_vertices(facets, context);
      operand.inherited.drift = facets.detail_provenance->drift;
      return operand;
    }
  }
  operand.generators = nested_vertices(facets, options, context);
  if constexpr (is_floating<Scalar>) {
    if (operand.generators.V.rows() > 0) {
      const long double error = facets.report.error + operand.generators.report.error;
      operand.inherited.drift.add_ball(error * magnification(facets, operand.generators), space_of(facets));
    }
  }
  return operand;
}

}  // namespace facetry::detail
