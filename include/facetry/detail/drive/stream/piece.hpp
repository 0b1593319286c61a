// A part of a degenerate polytope that is small enough for the engines.
//
// The facets through the rows `on` are those of the cone modulo these rows, and the piece keeps those that
// hold no row of `off`. Such a facet stays one when those rows are deleted. That can make the hull far
// smaller, or far larger, so it is the second try.
//
// Double description inserts rows until the memory is full. The rest are deleted too, and each of them leaves
// a smaller piece: the facets on which it is the last row in that order.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../../engine/planes/exact_planes.hpp"
#include "../../linalg/exact_basis.hpp"
#include "../../lp/pointed.hpp"
#include "../order_race.hpp"
#include "bounded_run.hpp"
#include "dictionary.hpp"
#include "jobs.hpp"

namespace facetry::detail::stream {

class Piece {
 public:
  /// All arguments must outlive this.
  Piece(const Table<Integer>& rows, const Task& task, Context& context)
      : task_(task),
        cone_(*lp::make_pointed(rows, task.on, 0, context)),
        kept_(0, width()),
        lifted_(1, rows.width()),
        context_(context) {
    Array<char> is_off(rows.rows());
    for (const int row : task.off) is_off[row] = 1;
    for (int k = 0; k < cone_.others.size(); ++k) {
      (is_off[cone_.others[k]] != 0 ? off_ : places_).push_back(k);
      if (is_off[cone_.others[k]] == 0) kept_.push_back(cone_.rows[k]);
    }
  }

  /// Hands `sink` the facets that it reaches within `limits`, and adds a task for the others.
  void solve(const Options& limits, Dictionary& dictionary, Sink sink, Outcome& outcome) {
    ++outcome.pieces;
    outcome.work += least_work;
    if (width() == 0 || off_.size() < task_.off.size()) return;
    const auto offer = [&](const Integer* plane, IndexRange /*rows*/) {
      if (!is_own(plane)) return;
      for (Index c = 0; c < lifted_.width(); ++c) lifted_[0][c] = dot(cone_.axes[c], plane, width());
      make_primitive(lifted_[0], lifted_.width());
      dictionary.take(lifted_, cone_.lineal);
      Array<int> on = cone_.lineal;
      on.append(dictionary.ties().begin(), dictionary.ties().end());
      sink(lifted_[0], on);
    };
    ExactBasis span(width());
    span.add(kept_, sequence(kept_.rows()), context_);
    // The rows of a facet have rank `width() - 1`, so those that are kept may lack one dimension at most.
    if (width() == 1) {
      offer(cone_.functional.data(), {nullptr, nullptr});
    } else if (span.free().size() == 1) {
      Array<Integer> plane(span.planes()[span.free().front()], span.planes()[span.free().front() + 1]);
      if (dot(plane.data(), cone_.rows[off_.front()], width()).sign() < 0)
        std::transform(plane.begin(), plane.end(), plane.begin(), [](const Integer& x) { return -x; });
      offer(plane.data(), {nullptr, nullptr});
    } else if (span.free().empty()) {
      within(limits, context_, [&](Context& own) {
        if (!off_.empty() && insert(cone_.rows, false, offer, outcome, own)) return;
        insert(kept_, true, offer, outcome, own);
      });
    }
  }

 private:
  static constexpr Work least_work = 500'000;  // its linear program

  Index width() const { return cone_.rows.width(); }

  // Unless it `may_leave` some rows to a fan, it offers nothing and returns false if they do not all fit.
  bool insert(const Table<Integer>& rows, bool may_leave, FacetSink<Integer> offer, Outcome& outcome,
              Context& own) {
    const auto start = [&](const Array<int>& order) { return first_simplex(rows, order, own); };
    OrderRace<ExactPlanes> race(ExactPlanes(rows, own.overrides().wide), start, own);
    bool fits = true;
    try {
      race.advance(unlimited);
    } catch (const OutOfRoom&) {
      fits = false;
    }
    outcome.work += race.work();
    if (!fits && !may_leave) return false;
    if (!fits) leave(race.rows_to_come(), outcome.tasks);
    race.emit(offer);
    return true;
  }

  void leave(const Array<int>& left, Array<Task>& tasks) {
    Task fan{Task::Kind::fan, task_.on, task_.off, to_int(left.size())};
    for (Index k = left.size() - 1; k >= 0; --k) {
      off_.push_back(places_[left[k]]);
      fan.off.push_back(cone_.others[off_.back()]);
    }
    if (fan.blades > 0) tasks.push_back(std::move(fan));
  }

  bool is_own(const Integer* plane) const {
    return std::all_of(off_.begin(), off_.end(),
                       [&](int k) { return dot(plane, cone_.rows[k], width()).sign() > 0; });
  }

  const Task& task_;
  lp::Pointed<Integer> cone_;
  Array<int> off_;  // these count the rows of that cone
  Array<int> places_;
  Table<Integer> kept_;  // at those places
  Table<Integer> lifted_;
  Context& context_;
};

/// Adds the two halves of a fan, or the piece that its only blade is.
inline void divide_fan(Task fan, Array<Task>& tasks) {
  if (fan.blades == 1) {
    fan.on.push_back(fan.off.back());
    fan.off.pop_back();
    return tasks.push_back({Task::Kind::piece, std::move(fan.on), std::move(fan.off)});
  }
  const int half = fan.blades / 2;
  tasks.push_back({Task::Kind::fan, fan.on, {fan.off.begin(), fan.off.end() - half}, fan.blades - half});
  fan.blades = half;
  tasks.push_back(std::move(fan));
}

}  // namespace facetry::detail::stream
