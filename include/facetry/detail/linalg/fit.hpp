// The planes that come nearest to a set of floating rows, by least squares.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "../base/table.hpp"
#include "../run/context.hpp"
#include "real_rows.hpp"

namespace facetry::detail {

/// Gram-Schmidt on the columns, longest first: the columns left over are the residuals of the best planes.
/// An object keeps its storage between fits.
template <class Real>
class PlaneFit {
 public:
  PlaneFit() = default;

  /// For fits that may be large: they look at the limits as they go.
  explicit PlaneFit(const Context& context) : context_(&context) {}

  /// Fits `width - rank` planes to the `count` rows listed at `indices`.
  void fit(const Table<Real>& rows, Space space, const int* indices, Index count, Index rank) {
    width_ = rows.width();
    count_ = count;
    rank_ = rank;
    load(rows, indices);
    thickness_ = std::numeric_limits<Real>::infinity();
    for (Index k = 0; k < rank; ++k) {
      // The column of ones goes first: that moves the origin to the mean of the points.
      const bool centring = k == 0 && space == Space::affine;
      if (!centring) move_longest_to(k);
      check_limits();
      eliminate(k);
      if (!centring && k == rank - 1) thickness_ = largest_residual(k);
    }
    orthonormalise_planes(space);
  }

  /// Fits one plane.
  void fit(const Table<Real>& rows, Space space, const Array<int>& indices) {
    fit(rows, space, indices.data(), indices.size(), rows.width() - 1);
  }

  /// The planes are orthonormal; each has an arbitrary sign.
  const Real* plane(Index i = 0) const { return column(rank_ + i) + count_; }

  /// Replaces `target` by the fitted plane, turned to face the same way.
  void replace(Real* target) const {
    const Real sign = dot(target, plane(), width_) < 0 ? -1 : 1;
    for (Index j = 0; j < width_; ++j) target[j] = sign * plane()[j];
  }

  /// The greatest distance of a row from the planes' intersection.
  Real residual() const {
    Real worst = 0;
    for (Index i = 0; i < count_; ++i) {
      Real square = 0;
      for (Index k = rank_; k < width_; ++k) square += column(k)[i] * column(k)[i];
      worst = std::max(worst, square);
    }
    return std::sqrt(worst);
  }

  /// About how far the rows are from having a lower rank.
  Real thickness() const { return thickness_; }

 private:
  // A column holds its value at each row, then the plane that gives those values.
  Index stride() const { return count_ + width_; }
  Real* column(Index k) { return cells_.data() + k * stride(); }
  const Real* column(Index k) const { return cells_.data() + k * stride(); }

  void check_limits() const {
    if (context_ != nullptr) context_->check();
  }

  void load(const Table<Real>& rows, const int* indices) {
    cells_.assign(width_ * stride(), 0);
    for (Index i = 0; i < count_; ++i) {
      const Real* row = rows[indices[i]];
      for (Index k = 0; k < width_; ++k) column(k)[i] = row[k];
    }
    for (Index k = 0; k < width_; ++k) column(k)[count_ + k] = 1;
  }

  void move_longest_to(Index k) {
    Index best = k;
    Real longest = 0;
    for (Index j = k; j < width_; ++j) {
      const Real square = dot(column(j), column(j), count_);
      if (square > longest) std::tie(best, longest) = std::pair(j, square);
    }
    if (best != k) std::swap_ranges(column(k), column(k + 1), column(best));
  }

  void eliminate(Index k) {
    const Real square = dot(column(k), column(k), count_);
    if (square == 0) return;
    // The rounding of a long sum leaves a share of the pivot behind, which a second pass removes.
    for (int pass = count_ > 4 * width_ ? 2 : 1; pass > 0; --pass) {
      for (Index j = k + 1; j < width_; ++j) {
        add_multiple(column(j), -dot(column(j), column(k), count_) / square, column(k), stride());
      }
    }
  }

  Real largest_residual(Index k) const {
    Real worst = 0;
    for (Index i = 0; i < count_; ++i) worst = std::max(worst, std::abs(column(k)[i]));
    return worst;
  }

  void orthonormalise_planes(Space space) {
    const Index first = count_ + (space == Space::affine && rank_ > 0 ? 1 : 0);
    const Index entries = stride() - first;
    for (Index k = rank_; k < width_; ++k) {
      check_limits();
      for (Index j = rank_; j < k; ++j) {
        add_multiple(column(k), -dot(column(k) + first, column(j) + first, entries), column(j), stride());
      }
      scale(column(k), 1 / std::sqrt(dot(column(k) + first, column(k) + first, entries)), stride());
    }
  }

  const Context* context_ = nullptr;
  Array<Real> cells_;
  Index width_ = 0;
  Index count_ = 0;
  Index rank_ = 0;
  Real thickness_ = 0;
};

}  // namespace facetry::detail
