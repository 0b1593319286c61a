// The two descriptions of a polyhedron that the entry points return.
#pragma once

#include <memory>
#include <vector>

#include "incidence.hpp"
#include "matrix.hpp"
#include "report.hpp"

namespace facetry {
namespace detail {
template <class Scalar>
struct Provenance;
}  // namespace detail

/// The polyhedron `{x : H x <= b, Heq x = beq}`, and how the generators it came from lie on it.
///
/// Rows are in ascending lexicographic order of `(H, b)`. The empty set has no inequality and the one
/// equation `0 x = 1`. A polyhedron that contains a line has no vertex: `vertices` and `rays` then name one
/// generator for each minimal face and each extreme direction apart from the lines.
template <class Scalar>
struct Facets {
  Matrix<Scalar> H;    ///< f x d: one row per facet, none repeated or redundant
  Vector<Scalar> b;    ///< f
  Matrix<Scalar> Heq;  ///< e x d: independent equations of the affine hull; no rows when full-dimensional
  Vector<Scalar> beq;  ///< e
  int dimension = -1;  ///< of the polyhedron; -1 when it is empty
  bool bounded = true;

  std::vector<int> vertices;  ///< the rows of `V` that are vertices, ascending; the first of any repeats
  Incidence incidence;        ///< for each facet, its vertices as ascending rows of `V`: the paper's F
  std::vector<int> rays;      ///< the rows of the given rays that are extreme, ascending
  /// For each facet, the extreme rays along it. If no rays were given its `size()` is 0, and each list is
  /// empty.
  Incidence ray_incidence;

  Report report;

  /// What a floating operation leaves for the next one; not part of the interface.
  std::shared_ptr<const detail::Provenance<Scalar>> detail_provenance;
};

/// The polyhedron `conv(V) + cone(rays) + span(lines)`, and how the inequalities it came from lie on it.
///
/// Rows are in ascending lexicographic order. The empty set has no rows at all. With lines, `V` holds one
/// point of each minimal face. Rays and lines are unit vectors for floating scalars, coprime integers for
/// exact ones.
template <class Scalar>
struct Generators {
  Matrix<Scalar> V;             ///< n x d: vertex `i` is `V.row(i) / denominators(i)`
  Vector<Scalar> denominators;  ///< n, positive; all 1 unless the scalar is an integer type
  Matrix<Scalar> rays;          ///< r x d
  Matrix<Scalar> lines;         ///< l x d, independent
  int dimension = -1;           ///< of the polyhedron; -1 when it is empty

  std::vector<int> facets;  ///< the rows of `H` that are facets, ascending; the first of any equivalent rows
  Incidence incidence;      ///< for each vertex, the facets through it as ascending rows of `H`
  Incidence ray_incidence;  ///< for each ray, the facets that it runs along

  Report report;
};

}  // namespace facetry
