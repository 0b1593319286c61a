// The state of a search for orbits: the problem of the whole cone, and a bank of those of its faces.
#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <optional>
#include <utility>

#include "problem.hpp"
#include "worker.hpp"

namespace facetry::detail::orbits {

/// A search for `LongRun`. A face is banked under its canonical image in the whole cone, so it is solved
/// once for all the facets that share it.
class Search {
 public:
  using Job = orbits::Job;
  using Outcome = orbits::Outcome;
  using Worker = orbits::Worker;

  /// `whole` has a rank of 2 or more. Both must outlive the search.
  Search(const Face& whole, Context& context)
      : whole_(whole), names_(whole.size()), memory_(context.ledger()), context_(context) {
    add_problem(whole.members(), 0);
  }

  /// The canonical facets of the orbits that are known.
  const Incidence& facets() const { return entries_.front().problem->facets(); }
  Work work() const { return work_; }

  void write_report(Report& report) const {
    report.arithmetic = is_wide_ ? Arithmetic::wide_integer : Arithmetic::machine_integer;
    report.faces_decomposed = entries_.size() - 1;
    report.faces_from_bank = from_bank_;
    report.orbits_spared = spared_ + entries_.front().problem->orbits_spared();
  }

  Progress progress() const {
    return {entries_.front().problem->orbits_done(), length(facets()), length(facets()), 0};
  }

  std::unique_ptr<Worker> worker() const { return std::make_unique<Worker>(whole_); }

  /// The newest problem goes first, so that few are open at a time.
  std::optional<Job> next() {
    for (Index k = active_.size() - 1; k >= 0; --k) {
      const int number = active_[k];
      if (std::optional<Job> job = entries_[number].problem->next()) {
        job->problem = number;
        return job;
      }
      if (number == 0 || !entries_[number].problem->is_solved()) continue;
      active_.erase(&active_[k]);
      bank(entries_[number]);
      k = active_.size();
    }
    return std::nullopt;
  }

  void absorb(const Job& job, Outcome outcome) {
    work_ += outcome.work;
    is_wide_ = is_wide_ || outcome.is_wide;
    Problem& problem = *entries_[job.problem].problem;
    if (job.kind == Job::Kind::name)
      return look_up(outcome.name, problem.depth() + 1, {job.problem, job.orbit});
    bytes_ -= problem.bytes();
    problem.absorb(job, outcome);
    memory_.resize(bytes_ += problem.bytes());
    context_.require(length(problem.facets()));
  }

  static void start() {}

  void save(ByteWriter& writer, const std::list<Job>& running) const {
    writer(names_.sets(), entries_.size(), work_, from_bank_, spared_, is_wide_);
    for (int number = 0; number < entries_.size(); ++number) {
      const Entry& entry = entries_[number];
      writer(entry.facets);
      if (entry.facets) continue;
      Array<const Job*> own;
      for (const Job& job : running) {
        if (job.problem == number) own.push_back(&job);
      }
      writer(entry.problem->face(), entry.problem->depth());
      entry.problem->save(writer, std::move(own));
    }
  }

  void load(ByteReader& reader) {
    const auto names = reader.take<Incidence>();
    for (const IndexRange face : names) names_.insert({face.begin(), face.end()});
    const auto count = reader.take<Index>();
    reader(work_, from_bank_, spared_, is_wide_);
    entries_.clear();
    active_.clear();
    while (entries_.size() < count) {
      if (auto facets = reader.take<std::shared_ptr<const Incidence>>()) {
        entries_.push_back({nullptr, std::move(facets), {}});
        continue;
      }
      const auto face = reader.take<Array<int>>();
      add_problem(face, reader.take<int>());
      entries_.back().problem->load(reader);
      memory_.resize(bytes_ += entries_.back().problem->bytes());
    }
  }

 private:
  struct Asker {
    int problem;
    int orbit;
  };

  struct Entry {
    std::unique_ptr<Problem> problem;         // until it is solved
    std::shared_ptr<const Incidence> facets;  // from then on, in rows of the whole cone
    Array<Asker> askers;
  };

  void add_problem(const Array<int>& face, int depth) {
    active_.push_back(to_int(entries_.size()));
    entries_.push_back({std::make_unique<Problem>(face, depth, context_.overrides()), nullptr, {}});
  }

  void look_up(const Array<int>& face, int depth, Asker asker) {
    const auto [name, is_new] =
        context_.overrides().no_bank ? std::pair(to_int(entries_.size() - 1), true) : names_.insert(face);
    is_new ? add_problem(face, depth) : void(++from_bank_);
    Entry& entry = entries_[name + 1];
    entry.facets ? entries_[asker.problem].problem->take_ridges(asker.orbit, entry.facets, 0)
                 : entry.askers.push_back(asker);
  }

  void bank(Entry& entry) {
    const std::unique_ptr<Problem> problem = std::move(entry.problem);
    spared_ += problem->orbits_spared();
    entry.facets = std::make_shared<const Incidence>(renumbered(problem->facets(), problem->face()));
    for (const Asker& asker : entry.askers)
      entries_[asker.problem].problem->take_ridges(asker.orbit, entry.facets, problem->work());
  }

  const Face& whole_;
  Array<Entry> entries_;   // the whole cone, and then the faces
  group::SetTable names_;  // of the faces
  Array<int> active_;      // the entries that are not solved
  Work work_ = 0;
  Index from_bank_ = 0;
  Index spared_ = 0;
  bool is_wide_ = false;
  std::size_t bytes_ = 0;
  MemoryClaim memory_;
  Context& context_;
};

}  // namespace facetry::detail::orbits
