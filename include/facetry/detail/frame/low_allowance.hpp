// Bounds on `Allowance` for polytopes in two and three dimensions, which need no storage and no search.
//
// Both classes speak of a point against a plane of unit normal, and of distances. `widest` is at least the
// allowance of any point, `band` is how far inside a point may be and still be taken to lie on the plane, and
// `grain` is the noise of each coordinate.
#pragma once

#include <algorithm>
#include <cmath>

#include "../base/buffer.hpp"
#include "../linalg/orientation.hpp"
#include "accuracy.hpp"
#include "column_sizes.hpp"

namespace facetry::detail::low {

/// A gap of this many allowances is shape beyond doubt.
inline constexpr double clear_gap = 16;

/// For given points whose coordinates reach `magnitudes`.
template <int D>
class PointAllowance {
 public:
  PointAllowance(const Point<D>& magnitudes, const Accuracy<double>& accuracy)
      : relative_(accuracy.relative(D + 1)),
        tolerance_(accuracy.tolerance()),
        sizes_(Point<D>::of(
            [&](int c) { return size_of(magnitudes[c], magnitudes.largest(), accuracy.epsilon); })),
        near_(magnitudes.largest() * (relative_ < 0x1p-45 ? 0x1p-14 : 2 * std::cbrt(relative_))),
        hair_(std::max(16 * eps, accuracy.epsilon / 64) * sizes_) {}

  /// A point that is nearer the origin than this may be allowed less, and so is one with a zero entry.
  double near() const { return near_; }

  /// Half the allowance of a coordinate or less, and no more than the rounding of the result.
  const Point<D>& hair() const { return hair_; }
  static double pull() { return 0; }

  Point<D> grain() const {
    return Point<D>::of([&](int c) { return relative_ * sizes_[c] + tolerance_; });
  }

  /// The part of the allowance that every point has.
  double common(const Plane<D>& plane) const { return relative_ * std::abs(plane.offset) + tolerance_; }

  double widest(const Plane<D>& plane) const {
    return common(plane) + relative_ * dot(abs(plane.normal), sizes_);
  }

  /// At most the allowance of `point`.
  double least(const Plane<D>& plane, const Point<D>& point) const {
    const Point<D> sizes = Point<D>::of([&](int c) { return point[c] == 0 ? 0 : sizes_[c]; });
    return common(plane) +
           relative_ * std::min(1.0, abs(point).largest() / near_) * dot(abs(plane.normal), sizes);
  }

  /// A point with next to no allowance still gets on, since the plane can be moved to it.
  double band(const Plane<D>& plane, const Point<D>& point, int /*row*/) const {
    return std::max(least(plane, point), widest(plane) / 4);
  }

 private:
  // As in `generator_sizes`: a column has units of its own if it is small, but not as small as noise.
  static double size_of(double magnitude, double largest, double rounding) {
    return magnitude * (1 << same_units) >= largest || magnitude <= 4 * rounding * largest ? largest
                                                                                           : 8 * magnitude;
  }

  double relative_;
  double tolerance_;
  Point<D> sizes_;
  double near_;
  Point<D> hair_;
};

/// `normal x <= offset`, as it was given.
template <int D>
struct Row : Plane<D> {
  double length;  // of the normal
  double scale;   // its inverse, or 0
  int axis;       // that the normal runs along, or -1
  double weight;  // the inverse of its slack at the centre
};

template <int D>
using Rows = Buffer<Row<D>, 64>;

/// For given inequalities, each of which stands as the point `weight normal`. A plane of the hull of those
/// stands for the vertex `centre + normal / offset`.
template <int D>
class RowAllowance {
 public:
  /// `rows` must outlive this. Their points reach `magnitudes`.
  RowAllowance(const Rows<D>& rows, const Point<D>& centre, const Point<D>& magnitudes,
               const Accuracy<double>& accuracy)
      : rows_(rows),
        centre_(centre),
        magnitudes_(magnitudes),
        relative_(accuracy.relative(D + 1)),
        tolerance_(accuracy.tolerance()) {
    for (const Row<D>& row : rows) most_common_ = std::max(most_common_, common(row) * row.weight);
  }

  /// The share of its slack by which a row may be broken without a look. No length is as good for all rows.
  static constexpr double pull() { return 16 * eps; }
  static Point<D> hair() { return {}; }

  double relative() const { return relative_; }

  /// The part of the allowance that `row` has everywhere.
  double common(const Row<D>& row) const {
    return relative_ * std::abs(row.offset) + tolerance_ * row.length;
  }

  /// At most the allowance of `row` at the vertex `x`, as a value of the row.
  double least_at(const Row<D>& row, const Point<D>& x) const {
    return common(row) + relative_ * dot(least_sizes(row), abs(x));
  }

  /// At least the allowance of any row through `x`, as a distance.
  double most_at(const Point<D>& x) const { return tolerance_ + 2 * relative_ * abs(x).sum(); }

  Point<D> grain() const {
    return (most_common_ + relative_ * (1 + magnitudes_.largest() * abs(centre_).sum())) * magnitudes_;
  }

  double widest(const Plane<D>& plane) const {
    return std::abs(plane.offset) * most_common_ + relative_ * magnitudes_.largest() * reach(plane);
  }

  double band(const Plane<D>& plane, const Point<D>& /*point*/, int given) const {
    const Row<D>& row = rows_[given];
    const double shared = std::abs(plane.offset) * common(row);
    const double least =
        shared + relative_ * dot(least_sizes(row), abs(plane.offset * centre_ + plane.normal));
    const double most = shared + relative_ * abs(row.normal).largest() * reach(plane);
    return std::max(least, most / 4) * row.weight;
  }

 private:
  // These hold whatever the units of the columns are taken to be.
  static Point<D> least_sizes(const Row<D>& row) {
    const Point<D> sizes = abs(row.normal);
    return Point<D>::of([&](int c) { return std::min(sizes.largest(), 16 * sizes[c]); });
  }

  // The size of the terms of the vertex, times the offset.
  double reach(const Plane<D>& plane) const {
    return std::abs(plane.offset) * abs(centre_).sum() + abs(plane.normal).sum();
  }

  const Rows<D>& rows_;
  Point<D> centre_;
  Point<D> magnitudes_;
  double relative_;
  double tolerance_;
  double most_common_ = 0;
};

}  // namespace facetry::detail::low
