// Working coordinates for floating inequalities, whose natural size shows only once the vertices are known.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "../faces/cone.hpp"
#include "accuracy.hpp"

namespace facetry::detail {

/// `x = size * y`, column by column, and every row at unit length. The sizes are powers of two. They are
/// guessed from the rows, and can be corrected from a first result.
template <class Real>
class ConstraintFrame {
 public:
  ConstraintFrame(const Cone<Real>& cone, const Accuracy<Real>& accuracy)
      : cone_(cone), accuracy_(accuracy), d_(cone.rows.width() - 1), sizes_(d_, 1) {
    if (accuracy.given) {
      resize(extent_for_tolerance(farthest_within(distances(), std::numeric_limits<Real>::max())));
    } else {
      balance_columns();
      resize(typical_distance());
    }
  }

  Real tolerance() const { return std::max(rounding(), given()); }

  /// The most that a working angle can be as a distance in the caller's units, at a point `norm` from the
  /// origin.
  Real to_distance(Real working, Real norm) const { return working * largest_size() * (1 + norm * norm); }

  Cone<Real> working_cone() const { return {to_working(cone_.rows), to_working(cone_.lines)}; }

  /// Adapts the sizes to the vertices and rays in `hull`. Returns false if they were good enough already.
  bool adapt(const Hull<Real>& hull) {
    const Array<Real> extents = measure(hull);
    const Real extent = largest_magnitude(extents.data(), d_);
    const Real zero = 16 * tolerance();
    // From the far rows, a small set can look like the origin, or like nothing at all.
    const Real seen = !has_vertex(hull) ? farthest_within(distances(), 1 / much() / 8)
                      : extent > zero   ? extent
                                        : farthest_within(distances(), zero);
    if (accuracy_.given) {
      const bool too_coarse = given() < rounding() && extent_for_tolerance(seen) < 1 / much();
      if (has_vertex(hull) ? seen <= 2 && !too_coarse : seen == 0 || !too_coarse) return false;
      resize(extent_for_tolerance(seen));
      return true;
    }
    if (seen == 0) return false;
    Array<Real> factors(d_);
    const bool partly_seen = extent > zero && has_vertex(hull);
    const Real narrow = partly_seen ? hidden_extent(extents, zero).value_or(seen) : seen;
    for (Index j = 0; j < d_; ++j)
      factors[j] = unit_for(partly_seen && extents[j] > zero ? extents[j] : narrow);
    const auto is_harmless = [&](Real factor) { return factor <= much() && factor >= 1 / much(); };
    if (std::all_of(factors.begin(), factors.end(), is_harmless)) return false;
    for (Index j = 0; j < d_; ++j) sizes_[j] /= factors[j];
    return true;
  }

  /// Takes vertices, rays and lines back to the caller's coordinates.
  void restore(Table<Real>& generators) const {
    for (Index i = 0; i < generators.rows(); ++i) {
      Real* x = generators[i];
      const Real noise = 2 * epsilon<Real> * largest_magnitude(x, d_ + 1);
      for (Index j = 0; j < d_; ++j) x[j + 1] = std::abs(x[j + 1]) <= noise ? 0 : x[j + 1] * sizes_[j];
    }
  }

 private:
  Real largest_size() const { return d_ > 0 ? largest_magnitude(sizes_.data(), d_) : 1; }

  template <class Visit>
  void for_each_row(const Visit& visit) const {
    for (Index i = 0; i < cone_.rows.rows(); ++i) visit(cone_.rows[i]);
    for (Index i = 0; i < cone_.lines.rows(); ++i) visit(cone_.lines[i]);
  }

  // Brings the largest coefficient of each column near 1, unless it is only noise beside the others.
  void balance_columns() {
    Array<Real> largest(d_);
    for_each_row([&](const Real* row) {
      const Real longest = largest_magnitude(row + 1, d_);
      for (Index j = 0; j < d_ && longest > 0; ++j)
        largest[j] = std::max(largest[j], std::abs(row[j + 1]) / longest);
    });
    for (Index j = 0; j < d_; ++j) {
      if (largest[j] > 8 * accuracy_.epsilon && largest[j] < Real{1} / 16)
        sizes_[j] = unit_for(16 * largest[j]);
    }
  }

  // About how far from the origin each plane is, in working units; those through it are left out.
  Array<Real> distances() const {
    Array<Real> found;
    for_each_row([&](const Real* row) {
      const Real unit = unit_for(largest_magnitude(row + 1, d_));
      Real longest = 0;
      for (Index j = 0; j < d_; ++j) longest = std::max(longest, std::abs(row[j + 1] * unit * sizes_[j]));
      const Real distance = std::abs(row[0]) * unit / longest;
      if (distance > 0 && std::isfinite(distance)) found.push_back(distance);
    });
    return found;
  }

  // A few far rows, as stand-ins for "no bound" are, should not set the scale; nor should rounding noise.
  Real typical_distance() const {
    Array<Real> found = distances();
    if (found.empty()) return 1;
    const Real farthest = *std::max_element(found.begin(), found.end());
    std::nth_element(found.begin(), found.begin() + found.size() / 2, found.end());
    const Real median = found[found.size() / 2];
    const bool noise = median <= 64 * accuracy_.epsilon * farthest;
    return noise ? farthest : farthest_within(found, median * much());
  }

  // A factor by which the sizes may be off without harm.
  Real much() const { return 1 / std::sqrt(std::sqrt(accuracy_.epsilon)); }

  // Columns that vanish beside the others are usually noise. But a set of everyday size that reaches a
  // stand-in for "no bound", such as 1e20, looks the same; then rows in those columns alone lie at an
  // everyday distance.
  std::optional<Real> hidden_extent(const Array<Real>& extents, Real zero) const {
    Real farthest = 0;
    for_each_row([&](const Real* row) {
      Real longest = 0;
      for (Index j = 0; j < d_; ++j) {
        if (extents[j] > zero && row[j + 1] != 0) return;
        longest = std::max(longest, std::abs(row[j + 1] * sizes_[j]));
      }
      const Real given = std::abs(row[0]) / largest_magnitude(row + 1, d_);
      const Real working = std::abs(row[0]) / longest;
      if (given >= Real{1e-3} && given <= Real{1e6} && working <= zero)
        farthest = std::max(farthest, working);
    });
    return farthest > 0 ? std::optional<Real>(farthest) : std::nullopt;
  }

  static Real farthest_within(const Array<Real>& distances, Real limit) {
    Real farthest = 0;
    for (const Real distance : distances)
      farthest = distance <= limit ? std::max(farthest, distance) : farthest;
    return farthest;
  }

  // The two tolerances, as angles.
  Real rounding() const { return std::max(2 * accuracy_.rounding(d_), least_tolerance<Real>(d_ + 1)); }
  Real given() const { return static_cast<Real>(accuracy_.given.value_or(0)) / largest_size(); }

  // An angle is a distance only well within a working unit of the origin, and beyond it vertices turn into
  // rays. So with a given tolerance the unit errs on the large side. A cone at the origin is judged at about
  // unit distance.
  Real extent_for_tolerance(Real seen) const {
    const Real least = 1024 * given();
    return seen > 64 * given() ? std::max(4 * seen, least)
                               : std::clamp(1 / largest_size(), least, least * Real{0x1p20});
  }

  // Makes `extent` about a working unit.
  void resize(Real extent) {
    for (Real& size : sizes_) size /= unit_for(extent);
  }

  static bool has_vertex(const Hull<Real>& hull) {
    for (Index i = 0; i < hull.planes.rows(); ++i) {
      if (hull.planes[i][0] > 0) return true;
    }
    return false;
  }

  // The size of each working column: that of the vertices, with rays and lines as long as those are far.
  Array<Real> measure(const Hull<Real>& hull) const {
    Array<Real> extents(d_);
    const auto include = [&](const Real* x, Real factor) {
      for (Index j = 0; j < d_; ++j) extents[j] = std::max(extents[j], std::abs(x[j + 1]) * factor);
    };
    for (Index i = 0; i < hull.planes.rows(); ++i) {
      if (hull.planes[i][0] > 0) include(hull.planes[i], 1 / hull.planes[i][0]);
    }
    const Real reach = largest_magnitude(extents.data(), d_);
    for (Index i = 0; i < hull.planes.rows(); ++i) {
      if (hull.planes[i][0] == 0) include(hull.planes[i], reach);
    }
    for (Index i = 0; i < hull.equations.rows(); ++i) include(hull.equations[i], reach);
    return extents;
  }

  Table<Real> to_working(Table<Real> rows) const {
    const Real shrink = unit_for(largest_size());
    for (Index i = 0; i < rows.rows(); ++i) {
      Real* row = rows[i];
      const Real longest = largest_magnitude(row + 1, d_);
      const Real unit = unit_for(longest);
      for (Index j = 0; j < d_; ++j) row[j + 1] = row[j + 1] * unit * (sizes_[j] * shrink);
      if (longest > 0) row[0] = std::clamp(row[0] * unit * shrink, Real{-1e300}, Real{1e300});
      make_unit(row, d_ + 1);
    }
    return rows;
  }

  const Cone<Real>& cone_;
  Accuracy<Real> accuracy_;
  Index d_;
  Array<Real> sizes_;
};

}  // namespace facetry::detail
