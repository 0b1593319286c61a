// What is known about the accuracy of floating input.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "../linalg/real_rows.hpp"

namespace facetry::detail {

/// What the rows of a cone are to the caller. Its planes are the other of the two.
enum class Given { generators, inequalities };

/// The relative rounding that the engines' own arithmetic on rows of width `m` stays well within.
template <class Real>
Real least_tolerance(Index m) {
  return 8 * static_cast<Real>(m) * epsilon<Real>;
}

/// How many times its own size the terms may have been that a point near the origin is left of. That leaves
/// it two thirds of its digits. It is a power of two.
template <class Real>
Real cancellation_for(Real relative) {
  return 1 / unit_for(1 / std::cbrt(relative));
}

template <class Real>
struct Accuracy {
  Real epsilon;                 // of the caller's scalar
  std::optional<double> given;  // the caller's tolerance
  Real precision = 0;           // the caller's
  bool bounded = false;         // the set is known to be so

  bool asks_for_exact_reading() const { return given == 0.0; }
  Real tolerance() const { return static_cast<Real>(given.value_or(0)); }

  /// The relative uncertainty of a number in a row of width `m`. A rotation in d dimensions leaves about
  /// sqrt(d) roundings in it, and the plane that it is held against passes through rows that are as far off.
  Real relative(Index m) const {
    const Real roundings = 2 + std::sqrt(static_cast<Real>(m - 1));
    return std::max(roundings * std::max(epsilon, 2 * precision), least_tolerance<Real>(m));
  }

  /// The error of a result in which `measured` was found, and whose points reach `magnitude`. It is still to
  /// be scaled and rounded to the caller's scalar, and the caller's own sums round too.
  double reported_error(Index m, Real measured, Real magnitude) const {
    const Real rounding = static_cast<Real>(m + 2) * epsilon + least_tolerance<Real>(m);
    return static_cast<double>((1 + rounding) * measured +
                               rounding * magnitude * std::sqrt(static_cast<Real>(m - 1)));
  }
};

}  // namespace facetry::detail
