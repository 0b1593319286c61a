// The rows that a cone cannot do without. Both kinds of redundancy come down to this.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "../lp/extreme_rows.hpp"
#include "frames.hpp"

namespace facetry::detail::redundancy {

struct Irredundant {
  Array<int> extreme;   // ascending; one row for each extreme ray, modulo the lines
  Array<int> lineal;    // ascending; the rows on lines
  Array<int> spanning;  // a basis of the lines: two-sided rows first, each kind ascending
  int rank = 0;
};

/// The members of `rows` from `begin` up to `end`, counted from `begin`.
inline std::vector<int> within(const Array<int>& rows, int begin, int end) {
  std::vector<int> part;
  for (const int k : rows) {
    if (begin <= k && k < end) part.push_back(k - begin);
  }
  return part;
}

/// Rows from `first_line` on count with both signs. Gives nothing if floating rows defeat the simplex method.
template <class Number>
std::optional<Irredundant> reduce_cone(const Table<Number>& rows, int first_line, double tolerance,
                                       Context& context) {
  Array<int> lines = sequence(rows.rows());
  lines.erase(lines.begin(), lines.begin() + first_line);
  const auto cone = lp::make_pointed(rows, lines, tolerance, context);
  if (!cone) return std::nullopt;
  const auto extreme = lp::ExtremeRows<Number>(*cone, tolerance, context).find();
  if (!extreme) return std::nullopt;

  Irredundant result{{}, cone->lineal, cone->spanning, 0};
  for (const int k : *extreme) result.extreme.push_back(cone->others[k]);
  std::sort(result.spanning.begin(), result.spanning.end(),
            [&](int a, int b) { return std::pair(a < first_line, a) < std::pair(b < first_line, b); });

  Table<Number> kept(0, cone->rows.width());
  for (const int k : *extreme) kept.push_back(cone->rows[k]);
  lp::Quotient<Number> span(kept, tolerance);
  Array<int> basis;
  lp::factor_out_all(sequence(kept.rows()), span, basis, context);
  result.rank = to_int(result.spanning.size() + basis.size());
  return result;
}

/// Rows `(1, x)` first, then rows `(0, r)`.
inline std::optional<Irredundant> reduce_generators(const Table<Real>& rows, int first_line,
                                                    const Uncertainty& uncertainty, Context& context) {
  const Frame frame = frame_generators(rows, uncertainty);
  auto result = reduce_cone(frame.rows, first_line, frame.tolerance, context);
  const bool has_point = result && !result->extreme.empty() && rows[result->extreme.front()][0] != 0;
  return has_point ? result : std::nullopt;
}

/// Rows `(b, -a)`. The first frame reaches to the farthest plane. If all the planes that matter turn out to
/// be much nearer, their detail may have been lost, and the frame shrinks to them.
inline std::optional<Irredundant> reduce_inequalities(Table<Real> rows, int first_line,
                                                      const Uncertainty& uncertainty, Context& context) {
  to_distances(rows, uncertainty.distance ? Array<Real>(rows.width(), 1) : inequality_units(rows, context));
  for (Real size = farthest_plane(rows, sequence(rows.rows()));;) {
    const Frame frame = frame_inequalities(rows, size, uncertainty);
    auto result = reduce_cone(frame.rows, first_line, frame.tolerance, context);
    if (!result) return result;
    const Real needed = std::max(farthest_plane(rows, result->extreme), farthest_plane(rows, result->lineal));
    if (needed == 0 || needed > size / 16) return result;
    size = needed;
  }
}

}  // namespace facetry::detail::redundancy
