// The extreme generators of a pointed cone, by Clarkson's method.
//
// A row is tested only against the extreme rows found so far. Either it lies in their cone, or the test gives
// a plane that has it on the wrong side, and the row deepest beyond that plane is a new extreme one. So there
// is about one linear program per row, none larger than the answer.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "../base/sorting.hpp"
#include "pointed.hpp"

namespace facetry::detail::lp {

/// `Number` is `Integer` or `long double`. A floating row counts as inside a cone if changes to its entries
/// that sum to `tolerance` bring it there.
template <class Number>
class Clarkson {
 public:
  Clarkson(const Pointed<Number>& cone, double tolerance, Context& context)
      : rows_(cone.rows), tolerance_(tolerance), context_(context), is_kept_(rows_.rows(), 0) {
    blocks_.reset(width(), rows_.rows());
    for (Index k = 0; k < rows_.rows(); ++k) {
      blocks_.push_back(rows_[k]);
      weights_.push_back(dot(cone.functional.data(), rows_[k], width()));
    }
  }

  /// The extreme rows, ascending; the first of any that are equivalent. Nothing if a floating program fails.
  std::optional<Array<int>> find() {
    if (!cover()) return std::nullopt;
    if constexpr (!is_exact<Number>) {
      // Noise can make a row deepest that its neighbours, found later, cover. Without it others may stick
      // out.
      if (prune() && !cover()) return std::nullopt;
    }
    sort_indices(kept_);
    return kept_;
  }

 private:
  // What a test gives, when it is not a new extreme row.
  static constexpr int inside = -1;
  static constexpr int failed = -2;

  struct Tester {
    RefinedSimplex<Number> program;
    Index loaded = -1;  // how many of the kept rows the program has
    Array<Unknown<Number>> unknowns;
    Array<Number> row;
    Sides sides;
  };

  Index width() const { return rows_.width(); }
  Index test_cost() const { return 2000 + width() * width() * (kept_.size() + 4 * width() * width()); }

  // Keeps rows until their cone holds all the others. The rows of a batch are tested side by side.
  bool cover() {
    const Index n = rows_.rows();
    Array<int> batch;
    Array<int> outcomes;
    for (int next = 0; next < n || !batch.empty();) {
      for (; next < n && batch.size() <= std::min<Index>(kept_.size() / 8, 64); ++next) {
        if (is_kept_[next] == 0) batch.push_back(next);
      }
      outcomes.resize(batch.size());
      context_.for_each(batch.size(), test_cost(), testers_, [&](Index begin, Index end, Tester& tester) {
        for (Index b = begin; b < end; ++b) outcomes[b] = test(batch[b], tester);
      });
      context_.report().linear_programs += batch.size();
      for (const int found : outcomes) {
        if (found == failed) return false;
        if (found != inside && std::exchange(is_kept_[found], 1) == 0) kept_.push_back(found);
      }
      Index open = 0;
      for (Index b = 0; b < batch.size(); ++b) {
        if (outcomes[b] != inside && is_kept_[batch[b]] == 0) batch[open++] = batch[b];
      }
      batch.resize(open);
      context_.require(
          kept_.size(),
          2 * rows_.bytes() + to_size(2 * testers_.size() * kept_.size() * width()) * sizeof(Number));
      context_.advance(next - open, n, kept_.size());
    }
    return true;
  }

  // Poses: minimise h . rows[j] over the planes h in a box that are valid for the kept rows but `left_out`.
  void pose(int j, int left_out, Tester& tester) const {
    tester.unknowns.resize(width());
    for (Index c = 0; c < width(); ++c) tester.unknowns[c] = {rows_[j][c], -1, 1};
    if (tester.loaded < 0 || left_out >= 0) {
      tester.program.reset(tester.unknowns);
      tester.loaded = 0;
    } else {
      tester.program.restart(tester.unknowns);
    }
    tester.row.assign(width() + 1, 0);
    for (Index k = tester.loaded; k < kept_.size(); ++k) {
      std::copy_n(rows_[kept_[k]], width(), &tester.row[1]);
      if (kept_[k] != left_out) tester.program.add_row(tester.row.data());
    }
    tester.loaded = left_out >= 0 ? -1 : kept_.size();
  }

  bool is_clearly_outside(Tester& tester) const {
    return tester.program.propose(context_, tolerance_) == Status::optimal &&
           tester.program.proposal().objective() < -tolerance_ - 1e-7;
  }

  int test(int j, Tester& tester) const {
    pose(j, -1, tester);
    if (is_clearly_outside(tester)) {
      // The deepest row is extreme whatever the plane, so this one need not be exact.
      const double* plane = tester.program.proposal().point() + 1;
      for (Index c = 0; c < width(); ++c) {
        if constexpr (is_exact<Number>) {
          tester.row[c] = std::llround(plane[c] * 0x1p44);
        } else {
          tester.row[c] = plane[c];
        }
      }
      const int found = deepest(tester.row.data(), tester.sides);
      if (found >= 0 && is_kept_[found] == 0) return found;
    }
    const Status status = tester.program.solve(context_, tolerance_);
    if (status != Status::optimal) return status == Status::not_negative ? inside : failed;
    const int found = deepest(tester.program.tableau().point() + 1, tester.sides);
    return found >= 0 && is_kept_[found] == 0 ? found : j;
  }

  // The row beyond the plane with the least value per weight, or -1. The lexicographic order breaks ties, so
  // that it is a vertex of the face that they fill.
  int deepest(const Number* plane, Sides& sides) const {
    if (!blocks_.estimate(plane, 0, context_.simd(), sides)) decide_sides(rows_, plane, 0, sides);
    int best = -1;
    Number best_value = 0;
    sides.below.for_each([&](int k) {
      const Number value = dot(plane, rows_[k], width());
      int order = best < 0 ? -1 : sign_of(value * weights_[best] - best_value * weights_[k], 0);
      for (Index c = 0; c < width() && order == 0; ++c) {
        order = sign_of(rows_[k][c] * weights_[best] - rows_[best][c] * weights_[k], 0);
      }
      if (order >= 0) return;
      best = k;
      best_value = value;
    });
    if constexpr (!is_exact<Number>) {
      for (int k = 0; k < best; ++k) {
        if (are_equivalent(k, best)) return k;
      }
    }
    return best;
  }

  bool are_equivalent(int k, int j) const {
    const Number ratio = dot(rows_[k], rows_[j], width()) / dot(rows_[k], rows_[k], width());
    Number distance = 0;
    for (Index c = 0; c < width() && distance <= tolerance_; ++c)
      distance += std::abs(rows_[k][c] * ratio - rows_[j][c]);
    return ratio > 0 && distance <= tolerance_;
  }

  // Drops the kept rows that the other kept rows cover, last first, and returns whether there were any.
  bool prune() {
    const auto is_covered = [&](int j, Tester& tester) {
      pose(j, j, tester);
      return !is_clearly_outside(tester) &&
             tester.program.solve(context_, tolerance_) == Status::not_negative;
    };
    sort_indices(kept_);
    Array<char> suspect(kept_.size());
    context_.for_each(kept_.size(), test_cost(), testers_, [&](Index begin, Index end, Tester& tester) {
      for (Index k = begin; k < end; ++k) suspect[k] = is_covered(kept_[k], tester) ? 1 : 0;
    });
    context_.report().linear_programs += kept_.size();
    for (Index k = suspect.size() - 1; k >= 0; --k) {
      if (suspect[k] == 0 || !is_covered(kept_[k], testers_[0])) continue;
      is_kept_[kept_[k]] = 0;
      kept_.erase(kept_.begin() + k);
    }
    testers_.clear();
    return kept_.size() < suspect.size();
  }

  const Table<Number>& rows_;
  double tolerance_;
  Context& context_;
  RowBlocks blocks_;
  Array<Number> weights_;
  Array<int> kept_;
  Array<char> is_kept_;
  Array<Tester> testers_;
};

}  // namespace facetry::detail::lp
