// The facets of a few rows within their own span: the leaves of the search for orbits.
#pragma once

#include <algorithm>

#include "../../engine/planes/exact_planes.hpp"
#include "../order_race.hpp"
#include "dual_basis.hpp"
#include "tuning.hpp"

namespace facetry::detail::orbits {

/// The hull of some rows of a table, which need not have full rank.
template <class Number>
class SpanHull {
 public:
  /// The rank of the `listed` rows is at most `most_rank`, and no entry of a plane may exceed `limit`. The
  /// table and the list must outlive this.
  SpanHull(const Table<Number>& table, const Array<int>& listed, Index most_rank, std::int64_t limit,
           Context& context)
      : table_(table), listed_(listed), limit_(limit), basis_(table, limit, context), context_(context) {
    basis_.add(listed, most_rank);
  }

  /// Its free planes are the equations of the span.
  DualBasis<Number>& basis() { return basis_; }
  Work work() const { return work_ + basis_.work(); }

  /// Hands `sink` each facet with its rows of the table. Returns false, before the first, if double
  /// description needs more than `budget`.
  bool emit(Work budget, FacetSink<Number> sink) {
    for (int slot = 0; slot < basis_.width(); ++slot) {
      if (basis_.row(slot) >= 0) columns_.push_back(slot);
    }
    if (listed_.size() == basis_.rank() || basis_.rank() == 1) {
      emit_simplex(sink);
      return true;
    }
    return budget > 0 && emit_by_engine(budget, sink);
  }

 private:
  static constexpr Work engine_start = 30'000;

  // The cone is pointed, so at rank 1 all its rows are alike.
  void emit_simplex(FacetSink<Number> sink) {
    Array<int> on;
    for (const int slot : columns_) {
      on.clear();
      for (const int other : columns_) {
        if (other != slot) on.push_back(basis_.row(other));
      }
      sort_distinct(on.data(), on.size());
      sink(basis_.plane(slot), range_of(on));
    }
  }

  bool emit_by_engine(Work budget, FacetSink<Number> sink) {
    Table<Integer> rows(listed_.size(), columns_.size());
    for (Index i = 0; i < rows.rows(); ++i) {
      for (Index k = 0; k < rows.width(); ++k) rows[i][k] = table_[listed_[i]][columns_[k]];
    }
    OrderRace<ExactPlanes> race(
        ExactPlanes(rows, context_.overrides().wide),
        [this](const Array<int>& order) { return start(order); }, context_);
    const EngineState state = race.advance(budget / tuning::engine_weight);
    work_ += race.work() * tuning::engine_weight;
    if (state != EngineState::done) return false;
    Array<Number> plane(table_.width());
    Array<int> on;
    race.emit([&](const Integer* entries, IndexRange places) {
      for (Index k = 0; k < columns_.size(); ++k) plane[columns_[k]] = narrowed<Number>(entries[k], limit_);
      on.resize(length(places));
      std::transform(places.begin(), places.end(), on.begin(), [&](int place) { return listed_[place]; });
      work_ += 10 * plane.size();
      sink(plane.data(), range_of(on));
    });
    return true;
  }

  InitialSimplex<Integer> start(Array<int> order) {
    for (int& place : order) place = listed_[place];
    DualBasis<Number> basis(table_, limit_, context_);
    basis.add(order, columns_.size());
    InitialSimplex<Integer> simplex{{}, Table<Integer>(0, columns_.size())};
    simplex.planes.reserve(columns_.size());
    for (const int slot : columns_) {
      simplex.rows.push_back(
          to_int(std::lower_bound(listed_.begin(), listed_.end(), basis.row(slot)) - listed_.begin()));
      const Number* const plane = basis.plane(slot);
      std::transform(columns_.begin(), columns_.end(), simplex.planes.add_row(),
                     [&](int c) { return plane[c]; });
    }
    work_ += engine_start + basis.work();
    return simplex;
  }

  const Table<Number>& table_;
  const Array<int>& listed_;  // ascending
  std::int64_t limit_;
  DualBasis<Number> basis_;
  Array<int> columns_;  // in which the rows have full rank
  Work work_ = 0;
  Context& context_;
};

}  // namespace facetry::detail::orbits
