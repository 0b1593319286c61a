// The paper's scaling of the rows: `H (x - v0) <= 1`.
#pragma once

#include <string>
#include <type_traits>

#include "../numeric/scalar_traits.hpp"
#include "../results.hpp"
#include "../support/array.hpp"

namespace facetry::detail {

/// Rescales the facets of a polytope about the mean of its vertices. `coordinate(i, j)` gives column `j` of
/// row `i` of `V` as a `Field`: `Rational` for exact scalars, `long double` for floating ones.
template <class Field, class Scalar, class Coordinate>
void scale_about_centroid(Facets<Scalar>& hull, const Coordinate& coordinate) {
  if (!hull.bounded)
    throw InvalidInput("Scaling::centroid needs a bounded set, and this one has a ray or a line");
  const auto widen = [](const Scalar& x) -> Field {
    if constexpr (is_exact<Scalar>) {
      return to_rational(x);
    } else {
      return x;
    }
  };
  const auto narrow = [](const Field& x) -> Scalar {
    if constexpr (is_exact<Scalar>) {
      return ScalarTraits<Scalar>::from_fraction(x.numerator(), x.denominator());
    } else {
      return static_cast<Scalar>(x);
    }
  };
  Array<Field> centroid(hull.H.cols());
  for (Index j = 0; j < centroid.size() && !hull.vertices.empty(); ++j) {
    for (const int vertex : hull.vertices) centroid[j] += coordinate(vertex, j);
    centroid[j] /= static_cast<Field>(length(hull.vertices));
  }
  for (Index f = 0; f < hull.H.rows(); ++f) {
    Field depth = widen(hull.b(f));
    for (Index j = 0; j < centroid.size(); ++j) depth -= widen(hull.H(f, j)) * centroid[j];
    if (!(depth > 0)) throw PrecisionLoss("the centroid is within rounding of facet " + std::to_string(f));
    for (Index j = 0; j < centroid.size(); ++j) hull.H(f, j) = narrow(widen(hull.H(f, j)) / depth);
    hull.b(f) = narrow(widen(hull.b(f)) / depth);
  }
}

}  // namespace facetry::detail
