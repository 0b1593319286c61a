// Centering: the generators of a pointed cone as points around their centroid, in doubles.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../../../matrix.hpp"
#include "../../base/table.hpp"
#include "../../linalg/numbers.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::branch {

/// Equation (1): subtracts from the rows of the matrix `points` their mean, which it returns. The numbers may
/// be floating or rational.
template <class Points, class Number = typename Points::Scalar>
Array<Number> subtract_centroid(Points& points) {
  const Index n = points.rows();
  Array<Number> centroid(points.cols());
  for (Index k = 0; k < n; ++k) {
    for (Index c = 0; c < points.cols(); ++c) centroid[c] += points(k, c);
  }
  for (Index c = 0; c < points.cols() && n > 0; ++c) {
    // A constant column must become zero, whatever its sum was rounded to.
    Index same = 1;
    while (same < n && points(same, c) == points(0, c)) ++same;
    centroid[c] = same == n ? points(0, c) : centroid[c] / static_cast<Number>(n);
  }
  for (Index k = 0; k < n; ++k) {
    for (Index c = 0; c < points.cols(); ++c) points(k, c) -= centroid[c];
  }
  return centroid;
}

/// How exact coordinates are brought into the range of doubles. One factor for all keeps the angles, on which
/// Theorem 2.1 depends, and gives way only where a column would be lost; one for each column is the faster.
enum class Units { common, per_column };

/// Generator `k` is the point `rows[k] / weight(k)`, and row `k` of `U` is that point, moved and scaled to
/// within [-2, 2]. `U` guides the search; for exact rows, whatever it cannot prove is asked of the rows.
template <class Number>
class Chart {
 public:
  /// A bound on the rounding error of a difference of two entries of `U`.
  static constexpr double rounding = 32 * epsilon<double>;

  /// `functional` is positive on every row; left empty, it is column 0. `rows` must outlive the chart.
  Chart(const Table<Number>& rows, const Array<Number>& functional, double tolerance, Units units,
        const Context& context)
      : rows_(rows),
        space_(functional.empty() ? Space::affine : Space::conic),
        functional_(functional),
        U_(rows.rows(), rows.width() - first_column()) {
    if (space_ == Space::affine) {
      functional_.resize(rows.width());
      functional_[0] = 1;
    }
    for (Index k = 0; k < size() && space_ == Space::conic; ++k) {
      weights_.push_back(dot(functional.data(), rows[k], rows.width()));
    }
    if constexpr (is_exact<Number>) {
      if (!place_short_integers(units)) place_fractions(units, context);
    } else {
      place_floating(tolerance);
    }
    subtract_centroid(U_);
  }

  const Table<Number>& rows() const { return rows_; }
  const double* point(Index k) const { return U_.data() + k * dimension(); }
  Index dimension() const { return U_.cols(); }
  std::size_t bytes() const { return to_size(U_.size()) * sizeof(double); }
  Index size() const { return rows_.rows(); }
  Space space() const { return space_; }
  Index first_column() const { return space_ == Space::affine ? 1 : 0; }
  const Number& weight(Index k) const { return space_ == Space::affine ? rows_[k][0] : weights_[k]; }

  /// The distance in `U` that noise can put between two images of one point; 0 for exact rows.
  double noise() const { return noise_; }

  /// The same for the rows themselves.
  double row_noise() const { return noise_ * static_cast<double>(lightest_); }

  /// Writes the vector from point `from` to point `to`, times the product of their weights.
  void difference(Index from, Index to, Number* out) const {
    for (Index c = first_column(); c < rows_.width(); ++c) {
      *out++ = rows_[to][c] * weight(from) - rows_[from][c] * weight(to);
    }
  }

  bool same_point(Index a, Index b) const {
    for (Index c = 0; c < dimension(); ++c) {
      if (std::abs(U_(a, c) - U_(b, c)) > noise_) return false;
    }
    return !is_exact<Number> || std::equal(rows_[a], rows_[a + 1], rows_[b]);
  }

  int first_repeat(int k) const {
    int first = 0;
    while (!same_point(first, k)) ++first;
    return first;
  }

  /// Some vertex: the lexicographically least point if that can be told exactly, else the farthest out.
  int some_vertex() const {
    int best = 0;
    for (int k = 1; k < size(); ++k) {
      if constexpr (is_exact<Number>) {
        int order = 0;
        for (Index c = first_column(); c < rows_.width() && order == 0; ++c) {
          order = (rows_[k][c] * weight(best) - rows_[best][c] * weight(k)).sign();
        }
        if (order < 0) best = k;
      } else {
        if (dot(point(k), point(k), dimension()) > dot(point(best), point(best), dimension())) best = k;
      }
    }
    return first_repeat(best);
  }

  /// Writes a plane through `vertex` with no point below it. `vertex` is `some_vertex()`, or an end of a
  /// segment.
  void support_at_start(int vertex, Number* plane) const {
    const Index m = rows_.width();
    std::fill_n(plane, m, Number(0));
    if constexpr (is_exact<Number>) {
      // The first coordinate that is not the same for all points is least there, or greatest.
      int side = 0;
      for (Index c = first_column(); side == 0; ++c) {
        for (Index k = 0; k < size() && side == 0; ++k)
          side = (rows_[k][c] * weight(vertex) - rows_[vertex][c] * weight(k)).sign();
        plane[c] = side * weight(vertex);
      }
    } else {
      for (Index c = 0; c < dimension(); ++c) plane[first_column() + c] = -U_(vertex, c);
    }
    const Number level = dot(plane, rows_[vertex], m) / weight(vertex);
    for (Index c = 0; c < m; ++c) plane[c] -= level * functional_[c];
    lp::normalise_row(plane, m, space_);
  }

 private:
  // With common units, a column is still magnified to within this many bits of the longest.
  static constexpr int most_disparity = 20;

  // Integers of one weight that doubles hold exactly, with their differences.
  bool place_short_integers(Units units) {
    Array<double> spans(dimension());
    for (Index k = 0; k < size(); ++k) {
      if (weight(k) != weight(0)) return false;
      for (Index c = 0; c < dimension(); ++c) {
        const Integer& x = rows_[k][first_column() + c];
        if (!x.fits_int64() || std::abs(U_(k, c) = x.to_real<double>()) > 0x1p52) return false;
        spans[c] = std::max(spans[c], std::abs(U_(k, c) - U_(0, c)));
      }
    }
    Array<double> factors;
    for (const double span : spans) {
      const double longest = *std::max_element(spans.begin(), spans.end());
      const double unit = units == Units::common ? std::min(longest, std::ldexp(span, most_disparity)) : span;
      factors.push_back(1 / std::max(unit, 1.0));
    }
    for (Index k = size() - 1; k >= 0; --k) {
      for (Index c = 0; c < dimension(); ++c) U_(k, c) = (U_(k, c) - U_(0, c)) * factors[c];
    }
    return true;
  }

  // Differences are taken before rounding, so that a body far from the origin keeps its shape.
  void place_fractions(Units units, const Context& context) {
    Array<Integer> offset(dimension());
    Array<int> exponents(dimension(), std::numeric_limits<int>::min() / 2);
    for (Index k = 0; k < size(); ++k) {
      if (k % 256 == 0) context.check();
      difference(0, k, offset.data());
      for (Index c = 0; c < dimension(); ++c) {
        if (offset[c].is_zero()) continue;
        exponents[c] = std::max(exponents[c], offset[c].bit_length() - weight(k).bit_length() + 1);
      }
    }
    const int largest = exponents.empty() ? 0 : *std::max_element(exponents.begin(), exponents.end());
    for (int& exponent : exponents) {
      if (units == Units::common) exponent = std::min(largest, exponent + most_disparity);
    }
    for (Index k = 0; k < size(); ++k) {
      if (k % 256 == 0) context.check();
      difference(0, k, offset.data());
      const int bits = weight(k).bit_length();
      const auto w = weight(k).template to_real<double>(-bits);
      for (Index c = 0; c < dimension(); ++c) {
        U_(k, c) = offset[c].is_zero() ? 0 : offset[c].template to_real<double>(-bits - exponents[c]) / w;
      }
    }
  }

  void place_floating(double tolerance) {
    for (const Number w : weights_) lightest_ = std::min(lightest_, w);
    for (Index k = 0; k < size(); ++k) {
      const Number factor = lightest_ / weight(k);
      for (Index c = 0; c < dimension(); ++c) {
        U_(k, c) = static_cast<double>(rows_[k][first_column() + c] * factor);
      }
    }
    // Noise in a small weight moves a point by that much more.
    noise_ = std::max(2 * tolerance, rounding) / static_cast<double>(lightest_);
  }

  const Table<Number>& rows_;
  Space space_;
  Array<Number> functional_;
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> U_;
  Array<Number> weights_;  // only for a conic chart
  Number lightest_ = 1;
  double noise_ = 0;
};

}  // namespace facetry::detail::branch
