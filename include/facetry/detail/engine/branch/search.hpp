// The branch search: breadth first over the vertices, closing each in turn.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include "simple_vertex.hpp"
#include "vertex_search.hpp"

namespace facetry::detail::branch {

/// A facet costs a few passes over the points, and the other vertices next to nothing. That pays only if
/// facets hold at least about this many points.
inline double paying_facet_size(Index points) { return std::sqrt(static_cast<double>(points)) / 4; }

/// The graph of a polytope is connected and every facet has a vertex, so closing all the vertices reached
/// from one finds all facets. Threads share out vertices, and their results are merged in the order of the
/// queue.
template <class Number>
class Search {
 public:
  Search(const Chart<Number>& chart, const Settings& settings, Context& context)
      : known_(chart, settings, context), context_(context), reached_(chart.size(), 0), ends_(0, degree()) {}

  Outcome run() {
    reach(known_.chart.some_vertex());
    while (!next_.empty()) {
      open_.clear();
      open_.swap(next_);
      for (close_simple_vertices(); !open_.empty(); close_simple_vertices()) {
        if (const Outcome outcome = search_batch(); outcome != Outcome::closed) return outcome;
      }
    }
    return Outcome::closed;
  }

  Boundary<Number> release() { return known_.F.release(); }
  const Graph& graph() const { return known_.D; }
  bool is_vertex(Index k) const { return reached_[k] != 0; }

 private:
  struct Worker {
    std::unique_ptr<SimpleVertex<Number>> simple;
    std::unique_ptr<VertexSearch<Number>> search;
  };

  static constexpr Index largest_batch = 64;

  Index degree() const { return known_.chart.rows().width() - 1; }

  void reach(int v) {
    if (std::exchange(reached_[v], 1) == 0) next_.push_back(v);
  }

  void close(int v, IndexRange neighbours) {
    known_.D.complete(v, neighbours);
    for (const int j : neighbours) reach(j);
    ++closed_;
  }

  // Takes out of `open_` the vertices that F alone closes.
  void close_simple_vertices() {
    const Index d = degree();
    ends_.resize(open_.size());
    const Index cost = d * (10 + known_.chart.size() / 1024);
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
    const Index cost = degree() * degree() * (500 + known_.chart.size() / 2);
    context_.for_each(count, cost, workers_, [&](Index begin, Index end, Worker& worker) {
      if (!worker.search) worker.search = std::make_unique<VertexSearch<Number>>(known_, context_);
      for (Index i = begin; i < end; ++i) results_[i] = worker.search->run(open_[i]);
    });

    bool wasted = false;
    for (Index i = 0; i < count; ++i) {
      VertexResult<Number>& result = results_[i];
      result.counts.move_into(context_.report());
      if (result.outcome != Outcome::closed) return result.outcome;
      const Index before = known_.F.size();
      for (Index f = 0; f < result.facets.planes.rows(); ++f) {
        known_.F.add(result.facets.planes[f], result.facets.incidence[f]);
      }
      context_.require(known_.F.size(), known_.F.bytes() + known_.D.bytes() + 2 * known_.chart.U().bytes());
      wasted = wasted || (known_.F.size() == before && result.neighbours.size() == degree());
      close(open_[i], range_of(result.neighbours));
    }
    open_.erase(open_.begin(), open_.begin() + count);
    batch_ = wasted ? 1 : std::min(batch_ + (count == batch_ ? 1 : 0), largest_batch);
    return known_.settings.give_up_degree > 0 && facets_are_small() ? Outcome::unsuitable : Outcome::closed;
  }

  bool facets_are_small() const {
    return static_cast<double>(known_.F.entries()) <
           static_cast<double>(known_.F.size()) * paying_facet_size(known_.chart.size());
  }

  SearchState<Number> known_;
  Context& context_;
  Array<char> reached_;
  Array<int> open_;  // the vertices of this level that are not closed yet
  Array<int> next_;
  Index closed_ = 0;
  Index batch_ = 1;
  Table<int> ends_;
  Array<VertexResult<Number>> results_;
  Array<Worker> workers_;
};

/// Runs the search to its end, or gives nothing. A plane through a few close points magnifies their noise, so
/// a floating search first takes a wide band around each as "on", and narrows it if the facets do not fit.
template <class Number>
std::unique_ptr<Search<Number>> search(const Chart<Number>& chart, Settings settings, Context& context) {
  const double tolerance = settings.tolerance;
  const double wide = std::max(16 * tolerance, std::sqrt(tolerance) / 16);
  for (const double slack : {wide, std::sqrt(wide * tolerance), tolerance}) {
    settings.slack = slack;
    auto attempt = std::make_unique<Search<Number>>(chart, settings, context);
    const Outcome outcome = attempt->run();
    if (outcome == Outcome::closed) return attempt;
    if (outcome == Outcome::unsuitable || is_exact<Number>) break;
  }
  return {};
}

}  // namespace facetry::detail::branch
