// The coordinates that floating engines work in: numbers of size about 1, with one tolerance all round.
//
// A frame only helps to find a result. Whether that is right is judged in the caller's coordinates.
#pragma once

#include <algorithm>
#include <cmath>

#include "allowance.hpp"

namespace facetry::detail {

/// A point `x` becomes `y = (x * unit - centre) * factor`, column by column. The unit and the factors are
/// powers of two, and the centre is 0 unless subtracting it is exact, so no given point is rounded.
template <class Real>
class WorkingFrame {
 public:
  /// `box` holds the given points, or is a guess at where the vertices of the given inequalities are.
  WorkingFrame(const FloatingCone<Real>& input, const BoundingBox<Real>& box)
      : given_(input.given()),
        m_(input.width()),
        space_(input.is_polytope() ? Space::affine : Space::conic),
        unit_(unit_for(std::max(box.largest(&BoundingBox<Real>::magnitude), input.accuracy.tolerance()))),
        columns_(m_) {
    for (Index c = 1; c < m_; ++c) {
      const Real low = box.low[c] * unit_;
      const Real high = box.high[c] * unit_;
      // By Sterbenz's lemma, numbers within a factor of 2 of each other are subtracted exactly.
      const Real centre = high <= 2 * low || low >= 2 * high ? (low + high) / 2 : 0;
      columns_[c] = {centre, std::max(high - centre, centre - low), std::max(high, -low), 1};
    }
    if (given_ == Given::generators && space_ == Space::conic) include_directions(input);
    choose_factors(input);
  }

  Space space() const { return space_; }
  /// About the allowance of a row, in working coordinates.
  Real tolerance() const { return tolerance_; }

  /// The rows in working coordinates. All but points have unit length.
  Table<Real> to_working(Table<Real> rows) const {
    for (Index i = 0; i < rows.rows(); ++i) {
      Real* row = rows[i];
      if (given_ == Given::inequalities) {
        move_inequality(row);
      } else if (row[0] != 0) {
        for (Index c = 1; c < m_; ++c) row[c] = (row[c] * unit_ - columns_[c].centre) * columns_[c].factor;
      } else {
        make_unit(row, m_);
        for (Index c = 1; c < m_; ++c) row[c] *= columns_[c].factor;
        make_unit(row, m_);
      }
    }
    return rows;
  }

  /// Takes planes back to the caller's coordinates, as inequalities with unit normals, points `(1, x)` or
  /// directions. What is below the rounding level is noise, and would only blur a zero.
  void restore(Table<Real>& planes) const {
    for (Index f = 0; f < planes.rows(); ++f)
      given_ == Given::generators ? restore_inequality(planes[f]) : restore_generator(planes[f]);
  }

 private:
  struct Column {
    Real centre;
    Real radius;
    Real magnitude;
    Real factor;
  };

  Real largest(Real Column::*field) const {
    Real most = 0;
    for (const Column& column : columns_) most = std::max(most, column.*field);
    return most;
  }

  // Makes room for each direction as a segment, long enough for its angles to stand clear of the noise.
  void include_directions(const FloatingCone<Real>& input) {
    const Real given = input.accuracy.tolerance() * unit_;
    Real reach = std::max(largest(&Column::radius), largest(&Column::magnitude));
    if (given > 0)
      reach = std::max(largest(&Column::radius), given / std::max(input.allowance.tilt(), epsilon<Real>));
    if (reach == 0) reach = 1;
    for_each_row(input.cone, [&](const Real* row) {
      const Real longest = row[0] == 0 ? largest_magnitude(row, m_) : 0;
      for (Index c = 1; c < m_ && longest > 0; ++c) {
        columns_[c].radius = std::max(columns_[c].radius, std::abs(row[c]) / longest * reach);
        columns_[c].magnitude = std::max(columns_[c].magnitude, columns_[c].radius);
      }
    });
  }

  // Each column is divided by its uncertainty, and then all together are brought within the unit ball.
  void choose_factors(const FloatingCone<Real>& input) {
    const Real magnitude = largest(&Column::magnitude) > 0 ? largest(&Column::magnitude) : 1;
    const Real given = input.accuracy.tolerance() * unit_;
    Real square = 0;
    for (Index c = 1; c < m_; ++c) {
      Column& column = columns_[c];
      const bool is_noise = column.magnitude <= 4 * input.accuracy.epsilon * magnitude &&
                            (given_ == Given::generators || column.magnitude == 0);
      const Real size = is_noise ? magnitude : std::min(magnitude, 16 * column.magnitude);
      const Real uncertainty = given + input.allowance.relative() * size;
      column.factor = unit_for(uncertainty);
      tolerance_ = std::max(tolerance_, uncertainty * column.factor);
      square += column.radius * column.factor * column.radius * column.factor;
    }
    const Real shrink = unit_for(2 * std::max(std::sqrt(square), Real{1}));
    tolerance_ = std::max(tolerance_ * shrink, least_tolerance<Real>(m_));
    for (Column& column : columns_) column.factor *= shrink;
  }

  void move_inequality(Real* row) const {
    constexpr Real farthest = 1e280;
    row[0] = std::clamp(row[0] * unit_, -farthest, farthest);
    for (Index c = 1; c < m_; ++c) {
      row[0] += row[c] * columns_[c].centre;
      row[c] /= columns_[c].factor;
    }
    make_unit(row, m_);
  }

  void restore_inequality(Real* h) const {
    Real offset = h[0];
    Real terms = std::abs(offset);
    Real square = 0;
    for (Index c = 1; c < m_; ++c) {
      h[c] = std::abs(h[c]) <= epsilon<Real> ? 0 : h[c] * columns_[c].factor;
      offset -= h[c] * columns_[c].centre;
      terms += std::abs(h[c]) * columns_[c].magnitude;
      square += h[c] * h[c];
    }
    const Real norm = square > 0 ? std::sqrt(square) : 1;
    for (Index c = 1; c < m_; ++c) h[c] /= norm;
    h[0] = std::abs(offset) <= 2 * epsilon<Real> * terms ? 0 : square > 0 ? offset / norm / unit_ : 1;
  }

  void restore_generator(Real* x) const {
    const Real noise = 2 * epsilon<Real> * largest_magnitude(x, m_);
    for (Index c = 1; c < m_; ++c) {
      const Real y = std::abs(x[c]) <= noise ? 0 : x[c] / columns_[c].factor;
      x[c] = x[0] == 0 ? y : (y / x[0] + columns_[c].centre) / unit_;
    }
    if (x[0] == 0) {
      make_unit(x, m_);
    } else {
      x[0] = 1;
    }
  }

  Given given_;
  Index m_;
  Space space_;
  Real unit_;
  Array<Column> columns_;  // entry 0 is not used
  Real tolerance_ = 0;
};

/// Where the vertices of `input` are, or for inequalities a first guess at that.
template <class Real>
BoundingBox<Real> first_box(const FloatingCone<Real>& input) {
  if (input.given() == Given::generators) return input.box;
  return box_about<Real>(nullptr, 2 * input.typical_distance, input.allowance);
}

}  // namespace facetry::detail
