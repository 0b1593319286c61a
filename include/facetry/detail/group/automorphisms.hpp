// The permutations of the rows that keep a colour for each pair, and pass a test.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "../../integer.hpp"
#include "../base/function_ref.hpp"
#include "../run/context.hpp"
#include "pair_colours.hpp"
#include "permutation.hpp"

namespace facetry::detail::group {

/// Fixes one row after another, and splits the others by their colour with it, until each is alone. That is
/// the *first path*. An automorphism is another path that splits alike, and one is sought for each row that
/// might take the place of a fixed one, from the last level to the first. Colours only prune; `is_symmetry`
/// decides, and what it accepts must be a group.
///
/// Where that stalls, as on block designs, it starts again and also *refines*: after each fixed row it splits
/// by the colours with whole cells, for as long as that tells rows apart. That costs a pass over all pairs.
/// Small cells give few branches, but the rows of large ones split more, so it tries both in turn, with
/// growing patience.
class AutomorphismSearch {
 public:
  using Test = FunctionRef<bool(const Permutation&)>;

  /// All three must outlive this. The permutations that `is_symmetry` accepts generate the group.
  AutomorphismSearch(const PairColours& colours, Test is_symmetry, Context& context)
      : colours_(colours),
        n_(colours.left.rows()),
        m_(colours.left.width()),
        is_symmetry_(is_symmetry),
        memory_(context.ledger()),
        context_(context) {}

  /// The order of the group, or nothing if the budget is spent.
  std::optional<Integer> run(Work budget) {
    budget_ = budget;
    Work patience = first_patience * n_ * (m_ + sorting_cost);
    for (int turn = context_.overrides().early_refinement ? 1 : 0; work_ < budget; ++turn) {
      refines_ = turn > 0;
      prefers_large_ = turn % 2 == 1;
      if (turn == 1 && Work{n_} * n_ * m_ > budget - work_) break;
      if (turn == 1 && n_ <= most_tabled_rows) table_colours();
      if (std::optional<Integer> order = search(patience)) return order;
      patience += prefers_large_ ? 0 : std::min(3 * patience, budget - patience);
    }
    return std::nullopt;
  }

 private:
  static constexpr double own_colour = -2;         // below every other
  static constexpr Work sorting_cost = 40;         // of a row
  static constexpr Work first_patience = 500;      // splittings
  static constexpr Index most_tabled_rows = 2048;  // 32 MB

  using Keyed = Array<std::pair<double, int>>;
  using Cell = std::pair<int, int>;  // its places in the order

  struct Partition {
    Array<int> order;    // the rows, cell after cell
    Array<int> ends;     // of the cells
    Array<double> keys;  // of the rows in that order, by which they were split
    Cell cell;           // that splits them next
    bool fixes = true;   // only its first row does
  };

  // Gives up after `patience` without a find.
  std::optional<Integer> search(Work patience) {
    const auto renew = [&] { stop_at_ = work_ + std::min(patience, budget_ - work_); };
    follow_first_path();
    renew();
    Integer order = 1;
    RowOrbits orbits(n_);
    for (Index depth = path_.size() - 2; depth >= 0; --depth) {
      const Partition& partition = path_[depth];
      if (!partition.fixes) continue;
      const int fixed = partition.order[partition.cell.first];
      Array<int> refused;
      for (int place = partition.cell.first + 1; place < partition.cell.second; ++place) {
        const int row = partition.order[place];
        const auto is_alike = [&](int other) { return orbits.leader(other) == orbits.leader(row); };
        if (is_alike(fixed) || std::any_of(refused.begin(), refused.end(), is_alike)) continue;
        if (const std::optional<Permutation> found = extend(depth, partition.order, row)) {
          orbits.add(*found);
          renew();
        } else if (work_ > stop_at_) {
          return std::nullopt;
        } else {
          refused.push_back(row);
        }
      }
      order *= orbits.size(fixed);
    }
    return order;
  }

  void table_colours() {
    memory_.resize(to_size(n_ * n_) * sizeof(double));
    mixed_ = Table<double>(n_, n_);
    for (Index i = 0; i < n_; ++i) {
      context_.poll();
      for (Index j = 0; j < n_; ++j) mixed_[i][j] = colours_.mixed(i, j);
    }
  }

  // The rows of `order` with their keys, sorted within each cell.
  template <class Key>
  Keyed sort_cells(const Array<int>& order, const Array<int>& ends, const Key& key) {
    context_.poll();
    work_ += n_ * (m_ + sorting_cost);
    Keyed keyed(n_);
    for (Index place = 0; place < n_; ++place) keyed[place] = {key(order[place]), order[place]};
    int begin = 0;
    for (const int end : ends) std::sort(keyed.begin() + std::exchange(begin, end), keyed.begin() + end);
    return keyed;
  }

  Keyed split_by_row(const Array<int>& order, const Array<int>& ends, int fixed) {
    return sort_cells(order, ends, [&](int row) { return row == fixed ? own_colour : colours_(row, fixed); });
  }

  // A mean keeps the tolerance, and for exact colours the sum under it is exact.
  Keyed split_by_cell(const Array<int>& order, const Array<int>& ends, Cell cell) {
    Array<double> sums(n_);
    for (int place = cell.first; place < cell.second; ++place) {
      const int other = order[place];
      if (mixed_.rows() > 0) {
        std::transform(sums.begin(), sums.end(), mixed_[other], sums.begin(), std::plus<>());
      } else {
        context_.poll();
        for (int row = 0; row < n_; ++row) sums[row] += colours_.mixed(other, row);
      }
      work_ += mixed_.rows() > 0 ? n_ : n_ * m_;
    }
    return sort_cells(order, ends, [&](int row) { return sums[row] / (cell.second - cell.first); });
  }

  // Cells are cut only at gaps that the tolerance cannot bridge, so that every image is cut in the same
  // places. The next cell is the smallest or the largest with several rows.
  Partition cut(const Keyed& keyed, const Array<int>& ends) const {
    Partition next{{}, {}, {}, {0, 0}, true};
    const int* old_end = ends.begin();
    for (int place = 0, begin = 0; place < n_; ++place) {
      next.order.push_back(keyed[place].second);
      next.keys.push_back(keyed[place].first);
      const int end = place + 1;
      if (end == *old_end) {
        ++old_end;
      } else if (keyed[end].first - keyed[place].first <= 4 * colours_.tolerance) {
        continue;
      }
      const int chosen = next.cell.second - next.cell.first;
      if (end - begin > 1 && (chosen == 0 || (prefers_large_ ? end - begin > chosen : end - begin < chosen)))
        next.cell = {begin, end};
      next.ends.push_back(begin = end);
    }
    return next;
  }

  // Only the cells that split something become steps of the path.
  void refine() {
    for (Index before = 0; refines_ && std::exchange(before, path_.size()) < path_.size();) {
      int begin = 0;
      for (const int end : Array<int>(path_.back().ends)) {
        Partition& last = path_.back();
        if (last.ends.size() == n_) return;
        const Cell cell{std::exchange(begin, end), end};
        Partition next = cut(split_by_cell(last.order, last.ends, cell), last.ends);
        if (next.ends.size() == last.ends.size()) continue;
        last.cell = cell;
        last.fixes = false;
        path_.push_back(std::move(next));
      }
    }
  }

  void follow_first_path() {
    Array<int> order = sequence(n_);
    const Array<int>& kinds = colours_.kinds;
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return kinds[a] < kinds[b]; });
    Array<int> ends;
    for (int end = 1; end <= n_; ++end) {
      if (end == n_ || kinds[order[end]] != kinds[order[end - 1]]) ends.push_back(end);
    }
    path_.clear();
    path_.push_back(cut(sort_cells(order, ends, [&](int row) { return colours_(row, row); }), ends));
    while (refine(), path_.back().ends.size() < n_) {
      const Partition& last = path_.back();
      path_.push_back(cut(split_by_row(last.order, last.ends, last.order[last.cell.first]), last.ends));
    }
  }

  // An automorphism that takes the cells at `depth` to those of `order`, and any row that is fixed there to
  // `row`.
  std::optional<Permutation> extend(Index depth, const Array<int>& order, int row) {
    if (work_ > stop_at_) return std::nullopt;
    const Partition& from = path_[depth];
    const Partition& to = path_[depth + 1];
    const Keyed keyed =
        from.fixes ? split_by_row(order, from.ends, row) : split_by_cell(order, from.ends, from.cell);
    Array<int> images(n_);
    for (Index place = 0; place < n_; ++place) {
      if (std::abs(keyed[place].first - to.keys[place]) > colours_.tolerance) return std::nullopt;
      images[place] = keyed[place].second;
    }
    if (depth + 2 == path_.size()) {
      Permutation permutation(n_);
      for (Index place = 0; place < n_; ++place) permutation[to.order[place]] = images[place];
      work_ += Work{2} * n_ * m_ * m_;
      return is_symmetry_(permutation) ? std::optional(std::move(permutation)) : std::nullopt;
    }
    for (int place = to.cell.first; place < (to.fixes ? to.cell.second : to.cell.first + 1); ++place) {
      if (std::optional<Permutation> found = extend(depth + 1, images, images[place])) return found;
    }
    return std::nullopt;
  }

  const PairColours& colours_;
  Index n_;
  Index m_;
  Test is_symmetry_;
  Array<Partition> path_;
  bool refines_ = false;
  bool prefers_large_ = false;
  Table<double> mixed_;  // of each pair, if there is room
  Work work_ = 0;
  Work budget_ = 0;
  Work stop_at_ = 0;
  MemoryClaim memory_;
  Context& context_;
};

}  // namespace facetry::detail::group
