// How far the numbers of a file may be from those that were meant.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "../options.hpp"

namespace facetry::io {

/// What a file's numbers show about their rounding. They count as rounded when the longest of them have 8 or
/// more significant digits, or when they were `float` once. `with_rounding` passes this on to a conversion.
struct Rounding {
  int digits = 0;  ///< the significant digits of the longest decimals; 0 if the numbers are taken as typed

  /// One distance that covers all the rounding, for a caller that sets nothing but `Options::tolerance`.
  std::optional<double> tolerance;
  std::vector<int> exponents;  ///< if not empty, `tolerance` holds for coordinates `2^exponents[j] x_j`

  std::optional<double> precision;  ///< the relative error of each number, if it is more than a double's
  std::optional<double> distance;   ///< what covers the rounding to a fixed number of decimals
  std::string note;                 ///< what was assumed, as a sentence for the user; it may be empty
};

/// `options`, allowing for `rounding` as well. A `precision` in `options` replaces the rounding, and so does
/// a `tolerance` of 0. A positive `tolerance` holds beside it.
inline Options with_rounding(Options options, const Rounding& rounding) {
  if (options.precision || options.tolerance == 0.0) return options;
  options.precision = rounding.precision;
  if (rounding.distance) options.tolerance = std::max(options.tolerance.value_or(0), *rounding.distance);
  return options;
}

}  // namespace facetry::io
