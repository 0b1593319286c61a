// When a call has to stop, and how arithmetic on long numbers gets to hear of it.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "../../errors.hpp"
#include "../platform/compiler.hpp"

namespace facetry::detail {

/// The clock of a call, its time limit and its flag of cancellation. Any thread may use it.
class Deadline {
 public:
  /// Unless there is a time limit or `is_timed`, the clock is never read and `seconds` must not be called.
  Deadline(const std::atomic<bool>* cancel, std::optional<double> max_seconds, bool is_timed)
      : cancel_(cancel), max_seconds_(max_seconds) {
    if (max_seconds || is_timed) start_ = Clock::now();
  }

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// Throws if the call is cancelled or out of time.
  FACETRY_DETAIL_NOINLINE void check() const {
    if (cancel_ != nullptr && cancel_->load(std::memory_order_relaxed)) {
      throw Cancelled("the call was cancelled");
    }
    if (max_seconds_ && seconds() > *max_seconds_) {
      throw LimitExceeded("the time limit of " + std::to_string(*max_seconds_) + " s was passed");
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  const std::atomic<bool>* cancel_;
  std::optional<double> max_seconds_;
  Clock::time_point start_;
};

/// While it lives, arithmetic on long numbers in this thread checks a deadline, or with null checks none.
///
/// One product or gcd can take minutes, and the operators of `Integer` have no argument to pass a deadline
/// in. So it is kept for the thread, and scopes must end in the reverse order of their beginning.
class DeadlineScope {
 public:
  explicit DeadlineScope(const Deadline* deadline) : outer_(std::exchange(state().deadline, deadline)) {}
  DeadlineScope(const DeadlineScope&) = delete;
  DeadlineScope& operator=(const DeadlineScope&) = delete;
  ~DeadlineScope() { state().deadline = outer_; }

  /// A quadratic loop calls this at each `pass`, counted from 0, over a number of `limbs` limbs. Short
  /// numbers never get past the first test.
  FACETRY_DETAIL_INLINE static void note_pass(std::ptrdiff_t pass, std::ptrdiff_t limbs) {
    if ((pass & (passes_per_count - 1)) == passes_per_count - 1)
      count(std::int64_t{passes_per_count} * limbs);
  }

  /// For work that is not in passes: about this many products of limbs.
  static void note_work(std::int64_t products) { count(products); }

 private:
  static constexpr std::ptrdiff_t passes_per_count = 16;                     // a power of two
  static constexpr std::int64_t products_per_check = std::int64_t{1} << 20;  // about a millisecond

  struct State {
    const Deadline* deadline;
    std::int64_t products;  // since the last check
  };

  static State& state() {
    static thread_local State current{};
    return current;
  }

  FACETRY_DETAIL_NOINLINE static void count(std::int64_t products) {
    State& current = state();
    if (current.deadline == nullptr || (current.products += products) < products_per_check) return;
    current.products = 0;
    current.deadline->check();
  }

  const Deadline* outer_;
};

}  // namespace facetry::detail
