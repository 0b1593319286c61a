// Times calls in one process, on a machine whose speed drifts.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <limits>
#include <vector>

namespace timing {

inline double seconds_of(const std::function<void()>& call) {
  const auto start = std::chrono::steady_clock::now();
  call();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The least time of each call. They take turns until `budget` seconds are spent.
inline std::vector<double> in_turns(const std::vector<std::function<void()>>& calls, double budget) {
  std::vector<double> least(calls.size(), std::numeric_limits<double>::infinity());
  for (double spent = 0; spent < budget;) {
    for (std::size_t k = 0; k < calls.size(); ++k) {
      const double seconds = seconds_of(calls[k]);
      least[k] = std::min(least[k], seconds);
      spent += seconds;
    }
  }
  return least;
}

}  // namespace timing
