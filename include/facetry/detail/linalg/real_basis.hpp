// Independent floating rows, orthonormal axes of their span, and the planes that vanish on it.
#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "../base/table.hpp"
#include "../run/context.hpp"
#include "fit.hpp"
#include "initial_simplex.hpp"
#include "real_rows.hpp"

namespace facetry::detail {

/// An orthonormal set of planes that is reflected as rows are taken: plane `k` vanishes on the rows before
/// the `k`-th, and those from `rank()` on vanish on all of them.
template <class Real>
class RealBasis {
 public:
  RealBasis(const Table<Real>& rows, Space space)
      : rows_(rows), space_(space), m_(rows.width()), planes_(m_ + 2, m_) {
    for (Index j = 0; j < m_; ++j) planes_[j][j] = 1;
    taken_.reserve(m_);
  }

  Index rank() const { return taken_.size(); }
  const Array<int>& taken() const { return taken_; }
  const Real* plane(Index k) const { return planes_[k]; }
  /// The distance of the last row taken from the span of those before it.
  Real thickness() const { return thickness_; }
  /// After `span` has stopped short of full rank: the greatest distance of a row from the span.
  Real residual() const { return residual_; }

  /// Takes the farthest row again and again, until all are within `tolerance` of a common subspace.
  void span(Real tolerance, Context& context) {
    context.require(0, planes_.bytes());
    while (rank() < m_ && rows_.rows() > 0) {
      // A sample is enough to show that a long list is not flat.
      const Index step = std::max<Index>(rows_.rows() / std::max(4 * m_, rows_.rows() / 1024), 1);
      auto [row, height] = farthest(step, context);
      if (step > 1 && height < Real{1} / 64 + most_magnification * tolerance)
        std::tie(row, height) = farthest(1, context);
      if (height <= most_magnification * tolerance && fit_rest(tolerance, context)) return;
      take(step > 1 ? first_repeat(row) : row);
      context.poll();
    }
  }

  /// Takes each row in `order` that is more than `height` from the span. Returns whether that reached full
  /// rank.
  bool span_in_order(const Array<int>& order, Real height, const Context* context = nullptr) {
    for (Index i = 0; i < order.size() && rank() < m_; ++i) {
      if (context != nullptr && (m_ > wide_rows || i % 1024 == 0)) context->check();
      if (square_distance(order[i]) > height * height) take(order[i]);
    }
    return rank() == m_;
  }

  /// At full rank, the rows taken and the facets of their cone.
  InitialSimplex<Real> simplex(const Context* context = nullptr) const {
    InitialSimplex<Real> result{taken_, planes_};
    result.planes.resize(m_);
    for (Index i = m_ - 1; i > 0; --i) {
      if (context != nullptr && m_ > wide_rows) context->check();
      const Real* row = rows_[taken_[i]];
      const Real height = dot(result.planes[i], row, m_);
      for (Index k = 0; k < i; ++k)
        add_multiple(result.planes[k], -dot(result.planes[k], row, m_) / height, result.planes[i], m_);
    }
    return result;
  }

 private:
  // Planes through a few noisy rows can miss the others by this many tolerances.
  static constexpr Real most_magnification = 256;

  Real square_distance(Index row) const {
    Real sum = 0;
    for (Index k = rank(); k < m_; ++k) {
      const Real value = inline_dot(planes_[k], rows_[row], m_);
      sum += value * value;
    }
    return sum;
  }

  std::pair<int, Real> farthest(Index step, const Context& context) const {
    std::pair<int, Real> best{0, 0};
    for (Index i = 0; i < rows_.rows(); i += step) {
      if (m_ > wide_rows) context.check();
      const Real square = square_distance(i);
      if (square > best.second) best = {to_int(i), square};
    }
    return {best.first, std::sqrt(best.second)};
  }

  int first_repeat(int row) const {
    int first = 0;
    while (rows_[first][m_ - 1] != rows_[row][m_ - 1] ||
           !std::equal(rows_[row], rows_[row + 1], rows_[first]))
      ++first;
    return first;
  }

  void take(int index) {
    const Real* row = rows_[index];
    const Index first = rank();
    if (first == 0 && space_ == Space::affine) {
      for (Index j = 1; j < m_; ++j) planes_[j][0] = -row[j];
      taken_.push_back(index);
      return;
    }
    // A Householder reflection of the free planes moves all of the row's value onto the first.
    Real* values = planes_[m_];
    Real* mirror = planes_[m_ + 1];
    for (Index k = first; k < m_; ++k) values[k] = dot(planes_[k], row, m_);
    thickness_ = std::sqrt(dot(values + first, values + first, m_ - first));
    const bool flip = values[first] > 0;
    values[first] += flip ? thickness_ : -thickness_;
    const Real factor = -1 / (thickness_ * std::abs(values[first]));
    std::fill_n(mirror, m_, Real{0});
    for (Index k = first; k < m_; ++k) add_multiple(mirror, values[k], planes_[k], m_);
    for (Index k = first; k < m_; ++k) add_multiple(planes_[k], factor * values[k], mirror, m_);
    if (flip) scale(planes_[first], Real{-1}, m_);
    taken_.push_back(index);
  }

  // Replaces the free planes by the best fit to all rows, if that is within the tolerance.
  bool fit_rest(Real tolerance, const Context& context) {
    if (rank() == 0 && space_ == Space::affine) return false;
    PlaneFit<Real> fit(context);
    fit.fit(rows_, space_, sequence(rows_.rows()).data(), rows_.rows(), rank());
    if (fit.residual() > tolerance) return false;
    residual_ = fit.residual();
    for (Index k = rank(); k < m_; ++k) std::copy_n(fit.plane(k - rank()), m_, planes_[k]);
    return true;
  }

  const Table<Real>& rows_;
  Space space_;
  Index m_;
  Table<Real> planes_;  // then two rows of scratch
  Array<int> taken_;
  Real thickness_ = 1;
  Real residual_ = 0;
};

}  // namespace facetry::detail
