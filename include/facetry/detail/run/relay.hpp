// Carries jobs from the queue of rank 0 to the other ranks, and their outcomes back. On each rank the calling
// thread sees to the messages, and others do the jobs.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <utility>

#include "checkpoint_file.hpp"
#include "job_queue.hpp"
#include "ranks.hpp"

namespace facetry::detail {

/// The side of rank 0.
template <class Search>
class Dispatcher {
 public:
  /// All arguments must outlive this.
  Dispatcher(JobQueue<Search>& queue, Ranks& ranks, const RunIdentity& identity, Context& context)
      : queue_(queue), ranks_(ranks), identity_(identity), context_(context), loads_(ranks.size()) {}

  void run(int threads) {
    queue_.hire(threads + 1);
    context_.beside(threads, [&](int thread) { thread == 0 ? relay() : queue_.serve(thread); });
  }

 private:
  struct Load {
    int threads = 0;  // none until the rank is ready
    int jobs = 0;
  };

  void relay() {
    try {
      for (Backoff backoff; !queue_.is_over();) {
        context_.poll();
        std::optional<Ranks::Message> message = ranks_.poll();
        if (message) accept(*message);
        // Once all have work, each rank gets one job ahead, so that it does not wait for the way here and
        // back.
        if (hand_out(0)) hand_out(1);
        message ? backoff.reset() : ranks_.pause(backoff);
      }
    } catch (...) {
      queue_.abandon();
      throw;
    }
  }

  void accept(const Ranks::Message& message) {
    ByteReader reader(message.bytes);
    Load& load = loads_[message.from];
    if (message.tag == Ranks::Tag::ready) {
      if (reader.take<std::string>() != bytes_of(identity_))
        throw InvalidInput("rank " + std::to_string(message.from) + " was given another input than rank 0");
      reader(load.threads);
      context_.report().threads += load.threads;
    } else {
      const auto ticket = tickets_.extract(reader.take<std::int64_t>());
      --load.jobs;
      queue_.hand_in(ticket.mapped(), reader.take<typename Search::Outcome>());
    }
  }

  // Returns false if the jobs ran out.
  bool hand_out(int ahead) {
    for (int rank = 1; rank < loads_.size(); ++rank) {
      for (Load& load = loads_[rank]; load.threads > 0 && load.jobs < load.threads + ahead; ++load.jobs) {
        const auto ticket = queue_.take(context_, {});
        if (!ticket) return false;
        tickets_.emplace(++sent_, *ticket);
        ranks_.send(rank, Ranks::Tag::job, bytes_of(sent_, **ticket));
      }
    }
    return true;
  }

  JobQueue<Search>& queue_;
  Ranks& ranks_;
  const RunIdentity& identity_;
  Context& context_;
  Array<Load> loads_;
  std::map<std::int64_t, typename JobQueue<Search>::Ticket> tickets_;
  std::int64_t sent_ = 0;
};

/// The side of any other rank. Its own search only supplies the workers.
template <class Search>
class Assistant {
 public:
  /// All arguments must outlive this.
  Assistant(const Search& search, Ranks& ranks, Context& context)
      : search_(search), ranks_(ranks), context_(context), options_(context.options()) {
    options_.cancel = &is_over_;
    options_.progress = nullptr;
    options_.max_seconds.reset();
  }

  /// Returns once the verdict has come, or rank 0 has been told of a failure.
  void run(int threads, const RunIdentity& identity) {
    try {
      ranks_.send(0, Ranks::Tag::ready, bytes_of(bytes_of(identity), threads));
      Context jobs(options_);
      jobs.beside(threads, [&](int thread) {
        try {
          thread == 0 ? relay() : work(jobs);
        } catch (...) {
          if (end()) throw;
        }
      });
    } catch (...) {
      ranks_.report_failure();
    }
  }

 private:
  // Returns whether this call is the one that ends the work, and so cancels the jobs that are running.
  bool end() {
    const std::lock_guard<std::mutex> lock(mutex_);
    has_job_.notify_all();
    return !is_over_.exchange(true);
  }

  void relay() {
    for (Backoff backoff; !is_over_ && !ranks_.has_verdict();) {
      context_.poll();
      std::optional<Ranks::Message> message = ranks_.poll();
      const bool is_idle = !ranks_.is_sending() && !message;
      std::unique_lock<std::mutex> lock(mutex_);
      if (message) {
        jobs_.push_back(std::move(message->bytes));
        has_job_.notify_one();
      }
      if (is_idle && outcomes_.empty())
        has_outcome_.wait_until(lock, std::chrono::system_clock::now() + backoff.next());
      std::deque<std::string> outcomes = std::exchange(outcomes_, {});
      lock.unlock();
      if (!is_idle || !outcomes.empty()) backoff.reset();
      for (std::string& outcome : outcomes) ranks_.send(0, Ranks::Tag::outcome, std::move(outcome));
      std::this_thread::yield();
    }
    end();
  }

  void work(Context& jobs) {
    Context own(jobs, Context::Job{false});
    const auto worker = search_.worker();
    for (std::unique_lock<std::mutex> lock(mutex_);;) {
      has_job_.wait(lock, [&] { return is_over_ || !jobs_.empty(); });
      if (is_over_) return;
      const std::string job = std::move(jobs_.front());
      jobs_.pop_front();
      lock.unlock();
      ByteReader reader(job);
      const auto number = reader.take<std::int64_t>();
      std::string outcome = bytes_of(number, worker->run(reader.take<typename Search::Job>(), own));
      lock.lock();
      outcomes_.push_back(std::move(outcome));
      has_outcome_.notify_one();
    }
  }

  const Search& search_;
  Ranks& ranks_;
  Context& context_;
  Options options_;  // of the jobs
  std::atomic<bool> is_over_{false};
  std::mutex mutex_;
  std::condition_variable has_job_;
  std::condition_variable has_outcome_;
  std::deque<std::string> jobs_;
  std::deque<std::string> outcomes_;
};

}  // namespace facetry::detail
