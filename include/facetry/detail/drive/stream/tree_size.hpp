// Estimates the size of a whole tree of reverse search.
//
// Most of such a tree hangs from a few branches, which a descent from the root misses. A random walk along
// all edges has no such bias: it is at each basis equally often. So two parts of a walk meet about steps² /
// bases times. If they hardly meet, the walk keeps one row, whose share of the bases it has seen, and counts
// the bases with that.
#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>

#include "../../base/hash_index.hpp"
#include "walk.hpp"

namespace facetry::detail::stream {

struct TreeSize {
  double bases = 0;
  double facets = 0;
};

template <class Path>
class TreeSurvey {
 public:
  /// All but `tree` must outlive this. Each random number advances `draws`. Any member throws `TooLong` if
  /// the walk does.
  TreeSurvey(Walk<Path>& walk, const Task& tree, Index rows, std::uint64_t& draws, Context& context)
      : walk_(walk), free_(sequence(tree.off.size() + 1)), uses_(rows), draws_(draws), context_(context) {
    walk.move_to(tree, context);
    free_.erase(free_.begin());
  }

  /// Whether the search seems to be cheaper than pieces would be, on `n` rows.
  bool is_worth_searching(Index n) {
    const Index slots = free_.size() + 1;
    const double most = tuning::most_bases_per_facet(n, slots, walk_.path().work_of_basis(slots));
    Index steps = 0;
    while (steps < tuning::steps_without_degeneracy && step()) ++steps;
    if (steps == tuning::steps_without_degeneracy) return true;
    for (; steps < tuning::steps_to_choose; ++steps) step();
    for (;; steps *= 2) {
      double facets = 0;
      for (Index k = 0; k < steps; ++k) facets += step() ? 1 : 0;
      if (static_cast<double>(steps) <= most * facets) return true;
      if (static_cast<double>(steps) >= most * tuning::facets_to_choose) return false;
    }
  }

  TreeSize size() {
    double share = 1;  // of the bases, that have the kept rows
    double facets_per_basis = -1;
    for (Index steps = tuning::least_steps_of_survey; !free_.empty();) {
      const Round round = wander(steps);
      const bool is_enough = round.meetings >= tuning::meetings_of_survey;
      if (!is_enough && steps < tuning::most_steps_of_survey) {
        steps *= 2;
        continue;
      }
      if (facets_per_basis < 0) facets_per_basis = round.facets;
      if (is_enough) {
        const double bases = static_cast<double>(steps) * static_cast<double>(steps) / round.meetings / share;
        return {bases, bases * facets_per_basis};
      }
      if (round.share > 0 && keep(round.row, steps)) share *= round.share;
    }
    return {1 / share, facets_per_basis / share};
  }

 private:
  struct Round {
    double meetings = 0;
    double facets = 0;  // for each basis
    int row = 0;        // the commonest free one in the first part
    double share = 0;   // of the second part, that has it
  };

  // Returns whether the basis that it leaves reports its facet.
  bool step() {
    if (draws_ % 64 == 0) context_.poll();
    return walk_.cross(free_[static_cast<Index>(scatter(++draws_) % to_size(free_.size()))]);
  }

  Round wander(Index steps) {
    Round round;
    const double each = 1 / static_cast<double>(steps);
    const Array<int>& basis = walk_.top();
    std::unordered_map<std::uint64_t, int> visits;
    std::fill(uses_.begin(), uses_.end(), 0);
    for (Index k = 0; k < steps; ++k) {
      ++visits[hash_of_set(basis)];
      for (const int slot : free_) ++uses_[basis[slot]];
      round.facets += step() ? each / 2 : 0;
    }
    round.row = to_int(std::max_element(uses_.begin(), uses_.end()) - uses_.begin());
    for (Index k = 0; k < steps / 4; ++k) step();
    for (Index k = 0; k < steps; ++k) {
      if (const auto met = visits.find(hash_of_set(basis)); met != visits.end())
        round.meetings += met->second;
      round.share += std::count(basis.begin(), basis.end(), round.row) > 0 ? each : 0;
      round.facets += step() ? each / 2 : 0;
    }
    return round;
  }

  // Walks on until `row` is in the basis, for `steps` at most.
  bool keep(int row, Index steps) {
    for (const Array<int>& basis = walk_.top(); steps > 0; --steps, step()) {
      int* const slot = std::find_if(free_.begin(), free_.end(), [&](int k) { return basis[k] == row; });
      if (slot == free_.end()) continue;
      free_.erase(slot);
      return true;
    }
    return false;
  }

  Walk<Path>& walk_;
  Array<int> free_;  // the slots whose rows may leave
  Array<int> uses_;  // of each row
  std::uint64_t& draws_;
  Context& context_;
};

}  // namespace facetry::detail::stream
