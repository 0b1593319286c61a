// How far the points of a floating set may be from where exact operations would have put them.
#pragma once

#include <cmath>

#include "../linalg/real_rows.hpp"

namespace facetry::detail {

/// The errors lie in the ellipsoid with the support function `sqrt(u' S u)`. A ball would grow with the norm
/// of each map in a chain, even where the maps together shrink it.
class Drift {
 public:
  /// No error.
  Drift() = default;

  /// No error is longer than this.
  long double radius() const { return std::sqrt(trace()); }

  /// Adds errors of up to `sides[j]` in each column.
  void add(const Array<long double>& sides) {
    Drift box;
    box.S_ = Table<long double>(sides.size(), sides.size());
    for (Index j = 0; j < sides.size(); ++j)
      box.S_[j][j] = static_cast<long double>(sides.size()) * sides[j] * sides[j];
    add(box);
  }

  /// Adds errors of up to `length` in any direction of `d`.
  void add_ball(long double length, Index d) {
    if (length > 0) add(Array<long double>(d, length / std::sqrt(static_cast<long double>(d))));
  }

  /// `(1 + p) S + (1 + 1 / p) T` holds the sum of two ellipsoids for any p > 0. This p gives the least trace.
  void add(const Drift& other) {
    if (!(other.trace() > 0)) return;
    if (!(trace() > 0)) {
      S_ = other.S_;
      return;
    }
    const long double p = other.radius() / radius();
    for (Index j = 0; j < S_.rows(); ++j) {
      scale(S_[j], 1 + p, S_.width());
      add_multiple(S_[j], 1 + 1 / p, other.S_[j], S_.width());
    }
  }

  void map(const Table<long double>& A) {
    if (S_.rows() == 0) return;
    Table<long double> mapped(A.rows(), A.rows());
    Array<long double> row;
    for (Index i = 0; i < A.rows(); ++i) {
      row.assign(A.width(), 0);
      for (Index j = 0; j < A.width(); ++j) {
        if (A[i][j] != 0) add_multiple(row.data(), A[i][j], S_[j], A.width());
      }
      for (Index k = 0; k < A.rows(); ++k) mapped[i][k] = dot(row.data(), A[k], A.width());
    }
    S_ = std::move(mapped);
  }

 private:
  long double trace() const {
    long double sum = 0;
    for (Index j = 0; j < S_.rows(); ++j) sum += std::abs(S_[j][j]);
    return sum;
  }

  Table<long double> S_;
};

}  // namespace facetry::detail
