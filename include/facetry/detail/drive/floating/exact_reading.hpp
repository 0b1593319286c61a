// The exact reading: the hull of floating numbers just as they are given, rounded.
#pragma once

#include <algorithm>
#include <utility>

#include "../../frame/allowance.hpp"
#include "../../number/conversion.hpp"
#include "../exact.hpp"

namespace facetry::detail {

template <class Real>
Table<Integer> exact_rows(const Table<Real>& rows, const Context& context) {
  Table<Integer> table(rows.rows(), rows.width());
  for (Index i = 0; i < rows.rows(); ++i) {
    if (i % 1024 == 0 || rows.width() > 64) context.check();
    to_integers(rows[i], rows.width(), table[i]);
    make_primitive(table[i], rows.width());
  }
  return table;
}

/// Rounds a point to `(1, x)`, and a direction or an inequality to one of unit length.
template <class Real>
void round_plane(const Integer* plane, Index m, Given given, Real* out) {
  if (given == Given::inequalities && !plane[0].is_zero()) {
    for (Index c = 0; c < m; ++c) out[c] = ratio<Real>(plane[c], plane[0]);
    return;
  }
  int bits = 0;
  for (Index c = 1; c < m; ++c) bits = std::max(bits, plane[c].bit_length());
  for (Index c = 1; c < m; ++c) out[c] = plane[c].template to_real<Real>(-bits);
  if (bits == 0) {
    out[0] = static_cast<Real>(plane[0].sign());
    return;
  }
  // The offset may be near the end of the range, so it takes its power of two last.
  const Real norm = std::sqrt(dot(out + 1, out + 1, m - 1));
  const int offset_bits = plane[0].bit_length();
  out[0] = std::ldexp(plane[0].template to_real<Real>(-offset_bits) / norm, offset_bits - bits);
  for (Index c = 1; c < m; ++c) out[c] /= norm;
}

template <class Real>
Hull<Real> rounded_hull(Hull<Integer> hull, Given given, Context& context) {
  const auto rounded = [&](const Table<Integer>& planes) {
    Table<Real> table(planes.rows(), planes.width());
    for (Index f = 0; f < planes.rows(); ++f) {
      if (f % 1024 == 0 || planes.width() > 64) context.poll();
      round_plane(planes[f], planes.width(), given, table[f]);
    }
    return table;
  };

  return {rounded(hull.planes), rounded(hull.equations), std::move(hull.extreme), std::move(hull.incidence),
          hull.lineality};
}

template <class Real>
Cone<Integer> exact_cone(const Cone<Real>& cone, const Context& context) {
  return {exact_rows(cone.rows, context), exact_rows(cone.lines, context)};
}

template <class Real>
Hull<Real> exact_reading(const Cone<Real>& cone, Given given, Context& context) {
  return rounded_hull<Real>(solve_exactly<Integer, ReadingLineup>(exact_cone(cone, context), context), given,
                            context);
}

}  // namespace facetry::detail
