// Tries a hull within limits of its own.
#pragma once

#include <optional>

#include "../../run/context.hpp"

namespace facetry::detail::stream {

/// Gives `solve(context)` on one thread, or nothing if it passes the limits on rows or bytes in `limits`. It
/// hears the cancellation and the clock of `outer`.
template <class Solve>
auto within(Options limits, Context& outer, const Solve& solve) -> std::optional<decltype(solve(outer))> {
  limits.threads = 1;
  limits.cancel = outer.options().cancel;
  limits.progress = [&](const Progress& /*own*/) { outer.poll(); };
  limits.detail_overrides.simd = outer.overrides().simd;
  limits.detail_overrides.wide = outer.overrides().wide;
  if (const std::optional<double> left = outer.seconds_left()) limits.max_seconds = left;
  try {
    Context context(limits);
    return solve(context);
  } catch (const OutOfRoom&) {
    return std::nullopt;
  } catch (const LimitExceeded&) {
    outer.check();
    throw;
  }
}

}  // namespace facetry::detail::stream
