// Runs independent jobs on the threads of a call.
#pragma once

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <utility>

#include "context.hpp"

namespace facetry::detail {

/// A `Search` holds the state of a computation, and only one thread at a time is in it:
///
///     std::optional<Job> next()           nothing if it has to wait for an outcome, or is finished
///     void absorb(Job, Outcome)
///     Work work()                         of all outcomes so far
///     Progress progress()
///     std::unique_ptr<Worker> worker()    `worker->run(job, context)` gives the outcome from the job alone
template <class Search>
class JobQueue {
 public:
  /// Both must outlive the queue.
  JobQueue(Search& search, Context& context) : search_(search), context_(context) {}

  /// Hands out jobs until the work of the search passes `limit`, and returns whether it is finished. After an
  /// exception the jobs that were running are lost.
  bool run_until(Work limit) {
    limit_ = limit;
    if (workers_.empty()) workers_.push_back(search_.worker());
    while (!is_over() && context_.workers_for(2, search_.work() / 2) == 1) serve(0, 1);
    const int threads = context_.report().threads;
    while (!is_over() && workers_.size() < threads) workers_.push_back(search_.worker());
    context_.for_each(is_over() ? 0 : threads, long_task,
                      [&](Index /*begin*/, Index /*end*/, int thread) { serve(thread, most_numbered); });
    return is_finished_;
  }

 private:
  static constexpr Work long_task = 1'000'000'000;
  static constexpr std::chrono::milliseconds between_polls{20};

  bool is_over() const { return is_finished_ || has_failed_ || search_.work() > limit_; }

  void serve(int thread, Index most_jobs) {
    Context own(context_, Context::Job{thread == 0});
    try {
      for (Index jobs = 0; jobs < most_jobs && take_turn(*workers_[thread], own); ++jobs) continue;
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      has_failed_ = true;
      changed_.notify_all();
      throw;
    }
  }

  // Does a job, or waits a little for one. Returns false once there will be none.
  bool take_turn(typename Search::Worker& worker, Context& own) {
    own.poll();
    std::unique_lock<std::mutex> lock(mutex_);
    if (is_over()) return false;
    auto job = search_.next();
    own.note(search_.progress());
    if (job) {
      ++running_;
      lock.unlock();
      changed_.notify_one();
      auto outcome = worker.run(*job, own);
      lock.lock();
      --running_;
      search_.absorb(std::move(*job), std::move(outcome));
    } else if (running_ > 0) {
      changed_.wait_until(lock, std::chrono::system_clock::now() + between_polls);
    } else {
      is_finished_ = true;
    }
    if (is_over()) changed_.notify_all();
    return true;
  }

  Search& search_;
  Context& context_;
  Array<std::unique_ptr<typename Search::Worker>> workers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  Work limit_ = 0;
  int running_ = 0;
  bool is_finished_ = false;
  bool has_failed_ = false;
};

}  // namespace facetry::detail
