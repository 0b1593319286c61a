// Computed generators whose columns are in very different units.
#pragma once

#include <algorithm>
#include <cmath>

#include "field_generators.hpp"

namespace facetry::detail {

/// Powers of two that bring each genuine column up to the size of the largest. One tolerance then fits the
/// noise of all, and none is lost in the rounding of the others.
template <class Scalar>
class Balance {
 public:
  using Number = NumberFor<Scalar>;

  /// Scales nothing.
  Balance() = default;

  /// A given tolerance is a distance in the caller's units, so with one those stay, unless it is less than
  /// the rounding of the largest column. It could not then keep a small column from being lost in that.
  Balance([[maybe_unused]] const FieldGenerators<Scalar>& image, [[maybe_unused]] const Options& options) {
    if constexpr (is_floating<Scalar>) {
      if (options.tolerance && !is_below_rounding(*options.tolerance, image)) return;
      const Array<long double> shares = shares_of(image);
      for (Index j = 0; j < shares.size(); ++j) {
        if (image.is_genuine[j] == 0 || !(shares[j] > least_share && shares[j] < same_share)) continue;
        if (factors_.empty()) factors_.assign(shares.size(), 1);
        factors_[j] = unit_for(shares[j]);
      }
    }
  }

  bool is_needed() const { return !factors_.empty(); }
  long double factor(Index j) const { return is_needed() ? factors_[j] : 1; }

  /// Takes generators to the balanced columns, or planes back from them.
  void apply([[maybe_unused]] Table<Number>& table) const {
    if constexpr (is_floating<Scalar>) {
      for (Index i = 0; i < table.rows() && is_needed(); ++i) {
        for (Index j = 0; j < factors_.size(); ++j) table[i][j + 1] *= static_cast<Number>(factors_[j]);
      }
    }
  }

  /// The distances that counted as zero become those of the smallest column, so that they flatten none.
  void restore(Report& report) const {
    const auto most = static_cast<double>(largest_magnitude(factors_.data(), factors_.size()));
    for (double* distance : {&report.tolerance, &report.margin}) *distance /= std::max(most, 1.0);
  }

 private:
  static constexpr long double same_share = 1.0L / 64;
  static constexpr long double least_share = 1e-100L;  // planes must not overflow on their way back

  static bool is_below_rounding(double tolerance, const FieldGenerators<Scalar>& image) {
    const Table<long double>& points = image.points.rows;
    return tolerance > 0 &&
           tolerance < epsilon<Scalar> * largest_magnitude(points[0], points.rows() * points.width());
  }

  // The size of each column, or that of the numbers that its noise comes from, over the largest.
  static Array<long double> shares_of(const FieldGenerators<Scalar>& image) {
    const Index d = image.points.rows.width();
    const long double relative = Accuracy<long double>{epsilon<Scalar>, {}}.relative(d + 1);
    Array<long double> shares(d);
    Array<long double> sizes(d);
    for (const FieldRows<Scalar>* part : {&image.points, &image.rays, &image.lines}) {
      for (Index j = 0; j < d; ++j) {
        sizes[j] = part->noise[j] / relative / 16;
        for (Index i = 0; i < part->rows.rows(); ++i)
          sizes[j] = std::max(sizes[j], std::abs(part->rows[i][j]));
      }
      const long double largest = largest_magnitude(sizes.data(), d);
      for (Index j = 0; j < d && largest > 0; ++j) shares[j] = std::max(shares[j], sizes[j] / largest);
    }
    return shares;
  }

  Array<long double> factors_;
};

}  // namespace facetry::detail
