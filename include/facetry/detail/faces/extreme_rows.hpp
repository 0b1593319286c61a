// Which rows are extreme, read off the incidence alone.
#pragma once

#include <algorithm>
#include <cstring>
#include <utility>

#include "../base/bits.hpp"
#include "../base/hash_index.hpp"
#include "../run/context.hpp"
#include "boundary.hpp"
#include "cone.hpp"

namespace facetry::detail {

/// Sorts the rows of a cone into those on every facet, which span its lines, and the extreme ones: a row is
/// extreme if no other is on all its facets and more, and no earlier one is on just the same.
class ExtremeRows {
 public:
  /// `incidence` lists, among `rows` rows of width `m`, at least the extreme ones and enough to span the
  /// lines.
  ExtremeRows(const Incidence& incidence, Index rows, Index m, Context& context)
      : incidence_(incidence), states_(rows), words_(line_words * lines_for(rows)) {
    const Index facets = length(incidence);
    Array<int> degrees(rows);
    for (const IndexRange on : incidence) {
      for (const int row : on) ++degrees[row];
    }
    for (int row = 0; row < rows; ++row) {
      const State on_some = degrees[row] == facets ? State::linear : State::open;
      states_[row] = degrees[row] > 0 || facets == 0 ? on_some : State::inner;
      if (states_[row] == State::linear) linear_.push_back(row);
    }
    // A half-space has an extreme ray on no facet.
    if (facets == 1) *std::find(states_.begin(), states_.end() - 1, State::inner) = State::extreme;
    for (const IndexRange on : incidence) {
      if (length(on) != m - 1 || !linear_.empty()) continue;
      for (const int row : on) states_[row] = State::extreme;
    }
    if (any_is(State::open)) decide_open(context);
  }

  const Array<int>& linear() const { return linear_; }
  bool contains(int row) const { return states_[row] == State::extreme; }
  void promote(int row) { states_[row] = states_[row] == State::linear ? State::linear : State::extreme; }

  /// The boundary that this was built from, with only the extreme rows left in its incidence.
  template <class Number>
  Hull<Number> hull(Boundary<Number>&& boundary) const {
    Hull<Number> hull{std::move(boundary.planes), {}, {}, std::move(boundary.incidence)};
    hull.extreme.resize(std::count(states_.begin(), states_.end(), State::extreme) + 1);
    Index count = 0;
    for (int row = 0; row < states_.size(); ++row) {
      hull.extreme[count] = row;
      count += static_cast<Index>(contains(row));
    }
    hull.extreme.pop_back();
    if (!linear_.empty() || any_is(State::covered)) {
      Array<int> kept(states_.size(), -1);
      for (const int row : hull.extreme) kept[row] = row;
      hull.incidence = renumbered(hull.incidence, kept);
    }
    return hull;
  }

 private:
  enum class State : char { inner, linear, open, covered, extreme };

  bool any_is(State state) const { return std::find(states_.begin(), states_.end(), state) != states_.end(); }

  void decide_open(Context& context) {
    facets_ = incidence_.transposed(to_size(states_.size()));
    cover_twins(context);
    // A facet gets a bit set where that is no longer than its list.
    bit_rows_.assign(length(incidence_), -1);
    bits_ = Table<Word>(0, words_);
    Index dense = 0;
    for (int f = 0; f < bit_rows_.size(); ++f) dense += static_cast<Index>(is_dense(f));
    context.require(0, incidence_.entries() * sizeof(int) + to_size(dense * words_) * sizeof(Word));
    bits_.reserve(dense);
    for (int f = 0; f < bit_rows_.size(); ++f) {
      if (!is_dense(f)) continue;
      bit_rows_[f] = to_int(bits_.rows());
      Word* set = bits_.add_row();
      for (const int row : incidence_[f]) set_bit(set, row);
    }
    for (const IndexRange on : incidence_) {
      const auto is_lower = [&](int a, int b) { return degree(a) < degree(b); };
      champions_.push_back(on.empty() ? 0 : *std::max_element(on.begin(), on.end(), is_lower));
    }
    Array<State> decided = states_;
    context.for_each(states_.size(), 50 + words_, [&](Index begin, Index end, int /*worker*/) {
      for (int row = to_int(begin); row < end; ++row) {
        if (states_[row] == State::open)
          decided[row] = is_covered(row, context.simd()) ? State::covered : State::extreme;
      }
    });
    states_ = std::move(decided);
  }

  // Of the rows that are on the same facets, only the first stays open.
  void cover_twins(Context& context) {
    HashIndex index;
    Array<int> firsts;
    for (int row = 0; row < states_.size(); ++row) {
      if (row % 4096 == 4095) context.poll();
      if (states_[row] != State::open) continue;
      const IndexRange own = facets_[row];
      const Word hash = hash_of_set(own);
      if (index.find(hash, [&](int known) { return facets_[firsts[known]] == own; }) >= 0) {
        states_[row] = State::covered;
      } else {
        index.add(hash);
        firsts.push_back(row);
      }
    }
  }

  std::size_t degree(int row) const { return states_[row] == State::linear ? 0 : facets_[row].size(); }

  bool is_dense(int f) const { return length(incidence_[f]) >= words_for(states_.size()); }

  bool is_on(int f, int row) const {
    if (bit_rows_[f] >= 0) return has_bit(bits_[bit_rows_[f]], row);
    return std::binary_search(incidence_[f].begin(), incidence_[f].end(), row);
  }

  bool is_covered(int row, Simd simd) const {
    const IndexRange own = facets_[row];
    // A row that is on all of `own` takes this one's place if it is on more. In a simple polytope none is.
    const auto outranks = [&](int other) { return degree(other) > own.size(); };
    if (!std::all_of(own.begin(), own.end(), [&](int f) { return outranks(champions_[f]); })) return false;
    const int smallest = *std::min_element(
        own.begin(), own.end(), [&](int f, int g) { return incidence_[f].size() < incidence_[g].size(); });
    const auto covers = [&](int other) {
      return outranks(other) && std::all_of(own.begin(), own.end(), [&](int f) { return is_on(f, other); });
    };
    if (covers(champions_[smallest])) return true;
    if (bit_rows_[smallest] < 0)
      return std::any_of(incidence_[smallest].begin(), incidence_[smallest].end(), covers);
    return dispatch<AnyInAll>(simd, *this, own, outranks);
  }

  // Whether `test` holds for some row that is on all of `facets`.
  struct AnyInAll {
    template <int Bytes, class Test>
    FACETRY_DETAIL_INLINE static bool run(const ExtremeRows& rows, IndexRange facets, const Test& test) {
      using Bits = typename Lanes<Word, Bytes>::Type;
      constexpr Index lanes = Lanes<Word, Bytes>::count;
      bool found = false;
      for (Index w = 0; w < rows.words_ && !found; w += lanes) {
        Bits common = ~Bits{};
        for (Index i = 0; i < length(facets) && (i % 16 != 15 || fold_or<Word, Bytes>(&common) != 0); ++i)
          common &= *reinterpret_cast<const Bits*>(rows.bits_[rows.bit_rows_[facets[i]]] + w);
        if (fold_or<Word, Bytes>(&common) == 0) continue;
        Word words[lanes];
        std::memcpy(words, &common, Bytes);
        for_each_bit(words, lanes, [&](int bit) { found = found || test(to_int(64 * w) + bit); });
      }
      return found;
    }
  };

  const Incidence& incidence_;
  Array<State> states_;
  Array<int> linear_;
  Index words_;
  Incidence facets_;  // of each row
  Table<Word> bits_;
  Array<int> bit_rows_;   // each facet's row in bits_, or -1
  Array<int> champions_;  // for each facet, its row that is on the most facets, which covers most others
};

}  // namespace facetry::detail
