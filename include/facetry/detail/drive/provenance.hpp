// What a floating `Facets` keeps of the points that it was made from.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "../../results.hpp"
#include "../frame/drift.hpp"
#include "../frame/points.hpp"
#include "../frame/units.hpp"
#include "assemble/generators.hpp"

namespace facetry::detail {

/// The vertices of a thin polytope are badly determined by its rounded planes, and a chain of maps makes sets
/// thin. So the result of an operation keeps them. That of a conversion has only `units`.
template <class Scalar>
struct Provenance {
  Matrix<Scalar> numbers;  // those of the result, to tell whether the caller has changed them since
  Matrix<Scalar> vertices;
  Drift drift;
  Units units;
};

template <class Scalar>
void keep_units(Facets<Scalar>& hull, Units units) {
  if (units.sizes.empty()) return;
  hull.detail_provenance =
      std::make_shared<const Provenance<Scalar>>(Provenance<Scalar>{{}, {}, {}, std::move(units)});
}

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

/// Whether `facets` has the lists of a result that the library made.
template <class Scalar>
bool has_lists(const Facets<Scalar>& facets) {
  return !facets.vertices.empty() && length(facets.incidence) == facets.H.rows();
}

/// Whether `facets` has kept vertices, and they are still its own.
template <class Scalar>
bool has_kept_vertices(const Facets<Scalar>& facets) {
  const Provenance<Scalar>* const kept = facets.detail_provenance.get();
  if (kept == nullptr || !has_lists(facets) || length(facets.vertices) != kept->vertices.rows()) return false;
  const auto is_vertex = [&](int row) {
    return std::binary_search(facets.vertices.begin(), facets.vertices.end(), row);
  };
  for (const IndexRange on : facets.incidence) {
    if (!std::all_of(on.begin(), on.end(), is_vertex)) return false;
  }
  if (facets.b.size() != facets.H.rows() || facets.beq.size() != facets.Heq.rows()) return false;
  const Matrix<Scalar> numbers = numbers_of(facets);
  return numbers.rows() == kept->numbers.rows() && numbers.cols() == kept->numbers.cols() &&
         std::equal(numbers.data(), numbers.data() + numbers.size(), kept->numbers.data());
}

/// The hull of the inequalities of a polytope, read off its lists. `vertices` has a row `(w, w x)` for each.
template <class Scalar, class Number>
Hull<Number> hull_of_sides(const Facets<Scalar>& facets, Table<Number> vertices) {
  const Index m = vertices.width();
  Hull<Number> hull{
      std::move(vertices), Table<Number>(0, m), sequence(facets.H.rows() + 1), {}, facets.Heq.rows()};
  const Incidence through = facets.incidence.transposed(to_size(facets.vertices.back() + 1));
  Array<int> rows;
  for (const int vertex : facets.vertices) {
    rows.clear();
    for (const int f : through[vertex]) rows.push_back(f + 1);
    hull.incidence.push_back(rows);
  }
  return hull;
}

/// The kept vertices, as `enumerate_vertices` would give them.
template <class Scalar>
Generators<Scalar> kept_vertices(const Facets<Scalar>& facets, Context& context) {
  using Real = NumberFor<Scalar>;
  const Matrix<Scalar>& V = facets.detail_provenance->vertices;
  Table<Real> vertices(0, V.cols() + 1);
  append_points(vertices, V, [](Index /*row*/) { return Scalar(1); });
  Generators<Scalar> result =
      assemble_generators<Scalar>(hull_of_sides(facets, std::move(vertices)), facets.H.rows() + 1, context);
  context.require(result.V.rows());
  result.report = facets.report;
  result.report.margin = facets.report.error;
  return result;
}

}  // namespace facetry::detail
