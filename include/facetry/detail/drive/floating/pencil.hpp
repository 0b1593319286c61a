// The planes through some rows, found by taking first the row that is farthest off for its allowance.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "../../frame/allowance.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// `plane += factor * other`, where an entry that cancels down to its rounding becomes zero.
template <class Real>
void add_cancelling(Real* plane, Real factor, const Real* other, Index m) {
  for (Index c = 0; c < m; ++c) {
    const Real sum = plane[c] + factor * other[c];
    plane[c] = std::abs(sum) <= 8 * epsilon<Real> * std::abs(plane[c]) ? 0 : sum;
  }
}

/// Gaussian elimination on planes. Each starts as a unit vector, keeps a 1 in its own column, and vanishes on
/// every row that has been pinned. The result of inequalities is generators, whose column 0 only says which
/// kind they are; it stays 0 here.
template <class Real>
class Pencil {
 public:
  explicit Pencil(const Allowance<Real>& allowance) : planes_(0, allowance.width()) {
    for (int c = allowance.given() == Given::generators ? 0 : 1; c < planes_.width(); ++c) {
      planes_.add_row()[c] = 1;
      columns_.push_back(c);
    }
  }

  const Table<Real>& planes() const { return planes_; }
  Real* plane(Index k) { return planes_[k]; }
  const Array<int>& columns() const { return columns_; }

  /// Uses up plane `k`, which must not vanish on `row`.
  void pin(const Real* row, Index k) {
    const Index m = planes_.width();
    const Real pivot = dot(row, planes_[k], m);
    for (Index j = 0; j < planes_.rows(); ++j) {
      if (j != k) add_cancelling(planes_[j], -dot(row, planes_[j], m) / pivot, planes_[k], m);
    }
    const Index last = planes_.rows() - 1;
    if (k != last) planes_.move_row(last, k);
    columns_[k] = columns_[last];
    planes_.resize(last);
    columns_.pop_back();
  }

 private:
  Table<Real> planes_;
  Array<int> columns_;
};

/// The product of the parts of two planes that follow column 0, in the units of the allowance.
template <class Real>
Real plane_product(const Real* a, const Real* b, const Allowance<Real>& allowance) {
  Real sum = 0;
  for (Index c = 1; c < allowance.width(); ++c) sum += a[c] * allowance.unit(c) * (b[c] * allowance.unit(c));
  return sum;
}

/// Takes out of `plane` its parts along the first `count` of `equations`, which are orthogonal.
template <class Real>
void make_orthogonal(Real* plane, const Table<Real>& equations, Index count,
                     const Allowance<Real>& allowance) {
  for (Index e = 0; e < count; ++e) {
    const Real along = plane_product(plane, equations[e], allowance);
    if (along == 0) continue;
    add_cancelling(plane, -along / plane_product(equations[e], equations[e], allowance), equations[e],
                   allowance.width());
  }
}

/// Makes zero the entries of `plane` that are only noise beside the others, if it then touches all of `rows`.
template <class Real>
bool clean(Real* plane, const Array<const Real*>& rows, const Allowance<Real>& allowance) {
  const Index m = allowance.width();
  const Real noise = 16 * allowance.relative() * std::sqrt(plane_product(plane, plane, allowance));
  const auto is_noise = [&](Index c) {
    return plane[c] != 0 && std::abs(plane[c]) * allowance.unit(c) <= noise;
  };
  Index first = 1;
  while (first < m && !is_noise(first)) ++first;
  if (first == m) return false;
  Array<Real> cleaned(plane, plane + m);
  for (Index c = 1; c < m; ++c) cleaned[c] = is_noise(c) ? 0 : plane[c];
  const auto touches_all = [&] {
    return std::all_of(rows.begin(), rows.end(), [&](const Real* row) {
      return std::abs(dot(row, cleaned.data(), m)) <= allowance.of(row, cleaned.data());
    });
  };

  if (!touches_all() && allowance.given() == Given::generators) cleaned[0] = 0;
  if (!touches_all()) return false;
  std::copy(cleaned.begin(), cleaned.end(), plane);
  return true;
}

/// Moves `plane` a little, onto those of `rows` that it misses by more than half their allowance. Rows near
/// the origin and rows with zeros are allowed far less than the rounding of a whole run.
template <class Real>
void polish(Real* plane, const Array<const Real*>& rows, const Allowance<Real>& allowance) {
  const Index m = allowance.width();
  // The change of each entry that counts as one unit.
  Array<Real> units(m);
  for (Index c = 1; c < m; ++c) units[c] = 1 / allowance.unit(c);
  for (const Real* row : rows) {
    for (Index c = 1; c < m; ++c) units[0] = std::max(units[0], std::abs(row[c]) * units[c]);
  }
  units[0] = units[0] > 0 ? 2 * units[0] : 1;
  const auto size_of = [&](const Real* p) {
    Real size = 0;
    for (Index c = allowance.given() == Given::generators ? 0 : 1; c < m; ++c)
      size = std::max(size, std::abs(p[c]) / units[c]);
    return size;
  };

  if (clean(plane, rows, allowance)) return;
  const Array<Real> before(plane, plane + m);
  for (Pencil<Real> pencil(allowance); pencil.planes().rows() > 0;) {
    const Real* worst = nullptr;
    Real most = Real{1} / 2;
    for (const Real* row : rows) {
      const Real value = std::abs(dot(row, plane, m));
      const Real ratio = value == 0 ? 0 : value / allowance.of(row, plane);
      if (ratio > most) std::tie(worst, most) = std::pair(row, ratio);
    }
    if (worst == nullptr) break;
    const Table<Real>& moves = pencil.planes();
    const auto slope = [&](Index k) { return std::abs(dot(worst, moves[k], m)) / size_of(moves[k]); };
    Index pivot = 0;
    for (Index k = 1; k < moves.rows(); ++k) pivot = slope(k) > slope(pivot) ? k : pivot;
    if (!(slope(pivot) > 0)) break;
    add_cancelling(plane, -dot(worst, plane, m) / dot(worst, moves[pivot], m), moves[pivot], m);
    pencil.pin(worst, pivot);
  }
  if (allowance.given() == Given::inequalities && plane[0] != 0) return;
  // A normal or a direction that had to change much is another one, or none at all.
  Array<Real> change(plane, plane + m);
  add_multiple(change.data(), Real{-1}, before.data(), m);
  if (!(64 * plane_product(change.data(), change.data(), allowance) <=
        plane_product(before.data(), before.data(), allowance)))
    std::copy(before.begin(), before.end(), plane);
}

}  // namespace facetry::detail
