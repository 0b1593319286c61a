// Coordinates within the affine hull of points that may span fewer dimensions than they have columns.
#pragma once

#include "../../engine/branch/chart.hpp"
#include "../../lp/pointed.hpp"

namespace facetry::detail::branch {

template <class Number>
struct Flat {
  Table<Number> equations;  ///< independent normals of the hull
  Table<Number> rows;       ///< the homogeneous points, projected along those normals: of full rank
  Table<Number> axes;       ///< a normal `h` among `rows` is `h . axes[c]` in the given coordinates
};

/// `rows` are one or more points `(w, w x)`.
template <class Number>
Flat<Number> flatten(const Table<Number>& rows, double tolerance, const Context& context) {
  const Index n = rows.rows();
  const Index d = rows.width() - 1;
  Table<Number> vectors(n, d);
  for (Index k = 0; k < n; ++k) {
    for (Index c = 0; c < d; ++c) vectors[k][c] = rows[k][c + 1] * rows[0][0] - rows[0][c + 1] * rows[k][0];
  }
  Array<int> basis;
  lp::QuotientMap<Number> across(vectors, 2 * tolerance);
  lp::factor_out_all(sequence(n), across, basis, context);

  Flat<Number> flat{Table<Number>(across.width(), d), {}, {}};
  for (Index k = 0; k < n; ++k) std::copy_n(rows[k] + 1, d, vectors[k]);
  Array<int> normals;
  for (Index e = 0; e < across.width(); ++e) {
    for (Index c = 0; c < d; ++c) flat.equations[e][c] = across.axis(c)[e];
    lp::normalise_row(flat.equations[e], d);
    normals.push_back(to_int(vectors.rows()));
    vectors.push_back(flat.equations[e]);
  }
  lp::QuotientMap<Number> within(vectors, 0);
  for (const int normal : normals) within.factor_out(normal, context);

  flat.rows = Table<Number>(n, within.width() + 1);
  for (Index k = 0; k < n; ++k) {
    flat.rows[k][0] = rows[k][0];
    std::copy_n(within.image(k), within.width(), flat.rows[k] + 1);
    if constexpr (is_exact<Number>) make_primitive(flat.rows[k], flat.rows.width());
  }
  flat.axes = Table<Number>(0, within.width());
  for (Index c = 0; c < d; ++c) flat.axes.push_back(within.axis(c));
  return flat;
}

}  // namespace facetry::detail::branch
