// Estimates the size of the tree of tasks. At each depth it goes on with a random few, and gives them the
// weight of all. That is Knuth's estimate on several paths at once, and its mean is the true size.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "../../../estimate.hpp"
#include "../../base/hash_index.hpp"
#include "../../run/bytes.hpp"
#include "worker.hpp"

namespace facetry::detail::stream {

class Estimator {
 public:
  /// Both must outlive this.
  Estimator(Worker& worker, Context& context) : worker_(worker), context_(context) {}

  RunEstimate run() {
    const auto start = Clock::now();
    Mean rows;
    Mean seconds;
    const auto is_enough = [&] {
      return rows.count >= tuning::least_samples &&
             (rows.count == tuning::most_samples || rows.error() <= tuning::error_of_estimate ||
              seconds_since(start) > tuning::seconds_of_estimate);
    };
    do {
      const Sum sum = sample();
      rows.add(sum.rows);
      seconds.add(sum.seconds);
    } while (has_left_out_ && !is_enough());
    return {rows.mean, seconds.mean, rows.error(), seconds.error(), rows.count, !has_left_out_};
  }

 private:
  using Clock = std::chrono::steady_clock;

  struct Mean {
    int count = 0;
    double mean = 0;
    double squares = 0;  // about the mean

    void add(double x) {
      const double before = std::exchange(mean, mean + (x - mean) / ++count);
      squares += (x - before) * (x - mean);
    }
    double error() const {
      return count > 1 && mean > 0 ? 2 * std::sqrt(squares / count / (count - 1)) / mean : 0;
    }
  };

  struct Sum {
    double rows = 0;
    double seconds = 0;
  };

  struct Visit {
    Sum own;
    Array<Task> children;
  };

  struct Weighted {
    Task task;
    double weight;
  };

  static double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }

  Sum sample() {
    Sum sum;
    Array<Weighted> walks;
    for (Array<Weighted> others{{Task(), 1}}; !walks.empty() || !others.empty();) {
      Array<Weighted> level = thinned(std::exchange(walks, {}), tuning::sampled_walks);
      for (Weighted& other : thinned(std::exchange(others, {}), tuning::sampled_pieces))
        level.push_back(std::move(other));
      for (const auto& [task, weight] : level) {
        const Visit visit = task.kind == Task::Kind::walk ? visit_basis(task) : visit_once(task);
        sum.rows += weight * visit.own.rows;
        sum.seconds += weight * visit.own.seconds;
        for (const Task& child : visit.children)
          (child.kind == Task::Kind::walk ? walks : others).push_back({child, weight});
      }
    }
    return sum;
  }

  // One task of each of `most` runs, drawn by weight. Neighbours are alike, so that is better than a free
  // draw.
  Array<Weighted> thinned(Array<Weighted> all, Index most) {
    if (all.size() <= most) return all;
    has_left_out_ = true;
    Array<Weighted> few;
    for (Index k = 0; k < most; ++k) {
      Index chosen = 0;
      double weight = 0;
      for (Index i = k * all.size() / most; i < (k + 1) * all.size() / most; ++i) {
        weight += all[i].weight;
        if (static_cast<double>(scatter(++draws_) >> 11) * 0x1p-53 * weight <= all[i].weight) chosen = i;
      }
      few.push_back({std::move(all[chosen].task), weight});
    }
    return few;
  }

  // A lone basis costs more than one in a search, so a whole job sets the pace.
  Visit visit_basis(const Task& task) {
    if (paced_work_ < tuning::work_per_stream_job) {
      const auto start = Clock::now();
      paced_work_ += worker_.run({{task}, 4 * tuning::work_per_stream_job}, context_).work;
      paced_seconds_ += seconds_since(start);
    }
    Outcome outcome = worker_.run({{task}, 0}, context_);
    const double seconds =
        paced_seconds_ * static_cast<double>(outcome.work) / static_cast<double>(paced_work_);
    return {{static_cast<double>(outcome.rows), seconds}, std::move(outcome.tasks)};
  }

  const Visit& visit_once(const Task& task) {
    const auto [known, is_new] = visited_.try_emplace(bytes_of(task));
    if (is_new) {
      const auto start = Clock::now();
      Outcome outcome = worker_.run({{task}, 0}, context_);
      known->second = {{static_cast<double>(outcome.rows), seconds_since(start)}, std::move(outcome.tasks)};
    }
    return known->second;
  }

  Worker& worker_;
  Context& context_;
  std::map<std::string, Visit> visited_;
  Work paced_work_ = 0;
  double paced_seconds_ = 0;
  std::uint64_t draws_ = 0;
  bool has_left_out_ = false;
};

}  // namespace facetry::detail::stream
