// Orders the vertices of each facet, and cuts unbounded sets down to something that can be drawn.
#include "meshing.hpp"

#include <algorithm>
#include <numeric>
#include <type_traits>
#include <vector>

#include "engines.hpp"
#include "facetry/detail/io/writers/scalars.hpp"
#include "facetry/operations/facet_polygon.hpp"

namespace facetry::cli {
namespace {

using detail::Array;
using detail::length;
using Eigen::Index;

template <class Scalar>
Matrix<double> coordinates(const Generators<Scalar>& points, const std::vector<int>& rows) {
  const detail::GeneratorGroup<Scalar> group = detail::groups_of(points)[0];
  Matrix<double> V(length(rows), points.V.cols());
  for (Index i = 0; i < V.rows(); ++i) {
    const int row = rows[detail::to_size(i)];
    for (Index j = 0; j < V.cols(); ++j)
      V(i, j) = detail::checked_quotient(points.V(row, j), group.denominator(row));
  }
  return V;
}

template <class Scalar>
io::Mesh bounded_mesh(const Generators<Scalar>& points, const Facets<Scalar>& hull) {
  io::Mesh mesh;
  mesh.vertices = coordinates(points, hull.vertices);
  mesh.numbers = hull.vertices;
  Incidence faces;
  if (hull.dimension == 3) faces = facet_polygons(points, hull);
  if (hull.dimension >= 0 && hull.dimension < 3) faces.push_back(polygon(points, hull));

  Array<int> place(points.V.rows());
  for (int i = 0; i < length(hull.vertices); ++i) place[hull.vertices[detail::to_size(i)]] = i;
  Array<int> corners;
  for (const IndexRange face : faces) {
    corners.clear();
    for (const int row : face) corners.push_back(place[row]);
    mesh.faces.push_back(corners);
  }
  return mesh;
}

std::vector<int> all_rows(Index count) {
  std::vector<int> rows(detail::to_size(count));
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// A solid keeps the facets that it was given by, so that rounding cannot split them.
template <class Scalar>
io::Mesh bounded_mesh(const Facets<Scalar>& given, const Generators<Scalar>& result, const Options& options) {
  if (result.dimension < 3) return bounded_mesh(result, convert(result, options));
  Facets<Scalar> hull;
  hull.H = given.H(result.facets, Eigen::indexing::all);
  hull.b = given.b(result.facets);
  hull.dimension = 3;
  hull.vertices = all_rows(result.V.rows());
  const Incidence on_row = result.incidence.transposed(detail::to_size(given.H.rows()));
  for (const int row : result.facets) hull.incidence.push_back(on_row[row]);
  return bounded_mesh(result, hull);
}

/// `facets`, and then the sides of a box that leaves room around `corners`, or around the origin.
template <class Scalar>
Facets<Scalar> boxed(Facets<Scalar> facets, Matrix<double> corners) {
  const Index d = corners.cols();
  if (corners.rows() == 0) corners.setZero(1, d);
  const double extent = (corners.colwise().maxCoeff() - corners.colwise().minCoeff()).maxCoeff();
  const double room = 0.7 * (extent > 0 ? extent : std::max(corners.cwiseAbs().maxCoeff(), 1.0));
  Index row = facets.H.rows();
  facets.H.conservativeResize(row + 2 * d, d);
  facets.b.conservativeResize(row + 2 * d);
  for (Index side = 0; side < 2 * d; ++side, ++row) {
    const int sign = side < d ? 1 : -1;
    const double bound = (sign * corners.col(side % d)).maxCoeff() + room;
    facets.H.row(row).setZero();
    if constexpr (std::is_same_v<Scalar, double>) {
      facets.H(row, side % d) = sign;
      facets.b(row) = bound;
    } else {
      facets.H(row, side % d) = sign * Rational(bound).denominator();
      facets.b(row) = Rational(bound).numerator();
    }
  }
  return facets;
}

/// `rows` of `points` are the vertices of `facets`, unless it has lines, and then every corner is on a cut.
template <class Scalar>
io::Mesh cut_mesh(const Facets<Scalar>& facets, const Generators<Scalar>& points,
                  const std::vector<int>& rows, const Options& options) {
  const Matrix<double> corners = coordinates(points, rows);
  const Facets<Scalar> cut = boxed(facets, corners);
  const Generators<Scalar> part = convert(cut, options);
  io::Mesh mesh = bounded_mesh(cut, part, options);

  const Incidence on_row = part.incidence.transposed(detail::to_size(cut.H.rows()));
  for (Index row = facets.H.rows(); row < cut.H.rows(); ++row) {
    Array<int> on_cut;
    for (int i = 0; i < length(mesh.numbers); ++i) {
      if (std::binary_search(on_row[row].begin(), on_row[row].end(), mesh.numbers[detail::to_size(i)]))
        on_cut.push_back(i);
    }
    if (!on_cut.empty()) mesh.cuts.push_back(on_cut);
  }

  // Pictures number few vertices only, so a search for each is cheap wherever it matters.
  if (rows.empty() || rows.size() > 100) mesh.numbers.clear();
  for (Index i = 0; i < length(mesh.numbers); ++i) {
    Index nearest = 0;
    (corners.rowwise() - mesh.vertices.row(i)).cwiseAbs().rowwise().maxCoeff().minCoeff(&nearest);
    mesh.numbers[detail::to_size(i)] = rows[detail::to_size(nearest)];
  }
  return mesh;
}

}  // namespace

template <class Scalar>
io::Mesh mesh_of(const Generators<Scalar>& given, const Facets<Scalar>& result, const Options& options) {
  return result.bounded ? bounded_mesh(given, result) : cut_mesh(result, given, result.vertices, options);
}

template <class Scalar>
io::Mesh mesh_of(const Facets<Scalar>& given, const Generators<Scalar>& result, const Options& options) {
  if (result.rays.rows() + result.lines.rows() == 0) return bounded_mesh(given, result, options);
  return cut_mesh(given, result, all_rows(result.V.rows()), options);
}

template io::Mesh mesh_of(const Generators<Integer>&, const Facets<Integer>&, const Options&);
template io::Mesh mesh_of(const Generators<double>&, const Facets<double>&, const Options&);
template io::Mesh mesh_of(const Facets<Integer>&, const Generators<Integer>&, const Options&);
template io::Mesh mesh_of(const Facets<double>&, const Generators<double>&, const Options&);

}  // namespace facetry::cli
