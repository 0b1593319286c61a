// The facets of a pointed cone with their neighbours, and the surgery that adds a row to it.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>

#include "../base/sorting.hpp"
#include "boundary.hpp"
#include "neighbours.hpp"

namespace facetry::detail {

/// Nothing is triangulated, and an insertion looks only at the facets that it changes and at their
/// neighbours. A row that is listed at all is listed on every facet that it lies on. The slots of removed
/// facets are used again.
class FacetGraph {
 public:
  /// What a new row does. Its *star* is the facets through it: a new one for each ridge of the horizon, and
  /// then the flat ones.
  struct Change {
    struct Ridge {
      int below;  // the facet that goes
      int above;  // the facet that stays
    };
    Array<int> visible;
    Array<int> flat;
    Array<Ridge> horizon;
    Incidence rows;                      // of each facet of the star, without the new row
    Array<std::pair<int, int>> meeting;  // the places in the star of two facets that share a ridge
  };

  /// A number that is known to lie in a range.
  struct Range {
    double low;
    double high;
  };

  /// `lists` name the extreme ones of `rows` rows. The cone has a `rank` of 2 or more.
  FacetGraph(const Incidence& lists, Index rows, Index rank, Context& context)
      : rank_(rank), facets_(length(lists)), marks_(length(lists)) {
    const Incidence beside = neighbours_of(lists, rows, rank, context);
    for (Index f = 0; f < facets_.size(); ++f) {
      if (f % 4096 == 0) context.poll();
      facets_[f].rows.assign(lists[f].begin(), lists[f].end());
      facets_[f].neighbours.assign(beside[f].begin(), beside[f].end());
    }
  }

  Index slots() const { return facets_.size(); }
  Index facets() const { return slots() - free_.size(); }
  bool is_live(Index slot) const { return !facets_[slot].rows.empty(); }
  const Array<int>& rows(Index slot) const { return facets_[slot].rows; }
  const Array<int>& neighbours(Index slot) const { return facets_[slot].neighbours; }

  /// A facet for which `sees` holds, or -1. `gauge(f)` bounds the value of facet `f` at the new row over its
  /// value at a fixed inner one. That is a linear function on the polar polytope, whose edges join
  /// neighbours, so a walk downhill ends at its least value, which is negative if any is.
  template <class Gauge, class Sees>
  int find_visible(const Gauge& gauge, const Sees& sees) {
    start_marking();
    double bound = std::numeric_limits<double>::infinity();
    Array<std::pair<int, double>> open;
    const auto meet = [&](int f) {
      marks_[f] = {epoch_, 0};
      const Range range = gauge(f);
      bound = std::min(bound, range.high);
      if (range.low <= bound) open.push_back({f, range.low});
    };
    const auto stride = static_cast<Index>(4 * std::sqrt(static_cast<double>(slots())));
    for (Index f = 0; f < slots(); f += is_live(f) ? stride : 1) {
      if (is_live(f)) meet(to_int(f));
    }
    while (!open.empty()) {
      const auto [f, low] = open.back();
      open.pop_back();
      if (low > bound) continue;
      if (low <= 0 && sees(f)) return f;
      for (const int g : facets_[f].neighbours) {
        if (marks_[g].epoch != epoch_) meet(g);
      }
    }
    return -1;
  }

  /// Works out the change for a row that is below facet `start`, and alters nothing. `side(f)` gives -1, 0,
  /// 1, or nothing for a close call. There is no change after a close call, or if the row would make a line.
  template <class Side>
  std::optional<Change> plan(int start, const Side& side, Context& context) {
    start_marking();
    Change change;
    change.visible.push_back(start);
    marks_[start] = {epoch_, -1};
    for (Index next = 0; next < change.visible.size(); ++next) {
      if (next % 256 == 255) context.poll();
      const int f = change.visible[next];
      for (const int g : facets_[f].neighbours) {
        if (marks_[g].epoch != epoch_) {
          const std::optional<int> sign = side(g);
          if (!sign) return std::nullopt;
          marks_[g] = {epoch_, *sign};
          if (*sign <= 0) (*sign < 0 ? change.visible : change.flat).push_back(g);
        }
        if (marks_[g].side > 0) change.horizon.push_back({f, g});
      }
    }
    if (change.visible.size() + change.flat.size() == facets()) return std::nullopt;
    context.require(facets() + change.horizon.size() - change.visible.size());
    Array<int> ridge;
    for (const auto [below, above] : change.horizon) {
      ridge.clear();
      std::set_intersection(rows(below).begin(), rows(below).end(), rows(above).begin(), rows(above).end(),
                            std::back_inserter(ridge));
      change.rows.push_back(ridge);
    }
    for (const int f : change.flat) change.rows.push_back(rows(f));
    find_meetings(change, context);
    return change;
  }

  /// Carries out the last plan. `row` is higher than all others. Returns the slots of the new facets.
  Array<int> apply(const Change& change, int row) {
    const auto is_visible = [&](int f) { return marks_[f].epoch == epoch_ && marks_[f].side < 0; };
    Array<int> star;
    for (const auto [below, above] : change.horizon) {
      const int slot = free_.empty() ? to_int(slots()) : free_.back();
      if (free_.empty()) {
        facets_.push_back({});
        marks_.push_back({});
      } else {
        free_.pop_back();
      }
      const IndexRange ridge = change.rows[star.size()];
      facets_[slot].rows.reserve(length(ridge) + 1);
      facets_[slot].rows.assign(ridge.begin(), ridge.end());
      facets_[slot].neighbours.reserve(rank_ - 1);
      facets_[slot].neighbours.assign(1, above);
      std::replace(facets_[above].neighbours.begin(), facets_[above].neighbours.end(), below, slot);
      star.push_back(slot);
    }
    for (const int f : change.flat) {
      Array<int>& beside = facets_[f].neighbours;
      beside.erase(std::remove_if(beside.begin(), beside.end(), is_visible), beside.end());
      star.push_back(f);
    }
    for (const int f : star) facets_[f].rows.push_back(row);
    for (const auto& [a, b] : change.meeting) {
      Array<int>& beside = facets_[star[a]].neighbours;
      if (a >= change.horizon.size() && std::count(beside.begin(), beside.end(), star[b]) > 0) continue;
      beside.push_back(star[b]);
      facets_[star[b]].neighbours.push_back(star[a]);
    }
    for (const int f : change.visible) {
      facets_[f].rows.clear();
      free_.push_back(f);
    }
    star.resize(change.horizon.size());
    return star;
  }

 private:
  struct Facet {
    Array<int> rows;  // ascending
    Array<int> neighbours;
  };

  struct Mark {
    std::int64_t epoch = 0;
    int side = 0;
  };

  static constexpr Index most_pairwise = 96;  // facets of a star; past this the vector search is faster

  void start_marking() { ++epoch_; }

  // Two facets of the star share a ridge if no third has all the rows that they have in common.
  void find_meetings(Change& change, Context& context) {
    Array<int> members;
    for (const IndexRange list : change.rows) {
      if (!list.empty() && places_.size() <= list.back()) places_.resize(2 * list.back() + 1);
      for (const int row : list) {
        if (places_[row] < members.size() && members[places_[row]] == row) continue;
        places_[row] = to_int(members.size());
        members.push_back(row);
      }
    }
    const int count = to_int(length(change.rows));
    const Index least = rank_ - 3;
    if (least > 0 && (count > most_pairwise || context.overrides().bulk_kernels)) {
      const Incidence lists =
          dense_neighbours(renumbered(change.rows, places_), members.size(), least, context);
      for (int a = 0; a < count; ++a) {
        for (const int b : lists[a]) {
          if (a < b) change.meeting.push_back({a, b});
        }
      }
      return;
    }
    const Index words = words_for(members.size());
    Table<Word> sets(count + 1, words);
    for (int a = 0; a < count; ++a) {
      for (const int row : change.rows[a]) set_bit(sets[a], places_[row]);
    }
    Word* const common = sets[count];
    for (int a = 0; a < count; ++a) {
      const bool is_simplex = length(change.rows[a]) == least + 1;
      for (int b = a + 1; b < count; ++b) {
        for (Index w = 0; w < words; ++w) common[w] = sets[a][w] & sets[b][w];
        bool is_ridge = count_bits(common, words) >= least;
        for (int c = 0; c < count && is_ridge && !is_simplex; ++c)
          is_ridge = c == a || c == b || !is_subset(common, sets[c], words);
        if (is_ridge) change.meeting.push_back({a, b});
      }
    }
  }

  Index rank_;
  Array<Facet> facets_;
  Array<int> free_;
  Array<Mark> marks_;
  std::int64_t epoch_ = 0;
  Array<int> places_;  // of each row among the members of the star in hand, and stale for the other rows
};

}  // namespace facetry::detail
