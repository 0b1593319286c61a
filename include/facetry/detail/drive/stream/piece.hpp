// A part of a degenerate polytope that is small enough for the engines.
//
// The facets through the rows `on` are those of the cone modulo these rows. A facet that holds no row of
// `off` stays one when those are deleted. So a piece has fewer dimensions or fewer rows, and its hull has all
// its facets and some others, which a deleted row tells. One that is too large is cut in two by one more row.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../../lp/pointed.hpp"
#include "../exact.hpp"
#include "bounded_run.hpp"
#include "dictionary.hpp"
#include "jobs.hpp"
#include "tuning.hpp"

namespace facetry::detail::stream {

class Piece {
 public:
  /// All arguments must outlive this.
  Piece(const Table<Integer>& rows, const Task& task, Context& context)
      : task_(task),
        cone_(*lp::make_pointed(rows, task.on, 0, context)),
        kept_(0, width()),
        deleted_(0, width()),
        context_(context) {
    for (Index k = 0; k < cone_.others.size(); ++k) {
      const bool is_off = std::count(task.off.begin(), task.off.end(), cone_.others[k]) > 0;
      (is_off ? deleted_ : kept_).push_back(cone_.rows[k]);
      if (!is_off) names_.push_back(cone_.others[k]);
    }
  }

  /// Hands `sink` its facets, or adds its two halves to the tasks of `outcome` if it passes `limits`.
  void solve(const Options& limits, Dictionary& dictionary, Sink sink, Outcome& outcome) {
    ++outcome.pieces;
    outcome.work += least_work;
    if (width() == 0 || deleted_.rows() < task_.off.size()) return;
    const std::optional<Table<Integer>> planes = candidates(limits, outcome);
    if (!planes) return split(outcome.tasks);
    Table<Integer> lifted(1, cone_.axes.rows());
    for (Index f = 0; f < planes->rows(); ++f) {
      if (f % 64 == 0) context_.poll();
      if (!is_own((*planes)[f])) continue;
      for (Index c = 0; c < lifted.width(); ++c) lifted[0][c] = dot(cone_.axes[c], (*planes)[f], width());
      make_primitive(lifted[0], lifted.width());
      dictionary.load(lifted, cone_.lineal);
      sink(lifted[0], dictionary.on());
    }
  }

 private:
  static constexpr Work least_work = 500'000;  // its linear program
  static constexpr Work work_per_entry = 30;

  Index width() const { return cone_.rows.width(); }

  // The rows of a facet have rank `width() - 1`, so those that are kept may lack one dimension at most.
  std::optional<Table<Integer>> candidates(const Options& limits, Outcome& outcome) {
    ExactBasis span(width());
    span.add(kept_, sequence(kept_.rows()), context_);
    if (span.free().empty()) {
      outcome.work += tuning::work_per_stream_job / 10;
      auto planes = within(limits, context_, [&](Context& own) { return exact_boundary(kept_, own).planes; });
      outcome.work += planes ? work_per_entry * planes->rows() * width() : tuning::work_per_stream_job;
      return planes;
    }
    Table<Integer> planes(0, width());
    if (span.free().size() > 1) return planes;
    planes.push_back(span.planes()[span.free().front()]);
    if (dot(planes[0], deleted_[0], width()).sign() < 0)
      std::transform(planes[0], planes[1], planes[0], [](const Integer& x) { return -x; });
    return planes;
  }

  bool is_own(const Integer* plane) const {
    for (Index i = 0; i < deleted_.rows(); ++i) {
      if (dot(plane, deleted_[i], width()).sign() <= 0) return false;
    }
    return true;
  }

  void split(Array<Task>& tasks) const {
    for (Array<int> Task::*const list : {&Task::off, &Task::on}) {
      tasks.push_back({Task::Kind::piece, task_.on, task_.off});
      (tasks.back().*list).push_back(names_.front());
    }
  }

  const Task& task_;
  lp::Pointed<Integer> cone_;
  Table<Integer> kept_;
  Array<int> names_;  // of those
  Table<Integer> deleted_;
  Context& context_;
};

}  // namespace facetry::detail::stream
