// The loops of Algorithm 2.1: breadth first over the vertices, closing each in turn.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "../engine.hpp"
#include "branch_tree.hpp"
#include "hand_over.hpp"
#include "simple_vertex.hpp"

namespace facetry::detail::branch {

/// The graph of a polytope is connected and every facet has a vertex, so closing all the vertices reached
/// from one finds all facets. Threads share out vertices, and their results are merged in the order of the
/// queue.
template <class Number>
class Search {
 public:
  Search(const Chart<Number>& chart, const Settings& settings, Context& context)
      : known_(chart, settings, context),
        memory_(context.ledger()),
        context_(context),
        reached_(chart.size(), 0),
        ends_(0, degree()) {
    reach(chart.some_vertex());
  }

  bool is_finished() const { return open_.empty() && next_.empty(); }
  Work work() const { return work_; }

  /// Begins the next level, or searches a batch of this one, and then closes what F alone can.
  Outcome step() {
    if (open_.empty()) {
      open_.swap(next_);
    } else if (const Outcome outcome = search_batch(); outcome != Outcome::closed) {
      return outcome;
    }
    close_simple_vertices();
    return Outcome::closed;
  }

  const Boundary<Number>& facets() const { return known_.F.found(); }
  Boundary<Number> release() { return known_.F.release(); }

  void describe(Report& report) const {
    report.facets_by_branches = facets_by_branches_;
    report.vertices_handed_over = handed_over_;
  }

 private:
  struct Searcher {
    Searcher(const SearchState<Number>& known, const Context& context)
        : star(known, context), tree(star, context) {}

    VertexStar<Number> star;
    BranchTree<Number> tree;
  };

  struct Worker {
    std::unique_ptr<SimpleVertex<Number>> simple;
    std::unique_ptr<Searcher> searcher;
  };

  static constexpr Index largest_batch = 64;

  Index degree() const { return known_.chart.rows().width() - 1; }

  // A branch costs d times as much as a facet does in double description, and a facet that is no simplex
  // takes many. A simple vertex has d branches. A probe wants only speed, and stops soon after those.
  Index most_branches() const {
    if (context_.overrides().early_hand_over) return 1;
    return known_.settings.probe ? 2 * degree() : 64 + 8 * degree();
  }

  // Step 4.
  void reach(int v) {
    if (std::exchange(reached_[v], 1) == 0) next_.push_back(v);
  }

  void close(int v, IndexRange neighbours) {
    FACETRY_DETAIL_ASSERT(reached_[v] != 0);
    known_.D.complete(v, neighbours);
    for (const int j : neighbours) reach(j);
    ++closed_;
  }

  // Takes out of `open_` the vertices that F alone closes.
  void close_simple_vertices() {
    const Index d = degree();
    ends_.resize(open_.size());
    const Work cost = d * (10 + known_.chart.size() / 1024);
    work_ += open_.size() * cost;
    context_.for_each(open_.size(), cost, workers_, [&](Index begin, Index end, Worker& worker) {
      if (!worker.simple)
        worker.simple = std::make_unique<SimpleVertex<Number>>(known_.chart, known_.F, context_.simd());
      for (Index i = begin; i < end; ++i) {
        if (!worker.simple->close(open_[i], ends_[i])) ends_[i][0] = -1;
      }
    });
    Index left = 0;
    for (Index i = 0; i < open_.size(); ++i) {
      if (ends_[i][0] < 0) {
        open_[left++] = open_[i];
      } else {
        close(open_[i], {ends_[i], ends_[i] + d});
      }
    }
    open_.resize(left);
    context_.advance(closed_, known_.chart.size(), known_.F.size());
  }

  // Searches the first few open vertices side by side. They cannot use each other's facets, so the batch
  // shrinks when one of them turns out to have been spared by the others, and grows otherwise.
  Outcome search_batch() {
    const Index count = std::min(batch_, open_.size());
    results_.resize(count);
    const Work cost = Work{degree()} * degree() * (500 + known_.chart.size() / 2);
    work_ += count * cost;
    context_.for_each(count, cost, workers_, [&](Index begin, Index end, Worker& worker) {
      if (!worker.searcher) worker.searcher = std::make_unique<Searcher>(known_, context_);
      auto& [star, tree] = *worker.searcher;
      const Incidence* const given = known_.settings.given;
      for (Index i = begin; i < end; ++i) {
        star.start(open_[i], given != nullptr ? (*given)[open_[i]] : known_.D.neighbours(open_[i]));
        results_[i] = star.finish(tree.search(most_branches()));
      }
    });

    bool wasted = false;
    for (Index i = 0; i < count; ++i) {
      VertexResult<Number>& result = results_[i];
      const Index found = save(result);
      facets_by_branches_ += found;
      if (result.outcome == Outcome::handed_over) {
        result = hand_over(open_[i], result.neighbours);
        save(result);
      }
      if (result.outcome != Outcome::closed) return result.outcome;
      wasted = wasted || (found == 0 && result.neighbours.size() == degree());
      close(open_[i], range_of(result.neighbours));
    }
    open_.erase(open_.begin(), open_.begin() + count);
    batch_ = wasted ? 1 : std::min(batch_ + (count == batch_ ? 1 : 0), largest_batch);
    return known_.settings.probe && facets_are_small() ? Outcome::unsuitable : Outcome::closed;
  }

  // Enters the facets in F, and returns how many of them were new.
  FACETRY_DETAIL_NOINLINE Index save(VertexResult<Number>& result) {
    result.counts.move_into(context_.report());
    const Index before = known_.F.size();
    for (Index f = 0; f < result.facets.planes.rows(); ++f)
      known_.F.add(result.facets.planes[f], result.facets.incidence[f]);
    context_.require(known_.F.size());
    memory_.resize(known_.F.bytes() + known_.D.bytes() + 2 * known_.chart.bytes());
    return known_.F.size() - before;
  }

  VertexResult<Number> hand_over(int v, const Array<int>& ends) {
    ++handed_over_;
    VertexStar<Number> star(known_, context_);
    star.start(v, range_of(ends));
    return star.finish(HandOver<Number>(star, context_).run());
  }

  bool facets_are_small() const {
    return static_cast<double>(known_.F.entries()) <
           static_cast<double>(known_.F.size()) * known_.settings.probe->facet_size;
  }

  SearchState<Number> known_;
  MemoryClaim memory_;
  Work work_ = 0;
  Context& context_;
  Array<char> reached_;
  Array<int> open_;  // the vertices of this level that are not closed yet
  Array<int> next_;
  Index closed_ = 0;
  Index facets_by_branches_ = 0;
  Index handed_over_ = 0;
  Index batch_ = 1;
  Table<int> ends_;
  Array<VertexResult<Number>> results_;
  Array<Worker> workers_;
};

/// A plane through a few close points magnifies their noise. So a floating search first takes a wide band
/// around each plane as "on", and starts again with a narrower one if the facets do not fit.
template <class Number>
class NarrowingSearch {
 public:
  NarrowingSearch(const Chart<Number>& chart, const Settings& settings, Context& context)
      : chart_(chart), settings_(settings), context_(context) {
    // The band of a hull that is a sixteenth as thick as it is long.
    const double wide = doubtful_band(settings.tolerance, 1.0 / 16);
    slacks_ = {wide, std::sqrt(wide * settings.tolerance), settings.tolerance};
    begin_attempt();
  }

  Work work() const { return earlier_work_ + (search_ ? search_->work() : 0); }

  EngineState advance(Work budget) {
    return spend(budget, *this, [&] {
      if (search_ && !search_->is_finished()) step();
      if (!search_) return EngineState::unsuitable;
      return search_->is_finished() ? EngineState::done : EngineState::paused;
    });
  }

  /// The attempt in hand, or null if there is none left.
  Search<Number>* attempt() const { return search_.get(); }

 private:
  void begin_attempt() {
    settings_.slack = slacks_[attempts_++];
    search_ = std::make_unique<Search<Number>>(chart_, settings_, context_);
  }

  void step() {
    const Outcome outcome = search_->step();
    if (outcome == Outcome::closed) return;
    earlier_work_ += search_->work();
    search_.reset();
    if (outcome == Outcome::inconsistent && is_floating<Number> && attempts_ < slacks_.size())
      begin_attempt();
  }

  const Chart<Number>& chart_;
  Settings settings_;
  Context& context_;
  std::array<double, 3> slacks_{};
  std::size_t attempts_ = 0;
  Work earlier_work_ = 0;
  std::unique_ptr<Search<Number>> search_;
};

}  // namespace facetry::detail::branch
