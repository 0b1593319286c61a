// Estimates the rows and the time of a streamed run from samples of its tree of tasks.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <map>
#include <string>
#include <utility>

#include "../../../estimate.hpp"
#include "../../run/bytes.hpp"
#include "sampler.hpp"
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
      const double spent = seconds_since(start);
      return rows.count == tuning::most_samples ||
             spent > tuning::seconds_of_estimate * (rows.count == 1 ? 2 : 1) ||
             (rows.count >= tuning::least_samples && rows.error() <= tuning::error_of_estimate);
    };
    do {
      const Sum sum = sample();
      rows.add(sum.rows);
      seconds.add(sum.seconds);
    } while (!is_exact() && !is_enough());
    if (is_exact()) return {rows.mean, seconds.mean, 0, 0, rows.count, true};
    return {rows.mean, seconds.mean, rows.error(), seconds.error(), rows.count, false};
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
      if (count < 2 || mean == 0) return std::numeric_limits<double>::infinity();
      return 2 * std::sqrt(squares / count / (count - 1)) / mean;
    }
  };

  struct Sum {
    double rows = 0;
    double seconds = 0;
  };

  // What one job on a task has shown.
  struct Trial {
    Sum sum;
    double bases;
    Array<Task> left;
  };

  static double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }

  bool is_exact() const { return !has_surveyed_ && !sampler_.has_left_out(); }

  Sum sample() {
    Sum total;
    const auto add = [&](const Task& task, double weight) {
      const Sum sum = task.kind == Task::Kind::walk ? measure_tree(task) : trial_of(task).sum;
      total.rows += weight * sum.rows;
      total.seconds += weight * sum.seconds;
    };
    sampler_.sample(Task(), [&](const Task& task, double weight) {
      add(task, weight);
      Array<Task> children;
      for (const Task& child : trial_of(task).left)
        child.kind == Task::Kind::walk ? add(child, weight) : children.push_back(child);
      return children;
    });
    return total;
  }

  // A trial that does not finish the tree gives the pace.
  Sum measure_tree(const Task& tree) {
    const Trial& trial = trial_of(tree);
    if (trial.left.empty()) return trial.sum;
    has_surveyed_ = true;
    const TreeSize size = worker_.size_of(tree, draws_, context_);
    return {std::max(size.facets, trial.sum.rows),
            trial.sum.seconds * std::max(size.bases / trial.bases, 1.0)};
  }

  const Trial& trial_of(const Task& task) {
    const auto [known, is_new] = trials_.try_emplace(bytes_of(task));
    if (is_new) {
      const auto start = Clock::now();
      Outcome outcome =
          worker_.run({{task}, task.kind == Task::Kind::walk ? tuning::work_per_stream_job : 0}, context_);
      known->second = {{static_cast<double>(outcome.rows), seconds_since(start)},
                       static_cast<double>(std::max<std::int64_t>(outcome.bases, 1)),
                       std::move(outcome.tasks)};
    }
    return known->second;
  }

  Worker& worker_;
  Context& context_;
  Sampler sampler_{tuning::sampled_pieces};
  std::map<std::string, Trial> trials_;
  std::uint64_t draws_ = 0;
  bool has_surveyed_ = false;
};

}  // namespace facetry::detail::stream
