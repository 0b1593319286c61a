// The double description engine: a list of facets, each with its set of points, grown a point at a time.
#pragma once

#include <algorithm>
#include <atomic>
#include <type_traits>
#include <utility>

#include "../../base/bits.hpp"
#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../faces/ridge_search.hpp"
#include "../../faces/sorted_lists.hpp"
#include "../../linalg/initial_simplex.hpp"
#include "../../number/scalar_traits.hpp"
#include "../../run/context.hpp"
#include "../engine.hpp"
#include "../planes/tolerant_planes.hpp"

namespace facetry::detail {

/// `Planes` is `ExactPlanes` or `TolerantPlanes`. A new point removes the facets that it is below, and each
/// ridge between such a facet and one that it is above gives a new facet. Nothing is triangulated, so
/// degenerate input costs no more than it has facets.
template <class Planes>
class DoubleDescription {
 public:
  using Number = typename Planes::Number;

  /// Inserts the rows that `order` lists, in that order. It may leave out repeated ones.
  DoubleDescription(Planes planes, Array<int> order, const InitialSimplex<Number>& simplex, Context& context)
      : planes_(std::move(planes)),
        order_(std::move(order)),
        known_rows_(planes_.rows().rows()),
        sets_(0, 1),
        inserted_(simplex.rows),
        search_(sets_, sizes_, context),
        memory_(context.ledger()),
        context_(context) {
    const Index m = planes_.width();
    make_room_for_bit(sets_, m);
    resize(m);
    for (Index f = 0; f < m; ++f) {
      planes_.assign(f, simplex.planes[f]);
      for (Index bit = 0; bit < m; ++bit) {
        if (bit != f) set_bit(sets_[f], bit);
      }
      sizes_[f] = to_int(m - 1);
    }
  }

  Index facets() const { return sets_.rows(); }
  Work work() const { return work_; }
  std::int64_t facets_made() const { return made_; }
  Index rows_done() const { return done_; }
  Index rows_left() const { return order_.size() - done_; }

  /// Those of the rows that are left, but for the initial simplex.
  Array<int> rows_to_come() const {
    Array<int> rows;
    const int* const simplex_end = inserted_.begin() + planes_.width();
    for (Index k = done_; k < order_.size(); ++k) {
      if (std::find(inserted_.begin(), simplex_end, order_[k]) == simplex_end) rows.push_back(order_[k]);
    }
    return rows;
  }

  /// A step inserts one row. One that throws `OutOfRoom` has changed nothing, and may be tried again.
  EngineState advance(Work budget) {
    return spend(budget, *this, [&] {
      if (!contradicted_ && rows_left() > 0) {
        contradicted_ = !insert(order_[done_]);
        ++done_;
      }
      if (contradicted_) return EngineState::unsuitable;
      return rows_left() == 0 ? EngineState::done : EngineState::paused;
    });
  }

  void add_rows() {
    planes_.add_rows();
    for (; known_rows_ < planes_.rows().rows(); ++known_rows_) order_.push_back(to_int(known_rows_));
  }

  void emit(FacetSink<Number> sink) const {
    Array<Number> plane(planes_.width());
    Array<int> on;
    for (Index f = 0; f < facets(); ++f) {
      rows_on(f, on);
      sort_distinct(on.data(), on.size());
      planes_.read(f, plane.data());
      sink(plane.data(), range_of(on));
      if (f % 4096 == 0) context_.poll();
    }
  }

  Boundary<Number> release() {
    context_.report().arithmetic = planes_.arithmetic();
    const auto size_of = [&](Index f) { return sizes_[f]; };
    Incidence incidence = sorted_lists(facets(), size_of, context_, [&](Index f, int* rows) {
      for_each_bit(sets_[f], words(), [&](int bit) { *rows++ = inserted_[bit]; });
    });
    return {planes_.release(), std::move(incidence), !made_close_call_};
  }

 private:
  static constexpr bool tolerant = is_floating<Number>;

  struct Pair {
    int above;
    int below;
  };

  struct NoFit {};

  struct Worker {
    RidgeSearch::Scratch search;
    Array<int> list;
    Array<Pair> pairs;
    std::conditional_t<tolerant, PlaneFit<Number>, NoFit> fit;
  };

  Index words() const { return words_for(inserted_.size()); }

  void rows_on(Index f, Array<int>& rows) const {
    rows.clear();
    for_each_bit(sets_[f], words(), [&](int bit) { rows.push_back(inserted_[bit]); });
  }

  // Adds a row to the cone. Returns false if decisions by tolerance have contradicted each other.
  bool insert(int row) {
    if (!classify(row)) return false;
    if (below_.empty()) return true;
    if (!find_pairs()) return false;
    memory_.resize(bytes_for(facets() + pairs_.size()));
    const Index bit = inserted_.size();
    inserted_.push_back(row);
    make_room_for_bit(sets_, bit);
    add_facets(row, bit);
    remove_facets_below();
    // By Euler's relation, n rows of width 4 or less have under 2 n facets. False ridges multiply without
    // end.
    return !tolerant || planes_.width() > 4 || facets() < 2 * inserted_.size();
  }

  bool classify(int row) {
    sides_.resize(facets());
    work_ += 20 + facets() * planes_.cost() / 2;
    std::atomic<bool> decided{true};
    context_.for_each(
        facets(), planes_.cost() / 2, workers_, [&](Index begin, Index end, [[maybe_unused]] Worker& worker) {
          for (Index f = begin; f < end; ++f) {
            int side = planes_.measure(f, row);
            if constexpr (tolerant) {
              if (side == doubtful) {
                rows_on(f, worker.list);
                side = planes_.side_by_refit(f, row, worker.list, worker.fit).value_or(doubtful);
                if (side == doubtful) decided = false;
                if (side != 0 && planes_.is_near(f, row)) made_close_call_ = true;
              }
            }
            sides_[f] = static_cast<signed char>(side);
          }
        });
    list_side(-1, below_);
    return decided;
  }

  void list_side(int side, Array<int>& list) const {
    list.resize(facets());
    Index count = 0;
    for (int f = 0; f < facets(); ++f) {
      list[count] = f;
      count += static_cast<Index>(sides_[f] == side);
    }
    list.resize(count);
  }

  // Searches from whichever side has fewer facets.
  bool find_pairs() {
    const bool from_below = below_.size() <= std::count(sides_.begin(), sides_.end(), 1);
    above_.clear();
    if (!from_below) list_side(1, above_);
    const Array<int>& queries = from_below ? below_ : above_;
    const int wanted = from_below ? 1 : -1;
    const Work cost =
        search_.prepare(queries, planes_.width() - 2, words(), &context_, sides_.data(), wanted);
    for (Worker& worker : workers_) worker.pairs.clear();
    memory_.resize(bytes_for(facets()));
    std::atomic<bool> closed{true};
    std::atomic<Index> found{0};
    std::atomic<Work> candidates{0};
    context_.for_each(queries.size(), 2 * (cost + testing_cost_), workers_,
                      [&](Index begin, Index end, Worker& worker) {
                        const Index before = worker.pairs.size();
                        Work seen = 0;
                        for (Index i = begin; i < end; ++i) {
                          const int f = queries[i];
                          search_.find_candidates(f, worker.search);
                          if (tolerant && search_.is_simplex(f) && worker.search.contacts > sizes_[f])
                            closed = false;
                          seen += worker.search.contacts * (4 + worker.search.words.size());
                          worker.list.clear();
                          search_.find_neighbours(f, worker.search, worker.list);
                          for (const int g : worker.list)
                            worker.pairs.push_back(from_below ? Pair{g, f} : Pair{f, g});
                        }
                        candidates += seen;
                        const Index added = found += worker.pairs.size() - before;
                        context_.require(facets() + added - below_.size(), to_size(added) * facet_bytes());
                      });
    gather_pairs(from_below ? &Pair::below : &Pair::above);
    testing_cost_ = candidates / std::max<Index>(queries.size(), 1);
    work_ += queries.size() * cost + candidates + pairs_.size() * 8 * planes_.cost();
    return closed;
  }

  // Each worker's pairs are in the order of their query, so merging them gives the order of a single thread.
  void gather_pairs(int Pair::*query) {
    pairs_.clear();
    for (Worker& worker : workers_) {
      merged_.resize(pairs_.size() + worker.pairs.size());
      std::merge(pairs_.begin(), pairs_.end(), worker.pairs.begin(), worker.pairs.end(), merged_.begin(),
                 [&](const Pair& a, const Pair& b) { return a.*query < b.*query; });
      pairs_.swap(merged_);
    }
  }

  void add_facets(int row, Index bit) {
    const Index first = facets();
    for (Index f = 0; f < first; ++f) {
      if (sides_[f] != 0) continue;
      set_bit(sets_[f], bit);
      ++sizes_[f];
    }
    resize(first + pairs_.size());
    planes_.combine_all(pairs_.size(), context_, [&](Index i) {
      if (i + 4 < pairs_.size()) {
        planes_.prefetch(pairs_[i + 4].above);
        planes_.prefetch(pairs_[i + 4].below);
      }
      const auto [above, below] = pairs_[i];
      FACETRY_DETAIL_ASSERT(sides_[above] > 0 && sides_[below] < 0);
      Word* set = sets_[first + i];
      for (Index w = 0; w < words(); ++w) set[w] = sets_[above][w] & sets_[below][w];
      set_bit(set, bit);
      sizes_[first + i] = count_bits(set, words());
      // A facet has a ridge's worth of rows, and the new one.
      FACETRY_DETAIL_ASSERT(sizes_[first + i] >= planes_.width() - 1);
      return planes_.combine(first + i, above, below, row);
    });
    made_ += pairs_.size();
    context_.report().planes += pairs_.size();
  }

  // Fills each hole with the last facet.
  void remove_facets_below() {
    Index last = facets() - 1;
    for (Index i = below_.size() - 1; i >= 0; --i, --last) {
      const int hole = below_[i];
      if (hole == last) continue;
      planes_.move(last, hole);
      sets_.move_row(last, hole);
      sizes_[hole] = sizes_[last];
    }
    resize(last + 1);
  }

  // The plane, the set, the pair that it came from, its size and its place in the search.
  std::size_t facet_bytes() const {
    return planes_.plane_bytes() + to_size(sets_.width()) * sizeof(Word) + sizeof(Pair) + 2 * sizeof(int);
  }
  std::size_t bytes_for(Index facets) const { return to_size(facets) * facet_bytes() + search_.bytes(); }

  void resize(Index facets) {
    planes_.resize(facets);
    sets_.resize(facets);
    sizes_.resize(facets);
  }

  Planes planes_;
  Array<int> order_;
  Index known_rows_;  // of the table, when it was last looked at
  Index done_ = 0;    // of order_
  bool contradicted_ = false;
  Table<Word> sets_;     // for each facet, bit i says that row inserted_[i] is on it
  Array<int> sizes_;     // of each set
  Array<int> inserted_;  // the rows that were outside when their turn came
  RidgeSearch search_;
  MemoryClaim memory_;
  Work work_ = 0;
  std::int64_t made_ = 0;
  Work testing_cost_ = 0;  // of a query's candidates, in the last step
  std::atomic<bool> made_close_call_{false};
  Context& context_;

  // The step in hand.
  Array<signed char> sides_;
  Array<int> below_;
  Array<int> above_;
  Array<Pair> pairs_;
  Array<Pair> merged_;
  Array<Worker> workers_;
};

}  // namespace facetry::detail
