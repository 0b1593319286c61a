// Small moves that bring a plane within the allowance of some rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "pencil.hpp"

namespace facetry::detail {

/// Fits the entries of `plane` that are not zero, but for the one in column `fixed`, to `rows` by
/// least squares, with each row divided by its allowance. A plane through some of the rows magnifies their
/// noise at the others, and this one does not.
template <class Real>
void balance(Real* plane, Index fixed, const Array<const Real*>& rows, const Allowance<Real>& allowance) {
  const Index m = allowance.width();
  const Index n = rows.size();
  Array<int> free;
  for (int c = 0; c < m; ++c) {
    if (c != fixed && plane[c] != 0) free.push_back(c);
  }
  // Each of these has the values of a change of the plane at all the rows, and then that change. The last is
  // the plane itself.
  Table<Real> changes(free.size() + 1, n + m);
  for (Index i = 0; i < n; ++i) {
    const Real* row = rows[i];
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

/// Makes zero the entries of `plane` that are only noise beside the others, if it then keeps within this
/// `share` of the allowance of all `rows`.
template <class Real>
bool clean(Real* plane, const Array<const Real*>& rows, const Allowance<Real>& allowance, Real share) {
  const Index m = allowance.width();
  const auto has_no_offset = [](const Real* row) { return row[0] == 0; };
  if (allowance.given() == Given::inequalities && plane[0] != 0 &&
      std::all_of(rows.begin(), rows.end(), has_no_offset)) {
    std::fill(plane + 1, plane + m, Real{0});  // the apex of a cone is all noise
    return true;
  }
  // Rounding follows the sizes of the columns, also where a tolerance keeps the caller's units.
  const auto size_of = [&](Index c) { return std::abs(plane[c]) * allowance.sizes()[c]; };
  Real noise = 0;
  for (Index c = 1; c < m; ++c) noise = std::max(noise, 16 * allowance.relative() * size_of(c));
  const auto is_noise = [&](Index c) { return plane[c] != 0 && size_of(c) <= noise; };
  Index first = 1;
  while (first < m && !is_noise(first)) ++first;
  if (first == m) return false;
  Array<Real> cleaned(plane, plane + m);
  for (Index c = 1; c < m; ++c) cleaned[c] = is_noise(c) ? 0 : plane[c];
  const auto touches_all = [&] {
    return std::all_of(rows.begin(), rows.end(), [&](const Real* row) {
      return std::abs(dot(row, cleaned.data(), m)) <= share * allowance.of(row, cleaned.data());
    });
  };

  if (!touches_all() && allowance.given() == Given::generators) cleaned[0] = 0;
  if (!touches_all()) return false;
  std::copy(cleaned.begin(), cleaned.end(), plane);
  return true;
}

template <class Real>
bool is_near(const Real* plane, const Real* other, const Allowance<Real>& allowance) {
  Array<Real> change(plane, plane + allowance.width());
  add_multiple(change.data(), Real{-1}, other, change.size());
  return 64 * plane_product(change.data(), change.data(), allowance) <=
         plane_product(other, other, allowance);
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

  if (clean(plane, rows, allowance, Real{1})) return;
  const Array<Real> before(plane, plane + m);
  Index fixed = 0;  // the weight of a point, or else the largest entry
  for (Index c = 1; c < m && (allowance.given() == Given::generators || plane[0] == 0); ++c) {
    if (fixed == 0 || std::abs(plane[c]) / units[c] > std::abs(plane[fixed]) / units[fixed]) fixed = c;
  }
  // With too few rows to hold it, a fitted plane can end anywhere.
  if (rows.size() >= m) {
    balance(plane, fixed, rows, allowance);
    const auto touches = [&](const Real* row) {
      return std::abs(dot(row, plane, m)) <= allowance.of(row, plane);
    };
    if (std::all_of(rows.begin(), rows.end(), touches) && is_near(plane, before.data(), allowance)) return;
    std::copy(before.begin(), before.end(), plane);
  }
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
  if (!is_near(plane, before.data(), allowance)) std::copy(before.begin(), before.end(), plane);
}

}  // namespace facetry::detail
