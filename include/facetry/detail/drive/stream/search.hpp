// The state of a streamed run: the tasks that are open, and the rows that are found but not delivered.
#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "../../run/bytes.hpp"
#include "worker.hpp"

namespace facetry::detail::stream {

/// A search for `LongRun`. The newest tasks go first, so few are open at a time.
class Search {
 public:
  using Job = stream::Job;
  using Outcome = stream::Outcome;
  using Worker = stream::Worker;

  /// All but the solver must outlive this.
  Search(const Source& source, const Head& head, Worker::Solver solver, Outlet& outlet, Context& context)
      : source_(source),
        head_(head),
        solver_(solver),
        outlet_(outlet),
        context_(context),
        tasks_(head.is_empty ? 0 : 1) {}

  /// Delivered, by earlier runs too.
  std::int64_t rows() const { return rows_; }
  Work work() const { return work_; }
  Progress progress() const { return {jobs_done_, jobs_done_ + jobs_out_ + tasks_.size(), rows_, 0}; }

  /// The pieces of all threads together get half of a limit on memory.
  std::unique_ptr<Worker> worker() const {
    const Options& options = context_.options();
    std::size_t bytes = tuning::bytes_of_piece;
    if (options.max_bytes) {
      const auto threads = to_size(options.threads > 0 ? options.threads : usable_cores());
      bytes = std::max(*options.max_bytes / 2 / threads, tuning::least_bytes_of_piece);
    }
    return std::make_unique<Worker>(source_, outlet_, solver_, bytes);
  }

  void start() {
    outlet_.begin(head_);
    deliver();
  }

  /// Most subtrees are tiny, so a job takes several: a share that leaves some to the other threads.
  std::optional<Job> next() {
    if (tasks_.empty()) return std::nullopt;
    const Index most = std::max<Index>(tasks_.size() / (2 + jobs_out_), 1);
    Index count = 1;
    while (count < most && tasks_[tasks_.size() - count].kind == Task::Kind::walk &&
           tasks_[tasks_.size() - count - 1].kind == Task::Kind::walk)
      ++count;
    Job job{{tasks_.end() - count, tasks_.end()},
            context_.overrides().short_jobs ? 0 : tuning::work_per_stream_job};
    tasks_.erase(tasks_.end() - count, tasks_.end());
    ++jobs_out_;
    return job;
  }

  void absorb(const Job& /*job*/, Outcome outcome) {
    --jobs_out_;
    ++jobs_done_;
    work_ += outcome.work;
    context_.report().bases += outcome.bases;
    context_.report().pieces += outcome.pieces;
    for (Task& task : outcome.tasks) tasks_.push_back(std::move(task));
    waiting_ = std::move(outcome.bytes);
    rows_waiting_ = outcome.rows;
    deliver();
    const std::optional<std::int64_t>& most = context_.options().max_rows;
    if (most && rows_ - earlier_rows_ > *most) refuse_rows(*most);
  }

  void save(ByteWriter& writer, const std::list<Job>& running) const {
    Array<Task> tasks = tasks_;
    for (const Job& job : running) tasks.append(job.tasks.begin(), job.tasks.end());
    writer(tasks, rows_, waiting_, rows_waiting_);
  }

  void load(ByteReader& reader) {
    reader(tasks_, rows_, waiting_, rows_waiting_);
    earlier_rows_ = rows_;
  }

 private:
  void deliver() {
    if (rows_waiting_ == 0) return;
    Batch batch{waiting_, rows_waiting_};
    const auto keep = [&](const Batch& rest) {
      rows_ += std::exchange(rows_waiting_, rest.rows) - rest.rows;
      waiting_.erase(0, waiting_.size() - rest.bytes.size());
    };
    try {
      outlet_.deliver(batch);
    } catch (...) {
      keep(batch);
      throw;
    }
    keep({});
  }

  const Source& source_;
  const Head& head_;
  Worker::Solver solver_;
  Outlet& outlet_;
  Context& context_;
  Array<Task> tasks_;
  std::string waiting_;
  std::int64_t rows_waiting_ = 0;
  std::int64_t rows_ = 0;
  std::int64_t earlier_rows_ = 0;
  std::int64_t jobs_done_ = 0;
  Index jobs_out_ = 0;
  Work work_ = 0;
};

}  // namespace facetry::detail::stream
