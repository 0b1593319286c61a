// The allowance of the floating road, at the rounding level of a wider scalar, on rows that were read
// exactly.
#pragma once

#include <algorithm>
#include <cmath>

#include "../../../rational.hpp"
#include "../../frame/allowance.hpp"
#include "../../linalg/numbers.hpp"

namespace facetry::detail::rounded {

/// A product of a row and a plane is taken exactly. Its allowance needs only a few digits, and is
/// `Allowance`'s with the relative error replaced.
class Noise {
 public:
  using Real = long double;

  /// An integer row, which must outlive this, and its rounded copy.
  struct Row {
    Row(const Integer* row, Index m) : exact(row), bits(lp::bit_length(row, m)), rounded(m) {
      approximate_row(row, m, rounded.data());
    }

    const Integer* exact;
    int bits;  // the copy is divided by 2 to this
    Array<Real> rounded;
  };

  Noise(const Cone<Integer>& cone, Given given, const Rational& relative, double tolerance)
      : allowance_(given, column_sizes(cone, given, relative.to_real<Real>()), {epsilon<Real>, {}}),
        bits_(relative.denominator().bit_length() - relative.numerator().bit_length()),
        mantissa_(ratio<Real>(relative.numerator() << std::max(bits_, 0), relative.denominator()
                                                                              << std::max(-bits_, 0))),
        relative_(std::ldexp(mantissa_, -bits_)),
        tolerance_(tolerance) {}

  Given given() const { return allowance_.given(); }
  Index width() const { return allowance_.width(); }
  /// The relative error is about 2 to the minus this.
  int bits() const { return bits_; }

  /// The product as a share of its terms: of two, the larger stands clearer of the noise.
  Real strength(const Row& row, const Row& plane) const {
    const Integer value = abs(dot(row.exact, plane.exact, width()));
    if (value.is_zero()) return 0;
    return std::max(value.to_real<Real>(-row.bits - plane.bits) / terms(row, plane),
                    std::numeric_limits<Real>::min());
  }

  /// The sign of the product, which is 0 within `share` of the allowance.
  int side(const Row& row, const Row& plane, Real share = 1) const {
    const Real size = terms(row, plane);
    const Real slack = share * distance(row, plane);
    const Real estimate = dot(row.rounded.data(), plane.rounded.data(), width());
    if (std::abs(estimate) > (relative_ + dot_error<Real>(width(), 2)) * size + slack + least_estimate)
      return estimate > 0 ? 1 : -1;
    const Integer value = dot(row.exact, plane.exact, width());
    // The first test is scaled, since the relative error itself may be below the range of `Real`.
    const bool is_near =
        std::abs(value.to_real<Real>(bits_ - row.bits - plane.bits)) <= share * mantissa_ * size ||
        (slack > 0 && std::abs(value.to_real<Real>(-row.bits - plane.bits)) <= slack);
    return is_near && (size > 0 || slack > 0) ? 0 : value.sign();
  }

 private:
  static constexpr Real least_estimate = std::numeric_limits<Real>::min() / epsilon<Real>;  // of underflow

  Real terms(const Row& row, const Row& plane) const {
    return allowance_.of(row.rounded.data(), plane.rounded.data()) / allowance_.relative();
  }

  // The tolerance moves points, and turns no direction.
  Real distance(const Row& row, const Row& plane) const {
    if (tolerance_ == 0) return 0;
    const bool are_points = given() == Given::generators;
    return tolerance_ * (are_points ? row : plane).rounded[0] *
           allowance_.norm((are_points ? plane : row).rounded.data());
  }

  static Array<Real> column_sizes(const Cone<Integer>& cone, Given given, Real relative) {
    const Index m = cone.rows.width();
    Cone<Real> copy{{cone.rows.rows(), m}, {cone.lines.rows(), m}};
    for (Index i = 0; i < cone.rows.rows(); ++i) approximate_row(cone.rows[i], m, copy.rows[i]);
    for (Index i = 0; i < cone.lines.rows(); ++i) approximate_row(cone.lines[i], m, copy.lines[i]);
    const Real rounding = std::max(relative * epsilon<Real> / least_tolerance<Real>(m), least_estimate);
    if (given == Given::inequalities) return inequality_sizes(copy, rounding);
    Index points = 0;
    for (; points < cone.rows.rows() && !cone.rows[points][0].is_zero(); ++points) {
      Real* const point = copy.rows[points];
      const Real weight = std::max(point[0], least_estimate);
      for (Index c = 1; c < m; ++c) point[c] /= weight;
      point[0] = 1;
    }
    return generator_sizes(copy, points, BoundingBox<Real>(copy.rows), rounding);
  }

  Allowance<Real> allowance_;
  int bits_;
  Real mantissa_;
  Real relative_;
  Real tolerance_;
};

}  // namespace facetry::detail::rounded
