// Finds a few facets without finding all, by shooting rays from inside. Large facets are hit most often.
#pragma once

#include <cmath>

#include "simplex.hpp"

namespace facetry::detail::lp {

/// The answers are in doubles and unchecked, so they can guide a run but not decide one.
class FacetSampler {
 public:
  /// The points are to be within about a unit of the origin, which is inside their hull.
  FacetSampler(Index points, Index dimension) : unknowns_(dimension), row_(dimension + 1) {
    aim();
    program_.reset(unknowns_, points);
  }

  /// Adds the point `x / weight`.
  template <class Real>
  void add_point(Real weight, const Real* x) {
    row_[0] = static_cast<double>(weight);
    approximate(x, unknowns_.size(), &row_[1]);
    program_.add_row(row_.data());
  }

  /// Shoots the next of a fixed sequence of rays. Returns how many points are on the facet that it meets,
  /// give or take `noise`.
  Index shoot(double noise, const Context& context) {
    program_.restart(unknowns_);
    program_.solve(context);
    aim();
    const double* plane = program_.tableau().point();
    const double band = (4 * noise + 1e-11) * sum_of_magnitudes(plane, row_.size());
    program_.rows().estimate(plane, band, context.simd(), sides_);
    return count_bits(sides_.on.data(), sides_.on.words());
  }

  /// The height of a point over the last facet, times its weight. The origin is at height 1.
  double height(Index point) const { return sides_.values[2 * unknowns_.size() + point]; }

 private:
  void aim() {
    for (Unknown<double>& unknown : unknowns_) {
      unknown = {std::sin(aimed_ * aimed_ + 1), -1e4, 1e4};
      ++aimed_;
    }
  }

  Array<Unknown<double>> unknowns_;
  Array<double> row_;
  DoubleSimplex program_;
  Sides sides_;
  double aimed_ = 0;
};

}  // namespace facetry::detail::lp
