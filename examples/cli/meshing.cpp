// Orders the vertices of each facet, and cuts unbounded sets down to something that can be drawn.
#include "meshing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <type_traits>
#include <vector>

#include "engines.hpp"
#include "facetry/operations/facet_polygon.hpp"
#include "points.hpp"

namespace facetry::cli {
namespace {

using Eigen::Index;
using Rows = std::vector<int>;

std::size_t unsigned_size(Index count) { return static_cast<std::size_t>(count); }

Rows all_rows(Index count) {
  Rows rows(unsigned_size(count));
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

template <class Scalar>
Matrix<double> coordinates(const Generators<Scalar>& points, const Rows& rows) {
  Matrix<double> V(static_cast<Index>(rows.size()), points.V.cols());
  for (Index i = 0; i < V.rows(); ++i) {
    for (Index j = 0; j < V.cols(); ++j)
      V(i, j) = static_cast<double>(coordinate(points, rows[unsigned_size(i)], j));
  }
  if (!V.allFinite())
    throw Overflow("a number is outside the range of a double, which is all that this format holds");
  return V;
}

/// As rows of `points`.
template <class Scalar>
Incidence faces_of(const Generators<Scalar>& points, const Facets<Scalar>& hull, bool triangulate) {
  if (hull.dimension == 3 && !triangulate) return facet_polygons(points, hull);
  Incidence faces;
  if (hull.dimension == 3) {
    const BoundaryMesh mesh = boundary_mesh(points, hull);
    for (const auto& corners : mesh.triangles.rowwise())
      faces.push_back(Rows(corners.begin(), corners.end()));
  } else if (hull.dimension == 2 && triangulate) {
    const Rows corners = polygon(points, hull);
    for (std::size_t k = 2; k < corners.size(); ++k)
      faces.push_back(Rows{corners[0], corners[k - 1], corners[k]});
  } else if (hull.dimension >= 0) {
    faces.push_back(polygon(points, hull));
  }
  return faces;
}

template <class Scalar>
io::Mesh bounded_mesh(const Generators<Scalar>& points, const Facets<Scalar>& hull, bool triangulate) {
  io::Mesh mesh;
  mesh.vertices = coordinates(points, hull.vertices);
  mesh.numbers = hull.vertices;
  Rows place(unsigned_size(points.V.rows()));
  int next = 0;
  for (const int row : hull.vertices) place[unsigned_size(row)] = next++;
  Rows corners;
  for (const IndexRange face : faces_of(points, hull, triangulate)) {
    corners.clear();
    for (const int row : face) corners.push_back(place[unsigned_size(row)]);
    mesh.faces.push_back(corners);
  }
  return mesh;
}

/// A row that points to the same side of a polygon in 3-D as its equation does, whose first coefficient is
/// positive. It lies along the axis from which the polygon looks largest.
template <class Scalar>
Matrix<Scalar> side_of_polygon(const Generators<Scalar>& corners) {
  using std::abs;
  using Number = decltype(coordinate(corners, 0, 0));
  const auto offset = [&](Index i, Index j) {
    return coordinate(corners, i, j % 3) - coordinate(corners, 0, j % 3);
  };
  std::array<Number, 3> normal = {};
  Number largest = 0;
  Index axis = 0;
  for (Index i = 2; i < corners.V.rows(); ++i) {
    const auto cross = [&](Index j) {
      return offset(i - 1, j + 1) * offset(i, j + 2) - offset(i - 1, j + 2) * offset(i, j + 1);
    };
    for (Index j = 0; j < 3; ++j) {
      if (abs(cross(j)) <= largest) continue;
      largest = abs(cross(axis = j));
      normal = {cross(0), cross(1), cross(2)};
    }
  }
  const Number first = normal[0] != 0 ? normal[0] : normal[1] != 0 ? normal[1] : normal[2];
  Matrix<Scalar> side = Matrix<Scalar>::Zero(1, 3);
  side(0, axis) = (first > 0) == (normal[unsigned_size(axis)] > 0) ? 1 : -1;
  return side;
}

/// The set keeps the facets that it was given by, so that rounding cannot split them.
template <class Scalar>
io::Mesh bounded_mesh(const Facets<Scalar>& given, const Generators<Scalar>& result, bool triangulate) {
  Facets<Scalar> hull;
  hull.H = given.H(result.facets, Eigen::indexing::all);
  hull.b = given.b(result.facets);
  hull.dimension = result.dimension;
  if (result.dimension == 2 && result.V.cols() == 3) {
    hull.Heq = side_of_polygon(result);
    hull.beq.setZero(1);
  }
  hull.vertices = all_rows(result.V.rows());
  const Incidence on_row = result.incidence.transposed(unsigned_size(given.H.rows()));
  for (const int row : result.facets) hull.incidence.push_back(on_row[row]);
  return bounded_mesh(result, hull, triangulate);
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
io::Mesh cut_mesh(const Facets<Scalar>& facets, const Generators<Scalar>& points, const Rows& rows,
                  const Options& options) {
  const Matrix<double> corners = coordinates(points, rows);
  const Facets<Scalar> cut = boxed(facets, corners);
  const Generators<Scalar> part = convert(cut, options);
  io::Mesh mesh = bounded_mesh(cut, part, false);

  const Incidence on_row = part.incidence.transposed(unsigned_size(cut.H.rows()));
  for (Index row = facets.H.rows(); row < cut.H.rows(); ++row) {
    Rows on_cut;
    for (int i = 0; i < mesh.vertices.rows(); ++i) {
      if (std::binary_search(on_row[row].begin(), on_row[row].end(), mesh.numbers[unsigned_size(i)]))
        on_cut.push_back(i);
    }
    if (!on_cut.empty()) mesh.cuts.push_back(on_cut);
  }

  // Pictures number few vertices only, so a search for each is cheap wherever it matters.
  if (rows.empty() || rows.size() > 100) mesh.numbers.clear();
  for (Index i = 0; i < mesh.vertices.rows() && !mesh.numbers.empty(); ++i) {
    Index nearest = 0;
    (corners.rowwise() - mesh.vertices.row(i)).cwiseAbs().rowwise().maxCoeff().minCoeff(&nearest);
    mesh.numbers[unsigned_size(i)] = rows[unsigned_size(nearest)];
  }
  return mesh;
}

}  // namespace

template <class Scalar>
io::Mesh mesh_of(const Generators<Scalar>& given, const Facets<Scalar>& result, const Options& options,
                 bool triangulate) {
  return result.bounded ? bounded_mesh(given, result, triangulate)
                        : cut_mesh(result, given, result.vertices, options);
}

template <class Scalar>
io::Mesh mesh_of(const Facets<Scalar>& given, const Generators<Scalar>& result, const Options& options,
                 bool triangulate) {
  if (result.rays.rows() + result.lines.rows() == 0) return bounded_mesh(given, result, triangulate);
  return cut_mesh(given, result, all_rows(result.V.rows()), options);
}

template io::Mesh mesh_of(const Generators<Integer>&, const Facets<Integer>&, const Options&, bool);
template io::Mesh mesh_of(const Generators<double>&, const Facets<double>&, const Options&, bool);
template io::Mesh mesh_of(const Facets<Integer>&, const Generators<Integer>&, const Options&, bool);
template io::Mesh mesh_of(const Facets<double>&, const Generators<double>&, const Options&, bool);

}  // namespace facetry::cli
