// The orbits of the facets of one face: what is known of them, and which job comes next.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "../../engine/engine.hpp"
#include "../../group/set_table.hpp"
#include "../../run/bytes.hpp"
#include "jobs.hpp"
#include "tuning.hpp"

namespace facetry::detail::orbits {

/// Adjacency decomposition. The hulls of the facets are taken smallest first, each within a budget, and those
/// that outrun it are *heavy*. When only heavy ones are left, it takes the cheapest of three ways on: a proof
/// that spares them all, a problem of its own for the smallest, or a larger budget.
class Problem {
 public:
  /// `face` has rows of the whole cone, and lies `depth` dimensions below it.
  Problem(Array<int> face, int depth, const Overrides& overrides)
      : face_(std::make_shared<const Array<int>>(std::move(face))),
        depth_(depth),
        overrides_(overrides),
        facets_(face_->size()) {
    if (overrides.orbit_depth >= 0)
      budget_ = depth < overrides.orbit_depth || overrides.early_proof ? 0 : unlimited;
    ready_.push_back(job_of(Job::Kind::seed));
  }

  int depth() const { return depth_; }
  const Array<int>& face() const { return *face_; }
  /// One of each orbit, in rows of the face.
  const Incidence& facets() const { return facets_.sets(); }
  Index orbits_done() const { return is_solved_ ? facets_.size() : done_; }
  bool is_solved() const { return is_solved_; }
  Index orbits_spared() const { return is_solved_ ? length(heavy_) : 0; }
  Work work() const { return work_; }
  std::size_t bytes() const { return facets_.bytes() + to_size(orbits_.size()) * sizeof(Orbit); }

  /// Nothing if it has to wait, or is solved.
  std::optional<Job> next() {
    while (ready_.empty() && plan()) continue;
    if (ready_.empty()) return std::nullopt;
    Job job = std::move(ready_.back());
    ready_.pop_back();
    ++(job.kind == Job::Kind::prove ? proving_ : unanswered_);
    return job;
  }

  /// For every job but `name`, which is answered by `take_ridges`.
  void absorb(const Job& job, Outcome& outcome) {
    --(job.kind == Job::Kind::prove ? proving_ : unanswered_);
    work_ += outcome.work;
    group_order_ = outcome.group_order;
    for (const Finding& finding : outcome.findings) file(finding);
    if (job.kind == Job::Kind::hull && !outcome.is_finished) {
      heavy_from_ = std::min(heavy_from_, job.facet.size());
      set_aside(job.orbit);
    } else if (job.kind == Job::Kind::hull || job.kind == Job::Kind::cross) {
      ++done_;
      orbits_[job.orbit].state = State::done;
      if (job.kind == Job::Kind::hull) hull_work_ += outcome.work;
    } else if (attempt_ && job.sets == attempt_->spared) {
      attempt_->work += outcome.work;
      if (job.kind == Job::Kind::probe) attempt_->estimate = outcome.estimate;
      for (Claim& claim : outcome.claims) attempt_->claims.push_back(std::move(claim));
    }
  }

  /// The ridges of an orbit that asked for its name, and the work that they took.
  void take_ridges(int orbit, std::shared_ptr<const Incidence> ridges, Work work) {
    --unanswered_;
    work_ += work;
    dearest_part_ = std::max(dearest_part_, work);
    ready_.push_back(job_of(Job::Kind::cross, orbit));
    ready_.back().sets = std::move(ridges);
  }

  /// `running` are its jobs that are out. Their claims are saved with the others, and a proof whose probe is
  /// out is not saved at all.
  void save(ByteWriter& writer, Array<const Job*> running) const {
    for (const Job& job : ready_) running.push_back(&job);
    Attempt attempt = attempt_.value_or(Attempt());
    for (const Job* job : running) {
      if (!attempt.spared || job->sets != attempt.spared) continue;
      attempt.claims.append(job->claims.begin(), job->claims.end());
      if (job->kind == Job::Kind::probe) attempt = {};
    }
    writer(facets(), orbits_, attempt.spared, attempt.claims, attempt.estimate, attempt.work);
    writer(budget_, heavy_from_, group_order_, work_, hull_work_, dearest_part_);
  }

  /// For a new problem. An orbit that had a problem of its own asks the bank for it again.
  void load(ByteReader& reader) {
    for (const auto known = reader.take<Incidence>(); facets_.size() < length(known);)
      facets_.insert({known[facets_.size()].begin(), known[facets_.size()].end()});
    Attempt attempt;
    reader(orbits_, attempt.spared, attempt.claims, attempt.estimate, attempt.work);
    reader(budget_, heavy_from_, group_order_, work_, hull_work_, dearest_part_);
    if (attempt.spared) attempt_ = std::move(attempt);
    if (!orbits_.empty()) ready_.clear();
    for (int orbit = 0; orbit < orbits_.size(); ++orbit) {
      const State state = orbits_[orbit].state;
      if (state == State::open) open_.emplace(size_of(orbit), orbit);
      if (state == State::heavy) heavy_.emplace_back(size_of(orbit), orbit);
      if (state == State::descended) ready_.push_back(job_of(Job::Kind::name, orbit));
      done_ += static_cast<Index>(state == State::done);
    }
  }

 private:
  enum class State { open, heavy, descended, done };

  struct Orbit {
    double stabiliser;
    Work arrivals;  // about the number of its orbits of ridges that are known
    State state;

    template <class Self, class Archive>
    static void fields(Self& self, Archive& archive) {
      archive(self.stabiliser, self.arrivals, self.state);
    }
  };

  // A proof that spares the heavy orbits.
  struct Attempt {
    std::shared_ptr<const Incidence> spared;
    Array<Claim> claims;
    double estimate = 0;
    Work work = 0;
  };

  using Sized = std::pair<Index, int>;  // the rows of a facet, and its orbit

  Index size_of(int orbit) const { return length(facets_[orbit]); }

  Job job_of(Job::Kind kind, int orbit = -1) const {
    Job job;
    job.kind = kind;
    job.face = face_;
    job.orbit = orbit;
    job.budget = budget_;
    if (orbit >= 0) job.facet.assign(facets_[orbit].begin(), facets_[orbit].end());
    return job;
  }

  void file(const Finding& finding) {
    const auto [orbit, is_new] = facets_.insert(finding.facet);
    if (is_new) {
      orbits_.push_back({finding.stabiliser, 0, State::open});
      open_.emplace(finding.facet.size(), orbit);
    }
    orbits_[orbit].arrivals += finding.arrivals;
  }

  void set_aside(int orbit) {
    heavy_.emplace_back(size_of(orbit), orbit);
    orbits_[orbit].state = State::heavy;
    attempt_.reset();
  }

  // Takes one decision. Returns false if there is none to take now.
  bool plan() {
    if (!open_.empty()) {
      const auto [size, orbit] = open_.top();
      open_.pop();
      size < heavy_from_ ? ready_.push_back(job_of(Job::Kind::hull, orbit)) : set_aside(orbit);
      return true;
    }
    if (is_solved_ || unanswered_ > 0) return false;
    const bool is_proved = attempt_ && attempt_->claims.empty();
    if (heavy_.empty() || is_proved) {
      is_solved_ = proving_ == 0;
      return false;
    }
    if (attempt_ ? is_worth_going_on() : is_worth_probing()) {
      attempt_ ? hand_out_claim() : start_attempt();
    } else {
      attempt_.reset();
      if (!descend()) raise_budget();
    }
    return true;
  }

  double allowance() const {
    if (overrides_.orbit_depth >= 0)
      return overrides_.early_proof && depth_ >= overrides_.orbit_depth
                 ? std::numeric_limits<double>::infinity()
                 : -1;
    return overrides_.no_proof ? -1 : tuning::allowance_for_proof(budget_, dearest_part_);
  }

  bool is_worth_probing() const {
    double rows = 0;
    for (const auto& [size, orbit] : heavy_)
      rows += static_cast<double>(size) * group_order_ / orbits_[orbit].stabiliser;
    return rows <= tuning::most_spared_rows &&
           rows * tuning::work_per_spared_row * tuning::probes_in_allowance <= allowance();
  }

  bool is_worth_going_on() const {
    return attempt_->estimate <= allowance() &&
           static_cast<double>(attempt_->work) <= tuning::overrun_of_proof * allowance();
  }

  void start_attempt() {
    std::sort(heavy_.begin(), heavy_.end());
    Incidence spared;
    for (const auto& [size, orbit] : heavy_) spared.push_back(facets_[orbit]);
    attempt_ = Attempt{std::make_shared<const Incidence>(std::move(spared)), {}, 0, 0};
    ready_.push_back(job_of(Job::Kind::probe));
    ready_.back().sets = attempt_->spared;
  }

  void hand_out_claim() {
    Job job = job_of(Job::Kind::prove);
    job.sets = attempt_->spared;
    job.budget = tuning::work_per_proof_job;
    job.claims.push_back(std::move(attempt_->claims.back()));
    attempt_->claims.pop_back();
    ready_.push_back(std::move(job));
  }

  // Gives the smallest heavy orbits problems of their own, if that promises less work than the next budget.
  bool descend() {
    const Index smallest = std::min_element(heavy_.begin(), heavy_.end())->first;
    const auto stays = [&](const Sized& heavy) {
      const Orbit& orbit = orbits_[heavy.second];
      if (overrides_.orbit_depth >= 0) return depth_ >= overrides_.orbit_depth;
      return !tuning::is_descent_due(heavy.first, smallest, orbit.stabiliser, orbit.arrivals,
                                     hull_work_ / (done_ + 1), budget_);
    };
    const auto first = std::stable_partition(heavy_.begin(), heavy_.end(), stays);
    for (auto heavy = first; heavy != heavy_.end(); ++heavy) {
      ready_.push_back(job_of(Job::Kind::name, heavy->second));
      orbits_[heavy->second].state = State::descended;
    }
    heavy_.erase(first, heavy_.end());
    return !ready_.empty();
  }

  void raise_budget() {
    budget_ = budget_ == 0 || budget_ > unlimited / tuning::budget_growth ? unlimited
                                                                          : budget_ * tuning::budget_growth;
    heavy_from_ = most_numbered;
    for (const Sized& heavy : std::exchange(heavy_, {})) {
      open_.push(heavy);
      orbits_[heavy.second].state = State::open;
    }
  }

  std::shared_ptr<const Array<int>> face_;
  int depth_;
  const Overrides& overrides_;
  group::SetTable facets_;
  Array<Orbit> orbits_;
  std::priority_queue<Sized, std::vector<Sized>, std::greater<>> open_;
  std::vector<Sized> heavy_;
  std::optional<Attempt> attempt_;
  Array<Job> ready_;
  Work budget_ = tuning::first_hull_budget;
  Index heavy_from_ = most_numbered;  // so many rows have outrun this budget
  double group_order_ = 1;
  Index done_ = 0;
  Index unanswered_ = 0;  // jobs that are out, but for those that go on with a proof
  Index proving_ = 0;
  Work work_ = 0;
  Work hull_work_ = 0;
  Work dearest_part_ = 0;
  bool is_solved_ = false;
};

}  // namespace facetry::detail::orbits
