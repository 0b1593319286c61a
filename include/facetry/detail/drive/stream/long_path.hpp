// The bases on a path of reverse search, for numbers of any length: primitive planes, and a dictionary for
// one basis at a time.
#pragma once

#include <algorithm>
#include <utility>

#include "../../linalg/exact_basis.hpp"
#include "dictionary.hpp"

namespace facetry::detail::stream {

/// A basis has a plane in each slot, which is positive at the slot's row and zero at the other rows of the
/// root. The members of `Dictionary` tell of the one that is loaded.
class LongPath : public Dictionary {
 public:
  using Dictionary::Dictionary;

  Index bytes_of_basis(Index slots) const { return slots * width() * Index{sizeof(Integer)}; }
  Work work_of_basis(Index slots) const { return slots * (100 + 15 * width() + objective() * width() / 16); }

  /// Puts at depth 0 the basis of `root`, but for its first `fixed` rows. The objective is the sum of those
  /// after the guard.
  void start(const Array<int>& root, Index fixed, Context& context) {
    const InitialSimplex<Integer> simplex = first_simplex(rows(), root, context);
    path_.assign(1, Table<Integer>(0, width()));
    for (Index k = fixed; k < width(); ++k) path_.front().push_back(simplex.planes[k]);
    Array<Integer> objective(width());
    for (Index k = fixed + 1; k < width(); ++k) {
      for (Index c = 0; c < width(); ++c) objective[c] += rows()[root[k]][c];
    }
    set_objective(objective);
    known_ = root;
  }

  bool is_zero_at_top(Index slot, int row) const {
    return dot(path_.front()[slot], rows()[row], width()).is_zero();
  }

  /// Puts at depth `to` the basis at `from` with `row` in `slot`. The two depths may be the same.
  void exchange(Index from, Index slot, int /*leaving*/, int row, Index to) {
    if (to == path_.size()) path_.push_back(path_.front());
    const Index m = width();
    const Table<Integer>& planes = path_[from];
    const Integer* const edge = planes[slot];
    const Integer pivot = dot(edge, rows()[row], m);
    const Integer weight = abs(pivot);
    for (Index k = 0; k < planes.rows(); ++k) {
      if (k == slot) continue;
      const Integer value = dot(planes[k], rows()[row], m);
      if (!value.is_zero()) {
        combine(path_[to][k], weight, planes[k], pivot.sign() < 0 ? value : -value, edge, m);
      } else if (to != from) {
        std::copy_n(planes[k], m, path_[to][k]);
      }
    }
    for (Index c = 0; c < m; ++c) path_[to][slot][c] = pivot.sign() < 0 ? -edge[c] : edge[c];
  }

  /// `basis` has the rows of the slots.
  void load(Index depth, const Array<int>& basis) {
    known_.resize(width() - basis.size());
    known_.append(basis.begin() + 1, basis.end());
    take(path_[depth], known_);
  }

 private:
  Index width() const { return rows().width(); }

  Array<Table<Integer>> path_;
  Array<int> known_;  // the fixed rows, and then the loaded basis
};

}  // namespace facetry::detail::stream
