// The extreme generators of a pointed cone, by Clarkson's method.
//
// A row is tested only against the extreme rows found so far. Either it lies in their cone, or the test gives
// a plane that has it on the wrong side, and the row deepest beyond that plane is a new extreme one. So there
// is about one linear program per row, none larger than the answer.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../base/sorting.hpp"
#include "pointed.hpp"

namespace facetry::detail::lp {

class Clarkson {
 public:
  /// `cone` must outlive this.
  Clarkson(const Pointed<Integer>& cone, Context& context)
      : rows_(cone.rows), context_(context), is_kept_(rows_.rows(), 0) {
    blocks_.reset(width(), rows_.rows());
    for (Index k = 0; k < rows_.rows(); ++k) {
      if (k % 1024 == 0) context.poll();
      blocks_.push_back(rows_[k]);
      weights_.push_back(dot(cone.functional.data(), rows_[k], width()));
    }
  }

  /// The extreme rows, ascending; the first of any that are equivalent. The rows of a batch are tested side
  /// by side.
  Array<int> find() {
    const Index n = rows_.rows();
    Array<int> batch;
    Array<int> outcomes;
    for (int next = 0; next < n || !batch.empty();) {
      // Rows of one batch may find the same extreme row, so it grows only with the rows that are known.
      for (; next < n && batch.size() <= std::min<Index>(kept_.size() / 8, 64); ++next) {
        if (is_kept_[next] == 0) batch.push_back(next);
      }
      outcomes.resize(batch.size());
      context_.for_each(batch.size(), test_cost(), testers_, [&](Index begin, Index end, Tester& tester) {
        for (Index b = begin; b < end; ++b) outcomes[b] = test(batch[b], tester);
      });
      context_.report().linear_programs += batch.size();
      for (const int found : outcomes) {
        if (found != inside && std::exchange(is_kept_[found], 1) == 0) kept_.push_back(found);
      }
      Index open = 0;
      for (Index b = 0; b < batch.size(); ++b) {
        if (outcomes[b] != inside && is_kept_[batch[b]] == 0) batch[open++] = batch[b];
      }
      batch.resize(open);
      context_.require(
          kept_.size(),
          2 * rows_.bytes() + to_size(2 * testers_.size() * kept_.size() * width()) * sizeof(Integer));
      context_.advance(next - open, n, kept_.size());
    }
    sort_indices(kept_);
    return kept_;
  }

 private:
  static constexpr int inside = -1;  // what a test gives when it is not a new extreme row

  struct Tester {
    RefinedSimplex<Integer> program;
    Index loaded = -1;  // how many of the kept rows the program has
    Array<Unknown<Integer>> unknowns;
    Array<Integer> row;
    Array<double> rounded;
    Sides sides;
  };

  Index width() const { return rows_.width(); }
  Work test_cost() const { return 2000 + Work{width()} * width() * (kept_.size() + 4 * width() * width()); }

  // Poses: minimise h . rows[j] over the planes h in a box that are valid for the kept rows.
  void pose(int j, Tester& tester) const {
    tester.unknowns.resize(width());
    for (Index c = 0; c < width(); ++c) tester.unknowns[c] = {rows_[j][c], -1, 1};
    tester.loaded < 0 ? tester.program.reset(tester.unknowns) : tester.program.restart(tester.unknowns);
    tester.row.assign(width() + 1, 0);
    for (Index k = std::max<Index>(tester.loaded, 0); k < kept_.size(); ++k) {
      std::copy_n(rows_[kept_[k]], width(), &tester.row[1]);
      tester.program.add_row(tester.row.data());
    }
    tester.loaded = kept_.size();
  }

  // Whether doubles prove row `j` to be a positive sum of the rows B of the proposed basis. With D the
  // directions of that basis, the weights w satisfy w (B D) = y for y = row D. If each column of B D - I sums
  // to at most a < 1 in magnitude, no weight is farther from its y than a max|y| / (1 - a).
  bool is_clearly_inside(int j, Tester& tester) const {
    const Index m = width();
    const Tableau<double>& basis = tester.program.proposal();
    tester.rounded.resize((m + 1) * m);
    for (Index slot = 0; slot < m; ++slot) {
      const Index k = basis.basis()[slot] - 2 * m;
      if (k < 0) return false;
      blocks_.copy_row(kept_[k], &tester.rounded[slot * m]);
    }
    blocks_.copy_row(j, &tester.rounded[m * m]);
    double defect = 0;
    double least = std::numeric_limits<double>::infinity();
    double most = 0;
    for (Index t = 0; t < m; ++t) {
      const double* direction = basis.direction(t);
      const double rounding = static_cast<double>(m + 4) * epsilon<double> * sum_of_magnitudes(direction, m);
      double column = 0;
      for (Index s = 0; s < m; ++s)
        column += std::abs(dot(&tester.rounded[s * m], direction, m) - (s == t ? 1 : 0)) + rounding;
      const double y = dot(&tester.rounded[m * m], direction, m);
      if (!(column < 0.25 && y > rounding)) return false;
      defect = std::max(defect, column);
      least = std::min(least, y - rounding);
      most = std::max(most, y + rounding);
    }
    return least > 2 * defect * most;
  }

  int test(int j, Tester& tester) const {
    // A minimum in doubles below this is no rounding, and a plane keeps its sense when cut to this many bits.
    constexpr double clearly_negative = -1e-7;
    constexpr int plane_bits = 44;
    pose(j, tester);
    const Status proposed = tester.program.propose(context_, 0);
    if (proposed == Status::not_negative && is_clearly_inside(j, tester)) return inside;
    if (proposed == Status::optimal && tester.program.proposal().objective() < clearly_negative) {
      // The deepest row is extreme whatever the plane, so this one need not be exact.
      const double* plane = tester.program.proposal().point() + 1;
      for (Index c = 0; c < width(); ++c) tester.row[c] = std::llround(std::ldexp(plane[c], plane_bits));
      const int found = deepest(tester.row.data(), tester.sides);
      if (found >= 0 && is_kept_[found] == 0) return found;
    }
    if (tester.program.solve(context_, 0) != Status::optimal) return inside;
    return deepest(tester.program.tableau().point() + 1, tester.sides);
  }

  // The row beyond the plane with the least value per weight, or -1. The lexicographic order breaks ties, so
  // that it is a vertex of the face that they fill.
  int deepest(const Integer* plane, Sides& sides) const {
    if (!blocks_.estimate(plane, 0, context_.simd(), sides)) decide_sides(rows_, plane, 0, sides);
    int best = -1;
    Integer best_value = 0;
    sides.below.for_each([&](int k) {
      const Integer value = dot(plane, rows_[k], width());
      int order = best < 0 ? -1 : (value * weights_[best] - best_value * weights_[k]).sign();
      for (Index c = 0; c < width() && order == 0; ++c)
        order = (rows_[k][c] * weights_[best] - rows_[best][c] * weights_[k]).sign();
      if (order >= 0) return;
      best = k;
      best_value = value;
    });
    return best;
  }

  const Table<Integer>& rows_;
  Context& context_;
  RowBlocks blocks_;
  Array<Integer> weights_;
  Array<int> kept_;
  Array<char> is_kept_;
  Array<Tester> testers_;
};

}  // namespace facetry::detail::lp
