// A pool of threads that belongs to one call and starts only when it is first needed.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "../base/array.hpp"
#include "../base/function_ref.hpp"
#include "../platform/processor.hpp"

namespace facetry::detail {

using Task = FunctionRef<void(Index begin, Index end, int worker)>;

class Workers {
 public:
  /// Starts up to `count - 1` threads; the caller is worker 0. If the system refuses some, the rest do the
  /// work.
  explicit Workers(int count) {
    threads_.reserve(count);
    try {
      for (int worker = 1; worker < count; ++worker)
        threads_.push_back(std::thread([this, worker] { serve(worker); }));
    } catch (...) {
      // Out of threads or of memory. Unwinding past the running ones would end the program.
      return;
    }
  }

  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  ~Workers() {
    {
      const std::lock_guard<std::mutex> lock(mutex_);
      stopping_ = true;
    }
    wake_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  int count() const { return to_int(threads_.size()) + 1; }

  /// Runs `task` on pieces of `[0, total)`, `grain` at a time, and rethrows the first exception.
  void run(Index total, Index grain, const Task& task) {
    {
      const std::lock_guard<std::mutex> lock(mutex_);
      task_ = &task;
      total_ = total;
      grain_ = grain;
      next_ = 0;
      ++round_;
    }
    wake_.notify_all();
    take_pieces(task, 0);

    // A thread that has not woken by now finds no task, so nobody waits for a sleeper.
    std::unique_lock<std::mutex> lock(mutex_);
    task_ = nullptr;
    lock.unlock();
    spin_until([&] { return busy_ == 0; });
    lock.lock();
    done_.wait(lock, [&] { return busy_ == 0; });
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  // Rounds follow each other within microseconds, which is less than it takes to wake a thread.
  template <class Condition>
  static void spin_until(const Condition& condition) {
    constexpr int most_turns = 20000;     // a pause takes 5 to 50 ns
    constexpr int turns_per_yield = 512;  // the awaited thread may need this very core
    for (int turn = 1; turn < most_turns && !condition(); ++turn) {
      if (turn % turns_per_yield == 0) std::this_thread::yield();
      spin_pause();
    }
  }

  void serve(int worker) {
    for (long seen = 0;;) {
      spin_until([&] { return round_ != seen || stopping_; });
      std::unique_lock<std::mutex> lock(mutex_);
      wake_.wait(lock, [&] { return round_ != seen || stopping_; });
      if (stopping_) return;
      seen = round_;
      const Task* task = task_;
      if (task == nullptr) continue;
      ++busy_;
      lock.unlock();
      take_pieces(*task, worker);
      lock.lock();
      if (--busy_ == 0) done_.notify_one();
    }
  }

  void take_pieces(const Task& task, int worker) {
    try {
      for (Index begin = next_.fetch_add(grain_); begin < total_; begin = next_.fetch_add(grain_)) {
        task(begin, std::min(begin + grain_, total_), worker);
      }
    } catch (...) {
      next_ = total_;
      const std::lock_guard<std::mutex> lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable done_;
  const Task* task_ = nullptr;
  Index total_ = 0;
  Index grain_ = 1;
  std::atomic<Index> next_{0};
  std::atomic<long> round_{0};
  std::atomic<int> busy_{0};
  std::atomic<bool> stopping_{false};
  std::exception_ptr failure_;
  Array<std::thread> threads_;
};

}  // namespace facetry::detail
