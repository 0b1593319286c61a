// Instantiates the library's redundancy removal.
#include "pruning.hpp"

#include <algorithm>
#include <utility>

#include "engines.hpp"
#include "facetry/integer.hpp"
#include "facetry/redundancy.hpp"
#include "points.hpp"

namespace facetry::cli {
namespace {

/// `(lead, x)` for each row `x`, where a missing lead is 0.
template <class Scalar>
void put_homogeneous(Matrix<Scalar>& to, Eigen::Index first, const Matrix<Scalar>& rows,
                     const Vector<Scalar>& leads) {
  for (Eigen::Index i = 0; i < rows.rows(); ++i) {
    to(first + i, 0) = i < leads.size() ? leads(i) : Scalar(0);
    to.row(first + i).tail(rows.cols()) = rows.row(i);
  }
}

/// Fractional points are pruned as the rays of the cone over them, whose rows are whole.
template <class Scalar>
Generators<Scalar> pruned_as_cone(const Generators<Scalar>& given, const Options& options) {
  const Eigen::Index d = given.V.cols();
  Matrix<Scalar> rays(given.V.rows() + given.rays.rows(), d + 1);
  Matrix<Scalar> lines(given.lines.rows(), d + 1);
  put_homogeneous(rays, 0, given.V, given.denominators);
  put_homogeneous(rays, given.V.rows(), given.rays, {});
  put_homogeneous(lines, 0, given.lines, {});
  const IrredundantPoints<Scalar> cone =
      remove_redundant_points(Matrix<Scalar>(0, d + 1), rays, lines, options);

  const auto is_point = [&](int row) { return row < given.V.rows(); };
  const Eigen::Index points = std::count_if(cone.kept_rays.begin(), cone.kept_rays.end(), is_point);
  Generators<Scalar> result;
  result.V = cone.rays.topRightCorner(points, d);
  result.denominators = cone.rays.col(0).head(points);
  result.rays = cone.rays.bottomRightCorner(cone.rays.rows() - points, d);
  result.lines = cone.lines.rightCols(d);
  result.dimension = cone.dimension - 1;
  result.report = cone.report;
  return result;
}

}  // namespace

template <class Scalar>
Facets<Scalar> pruned(const Facets<Scalar>& given, const Options& options) {
  IrredundantInequalities<Scalar> kept =
      remove_redundant_inequalities(given.H, given.b, given.Heq, given.beq, options);
  Facets<Scalar> result;
  result.H = std::move(kept.H);
  result.b = std::move(kept.b);
  result.Heq = std::move(kept.Heq);
  result.beq = std::move(kept.beq);
  result.dimension = kept.dimension;
  result.report = kept.report;
  return result;
}

template <class Scalar>
Generators<Scalar> pruned(const Generators<Scalar>& given, const Options& options) {
  if (given.denominators.size() > 0) return pruned_as_cone(given, options);
  IrredundantPoints<Scalar> kept = remove_redundant_points(given.V, given.rays, given.lines, options);
  Generators<Scalar> result;
  result.V = std::move(kept.V);
  result.rays = std::move(kept.rays);
  result.lines = std::move(kept.lines);
  result.dimension = kept.dimension;
  result.report = kept.report;
  return result;
}

// Each step goes down to a facet of the last face, so there are at most d, however many vertices there are.
std::vector<Rational> point_in(Facets<Integer> facets, const Options& options) {
  if ((facets.b.array() >= Integer(0)).all() && (facets.beq.array() == Integer(0)).all()) return {};
  while ((facets = pruned(facets, options)).dimension > 0 && facets.H.rows() > 0) {
    const Eigen::Index equations = facets.Heq.rows();
    facets.Heq.conservativeResize(equations + 1, facets.H.cols());
    facets.beq.conservativeResize(equations + 1);
    facets.Heq.row(equations) = facets.H.row(0);
    facets.beq(equations) = facets.b(0);
  }
  return first_point(convert(facets, options));
}

template Facets<Integer> pruned(const Facets<Integer>&, const Options&);
template Facets<double> pruned(const Facets<double>&, const Options&);
template Generators<Integer> pruned(const Generators<Integer>&, const Options&);
template Generators<double> pruned(const Generators<double>&, const Options&);

}  // namespace facetry::cli
