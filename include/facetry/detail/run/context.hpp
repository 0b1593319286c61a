// The run object: one clock, one memory ledger, progress and the threads for a whole public call.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "../../errors.hpp"
#include "../../options.hpp"
#include "../../report.hpp"
#include "../base/array.hpp"
#include "../base/function_ref.hpp"
#include "../platform/simd.hpp"
#include "../platform/subnormals.hpp"
#include "deadline.hpp"
#include "ledger.hpp"
#include "workers.hpp"

namespace facetry::detail {

/// Counted work, in about nanoseconds of one core. It is never measured, so what depends on it is the same on
/// every machine and with any number of threads.
using Work = std::int64_t;

/// Past this width, the work on one row is long enough to look at the limits after each.
inline constexpr Index wide_rows = 32;

/// A public function makes one context and passes it down. A step that is a conversion of its own makes a
/// nested one, which has its own options and report and shares everything else. A context stays on the thread
/// that made it, and ends before the public function returns.
class Context {
 public:
  /// While this lives, `act` is called once, between two steps of an engine, if the working result passes
  /// `rows`.
  class Watch {
   public:
    Watch(Context& context, Index rows, FunctionRef<void()> act) : context_(context), rows_(rows), act_(act) {
      context.watch_ = this;
    }
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { context_.watch_ = nullptr; }

   private:
    friend class Context;
    Context& context_;
    Index rows_;
    FunctionRef<void()> act_;
  };

  /// Begins a call. Throws `InvalidInput` for an option out of range. `options` must outlive the context.
  explicit Context(const Options& options) : options_(validated(options)), run_(own_run_.emplace(options)) {
    report_.tolerance_given = options.tolerance.has_value();
    check();
  }

  /// Begins a step of the call of `outer`, whose limits, progress callback and threads stay in force.
  Context(Context& outer, const Options& options) : options_(validated(options)), run_(outer.run_) {
    report_.tolerance_given = options.tolerance.has_value();
    poll();
  }

  /// One of several jobs that run side by side.
  struct Job {
    bool is_on_calling_thread;
  };

  /// Begins such a job, on any thread. It starts no threads, and its engines report no progress.
  Context(Context& outer, Job job)
      : options_(outer.options_),
        run_(outer.run_),
        is_job_(true),
        is_on_calling_thread_(job.is_on_calling_thread) {}

  explicit Context(Options&&) = delete;
  Context(Context&, Options&&) = delete;
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  const Options& options() const { return options_; }
  const Overrides& overrides() const { return options_.detail_overrides; }
  Simd simd() const { return run_.simd; }
  Report& report() { return report_; }

  /// Storage that lives while other parts of the call run is entered here, by a `MemoryClaim`.
  Ledger& ledger() const { return run_.ledger; }

  /// Throws if the call is cancelled or out of time. Any thread may call it.
  void check() const { run_.deadline.check(); }

  /// Nothing without a time limit.
  std::optional<double> seconds_left() const {
    const std::optional<double>& limit = run_.options.max_seconds;
    return limit ? std::optional(std::max(*limit - run_.deadline.seconds(), 0.0)) : std::nullopt;
  }

  /// Throws `OutOfRoom` unless a working result may have `rows` rows, and `bytes` fit beside all that is
  /// claimed. Call it before allocating. Any thread may call it.
  FACETRY_DETAIL_NOINLINE void require(Index rows, std::size_t bytes = 0) const {
    if (run_.options.max_rows && rows > *run_.options.max_rows) refuse_rows(*run_.options.max_rows);
    if (!is_job_ && rows > overrides().most_rows_to_count) refuse_rows(overrides().most_rows_to_count);
    require_numbered(rows);
    run_.ledger.require(bytes);
  }

  /// Records the counts for the next report. Other threads than the calling one are ignored.
  void note(const Progress& counts) {
    if (is_on_calling_thread_)
      run_.progress = {counts.done, counts.total, counts.rows, run_.progress.seconds};
  }

  /// Records how far the engine is, and polls. For the calling thread only.
  void advance(Index done, Index total, Index rows) {
    if (!is_job_) note({done, total, rows, 0});
    poll();
    if (watch_ != nullptr && rows > watch_->rows_) std::exchange(watch_, nullptr)->act_();
  }

  /// `check`, and the progress callback when it is due. For the calling thread only.
  FACETRY_DETAIL_NOINLINE void poll() {
    check();
    if (!run_.options.progress || !is_on_calling_thread_) return;
    const double now = run_.deadline.seconds();
    if (now < run_.progress.seconds + seconds_between_reports && !overrides().always_report) return;
    run_.progress.seconds = now;
    const DeadlineScope callers_own_arithmetic(nullptr);
    run_.options.progress(run_.progress);
  }

  /// How many workers `for_each` would use on `count` items that each cost `cost`.
  FACETRY_DETAIL_NOINLINE int workers_for(Index count, Work cost) {
    const int allowed = run_.options.threads;
    if (allowed == 1 || count < 2 || is_job_) return 1;
    if (!overrides().always_share) {
      const Work work = count * cost;
      if (work < worth_sharing) return 1;
      if (!run_.workers && (run_.shareable_work += work) < worth_starting) return 1;
    }
    if (!run_.workers)
      run_.workers =
          std::make_unique<Workers>(allowed == 0 ? usable_cores() : std::min(allowed, most_threads));
    return report_.threads = run_.workers->count();
  }

  /// Calls `body(begin, end, worker)` on pieces that cover `[0, count)`, on several threads if items that
  /// each cost `cost` pay for that, and checks the limits between pieces. It must not be nested.
  void for_each(Index count, Work cost, Task body) { share(workers_for(count, cost), count, cost, body); }

  /// The same as `body(begin, end)`, for a call so short that even the question would count.
  template <class Body>
  FACETRY_DETAIL_INLINE void for_each_inline(Index count, Work cost, const Body& body) {
    if (count * cost < worth_sharing && !overrides().always_share) return body(0, count);
    for_each(count, cost, [&](Index begin, Index end, int /*worker*/) { body(begin, end); });
  }

  /// The same with scratch space: `body(begin, end, scratch[worker])`. `scratch` grows as needed.
  template <class Scratch, class Body>
  void for_each(Index count, Work cost, Array<Scratch>& scratch, const Body& body) {
    const int workers = workers_for(count, cost);
    if (scratch.size() < workers) scratch.resize(workers);
    share(workers, count, cost,
          [&](Index begin, Index end, int worker) { body(begin, end, scratch[worker]); });
  }

  /// Calls `body(0)` on this thread, and `body(1)` to `body(helpers)` on new ones, as far as those can be
  /// started. The helpers must go on until the first call is under way, or their work is done.
  template <class Body>
  void beside(int helpers, const Body& body) {
    Workers workers(std::min(helpers, most_threads) + 1);
    if (workers.count() == 1) throw Error("no thread could be started");
    report_.threads = workers.count() - 1;
    workers.run(workers.count(), 1, [&](Index /*begin*/, Index /*end*/, int worker) {
      const DeadlineScope scope(&run_.deadline);
      body(worker);
    });
  }

 private:
  static constexpr Work worth_sharing = 20'000;  // a few times the cost of handing a loop to waiting threads
  static constexpr Work worth_starting = 3'000'000;  // many times the cost of starting and joining them
  static constexpr Work between_checks = 500'000;
  static constexpr Index pieces_per_worker = 16;  // so that pieces of uneven cost even out
  static constexpr int most_threads = 1024;
  static constexpr double seconds_between_reports = 0.1;

  // What the contexts of one call share.
  struct Run {
    explicit Run(const Options& outermost)
        : options(outermost),
          simd(std::min(supported_simd(), options.detail_overrides.simd)),
          deadline(options.cancel, options.max_seconds, options.progress != nullptr),
          ledger(options.max_bytes) {}

    const Options& options;
    Simd simd;
    GradualUnderflow underflow;
    Deadline deadline;
    DeadlineScope scope{&deadline};
    Ledger ledger;
    Progress progress;
    Work shareable_work = 0;
    std::unique_ptr<Workers> workers;
  };

  static const Options& validated(const Options& options) {
    if (options.threads < 0) throw InvalidInput("options.threads is negative; use 0 for every core");
    if (options.tolerance && !(*options.tolerance >= 0 && std::isfinite(*options.tolerance))) {
      throw InvalidInput("options.tolerance must be a finite distance, 0 or more");
    }
    if (options.precision && !(*options.precision >= 0 && *options.precision < 1)) {
      throw InvalidInput("options.precision must be a relative error, 0 or more and below 1");
    }
    if (options.max_seconds && !(*options.max_seconds >= 0)) {
      throw InvalidInput("options.max_seconds must be 0 or more");
    }
    return options;
  }

  FACETRY_DETAIL_NOINLINE void share(int workers, Index count, Work cost, Task body) {
    if (workers == 1 && count * cost <= between_checks) return body(0, count, 0);
    const auto per_check = static_cast<Index>(between_checks / std::max<Work>(cost, 1));
    const Index grain = std::max<Index>(std::min(per_check, count / (pieces_per_worker * workers)), 1);
    const auto piece = [&](Index begin, Index end, int worker) {
      if (worker == 0) {
        poll();
      } else {
        check();
      }
      const DeadlineScope scope(&run_.deadline);
      body(begin, end, worker);
    };
    if (workers > 1) return run_.workers->run(count, grain, piece);
    for (Index begin = 0; begin < count; begin += grain) piece(begin, std::min(begin + grain, count), 0);
  }

  const Options& options_;
  std::optional<Run> own_run_;  // empty in a nested context
  Run& run_;
  Report report_;
  const Watch* watch_ = nullptr;
  bool is_job_ = false;
  bool is_on_calling_thread_ = true;
};

}  // namespace facetry::detail
