// Centering: the generators of a pointed cone as points around their centroid, in doubles.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../../base/table.hpp"
#include "../../linalg/numbers.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::branch {

/// Subtracts from the rows their mean, which it returns. The numbers may be floating or rational.
template <class Number>
Array<Number> subtract_centroid(Table<Number>& points) {
  Array<Number> centroid(points.width());
  for (Index k = 0; k < points.rows(); ++k) {
    for (Index c = 0; c < points.width(); ++c) centroid[c] += points[k][c];
  }
  for (Index c = 0; c < points.width() && points.rows() > 0; ++c) {
    // A constant column must become zero, whatever its sum was rounded to.
    Index same = 1;
    while (same < points.rows() && points[same][c] == points[0][c]) ++same;
    centroid[c] = same == points.rows() ? points[0][c] : centroid[c] / static_cast<Number>(points.rows());
  }
  for (Index k = 0; k < points.rows(); ++k) {
    for (Index c = 0; c < points.width(); ++c) points[k][c] -= centroid[c];
  }
  return centroid;
}

/// How exact coordinates are brought into the range of doubles. One factor for all keeps the angles, on which
/// Theorem 2.1 depends; one for each column copes with any units.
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
        U_(rows.rows(), rows.width() - first_column()) {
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
  const Table<double>& U() const { return U_; }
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
    for (Index c = 0; c < U_.width(); ++c) {
      if (std::abs(U_[a][c] - U_[b][c]) > noise_) return false;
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
        if (dot(U_[k], U_[k], U_.width()) > dot(U_[best], U_[best], U_.width())) best = k;
      }
    }
    return first_repeat(best);
  }

 private:
  // Integers of one weight that doubles hold exactly, with their differences.
  bool place_short_integers(Units units) {
    Array<double> spans(U_.width());
    for (Index k = 0; k < size(); ++k) {
      if (weight(k) != weight(0)) return false;
      for (Index c = 0; c < U_.width(); ++c) {
        const Integer& x = rows_[k][first_column() + c];
        if (!x.fits_int64() || std::abs(U_[k][c] = x.to_real<double>()) > 0x1p52) return false;
        spans[c] = std::max(spans[c], std::abs(U_[k][c] - U_[0][c]));
      }
    }
    Array<double> factors;
    for (const double span : spans) {
      const double unit = units == Units::common ? *std::max_element(spans.begin(), spans.end()) : span;
      factors.push_back(1 / std::max(unit, 1.0));
    }
    for (Index k = size() - 1; k >= 0; --k) {
      for (Index c = 0; c < U_.width(); ++c) U_[k][c] = (U_[k][c] - U_[0][c]) * factors[c];
    }
    return true;
  }

  // Differences are taken before rounding, so that a body far from the origin keeps its shape.
  void place_fractions(Units units, const Context& context) {
    Array<Integer> offset(U_.width());
    Array<int> exponents(U_.width(), std::numeric_limits<int>::min() / 2);
    for (Index k = 0; k < size(); ++k) {
      if (k % 256 == 0) context.check();
      difference(0, k, offset.data());
      for (Index c = 0; c < U_.width(); ++c) {
        if (offset[c].is_zero()) continue;
        exponents[c] = std::max(exponents[c], offset[c].bit_length() - weight(k).bit_length() + 1);
      }
    }
    const int largest = exponents.empty() ? 0 : *std::max_element(exponents.begin(), exponents.end());
    if (units == Units::common) exponents.assign(U_.width(), largest);
    for (Index k = 0; k < size(); ++k) {
      if (k % 256 == 0) context.check();
      difference(0, k, offset.data());
      const int bits = weight(k).bit_length();
      const auto w = weight(k).template to_real<double>(-bits);
      for (Index c = 0; c < U_.width(); ++c) {
        U_[k][c] = offset[c].is_zero() ? 0 : offset[c].template to_real<double>(-bits - exponents[c]) / w;
      }
    }
  }

  void place_floating(double tolerance) {
    for (const Number w : weights_) lightest_ = std::min(lightest_, w);
    for (Index k = 0; k < size(); ++k) {
      const Number factor = lightest_ / weight(k);
      for (Index c = 0; c < U_.width(); ++c) {
        U_[k][c] = static_cast<double>(rows_[k][first_column() + c] * factor);
      }
    }
    // Noise in a small weight moves a point by that much more.
    noise_ = std::max(2 * tolerance, rounding) / static_cast<double>(lightest_);
  }

  const Table<Number>& rows_;
  Space space_;
  Table<double> U_;
  Array<Number> weights_;  // only for a conic chart
  Number lightest_ = 1;
  double noise_ = 0;
};

}  // namespace facetry::detail::branch
