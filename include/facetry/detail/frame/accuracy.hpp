// How accurate floating input is, and the limits of a tolerance.
#pragma once

#include <cmath>
#include <optional>

#include "../linalg/real_rows.hpp"

namespace facetry::detail {

/// What is known about the accuracy of floating input.
template <class Real>
struct Accuracy {
  Real epsilon;                 // of the caller's scalar
  std::optional<double> given;  // the caller's tolerance

  /// The relative uncertainty of a coordinate that came out of a rotation in `d` dimensions.
  Real rounding(Index d) const { return (2 + 2 * std::sqrt(static_cast<Real>(d))) * epsilon; }
};

/// The least tolerance, in working coordinates, that the engines' own rounding stays well within.
template <class Real>
Real least_tolerance(Index m) {
  return 8 * static_cast<Real>(m) * epsilon<Real>;
}

/// A tolerance beyond this share of the size of the cone would leave no angle meaningful.
template <class Real>
constexpr Real most_conic_tolerance = Real{1} / 64;

}  // namespace facetry::detail
