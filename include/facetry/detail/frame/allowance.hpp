// How far a given row may be off at a plane of the result. All other code takes its idea of noise from here.
#pragma once

#include <algorithm>
#include <cmath>

#include "../../report.hpp"
#include "../faces/cone.hpp"
#include "accuracy.hpp"
#include "column_sizes.hpp"

namespace facetry::detail {

/// Of a row and a plane, one is an inequality `(b, -h)` and the other a point `(w, w x)` or a direction
/// `(0, x)`. Their product may be off by
///
///     sum over c of uncertainty(row, c) |plane[c]|  +  |h| (w tolerance, or for a direction |x| tilt).
///
/// An entry is uncertain by `relative()` times the largest entry of its row, since a rotation mixes their
/// roundings; by less if its column is in smaller units; and not at all if it is zero. A point near the
/// origin may be what is left of a sum of larger terms, so it counts as large as the bounding box of the
/// points, up to a limited factor. So may the offset of a flat set that passes near the origin.
template <class Real>
class Allowance {
 public:
  /// A tolerance turns no direction by more than this angle, beyond which no angle would mean much.
  static constexpr Real most_tilt = Real{1} / 64;
  /// The planes of a long set can be far nearer than its vertices, so the rays of inequalities get less.
  static constexpr Real most_tilt_of_inequalities = most_tilt / 16;
  /// The tolerance makes a ray only of a vertex that is a million times as far as any side of the set.
  static constexpr Real most_opening = 0x1p-20;

  /// `sizes` are those of the columns of the rows.
  Allowance(Given given, Array<Real> sizes, const Accuracy<Real>& accuracy)
      : given_(given),
        m_(sizes.size()),
        relative_(accuracy.relative(m_)),
        tolerance_(accuracy.tolerance()),
        sizes_(std::move(sizes)),
        has_units_(std::any_of(sizes_.begin(), sizes_.end(), [](Real size) { return size != 1; })) {}

  Given given() const { return given_; }
  Index width() const { return m_; }
  const Array<Real>& sizes() const { return sizes_; }
  bool has_units() const { return has_units_; }
  Real relative() const { return relative_; }
  Real tolerance() const { return tolerance_; }
  Real tilt() const { return tilt_; }
  void set_tilt(Real tilt) { tilt_ = tilt; }

  /// `magnitude` is the largest coordinate of any point.
  void allow_cancellation(Real magnitude) {
    magnitude_ = magnitude;
    cancellation_ = cancellation_for(relative_);
  }

  /// For inequalities whose set is flat, and reaches `extents[c]` from the origin in each column.
  void allow_cancelled_offsets(Array<Real> extents) {
    extents_ = std::move(extents);
    for (Real& extent : extents_) extent = std::min(extent, most_extent_);
    cancellation_ = cancellation_for(relative_);
  }
  /// No extent that is allowed from now on counts for more than `most`.
  void limit_extents(Real most) { most_extent_ = most; }
  bool has_cancelled_offsets() const { return !extents_.empty(); }
  const Array<Real>& extents() const { return extents_; }

  /// For inequalities: the angle that the tolerance makes at the distance `reach`. A cone whose apex is
  /// within the tolerance of the origin has no size of its own, and is judged at the tips of its unit rays.
  Real tilt_at(Real reach) const {
    if (tolerance_ == 0) return 0;
    const Real angle =
        reach * most_tilt > tolerance_ ? tolerance_ / reach : std::max(tolerance_, Real{0x1p-30});
    return std::min(angle, most_tilt_of_inequalities);
  }

  /// Lengths and angles are taken after column `c` of a row is divided by this, and of a plane multiplied. A
  /// tolerance is a distance in the caller's units, so with one those units stay.
  Real unit(Index c) const { return tolerance_ > 0 ? 1 : sizes_[c]; }

  /// The allowance of the product of `row` and `plane`.
  Real of(const Real* row, const Real* plane) const {
    const RowScale scale = scale_of(row);
    Real sum = relative_ * std::abs(offset_size(row, scale) * plane[0]);
    for (Index c = 1; c < m_; ++c) sum += uncertainty(row, scale, c) * std::abs(plane[c]);
    if (tolerance_ == 0) return sum;
    const Real* generator = given_ == Given::generators ? row : plane;
    const Real* inequality = given_ == Given::generators ? plane : row;
    return sum + norm(inequality) * (generator[0] != 0 ? tolerance_ * generator[0] : tilt_ * norm(generator));
  }

  /// Writes how far each entry of `row` may be moved, the tolerance included. For an inequality that leaves
  /// out the tilt, which holds only along directions.
  void write_uncertainty(const Real* row, Real* out) const {
    write_rounding(row, out);
    if (given_ == Given::inequalities) {
      out[0] += tolerance_ * norm(row);
      return;
    }
    const Real shift = row[0] != 0 ? tolerance_ : tilt_ * norm(row);
    for (Index c = 1; c < m_; ++c) out[c] += shift;
  }

  /// The same without the tolerance.
  void write_rounding(const Real* row, Real* out) const {
    const RowScale scale = scale_of(row);
    out[0] = relative_ * offset_size(row, scale);
    for (Index c = 1; c < m_; ++c) out[c] = uncertainty(row, scale, c);
  }

  /// A product of `row` and `plane` as a distance in the caller's units; 0 for a direction.
  Real to_distance(Real value, const Real* row, const Real* plane) const {
    const Real divisor = given_ == Given::generators ? row[0] * norm(plane) : plane[0] * norm(row);
    return divisor > 0 ? std::abs(value) / divisor : 0;
  }

  /// The length of a row or a plane without its leading entry.
  Real norm(const Real* row) const {
    const Real square = dot(row + 1, row + 1, m_ - 1);
    if (square > Real{1e-280} && square < Real{1e280}) return std::sqrt(square);
    Real length = 0;
    for (Index c = 1; c < m_; ++c) length = std::hypot(length, row[c]);
    return length;
  }

 private:
  static constexpr Real mixing = column_mixing;

  struct RowScale {
    Real largest;
    Real in_units;  // the largest entry over the size of its column, times `mixing`
  };

  RowScale scale_of(const Real* row) const {
    RowScale scale{0, 0};
    for (Index c = 1; c < m_; ++c) scale.largest = std::max(scale.largest, std::abs(row[c]));
    for (Index c = 1; c < m_ && has_units_; ++c)
      scale.in_units = std::max(scale.in_units, mixing * std::abs(row[c]) / sizes_[c]);
    if (magnitude_ == 0 || row[0] == 0) return scale;
    return {std::min(magnitude_, cancellation_ * scale.largest),
            std::min(mixing * magnitude_, cancellation_ * scale.in_units)};
  }

  Real offset_size(const Real* row, RowScale scale) const {
    Real extent = 0;
    for (Index c = 1; c < extents_.size(); ++c) extent = row[c] != 0 ? std::max(extent, extents_[c]) : extent;
    const Real own = std::abs(row[0]);
    return extent > 0 ? std::clamp(scale.largest * extent, own, cancellation_ * own) : own;
  }

  Real uncertainty(const Real* row, RowScale scale, Index c) const {
    if (row[c] == 0) return 0;
    return relative_ * (has_units_ ? std::min(scale.largest, scale.in_units * sizes_[c]) : scale.largest);
  }

  Given given_;
  Index m_;
  Real relative_;
  Real tolerance_;
  Real tilt_ = 0;
  Real magnitude_ = 0;
  Real cancellation_ = 1;
  Real most_extent_ = std::numeric_limits<Real>::max();
  Array<Real> sizes_;
  Array<Real> extents_;
  bool has_units_;
};

/// The box about `centre`, which may be null for the origin, that reaches `distance` in the units of the
/// allowance.
template <class Real>
BoundingBox<Real> box_about(const Real* centre, Real distance, const Allowance<Real>& allowance) {
  BoundingBox<Real> box({0, allowance.width()});
  for (Index c = 1; c < allowance.width(); ++c) {
    const Real middle = centre != nullptr ? centre[c] : 0;
    box.low[c] = middle - distance / allowance.unit(c);
    box.high[c] = middle + distance / allowance.unit(c);
  }
  return box;
}

/// Floating input: the caller's numbers, and how far they may be off.
template <class Real>
struct FloatingCone {
  /// The first `point_count` rows of generators are points. Inequalities have none, and start with 1 >= 0.
  FloatingCone(Cone<Real> numbers, Given given, Index point_count, const Accuracy<Real>& known)
      : cone(std::move(numbers)),
        points(point_count),
        accuracy(known),
        box(given == Given::generators ? BoundingBox<Real>(cone.rows)
                                       : BoundingBox<Real>({0, cone.rows.width()})),
        allowance(given,
                  given == Given::generators ? generator_sizes(cone, points, box, known.epsilon)
                                             : inequality_sizes(cone, known.epsilon),
                  known) {
    Real length = 1;
    if (given == Given::generators) {
      // A direction counts as a segment as long as the points are wide, or as the longest direction.
      reach = box.largest(&BoundingBox<Real>::radius);
      for_each_scalable([&](const Real* row) { reach = std::max(reach, allowance.norm(row)); });
      allowance.set_tilt(std::min(reach > 0 ? accuracy.tolerance() / reach : 0, Allowance<Real>::most_tilt));
      allowance.allow_cancellation(box.largest(&BoundingBox<Real>::magnitude));
      length = 1 / unit_for(box.largest(&BoundingBox<Real>::magnitude));
    }
    for_each_scalable([&](Real* row) { rescale(row, length); });
    if (given == Given::inequalities) typical_distance = median_distance();
  }

  /// Inequalities with all else taken from `like`, which has some of them.
  FloatingCone(Cone<Real> numbers, const FloatingCone& like)
      : cone(std::move(numbers)),
        points(0),
        accuracy(like.accuracy),
        box(like.box),
        typical_distance(like.typical_distance),
        allowance(like.allowance) {
    for_each_scalable([&](Real* row) { rescale(row, 1); });
  }

  Given given() const { return allowance.given(); }
  Index width() const { return cone.rows.width(); }
  bool is_polytope() const { return points == cone.rows.rows() && cone.lines.rows() == 0; }

  /// How far the plane of inequality `row` is from the origin; 0 if it has no normal.
  Real distance_of(const Real* row) const {
    const Real norm = allowance.norm(row);
    return norm > 0 ? std::abs(row[0]) / norm : 0;
  }

  Cone<Real> cone;
  Index points;
  Accuracy<Real> accuracy;
  BoundingBox<Real> box;      // of the points
  Real reach = 0;             // the length that a given direction stands for
  Real typical_distance = 1;  // of the planes of inequalities from the origin; a power of two
  Allowance<Real> allowance;

 private:
  template <class Visit>
  void for_each_scalable(const Visit& visit) {
    for (Index i = points; i < cone.rows.rows(); ++i) visit(cone.rows[i]);
    for (Index i = 0; i < cone.lines.rows(); ++i) visit(cone.lines[i]);
  }

  // In the units of the allowance, in which the normals are of about unit length.
  Real median_distance() const {
    const Real tolerance = allowance.tolerance();
    Array<Real> distances;
    distances.reserve(cone.rows.rows() + cone.lines.rows());
    for_each_row(cone, [&](const Real* row) {
      if (std::abs(row[0]) > tolerance && largest_magnitude(row + 1, width() - 1) > 0)
        distances.push_back(std::abs(row[0]));
    });
    if (distances.empty()) return tolerance > 0 ? 1 / unit_for(tolerance / allowance.tilt_at(0)) : 1;
    Real* const median = distances.begin() + distances.size() / 2;
    std::nth_element(distances.begin(), median, distances.end());
    return 1 / unit_for(*median);
  }

  // Brings an inequality or a direction to about `length` by a power of two, unless that would round it.
  void rescale(Real* row, Real length) const {
    Real largest = 0;
    for (Index c = 1; c < width(); ++c) largest = std::max(largest, std::abs(row[c]) / allowance.unit(c));
    if (!std::isfinite(largest)) return;
    const Real factor = unit_for(largest) * length;
    if (std::all_of(row, row + width(), [&](Real x) { return x * factor / factor == x; }))
      scale(row, factor, width());
  }
};

/// Notes the allowance that a call on `input` works with.
template <class Real>
void report_allowance(const FloatingCone<Real>& input, Report& report) {
  report.precision = static_cast<double>(std::max(input.accuracy.epsilon, input.accuracy.precision));
  report.margin = report.tolerance = input.accuracy.given.value_or(0);
}

}  // namespace facetry::detail
