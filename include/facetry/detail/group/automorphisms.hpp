// The permutations of the rows that keep a colour for each pair, and pass a test.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "../../integer.hpp"
#include "../base/function_ref.hpp"
#include "../base/table.hpp"
#include "../run/context.hpp"
#include "permutation.hpp"

namespace facetry::detail::group {

/// The colour of the pair (i, j) is `left[i] . right[j]`, modulo `modulus` unless that is 0.
struct PairColours {
  Table<double> left;
  Table<double> right;
  std::int64_t modulus = 0;
  double tolerance = 0;  // equal colours differ by no more
  Array<int> kinds;      // no row goes to one of another kind

  double operator()(Index i, Index j) const {
    const double* const a = left[i];
    const double* const b = right[j];
    double sum = 0;
    for (Index c = 0; c < left.width(); ++c) sum += a[c] * b[c];
    return modulus == 0 ? sum : static_cast<double>(static_cast<std::int64_t>(sum) % modulus);
  }
};

/// Fixes one row after another, and splits the others by their colour with it, until each is alone. That is
/// the *first path*. An automorphism is another path that splits alike, and one is sought for each row that
/// might take the place of a fixed one, from the last level to the first. Colours only prune; `is_symmetry`
/// decides, and what it accepts must be a group.
class AutomorphismSearch {
 public:
  using Test = FunctionRef<bool(const Permutation&)>;

  /// All three must outlive this. The permutations that `is_symmetry` accepts generate the group.
  AutomorphismSearch(const PairColours& colours, Test is_symmetry, Context& context)
      : colours_(colours), n_(colours.left.rows()), is_symmetry_(is_symmetry), context_(context) {}

  /// The order of the group, or nothing if the budget is spent.
  std::optional<Integer> run(Work budget) {
    work_left_ = budget;
    follow_first_path();
    Integer order = 1;
    RowOrbits orbits(n_);
    for (Index depth = path_.size() - 2; depth >= 0; --depth) {
      const Partition& partition = path_[depth];
      const int fixed = partition.order[partition.target.first];
      Array<int> refused;
      for (int place = partition.target.first + 1; place < partition.target.second; ++place) {
        const int row = partition.order[place];
        const auto is_alike = [&](int other) { return orbits.leader(other) == orbits.leader(row); };
        if (is_alike(fixed) || std::any_of(refused.begin(), refused.end(), is_alike)) continue;
        if (std::optional<Permutation> found = extend(depth, partition.order, row)) {
          orbits.add(*found);

        } else {
          refused.push_back(row);
        }
      }
      order *= orbits.size(fixed);
    }
    return work_left_ < 0 ? std::nullopt : std::optional(std::move(order));
  }

 private:
  static constexpr double own_colour = -2;  // below every other

  using Keyed = Array<std::pair<double, int>>;

  struct Partition {
    Array<int> order;            // the rows, cell after cell
    Array<int> ends;             // of the cells
    Array<double> colours;       // of the rows in that order, with the row that was fixed last
    std::pair<int, int> target;  // the smallest cell with several rows, whose first row is fixed next
  };

  // The rows of `order` with their colours, sorted within each cell. With no row to fix, each meets itself.
  Keyed sort_cells(const Array<int>& order, const Array<int>& ends, std::optional<int> fixed) {
    context_.poll();
    work_left_ -= n_ * (colours_.left.width() + 40);
    Keyed keyed(n_);
    for (Index place = 0; place < n_; ++place) {
      const int row = order[place];
      keyed[place] = {row == fixed ? own_colour : colours_(row, fixed.value_or(row)), row};
    }
    int begin = 0;
    for (const int end : ends) std::sort(keyed.begin() + std::exchange(begin, end), keyed.begin() + end);
    return keyed;
  }

  // Cells are cut only at gaps that the tolerance cannot bridge, so that every image is cut in the same
  // places.
  void push_partition(const Keyed& keyed, const Array<int>& ends) {
    Partition next{{}, {}, {}, {0, 0}};
    const int* old_end = ends.begin();
    for (int place = 0, begin = 0; place < n_; ++place) {
      next.order.push_back(keyed[place].second);
      next.colours.push_back(keyed[place].first);
      const int end = place + 1;
      if (end == *old_end) {
        ++old_end;
      } else if (keyed[end].first - keyed[place].first <= 4 * colours_.tolerance) {
        continue;
      }
      const int smallest = next.target.second - next.target.first;
      if (end - begin > 1 && (smallest == 0 || end - begin < smallest)) next.target = {begin, end};
      next.ends.push_back(begin = end);
    }
    path_.push_back(std::move(next));
  }

  void follow_first_path() {
    Array<int> order = sequence(n_);
    const Array<int>& kinds = colours_.kinds;
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return kinds[a] < kinds[b]; });
    Array<int> ends;
    for (int end = 1; end <= n_; ++end) {
      if (end == n_ || kinds[order[end]] != kinds[order[end - 1]]) ends.push_back(end);
    }
    push_partition(sort_cells(order, ends, std::nullopt), ends);
    while (path_.back().ends.size() < n_) {
      const Partition& last = path_.back();
      ends = last.ends;
      push_partition(sort_cells(last.order, ends, last.order[last.target.first]), ends);
    }
  }

  // An automorphism that takes the cells at `depth` to those of `order`, and the row fixed there to `row`.
  std::optional<Permutation> extend(Index depth, const Array<int>& order, int row) {
    if (work_left_ < 0) return std::nullopt;
    const Keyed keyed = sort_cells(order, path_[depth].ends, row);
    const Partition& first = path_[depth + 1];
    Array<int> images(n_);
    for (Index place = 0; place < n_; ++place) {
      if (std::abs(keyed[place].first - first.colours[place]) > colours_.tolerance) return std::nullopt;
      images[place] = keyed[place].second;
    }
    if (depth + 2 == path_.size()) {
      Permutation permutation(n_);
      for (Index place = 0; place < n_; ++place) permutation[first.order[place]] = images[place];
      work_left_ -= 2 * n_ * colours_.left.width() * colours_.left.width();
      return is_symmetry_(permutation) ? std::optional(std::move(permutation)) : std::nullopt;
    }
    for (int place = first.target.first; place < first.target.second; ++place) {
      if (std::optional<Permutation> found = extend(depth + 1, images, images[place])) return found;
    }
    return std::nullopt;
  }

  const PairColours& colours_;
  Index n_;
  Test is_symmetry_;
  Context& context_;
  Array<Partition> path_;
  Work work_left_ = 0;
};

}  // namespace facetry::detail::group
