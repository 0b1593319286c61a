// The planes that all the rows of a floating cone lie on.
#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "pencil.hpp"

namespace facetry::detail {

/// Fits the entries of `plane` that are not zero, but for the one in column `fixed`, to all rows of `cone` by
/// least squares, with each row divided by its allowance. A plane through some of the rows magnifies their
/// noise at the others, and this one does not.
template <class Real>
void balance(Real* plane, Index fixed, const Cone<Real>& cone, const Allowance<Real>& allowance) {
  const Index m = allowance.width();
  const Index n = cone.rows.rows() + cone.lines.rows();
  Array<int> free;
  for (int c = 0; c < m; ++c) {
    if (c != fixed && plane[c] != 0) free.push_back(c);
  }
  // Each of these has the values of a change of the plane at all the rows, and then that change. The last is
  // the plane itself.
  Table<Real> changes(free.size() + 1, n + m);
  for (Index i = 0; i < n; ++i) {
    const Real* row = row_or_line(cone, i);
    const Real allowed = allowance.of(row, plane);
    if (!(allowed > 0)) continue;
    for (Index k = 0; k < free.size(); ++k) changes[k][i] = row[free[k]] * plane[free[k]] / allowed;
    changes[free.size()][i] = dot(row, plane, m) / allowed;
  }
  for (Index k = 0; k < free.size(); ++k) changes[k][n + free[k]] = plane[free[k]];
  for (Index k = 0; k < free.size(); ++k) {
    const Real square = dot(changes[k], changes[k], n);
    for (Index later = k + 1; later < changes.rows() && square > 0; ++later)
      add_multiple(changes[later], -dot(changes[later], changes[k], n) / square, changes[k], n + m);
  }
  add_cancelling(plane, Real{1}, changes[free.size()] + n, m);
}

/// The row that is farthest off some plane for its allowance, and that plane.
template <class Real>
struct Miss {
  const Real* row = nullptr;  // none if no row is off by more than `least` allowances
  Index plane = -1;

  /// With `fills_zeros` a zero counts as uncertain too. An entry of a plane that is only noise can miss a row
  /// with zeros by any number of allowances.
  Miss(const Table<Real>& planes, const Cone<Real>& cone, const Allowance<Real>& allowance, Real least,
       bool fills_zeros, const Context& context) {
    const Index m = allowance.width();
    Array<Real> lengths(planes.rows());
    for (Index k = 0; k < planes.rows(); ++k)
      lengths[k] = std::sqrt(plane_product(planes[k], planes[k], allowance));
    const auto excess = [&](const Real* given, Index k) {
      const Real value = std::abs(dot(given, planes[k], m));
      if (value == 0 || !std::isfinite(value)) return value * value;
      Real largest = 0;
      for (Index c = 1; c < m && fills_zeros; ++c)
        largest = std::max(largest, std::abs(given[c]) / allowance.unit(c));
      return value / (allowance.of(given, planes[k]) + allowance.relative() * largest * lengths[k]);
    };
    Real most = least;
    for_each_row(cone, [&](const Real* given) {
      if (m > 64) context.check();
      for (Index k = 0; k < planes.rows(); ++k) {
        if (const Real ratio = excess(given, k); !(ratio <= most))
          std::tie(row, most) = std::pair(given, ratio);
      }
    });
    // Of the planes that the row is off, the steepest keeps the others farthest from parallel.
    Real steepest = 0;
    for (Index k = 0; k < planes.rows() && row != nullptr; ++k) {
      if (excess(row, k) <= least) continue;
      const Real slope = std::abs(dot(row, planes[k], m)) / lengths[k];
      if (plane < 0 || slope > steepest) std::tie(plane, steepest) = std::pair(k, slope);
    }
  }
};

/// The planes that every row lies on within its allowance: the equations of generators, or the lines of
/// inequalities.
template <class Real>
Pencil<Real> common_planes(const Cone<Real>& cone, const Allowance<Real>& allowance, const Context& context) {
  const Index m = allowance.width();
  Pencil<Real> pencil(allowance);
  if (allowance.given() == Given::generators) {
    // The point nearest the origin has the least allowance.
    const Real* anchor = cone.rows[0];
    for_each_row(cone, [&](const Real* row) {
      if (row[0] != 0 && largest_magnitude(row + 1, m - 1) < largest_magnitude(anchor + 1, m - 1))
        anchor = row;
    });
    pencil.pin(anchor, 0);
  }

  // A miss by up to this many allowances may be the fault of the rows that the planes were put through.
  constexpr Real most_magnification = 4096;
  constexpr int most_turns = 3;  // of balancing, which changes the allowances that it went by
  for (;; context.check()) {
    Miss<Real> miss(pencil.planes(), cone, allowance, most_magnification, true, context);
    for (int turn = 0; miss.row == nullptr; ++turn) {
      const Miss<Real> narrow(pencil.planes(), cone, allowance, 1, false, context);
      if (narrow.row == nullptr) return pencil;
      if (turn == most_turns) miss = narrow;
      for (Index k = 0; k < pencil.planes().rows() && turn < most_turns; ++k) {
        context.check();
        balance(pencil.plane(k), pencil.columns()[k], cone, allowance);
      }
    }
    pencil.pin(miss.row, miss.plane);
  }
}

}  // namespace facetry::detail
