// The first dictionary of a reverse search in short numbers, and the way from any later one to its facet.
//
// A dictionary holds the coordinates of all rows in a basis of rows, over a common denominator. That is the
// index of the lattice of the basis in the lattice of all rows. It is the least for which every exchange
// divides exactly, and no linear map of the rows changes it, so it is often short where the determinant is
// long.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "../../linalg/exact_basis.hpp"
#include "../../linalg/real_rows.hpp"
#include "../orbits/short_rows.hpp"

namespace facetry::detail::stream {

using orbits::TooLong;

/// The order of the group that the rows of `vectors` generate modulo `modulus`, which is below 2^31.
inline double order_modulo(Table<std::int64_t> vectors, std::int64_t modulus) {
  const Index m = vectors.width();
  double order = 1;
  std::int64_t* const pivot = vectors[0];
  for (Index c = 0; c < m && modulus > 1; ++c) {
    for (Index i = 1; i < vectors.rows(); ++i) {
      for (std::int64_t* const row = vectors[i]; row[c] % modulus != 0;) {
        const std::int64_t quotient = pivot[c] / row[c];
        for (Index j = c; j < m; ++j)
          pivot[j] = std::exchange(row[j], (pivot[j] - quotient * row[j]) % modulus);
      }
    }
    // Only the pivot is left in this column, and its least multiple that is zero there goes on.
    const std::int64_t period = modulus / std::gcd(pivot[c], modulus);
    order *= static_cast<double>(period);
    for (Index j = c; j < m; ++j) pivot[j] = pivot[j] * period % modulus;
  }
  return order;
}

class ShortStart {
 public:
  ShortStart() = default;

  /// For the basis of `root` but for its first `fixed` rows. Throws `TooLong`.
  ShortStart(const Table<Integer>& rows, const Array<int>& root, Index fixed, Context& context)
      : basis_(root.begin() + fixed, root.end()),
        coordinates_(rows.rows(), basis_.size()),
        planes_(rows.width(), basis_.size()),
        rounded_(basis_.size(), rows.width()) {
    const InitialSimplex<Integer> simplex = first_simplex(rows, root, context);
    Array<Integer> values(rows.rows());
    Array<Integer> scales;
    for (Index k = 0; k < basis_.size(); ++k) {
      context.poll();
      for (Index i = 0; i < rows.rows(); ++i)
        values[i] = dot(simplex.planes[fixed + k], rows[i], rows.width());
      scales.push_back(values[basis_[k]]);
      make_primitive(values.data(), values.size());
      for (Index i = 0; i < rows.rows(); ++i)
        coordinates_[i][k] = orbits::narrowed<orbits::Short>(values[i], longest);
      denominator_ = std::lcm(denominator_, coordinates_[basis_[k]][k]);
      if (denominator_ > longest) throw TooLong();
    }
    for (Index k = 0; k < basis_.size(); ++k) {
      const std::int64_t factor = denominator_ / coordinates_[basis_[k]][k];
      for (Index i = 0; i < rows.rows(); ++i) coordinates_[i][k] *= factor;
    }
    Table<std::int64_t> fractions = coordinates_;
    for (std::int64_t* x = fractions[0]; x != fractions[fractions.rows()]; ++x) *x %= denominator_;
    index_ = order_modulo(std::move(fractions), denominator_);
    keep_planes(simplex.planes[fixed], scales);
  }

  /// Both are whole, and exact below 2^53.
  double index() const { return index_; }
  double entry(Index slot, Index row) const {
    return static_cast<double>(coordinates_[row][slot]) * (index_ / static_cast<double>(denominator_));
  }

  /// The primitive plane that has the values `heights` at the rows of the basis.
  const Integer* plane_with(const Array<double>& heights) {
    const Index m = rounded_.width();
    double total = 0;
    sums_.assign(m, 0);
    for (Index k = 0; k < basis_.size(); ++k) {
      const double height = heights[k];
      total += height;
      if (height != 0) add_multiple(sums_.data(), height, rounded_[k], m);
    }
    plane_.resize(m);
    if (total * largest_ < 0x1p53) {
      for (Index c = 0; c < m; ++c) plane_[c] = static_cast<std::int64_t>(sums_[c]);
    } else {
      Array<Integer> weights;
      for (const double height : heights) weights.push_back(static_cast<std::int64_t>(height));
      for (Index c = 0; c < m; ++c) plane_[c] = dot(planes_[c], weights.data(), weights.size());
    }
    make_primitive(plane_.data(), m);
    return plane_.data();
  }

 private:
  static constexpr std::int64_t longest = (std::int64_t{1} << 31) - 1;

  // Scales the planes so that all have one value at their own rows.
  void keep_planes(const Integer* planes, const Array<Integer>& scales) {
    const Integer common = std::accumulate(scales.begin(), scales.end(), Integer(1),
                                           [](const Integer& a, const Integer& b) { return lcm(a, b); });
    for (Index k = 0; k < scales.size(); ++k) {
      const Integer factor = common / scales[k];
      for (Index c = 0; c < planes_.rows(); ++c) {
        planes_[c][k] = *planes++ * factor;
        rounded_[k][c] = planes_[c][k].to_real<double>();
        largest_ = std::max(largest_, std::abs(rounded_[k][c]));
      }
    }
  }

  Array<int> basis_;
  Table<std::int64_t> coordinates_;  // of each row
  std::int64_t denominator_ = 1;
  double index_ = 1;
  Table<Integer> planes_;  // a column each
  Table<double> rounded_;  // a row each
  double largest_ = 0;
  Array<double> sums_;
  Array<Integer> plane_;
};

}  // namespace facetry::detail::stream
