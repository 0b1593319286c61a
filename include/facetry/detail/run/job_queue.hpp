// The one queue of independent jobs, from which threads and ranks take their work.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <limits>
#include <list>
#include <memory>
#include <mutex>
#include <new>
#include <optional>
#include <utility>

#include "context.hpp"

namespace facetry::detail {

/// A `Search` holds the state of a computation, and only one thread at a time is in it:
///
///     Job, Outcome, Worker
///     std::optional<Job> next()           nothing if it has to wait for an outcome, or is finished
///     void absorb(Job, Outcome)           the outcome counts even if this throws, but for want of memory
///     Work work()                         of all outcomes so far
///     Progress progress()
///     std::unique_ptr<Worker> worker()    `worker->run(job, context)` gives the outcome from the job alone
template <class Search>
class JobQueue {
 public:
  using Job = typename Search::Job;
  using Outcome = typename Search::Outcome;
  using Ticket = typename std::list<Job>::iterator;

  /// The first two must outlive the queue. `after_outcome` is called while no thread is in the search.
  JobQueue(Search& search, Context& context, std::function<void()> after_outcome = nullptr)
      : search_(search), context_(context), after_outcome_(std::move(after_outcome)) {}

  /// Does jobs on the threads of the call until the work of the search passes `limit`, and returns whether it
  /// is finished.
  bool run_until(Work limit) {
    limit_ = limit;
    hire(1);
    while (!is_over() && context_.workers_for(2, search_.work() / 2) == 1) serve(0, 1);
    const int threads = is_over() ? 0 : context_.report().threads;
    hire(threads);
    context_.for_each(threads, long_task, [&](Index /*begin*/, Index /*end*/, int thread) { serve(thread); });
    return is_finished_;
  }

  /// Makes workers for the threads below `count`, before those start.
  void hire(int count) {
    while (workers_.size() < count) workers_.push_back(search_.worker());
  }

  /// Does jobs until there will be none. Thread 0 is the calling one.
  void serve(int thread, Work most_jobs = std::numeric_limits<Work>::max()) {
    Context own(context_, Context::Job{thread == 0});
    try {
      for (Work jobs = 0; jobs < most_jobs && !is_over(); ++jobs) {
        own.poll();
        if (const std::optional<Ticket> ticket = take(own, between_polls))
          hand_in(*ticket, workers_[thread]->run(**ticket, own));
      }
    } catch (...) {
      abandon();
      throw;
    }
  }

  /// A job, or nothing after at most `wait`.
  std::optional<Ticket> take(Context& own, std::chrono::milliseconds wait) {
    std::unique_lock<std::mutex> lock(mutex_);
    if (has_ended()) return std::nullopt;
    const Index before = length(running_);
    change([&] {
      if (std::optional<Job> job = search_.next()) running_.push_front(std::move(*job));
    });
    own.note(search_.progress());
    if (length(running_) > before) {
      changed_.notify_one();
      return running_.begin();
    }
    is_finished_ = running_.empty();
    if (is_finished_) {
      changed_.notify_all();
    } else if (wait.count() > 0) {
      changed_.wait_until(lock, std::chrono::system_clock::now() + wait);
    }
    return std::nullopt;
  }

  /// After a failure the search stays as it is, and the job counts as running.
  void hand_in(Ticket ticket, Outcome outcome) {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (has_failed_) return;
    change([&] {
      const Job job = std::move(*ticket);
      running_.erase(ticket);
      search_.absorb(job, std::move(outcome));
      if (after_outcome_) after_outcome_();
    });
    if (has_ended()) changed_.notify_all();
  }

  bool is_over() const {
    const std::lock_guard<std::mutex> lock(mutex_);
    return has_ended();
  }

  void abandon() {
    const std::lock_guard<std::mutex> lock(mutex_);
    has_failed_ = true;
    changed_.notify_all();
  }

  /// The jobs that are out. With the search they are the whole state, if that `is_sound`.
  const std::list<Job>& running() const { return running_; }
  bool is_sound() const { return is_sound_; }

 private:
  static constexpr Work long_task = 1'000'000'000;
  static constexpr std::chrono::milliseconds between_polls{20};

  bool has_ended() const { return is_finished_ || has_failed_ || search_.work() > limit_; }

  // A failure is noted before the lock is given up, so that no other thread gets in after it.
  template <class Step>
  void change(const Step& step) {
    has_failed_ = true;
    try {
      step();
    } catch (const std::bad_alloc&) {
      is_sound_ = false;
      throw;
    }
    has_failed_ = false;
  }

  Search& search_;
  Context& context_;
  std::function<void()> after_outcome_;
  Array<std::unique_ptr<typename Search::Worker>> workers_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Job> running_;
  Work limit_ = std::numeric_limits<Work>::max();
  bool is_finished_ = false;
  bool has_failed_ = false;
  bool is_sound_ = true;
};

}  // namespace facetry::detail
