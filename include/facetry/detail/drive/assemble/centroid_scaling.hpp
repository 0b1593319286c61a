// The paper's scaling of the rows: `H (x - v0) <= 1`.
#pragma once

#include <string>

#include "../../../results.hpp"
#include "../../base/array.hpp"
#include "../../number/field.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// Rescales the facets of a polytope about the mean of its vertices. `coordinate(i, j)` gives column `j` of
/// row `i` of `V` as a `FieldFor<Scalar>`.
template <class Scalar, class Coordinate>
void scale_about_centroid(Facets<Scalar>& hull, const Coordinate& coordinate, Context& context) {
  if (!hull.bounded)
    throw InvalidInput("Scaling::centroid needs a bounded set, and this one has a ray or a line");
  using Field = FieldFor<Scalar>;
  const auto narrow = [](const Field& x) -> Scalar {
    if constexpr (is_exact<Scalar>) {
      return ScalarTraits<Scalar>::from_fraction(x.numerator(), x.denominator());
    } else {
      return from_field<Scalar>(x, "a row in the centroid scaling");
    }
  };
  Array<Field> centroid(hull.H.cols());
  for (Index j = 0; j < centroid.size() && !hull.vertices.empty(); ++j) {
    for (const int vertex : hull.vertices) {
      centroid[j] += coordinate(vertex, j);
      if constexpr (is_exact<Scalar>) context.poll();
    }
    centroid[j] /= static_cast<Field>(length(hull.vertices));
  }
  for (Index f = 0; f < hull.H.rows(); ++f) {
    context.poll();
    Field depth = to_field(hull.b(f));
    for (Index j = 0; j < centroid.size(); ++j) depth -= to_field(hull.H(f, j)) * centroid[j];
    if (!(depth > 0)) throw PrecisionLoss("the centroid is within rounding of facet " + std::to_string(f));
    for (Index j = 0; j < centroid.size(); ++j) hull.H(f, j) = narrow(to_field(hull.H(f, j)) / depth);
    hull.b(f) = narrow(to_field(hull.b(f)) / depth);
  }
}

}  // namespace facetry::detail
