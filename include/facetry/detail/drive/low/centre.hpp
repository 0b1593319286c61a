// A point deep inside inequalities in two or three dimensions, by the dual simplex method.
#pragma once

#include <array>
#include <optional>
#include <tuple>

#include "../../frame/low_allowance.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::low {

/// A point at least half as deep as the deepest. There is none if the set seems empty, flat or unbounded. It
/// is only a proposal, which the caller has to test.
template <int D>
std::optional<Point<D>> find_centre(const Rows<D>& rows, Context& context) {
  constexpr int most_pivots = 64;
  constexpr Index most_sampled = 64;
  constexpr double least_pivot = 0x1p-30;
  constexpr double tie_break = 0x1p-40;  // makes the larger pivot win among weights that are zero

  // The program runs on a sample, which the worst of the other rows joins whenever it has come to an end.
  const Index step = (rows.size() / most_sampled) | 1;
  Buffer<Plane<D>, 64> planes;
  const auto add = [&](const Row<D>& row) {
    planes.push_back({row.scale * row.normal, row.scale * row.offset});
  };
  double nearest = most_tame;
  double farthest = 0;
  for (const Row<D>& row : rows) {
    nearest = smaller(nearest, row.scale * row.offset);
    farthest = larger(farthest, std::abs(row.scale * row.offset));
  }
  for (Index i = 0; i < rows.size(); i += step) {
    if (rows[i].length > 0) add(rows[i]);
  }
  if (8 * nearest > farthest) return Point<D>{};  // the origin adds no rounding

  // The ball touches D + 1 planes, at first those of a simplex that is far out. For each there is a column of
  // the inverse of the basis: how the centre and the radius move with its offset.
  struct Column {
    Point<D> centre;
    double radius;
    double offset;
  };
  const double far = 0x1p20 * farthest;
  std::array<Column, to_size(D + 1)> columns;
  for (int k = 0; k <= D; ++k) {
    constexpr double share = 1.0 / (D + 1);
    columns[to_size(k)] = {Point<D>::of([&](int c) { return c == k ? 1 - share : -share; }), share, far};
  }
  for (int pivots = 0; pivots < most_pivots; ++pivots) {
    context.check();
    Point<D> centre{};
    double radius = 0;
    for (const Column& column : columns) {
      centre = centre + column.offset * column.centre;
      radius += column.offset * column.radius;
    }
    const Plane<D>* entering = nullptr;
    double depth = HUGE_VAL;
    for (const Plane<D>& plane : planes) {
      const double own = plane.offset - dot(plane.normal, centre);
      entering = own < depth ? &plane : entering;
      depth = std::min(depth, own);
    }
    if (!(radius > 0)) break;
    if (2 * depth >= radius && step > 1) {
      const Row<D>* worst = nullptr;
      for (const Row<D>& row : rows) {
        const double own = row.scale * (row.offset - dot(row.normal, centre));
        if (FACETRY_DETAIL_UNLIKELY(own < depth && row.length > 0))
          std::tie(worst, depth) = std::pair(&row, own);
      }
      if (worst != nullptr) {
        add(*worst);
        entering = &planes.back();
      }
    }
    if (2 * depth >= radius) return abs(centre).largest() < far / 1024 ? std::optional(centre) : std::nullopt;

    const auto rate = [&](const Column& column) {
      return dot(entering->normal, column.centre) + column.radius;
    };
    Column* leaving = nullptr;
    double least = most_tame;
    for (Column& column : columns) {
      if (rate(column) < least_pivot || column.radius + tie_break >= least * rate(column)) continue;
      least = (column.radius + tie_break) / rate(column);
      leaving = &column;
    }
    if (leaving == nullptr) break;
    const Column fresh{leaving->centre / rate(*leaving), leaving->radius / rate(*leaving), entering->offset};
    for (Column& column : columns)
      column = {column.centre - rate(column) * fresh.centre, column.radius - rate(column) * fresh.radius,
                column.offset};
    *leaving = fresh;
  }
  return std::nullopt;
}

}  // namespace facetry::detail::low
