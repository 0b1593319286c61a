// What sampling says about a conversion that has not been run.
#pragma once

namespace facetry {

struct RunEstimate {
  double rows = 0;     ///< facets, or vertices and rays
  double seconds = 0;  ///< to stream them on one thread

  /// Twice the standard error of each, as a share of it, or infinity after one sample. Sampling seldom meets
  /// the largest parts of a search, so an estimate is more often too low than too high.
  double rows_error = 0;
  double seconds_error = 0;

  int samples = 0;
  bool is_exact = false;  ///< every row was counted
};

}  // namespace facetry
