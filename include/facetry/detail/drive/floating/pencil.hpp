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

}  // namespace facetry::detail
