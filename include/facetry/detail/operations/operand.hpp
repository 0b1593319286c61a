// The argument of an operation as generators, with the error that comes with them.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "../drive/convert.hpp"
#include "../frame/points.hpp"
#include "drift.hpp"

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

/// The vertices of a thin polytope are badly determined by its rounded planes, and a chain of maps makes sets
/// thin. So the result of an operation keeps them.
template <class Scalar>
struct Provenance {
  Matrix<Scalar> numbers;  // those of the result, to tell whether the caller has changed them since
  Matrix<Scalar> vertices;
  Drift drift;
};

/// `(H, b)` over `(Heq, beq)`.
template <class Scalar>
Matrix<Scalar> numbers_of(const Facets<Scalar>& hull) {
  const Index d = space_of(hull);
  Matrix<Scalar> numbers(hull.H.rows() + hull.Heq.rows(), d + 1);
  for (Index i = 0; i < numbers.rows(); ++i) {
    const Index e = i - hull.H.rows();
    for (Index j = 0; j < d; ++j) numbers(i, j) = e < 0 ? hull.H(i, j) : hull.Heq(e, j);
    numbers(i, d) = e < 0 ? hull.b(i) : hull.beq(e);
  }
  return numbers;
}

/// Adds `drift` to the report of `hull`, which was made from `points`, and keeps its vertices with it.
template <class Scalar>
void hand_on(Facets<Scalar>& hull, const Table<long double>& points, Drift drift) {
  const double own = hull.report.error;
  hull.report.error += static_cast<double>(drift.radius());
  hull.report.margin += static_cast<double>(drift.radius());
  if (!hull.bounded || !has_lists(hull)) return;
  drift.add_ball(own, points.width());
  Matrix<Scalar> vertices(length(hull.vertices), points.width());
  for (Index i = 0; i < vertices.rows(); ++i) {
    for (Index j = 0; j < vertices.cols(); ++j)
      vertices(i, j) = static_cast<Scalar>(points[hull.vertices[to_size(i)]][j]);
  }
  hull.detail_provenance = std::make_shared<const Provenance<Scalar>>(
      Provenance<Scalar>{numbers_of(hull), std::move(vertices), std::move(drift)});
}

/// Puts the vertices that `facets` has kept in the place of those `found` from its planes. Where the two have
/// the same lists, the order stays that of `enumerate_vertices`.
template <class Scalar>
void use_kept_vertices(const Facets<Scalar>& facets, Generators<Scalar>& found) {
  const Matrix<Scalar>& kept = facets.detail_provenance->vertices;
  const Incidence through = facets.incidence.transposed(to_size(facets.vertices.back() + 1));
  const auto precedes = [](IndexRange a, IndexRange b) {
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
  };
  const auto facets_at = [&](int k) { return through[facets.vertices[to_size(k)]]; };
  Array<int> own = sequence(kept.rows());
  Array<int> other = sequence(found.V.rows());
  sort_indices(own.begin(), own.end(), [&](int a, int b) { return precedes(facets_at(a), facets_at(b)); });
  sort_indices(other.begin(), other.end(),
               [&](int a, int b) { return precedes(found.incidence[a], found.incidence[b]); });
  if (found.rays.rows() + found.lines.rows() > 0 ||
      !std::equal(own.begin(), own.end(), other.begin(), other.end(),
                  [&](int a, int b) { return facets_at(a) == found.incidence[b]; })) {
    found = {};
    found.V = kept;
    return;
  }
  for (Index k = 0; k < own.size(); ++k) found.V.row(other[k]) = kept.row(own[k]);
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
  operand.generators = nested_vertices(facets, options, context);
  if constexpr (is_floating<Scalar>) {
    const auto* const kept = facets.detail_provenance.get();
    const Matrix<Scalar> numbers = kept != nullptr ? numbers_of(facets) : Matrix<Scalar>();
    if (kept != nullptr && has_lists(facets) && length(facets.vertices) == kept->vertices.rows() &&
        numbers.rows() == kept->numbers.rows() && numbers.cols() == kept->numbers.cols() &&
        numbers == kept->numbers) {
      use_kept_vertices(facets, operand.generators);
      operand.inherited.drift = kept->drift;
    } else if (operand.generators.V.rows() > 0) {
      const long double error = facets.report.error + operand.generators.report.error;
      operand.inherited.drift.add_ball(error * magnification(facets, operand.generators), space_of(facets));
    }
  }
  return operand;
}

}  // namespace facetry::detail
