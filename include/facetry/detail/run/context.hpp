// What one call carries everywhere: its options, limits, threads and report.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <string>
#include <thread>

#include "../../errors.hpp"
#include "../../options.hpp"
#include "../../report.hpp"
#include "../base/array.hpp"
#include "../base/box.hpp"
#include "../platform/simd.hpp"
#include "workers.hpp"

namespace facetry::detail {

class Context {
 public:
  /// Throws `InvalidInput` for an option out of range. `options` must outlive the context.
  explicit Context(const Options& options)
      : options_(options), simd_(std::min(supported_simd(), options.detail_overrides.simd)) {
    if (options.threads < 0) throw InvalidInput("options.threads is negative; use 0 for every core");
    if (options.tolerance && !(*options.tolerance >= 0 && std::isfinite(*options.tolerance))) {
      throw InvalidInput("options.tolerance must be a finite distance, 0 or more");
    }
    if (options.max_seconds && !(*options.max_seconds >= 0)) {
      throw InvalidInput("options.max_seconds must be 0 or more");
    }
    report_.tolerance_given = options.tolerance.has_value();
    if (options.max_seconds || options.progress) start_ = Clock::now();
    check();
  }
  explicit Context(Options&&) = delete;

  const Options& options() const { return options_; }
  const Overrides& overrides() const { return options_.detail_overrides; }
  Simd simd() const { return simd_; }
  Report& report() { return report_; }

  /// Throws if the call is cancelled or out of time. Any thread may call it.
  FACETRY_DETAIL_NOINLINE void check() const {
    if (options_.cancel != nullptr && options_.cancel->load(std::memory_order_relaxed)) {
      throw Cancelled("the call was cancelled");
    }
    if (options_.max_seconds && seconds() > *options_.max_seconds) {
      throw LimitExceeded("the time limit of " + std::to_string(*options_.max_seconds) + " s was passed");
    }
  }

  /// Throws unless a working result of `rows` rows in `bytes` is within the limits. Call it before
  /// allocating.
  FACETRY_DETAIL_NOINLINE void require(Index rows, std::size_t bytes) const {
    constexpr std::int64_t addressable = std::numeric_limits<int>::max() / 2;
    const std::int64_t most = std::min(options_.max_rows.value_or(addressable), addressable);
    if (rows > most) throw LimitExceeded("the limit of " + std::to_string(most) + " rows was passed");
    if (options_.max_bytes && bytes > *options_.max_bytes) {
      throw LimitExceeded("the memory limit of " + std::to_string(*options_.max_bytes) + " bytes was passed");
    }
  }

  /// Records how far the engine is, and polls. For the calling thread only.
  void advance(Index done, Index total, Index rows) {
    progress_ = {done, total, rows, progress_.seconds};
    poll();
  }

  /// `check`, and the progress callback when it is due. For the calling thread only.
  FACETRY_DETAIL_NOINLINE void poll() {
    check();
    if (!options_.progress) return;
    const double now = seconds();
    if (now < progress_.seconds + 0.1 && !overrides().eager) return;
    progress_.seconds = now;
    options_.progress(progress_);
  }

  /// How many workers `for_each` would use on `count` items of about `cost` nanoseconds each.
  FACETRY_DETAIL_NOINLINE int workers_for(Index count, Index cost) {
    if (options_.threads == 1 || count < 2) return 1;
    if (!overrides().eager) {
      const Index work = count * cost;
      if (work < worth_sharing) return 1;
      if (!workers_ && (shareable_work_ += work) < worth_starting) return 1;
    }
    if (!workers_) start_workers();
    return workers_->count();
  }

  /// Calls `body(begin, end, worker)` on pieces that cover `[0, count)`, on several threads if items of about
  /// `cost` nanoseconds each pay for that, and checks the limits between pieces. It must not be nested.
  void for_each(Index count, Index cost, Task body) { share(workers_for(count, cost), count, cost, body); }

  /// The same with scratch space: `body(begin, end, scratch[worker])`. `scratch` grows as needed.
  template <class Scratch, class Body>
  void for_each(Index count, Index cost, Array<Scratch>& scratch, const Body& body) {
    const int workers = workers_for(count, cost);
    if (scratch.size() < workers) scratch.resize(workers);
    share(workers, count, cost,
          [&](Index begin, Index end, int worker) { body(begin, end, scratch[worker]); });
  }

 private:
  using Clock = std::chrono::steady_clock;

  // In nanoseconds of work.
  static constexpr Index worth_sharing = 20'000;
  static constexpr Index worth_starting = 3'000'000;
  static constexpr Index between_checks = 500'000;

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  FACETRY_DETAIL_NOINLINE void start_workers() {
    const int cores = usable_cores();
    workers_.emplace(options_.threads == 0 ? cores : std::min(options_.threads, 1024));
    report_.threads = workers_->count();
  }

  FACETRY_DETAIL_NOINLINE void share(int workers, Index count, Index cost, Task body) {
    if (workers == 1 && count * cost <= between_checks) return body(0, count, 0);
    const Index fair = std::min(between_checks / std::max<Index>(cost, 1), count / (16 * Index{workers}));
    const Index grain = std::max<Index>(fair, 1);
    const auto piece = [&](Index begin, Index end, int worker) {
      worker == 0 ? poll() : check();
      body(begin, end, worker);
    };
    if (workers > 1) return workers_->run(count, grain, piece);
    for (Index begin = 0; begin < count; begin += grain) piece(begin, std::min(begin + grain, count), 0);
  }

  const Options& options_;
  Simd simd_;
  Report report_;
  Progress progress_;
  Clock::time_point start_;
  Index shareable_work_ = 0;
  Box<Workers> workers_;
};

}  // namespace facetry::detail
