// The planes that all the rows of a floating cone lie on.
#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "polish.hpp"

namespace facetry::detail {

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
        balance(pencil.plane(k), pencil.columns()[k], all_rows(cone), allowance);
      }
    }
    pencil.pin(miss.row, miss.plane);
  }
}

}  // namespace facetry::detail
