// Runs a step within limits of its own.
#pragma once

#include "../../run/context.hpp"

namespace facetry::detail::stream {

/// Calls `step(context)` on one thread, with the limits on rows and bytes in `limits`. It hears the
/// cancellation and the clock of `outer`.
template <class Step>
void within(Options limits, Context& outer, const Step& step) {
  limits.threads = 1;
  limits.cancel = outer.options().cancel;
  limits.progress = [&](const Progress& /*own*/) { outer.poll(); };
  limits.detail_overrides.simd = outer.overrides().simd;
  limits.detail_overrides.wide = outer.overrides().wide;
  limits.max_seconds = outer.seconds_left();
  try {
    Context context(limits);
    step(context);
  } catch (const LimitExceeded&) {
    outer.check();
    throw;
  }
}

}  // namespace facetry::detail::stream
