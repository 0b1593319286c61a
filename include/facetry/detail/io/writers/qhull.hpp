// Writes Qhull's input, and its outputs `n`, `Fv` and `Fn`.
#pragma once

#include <algorithm>
#include <cmath>

#include "rows.hpp"
#include "scalars.hpp"

namespace facetry::detail {

/// `Fv` and `Fn` have this form: the number of lists, then each list after its length.
inline void write_qhull_lists(TextWriter& out, const Incidence& lists) {
  out << lists.size() << '\n';
  write_counted_lists(out, lists);
}

inline void write_qhull_extras(TextWriter& out, const io::WriteOptions& options) {
  if (options.incidence) write_qhull_lists(out, *options.incidence);
  if (options.adjacency) write_qhull_lists(out, *options.adjacency);
}

/// Unit normals, each followed by the `c` of `a.x + c <= 0`.
template <class Scalar>
void write_qhull(TextWriter& out, const Facets<Scalar>& facets, const io::WriteOptions& options) {
  if (facets.Heq.rows() > 0)
    throw InvalidInput("the polyhedron is flat, and Qhull's format has no equations");
  const Index d = space_dimension(facets);
  out << d + 1 << '\n' << facets.H.rows() << '\n';
  out.rows(facets.H.rows(), d, [&](Text& text, Index i) {
    using std::abs;
    Scalar largest = 0;
    for (Index j = 0; j < d; ++j) largest = std::max(largest, abs(facets.H(i, j)));
    if (largest == Scalar(0)) largest = 1;
    double squares = 0;
    for (Index j = 0; j < d; ++j) squares += std::pow(quotient(facets.H(i, j), largest), 2);
    const double norm = std::max(std::sqrt(squares), 1.0);
    for (Index j = 0; j < d; ++j) text << quotient(facets.H(i, j), largest) / norm << ' ';
    text << -checked_quotient(facets.b(i), largest) / norm << '\n';
  });
  write_qhull_extras(out, options);
}

template <class Scalar>
void write_qhull(TextWriter& out, const Generators<Scalar>& generators, const io::WriteOptions& options) {
  if (options.format == io::Format::qhull_normals)
    throw InvalidInput("Qhull's output n holds inequalities, not points");
  if (generators.rays.rows() + generators.lines.rows() > 0) {
    throw InvalidInput("the polyhedron is unbounded, and Qhull's format has no rays");
  }
  const Index d = space_dimension(generators);
  out << d << '\n' << generators.V.rows() << '\n';
  out.rows(generators.V.rows(), d, [&](Text& text, Index i) {
    const Scalar denominator = groups_of(generators)[0].denominator(i);
    for (Index j = 0; j < d; ++j) {
      denominator == Scalar(1) ? text << generators.V(i, j)
                               : text << checked_quotient(generators.V(i, j), denominator);
      text << (j + 1 < d ? ' ' : '\n');
    }
  });
  write_qhull_extras(out, options);
}

}  // namespace facetry::detail
