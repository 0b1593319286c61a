// Working coordinates for floating points: numbers of size about 1, with one tolerance in every direction.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../faces/cone.hpp"
#include "accuracy.hpp"

namespace facetry::detail {

/// For points, rays and lines: `y = (x * unit - centre) * factor`, column by column. The factors are powers
/// of two.
template <class Real>
class PointFrame {
 public:
  /// Moves `cone`, whose first `points` rows are points, into working coordinates.
  PointFrame(Cone<Real>& cone, Index points, const Accuracy<Real>& accuracy)
      : d_(cone.rows.width() - 1),
        space_(points == cone.rows.rows() && cone.lines.rows() == 0 ? Space::affine : Space::conic),
        columns_(d_) {
    measure_points(cone.rows, points, accuracy);
    if (space_ == Space::conic) measure_directions(cone, points, accuracy);
    choose_factors(accuracy);
    for (Index i = 0; i < points; ++i) {
      Real* x = cone.rows[i] + 1;
      for (Index j = 0; j < d_; ++j) x[j] = (x[j] * unit_ - columns_[j].centre) * columns_[j].factor;
    }
    for_each_direction(cone, points, [&](Real* r) {
      make_unit(r, d_);
      for (Index j = 0; j < d_; ++j) r[j] *= columns_[j].factor;
      make_unit(r, d_);
    });
  }

  Space space() const { return space_; }
  Real tolerance() const { return tolerance_; }
  /// The largest coordinate, in the caller's units.
  Real magnitude() const { return largest(&Column::magnitude) / unit_; }

  /// The most that a working distance can be in the caller's units.
  Real to_distance(Real working) const {
    return working * (space_ == Space::affine ? 1 : std::sqrt(Real{2})) / least_factor_ / unit_;
  }

  /// Takes planes back to the caller's coordinates.
  void restore(Table<Real>& planes) const {
    for (Index f = 0; f < planes.rows(); ++f) {
      Real* h = planes[f];
      Real offset = h[0];
      Real size = std::abs(offset);
      Real square = 0;
      Index used = 0;
      for (Index j = 0; j < d_; ++j) {
        // What is below the rounding level is noise, and would only blur a normal that lies along the axes.
        const Real entry = std::abs(h[j + 1]) <= epsilon<Real> ? 0 : h[j + 1] * columns_[j].factor;
        offset -= entry * columns_[j].centre;
        size += std::abs(entry * columns_[j].centre);
        square += entry * entry;
        used += static_cast<Index>(entry != 0);
        h[j + 1] = entry;
      }
      const Real norm = square > 0 ? std::sqrt(square) : 1;
      for (Index j = 1; j <= d_; ++j) h[j] /= norm;
      h[0] = std::abs(offset) <= 2 * epsilon<Real> * size ? 0 : offset / norm / unit_;
      if (used == 1) snap_to_bound(h);
    }
  }

 private:
  struct Column {
    Real centre = 0;
    Real radius = 0;     // half the range
    Real magnitude = 0;  // the largest
    Real factor = 1;
    Real low = 0;
    Real high = 0;
  };

  template <class Visit>
  static void for_each_direction(Cone<Real>& cone, Index points, const Visit& visit) {
    for (Index i = points; i < cone.rows.rows(); ++i) visit(cone.rows[i] + 1);
    for (Index i = 0; i < cone.lines.rows(); ++i) visit(cone.lines[i] + 1);
  }

  // A face of the bounding box gets the very number that the caller gave.
  void snap_to_bound(Real* h) const {
    const Index j = std::find_if(h + 1, h + d_, [](Real x) { return x != 0; }) - (h + 1);
    const Column& column = columns_[j];
    const Real bound = h[j + 1] > 0 ? -column.low : column.high;
    if (std::abs(h[0] * unit_ - bound) <= 8 * epsilon<Real> * column.magnitude) h[0] = bound / unit_;
  }

  Real largest(Real Column::*field) const {
    Real most = 0;
    for (const Column& column : columns_) most = std::max(most, column.*field);
    return most;
  }

  void measure_points(const Table<Real>& rows, Index points, const Accuracy<Real>& accuracy) {
    Table<Real> bounds(2, d_);
    Real* low = bounds[0];
    Real* high = bounds[1];
    // In blocks that stay in the cache, a column at a time.
    for (Index first = 0; first < points; first += 256) {
      for (Index j = 0; j < d_; ++j) {
        Real least = first == 0 ? rows[0][j + 1] : low[j];
        Real most = first == 0 ? least : high[j];
        for (Index i = first; i < std::min(first + 256, points); ++i) {
          least = std::min(least, rows[i][j + 1]);
          most = std::max(most, rows[i][j + 1]);
        }
        low[j] = least;
        high[j] = most;
      }
    }
    unit_ = unit_for(std::max(largest_magnitude(low, 2 * d_), static_cast<Real>(accuracy.given.value_or(0))));
    scale(low, unit_, 2 * d_);
    for (Index j = 0; j < d_; ++j) {
      columns_[j] = {
          (low[j] + high[j]) / 2, (high[j] - low[j]) / 2, std::max(-low[j], high[j]), 1, low[j], high[j]};
    }
  }

  // A direction counts as a segment as long as the points are wide. A given tolerance holds at its tip as
  // well.
  void measure_directions(Cone<Real>& cone, Index points, const Accuracy<Real>& accuracy) {
    const Real magnitude = largest(&Column::magnitude);
    Real reach = std::max(largest(&Column::radius), magnitude * std::sqrt(accuracy.epsilon));
    if (largest(&Column::radius) == 0) reach = magnitude > 0 || accuracy.given ? magnitude : 1;
    if (accuracy.given) {
      const Real given = static_cast<Real>(*accuracy.given) * unit_;
      reach = std::max(reach, given / most_conic_tolerance<Real>);
      for_each_direction(cone, points, [&](const Real* r) {
        reach = std::max(reach, std::min(largest_magnitude(r, d_) * unit_, given / accuracy.epsilon));
      });
    }
    for_each_direction(cone, points, [&](const Real* r) {
      const Real longest = largest_magnitude(r, d_);
      for (Index j = 0; j < d_ && longest > 0; ++j) {
        columns_[j].radius = std::max(columns_[j].radius, std::abs(r[j]) / longest * reach);
        columns_[j].magnitude = std::max(columns_[j].magnitude, columns_[j].radius);
      }
    });
  }

  // Each column is divided by its uncertainty, and then all together are brought within the unit ball.
  void choose_factors(const Accuracy<Real>& accuracy) {
    const Real magnitude = largest(&Column::magnitude) > 0 ? largest(&Column::magnitude) : 1;
    const Real noise = accuracy.epsilon * std::min(4 * magnitude, 256 * largest(&Column::radius));
    const Real given = static_cast<Real>(accuracy.given.value_or(0)) * unit_;
    const Real rounding = accuracy.rounding(d_);
    Real square = 0;
    for (Column& column : columns_) {
      // A rotation leaves in a small column the rounding of the larger ones beside it.
      const Real size = column.radius <= noise ? magnitude : std::min(magnitude, 16 * column.magnitude);
      const Real uncertainty =
          std::max(given, rounding * size * (column.radius > 0 && column.radius <= noise ? 2 : 1));
      column.factor = unit_for(uncertainty);
      tolerance_ = std::max(tolerance_, uncertainty * column.factor);
      square += column.radius * column.factor * column.radius * column.factor;
    }
    const Real shrink = unit_for(2 * std::max(std::sqrt(square), Real{1}));
    tolerance_ = std::max(tolerance_ * shrink, least_tolerance<Real>(d_ + 1));
    least_factor_ = d_ > 0 ? std::numeric_limits<Real>::max() : 1;
    for (Column& column : columns_) least_factor_ = std::min(least_factor_, column.factor *= shrink);
  }

  Index d_;
  Space space_;
  Array<Column> columns_;
  Real unit_ = 1;
  Real least_factor_ = 1;
  Real tolerance_ = 0;
};

}  // namespace facetry::detail
