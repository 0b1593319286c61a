// How far off a floating result may be, and coordinates in which that is one number for every pair of rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "../../../report.hpp"
#include "../../frame/constraint_frame.hpp"
#include "claim.hpp"

namespace facetry::detail {

/// A tolerance that the caller chose is a distance, alike in all directions. The default one is the rounding
/// of each column, so a report's figure is that of the widest column, and a narrow column is allowed only its
/// share. A direction counts as a segment as long as the points are wide.
template <class Real>
class Allowance {
 public:
  using Wide = long double;

  Allowance(const Claim<Real>& claim, const Report& report, std::optional<double> chosen, Wide epsilon)
      : roles_(claim.roles), d_(claim.given.rows.width() - 1), columns_(d_) {
    const Cone<Real>& generators = roles_.dual ? claim.claimed : claim.given;
    measure_points(generators.rows);
    const Wide radius = largest(&Column::radius);
    const Wide magnitude = largest(&Column::magnitude);
    reach_ = radius > 0 ? std::max(radius, magnitude * std::sqrt(epsilon)) : magnitude;
    tolerance_ = chosen.value_or(report.tolerance);
    // From inequalities the default follows a guess at the size, which may be far above that of the result.
    if (roles_.dual && !chosen && !report.tolerance_given) {
      const ConstraintFrame<Real> guess(claim.given, {static_cast<Real>(epsilon), std::nullopt});
      const bool is_kept = static_cast<double>(guess.to_distance(guess.tolerance(), 0)) == report.tolerance;
      if (is_kept && reach_ * reach_ <= epsilon * guess.to_distance(1, 0) * guess.to_distance(1, 0))
        reach_ = guess.to_distance(1, 0);
    }
    if (reach_ == 0) reach_ = roles_.dual ? nearest_plane(claim.given) : 1;

    const auto m = static_cast<Wide>(d_ + 1);
    const Wide rounding =
        std::max(magnitude, reach_) * std::sqrt(m) * (m + 2) * (epsilon + 2 * detail::epsilon<Real>);
    is_chosen_ = tolerance_ > 0 && (chosen || report.tolerance_given);
    distance_ = std::max({static_cast<Wide>(chosen ? 0 : report.error), tolerance_, rounding});
    if (is_chosen_ && !roles_.dual) {
      for_each_direction(generators, [&](const Real* r) {
        reach_ = std::max(reach_, std::min<Wide>(largest_magnitude(r, d_), tolerance_ / (64 * m * epsilon)));
      });
    }
    reach_ = std::max(reach_, 64 * tolerance_);
    for_each_direction(generators, [&](const Real* r) { include_direction(r); });
    share_out(epsilon);
  }

  /// Whether the caller chose the tolerance.
  bool is_chosen() const { return is_chosen_; }
  /// The allowance in the caller's units, and in the new coordinates.
  double distance() const { return static_cast<double>(distance_); }
  Real slack() const { return static_cast<Real>(distance_ / size_); }
  /// A value that the run which made the result surely took as zero.
  Real surely_zero() const { return static_cast<Real>(tolerance_ / size_ / 16); }

  void move(Claim<Real>& claim) const {
    Cone<Real>& generators = roles_.dual ? claim.claimed : claim.given;
    Cone<Real>& planes = roles_.dual ? claim.given : claim.claimed;
    for (Table<Real>* table : {&generators.rows, &generators.lines}) {
      for (Index i = 0; i < table->rows(); ++i) move_generator((*table)[i]);
    }
    for (Table<Real>* table : {&planes.rows, &planes.lines}) {
      for (Index i = 0; i < table->rows(); ++i) move_plane((*table)[i]);
    }
  }

 private:
  struct Column {
    Wide centre = 0;
    Wide radius = 0;
    Wide magnitude = 0;
    Wide share = 1;
  };

  Wide largest(Wide Column::*field) const {
    Wide most = 0;
    for (const Column& column : columns_) most = std::max(most, column.*field);
    return most;
  }

  template <class Visit>
  void for_each_direction(const Cone<Real>& generators, const Visit& visit) const {
    for (Index i = roles_.points; i < generators.rows.rows(); ++i) visit(generators.rows[i] + 1);
    for (Index i = 0; i < generators.lines.rows(); ++i) visit(generators.lines[i] + 1);
  }

  void measure_points(const Table<Real>& rows) {
    for (Index j = 0; j < d_; ++j) {
      Wide low = rows[0][j + 1];
      Wide high = low;
      for (Index i = 1; i < roles_.points; ++i) {
        low = std::min<Wide>(low, rows[i][j + 1]);
        high = std::max<Wide>(high, rows[i][j + 1]);
      }
      columns_[j] = {low / 2 + high / 2, high / 2 - low / 2, std::max(-low, high), 1};
    }
  }

  // A cone at the origin has no size of its own; its redundant rows may have set the scale of the run.
  Wide nearest_plane(const Cone<Real>& planes) const {
    Wide nearest = 1;
    for (Index i = 0; i < planes.rows.rows(); ++i) {
      const Wide longest = largest_magnitude(planes.rows[i] + 1, d_);
      if (planes.rows[i][0] > 0 && longest > 0) nearest = std::min(nearest, planes.rows[i][0] / longest);
    }
    return nearest;
  }

  void include_direction(const Real* r) {
    const Wide longest = largest_magnitude(r, d_);
    for (Index j = 0; j < d_ && longest > 0; ++j) {
      columns_[j].radius = std::max(columns_[j].radius, std::abs(r[j]) / longest * reach_);
      columns_[j].magnitude = std::max(columns_[j].magnitude, columns_[j].radius);
    }
  }

  // From inequalities, the size of a column was only estimated. A column that is all noise has no share of
  // its own.
  void share_out(Wide epsilon) {
    const Wide magnitude = largest(&Column::magnitude);
    const Wide margin = 32 * (roles_.dual ? 1 / std::sqrt(std::sqrt(epsilon)) : 1);
    size_ = std::max(reach_, 64 * distance_);
    for (Column& column : columns_) {
      if (is_chosen_ || column.radius <= 16 * epsilon * magnitude) continue;
      column.share = std::min<Wide>(1, margin * column.magnitude / magnitude);
      size_ = std::max(size_, column.radius / column.share);
    }
  }

  void move_generator(Real* x) const {
    Wide length = size_;
    if (x[0] == 0) length *= largest_magnitude(x + 1, d_) / reach_;
    // A computed direction is found in coordinates whose sizes were only estimated.
    if (x[0] == 0 && roles_.dual && !is_chosen_) length *= 16;
    for (Index j = 0; j < d_ && length > 0; ++j)
      x[j + 1] = static_cast<Real>((x[j + 1] - x[0] * columns_[j].centre) / columns_[j].share / length);
  }

  void move_plane(Real* h) const {
    const Wide longest = largest_magnitude(h + 1, d_);
    if (longest == 0) {
      h[0] = static_cast<Real>(static_cast<int>(h[0] > 0) - static_cast<int>(h[0] < 0));
      return;
    }
    const Wide unit = unit_for(longest);
    Wide offset = h[0] * unit;
    Wide square = 0;
    for (Index j = 0; j < d_; ++j) {
      offset += h[j + 1] * unit * columns_[j].centre;
      const Wide part = h[j + 1] * unit * columns_[j].share;
      square += part * part;
    }
    const Wide norm = std::sqrt(square);
    h[0] = static_cast<Real>(std::clamp<Wide>(offset / norm / size_, -1e100L, 1e100L));
    for (Index j = 0; j < d_; ++j) h[j + 1] = static_cast<Real>(h[j + 1] * unit * columns_[j].share / norm);
  }

  Roles roles_;
  Index d_;
  Array<Column> columns_;
  Wide reach_ = 0;  // the length of a direction
  Wide size_ = 1;   // the length that becomes 1
  Wide tolerance_ = 0;
  Wide distance_ = 0;
  bool is_chosen_ = false;
};

}  // namespace facetry::detail
