// Takes a search to its end on the threads and ranks of a call, and keeps its checkpoint.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <utility>

#include "checkpoint_file.hpp"
#include "job_queue.hpp"
#include "relay.hpp"

namespace facetry::detail {

/// Beside what `JobQueue` needs, jobs and outcomes have `fields`, and the search has:
///
///     void save(ByteWriter&, const std::list<Job>& running)   the running jobs are saved as not done
///     void load(ByteReader&)
///     void start()                                            on rank 0, before the first job
template <class Search>
class LongRun {
 public:
  /// All but the identity must outlive this.
  LongRun(Search& search, RunIdentity identity, const JobOptions& options, Context& context)
      : search_(search),
        identity_(std::move(identity)),
        options_(options),
        context_(context),
        queue_(search, context, [this] {
          if (file_ && file_->is_due()) save();
        }) {}

  void run() {
    Ranks* const ranks = options_.ranks && options_.ranks->size() > 1 ? options_.ranks.get() : nullptr;
    const int threads = ranks != nullptr && options_.threads == 0 ? ranks->cores() : options_.threads;
    if (ranks != nullptr && !ranks->leads())
      return Assistant(search_, *ranks, context_).run(threads, identity_);
    if (options_.checkpoint) resume();
    try {
      search_.start();
      if (ranks != nullptr) {
        Dispatcher(queue_, *ranks, identity_, context_).run(threads);
      } else {
        queue_.run_until(std::numeric_limits<Work>::max());
      }
    } catch (const std::exception&) {
      save_after_failure();
      throw;
    } catch (...) {
      if (file_ && queue_.is_sound()) save();
      throw;
    }
    if (file_) save();
  }

 private:
  // A new checkpoint is written at once, so that a path that is of no use wastes no work.
  void resume() {
    file_.emplace(*options_.checkpoint, context_.overrides(), identity_);
    const std::optional<std::string> state = file_->load();
    if (!state) return save();
    ByteReader reader(*state);
    search_.load(reader);
  }

  void save() {
    std::string state;
    ByteWriter writer(state);
    search_.save(writer, queue_.running());
    file_->save(state);
  }

  // The first failure is the one to tell. On a full disk this fails too, and the last checkpoint stands.
  void save_after_failure() {
    try {
      if (file_ && queue_.is_sound()) save();
    } catch (const std::exception&) {
      return;
    }
  }

  Search& search_;
  RunIdentity identity_;
  const JobOptions& options_;
  Context& context_;
  JobQueue<Search> queue_;
  std::optional<CheckpointFile> file_;
};

}  // namespace facetry::detail
