// Which points lie on the line through two others, and where.
#pragma once

#include <cmath>

#include "chart.hpp"

namespace facetry::detail::branch {

/// Where a point lies with respect to a segment.
enum class Place { off_line, at_start, between, at_end, beyond };

/// The line through two different points of a chart.
template <class Number>
class Segment {
 public:
  explicit Segment(const Chart<Number>& chart) : chart_(chart), along_(chart.dimension()) {}

  void join(int start, int end) {
    start_ = start;
    end_ = end;
    for (Index c = 0; c < along_.size(); ++c) along_[c] = chart_.point(end)[c] - chart_.point(start)[c];
    axis_ = lp::largest_entry(along_.data(), along_.size());
  }

  /// `end - start` in the chart, and the magnitude of its largest entry.
  const double* along() const { return along_.data(); }
  double extent() const { return std::abs(along_[axis_]); }

  Place locate(int k) const {
    if (k == start_) return Place::at_start;
    if (k == end_) return Place::at_end;
    const double* point = chart_.point(k);
    const double* origin = chart_.point(start_);
    const double advance = point[axis_] - origin[axis_];
    const double limit =
        is_exact<Number> ? 16 * Chart<Number>::rounding : 2 * chart_.noise() * (extent() + std::abs(advance));
    for (Index c = 0; c < along_.size(); ++c) {
      if (std::abs((point[c] - origin[c]) * along_[axis_] - advance * along_[c]) > limit)
        return Place::off_line;
    }
    if constexpr (is_exact<Number>) {
      return locate_exactly(chart_.rows()[k]);
    } else {
      if (chart_.same_point(k, start_)) return Place::at_start;
      if (chart_.same_point(k, end_)) return Place::at_end;
      return advance * along_[axis_] > 0 && std::abs(advance) < extent() ? Place::between : Place::beyond;
    }
  }

  /// Solves `row = a start + b end` by Cramer's rule.
  Place locate_exactly(const Integer* row) const {
    const Index m = chart_.rows().width();
    const Integer* f = chart_.rows()[start_];
    const Integer* g = chart_.rows()[end_];
    Index p = 0;
    while (f[p].is_zero()) ++p;
    Index q = 0;
    while (f[p] * g[q] == f[q] * g[p]) ++q;
    const Integer determinant = f[p] * g[q] - f[q] * g[p];
    const Integer a = row[p] * g[q] - row[q] * g[p];
    const Integer b = f[p] * row[q] - f[q] * row[p];
    for (Index c = 0; c < m; ++c) {
      if (determinant * row[c] != a * f[c] + b * g[c]) return Place::off_line;
    }
    if (b.is_zero()) return Place::at_start;
    if (a.is_zero()) return Place::at_end;
    return a.sign() == b.sign() ? Place::between : Place::beyond;
  }

 private:
  const Chart<Number>& chart_;
  Array<double> along_;
  Index axis_ = 0;
  int start_ = 0;
  int end_ = 0;
};

}  // namespace facetry::detail::branch
