// The last argument of every entry point.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "detail/base/overrides.hpp"

namespace facetry {

enum class Method {
  automatic,      ///< chosen from the input and from how the run goes
  branch_search,  ///< the paper's method
  incremental,    ///< one of the two insertion engines
};

/// How each row of `H x <= b` is scaled.
enum class Scaling {
  natural,   ///< unit normals for floating scalars, coprime integers for exact ones
  centroid,  ///< the paper's: `H (x - v0) <= 1`, where `v0` is the mean of the vertices
};

/// A snapshot of a running call. The counts start again if the call changes its engine.
struct Progress {
  std::int64_t done = 0;   ///< input rows dealt with
  std::int64_t total = 0;  ///< input rows
  std::int64_t rows = 0;   ///< rows of the working result
  double seconds = 0;      ///< since the call began
};

struct Options {
  Method method = Method::automatic;
  Scaling scaling = Scaling::natural;

  /// The most threads to use; 0 means every core. None is started until the work pays for it.
  int threads = 0;

  /// For floating scalars, the distance in the caller's units that counts as zero. Unset, it is the
  /// rounding level of the data; 0 gives the exact hull of the numbers as given. Exact scalars ignore it.
  std::optional<double> tolerance;

  /// Called about ten times a second during a long run, on the calling thread.
  std::function<void(const Progress&)> progress;

  /// The call throws `Cancelled` soon after another thread or a signal handler sets this flag.
  const std::atomic<bool>* cancel = nullptr;

  /// The call throws `LimitExceeded` soon after it passes one of these. Each covers the whole call.
  std::optional<double> max_seconds;
  std::optional<std::int64_t> max_rows;  ///< rows of the working result, which may outgrow the final one
  std::optional<std::size_t> max_bytes;  ///< the working storage of all engines and steps together

  /// For floating scalars, the relative error of the numbers themselves, such as 1e-7 if they were `float`
  /// once. Unset, and at the least, it is that of the scalar. A tolerance of 0 overrides it.
  std::optional<double> precision;

  /// For the library's own tests; not part of the interface.
  detail::Overrides detail_overrides;
};

}  // namespace facetry
