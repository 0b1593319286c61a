// A dense dual simplex method for few unknowns and many rows.
//
// It minimises `cost . x` over a box, subject to rows `a . (1, x) >= 0`. The box gives a first basis, and a
// row is looked at only once it is violated. Rows added after `solve` continue from the basis reached.
#pragma once

#include <algorithm>
#include <optional>
#include <type_traits>

#include "../linalg/row_blocks.hpp"
#include "../run/context.hpp"
#include "tableau.hpp"

namespace facetry::detail::lp {

/// Stops a run as soon as the objective is known to be `-margin` or more. Exact runs take the margin as 0.
using Cutoff = std::optional<double>;

/// The pivoting loop. `violated(bland)` names a violated row (with `bland`, the lowest) or gives -1, and
/// `enter(id, bland)` brings it in. The objective never falls, so a cycle would be a run of stalls; a long
/// one switches to Bland's rule, which cannot cycle, until the objective rises again.
template <class Number, class Violated, class Enter>
Status iterate(const Tableau<Number>& tableau, Cutoff cutoff, const Context& context,
               const Violated& violated, const Enter& enter) {
  const Index most_stalls = context.overrides().early_bland ? 1 : 4 * tableau.size() + 8;
  const Index most_floating_pivots = 2000 + 200 * tableau.size();
  for (Index pivots = 0, stalls = 0; is_exact<Number> || pivots < most_floating_pivots; ++pivots) {
    if (cutoff && sign_of(tableau.objective(), *cutoff) >= 0) return Status::not_negative;
    if (is_exact<Number> || pivots % 16 == 0 || tableau.size() > wide_rows) context.check();
    const bool bland = stalls >= most_stalls;
    const int id = violated(bland);
    if (id < 0) return Status::optimal;
    if (!enter(id, bland)) return Status::infeasible;
    stalls = tableau.stalled() ? stalls + 1 : 0;
  }
  return Status::failed;
}

/// Gives the bounds to `program` as its first rows, in the order that `Tableau::start` expects.
template <class Number, class Program>
void add_bounds(const Array<Unknown<Number>>& unknowns, Array<Number>& row, Program& program) {
  for (Index c = 0; c < unknowns.size(); ++c) {
    row.assign(unknowns.size() + 1, 0);
    row[0] = -unknowns[c].lower;
    row[c + 1] = 1;
    program.add_row(row.data());
    row[0] = unknowns[c].upper;
    row[c + 1] = -1;
    program.add_row(row.data());
  }
}

/// The row of least value in the words `begin` to `end` of `sides.below`; -1 if there is none.
inline int most_violated(const Sides& sides, Index begin, Index end) {
  int worst = -1;
  double least = 0;
  for_each_bit(sides.below.data() + begin, end - begin, [&](int offset) {
    const int row = to_int(64 * begin) + offset;
    worst = worst < 0 || sides.values[row] < least ? row : worst;
    least = std::min(least, sides.values[row]);
  });
  return worst;
}

/// The method in doubles. Rows, costs and bounds should be of moderate size.
class DoubleSimplex {
 public:
  /// Forgets all rows.
  void reset(const Array<Unknown<double>>& unknowns, Index expected_rows = 0) {
    clear(unknowns.size(), expected_rows);
    add_bounds(unknowns, row_, *this);
    restart(unknowns);
  }

  /// The first half of `reset`, for a caller that adds the bounds itself.
  void clear(Index unknowns, Index expected_rows = 0) {
    rows_.reset(unknowns + 1, 2 * unknowns + expected_rows);
    row_.resize(unknowns + 1);
  }

  /// Keeps the rows and bounds, and takes the new costs.
  void restart(const Array<Unknown<double>>& unknowns) {
    tableau_.start(unknowns);
    shortlist_.clear();
    shortlisted_.clear();
    slack_ = 256 * epsilon<double>;
  }

  template <class Number>
  void add_row(const Number* row) {
    rows_.push_back(row);
  }

  Status solve(const Context& context, Cutoff cutoff = {}) {
    return iterate(
        tableau_, cutoff, context, [&](bool bland) { return violated(bland, context.simd()); },
        [&](int id, bool bland) { return enter(id, bland); });
  }

  const Tableau<double>& tableau() const { return tableau_; }
  const RowBlocks& rows() const { return rows_; }

 private:
  // A pass over many rows keeps the worst of each stretch, and the next pivots choose among those.
  int violated(bool bland, Simd simd) {
    const Index m = rows_.width();
    const double tolerance = slack_ * sum_of_magnitudes(tableau_.point(), m);
    int worst = -1;
    double least = -tolerance;
    for (Index s = 0; s < shortlist_.size() && !bland; ++s) {
      const double value = dot(&shortlisted_[s * m], tableau_.point(), m);
      if (value < least) worst = shortlist_[s];
      least = std::min(least, value);
    }
    if (worst >= 0) return worst;

    rows_.estimate(tableau_.point(), tolerance, simd, sides_);
    if (bland) return sides_.below.first();
    const Index words = words_for(rows_.rows());
    const Index stretch = std::max<Index>(words / (4 * m), 1);
    for (Index w = 0; w < words && words > 4; w += stretch) {
      const int row = most_violated(sides_, w, std::min(w + stretch, words));
      if (row < 0) continue;
      shortlist_.push_back(row);
      shortlisted_.resize(shortlisted_.size() + m);
      rows_.copy_row(row, &shortlisted_[shortlisted_.size() - m]);
      if (worst < 0 || sides_.values[row] < sides_.values[worst]) worst = row;
    }
    return worst >= 0 ? worst : most_violated(sides_, 0, words);
  }

  bool enter(int id, bool bland) {
    rows_.copy_row(id, row_.data());
    if (tableau_.enter(row_.data(), id, bland)) return true;
    // A contradiction by a hair is rounding error, as between the two halves of an equation.
    slack_ *= 8;
    return slack_ < 1e-8;
  }

  Tableau<double> tableau_;
  RowBlocks rows_;
  Sides sides_;
  Array<double> row_;
  Array<int> shortlist_;
  Array<double> shortlisted_;  // the rows of the shortlist
  double slack_ = 0;           // the violation that is put down to rounding
};

/// The method in `Integer` or `long double`: doubles find a basis, which is then confirmed or finished.
template <class Number>
class RefinedSimplex {
 public:
  void reset(const Array<Unknown<Number>>& unknowns) {
    if (rows_.width() != unknowns.size() + 1) rows_ = Table<Number>(0, unknowns.size() + 1);
    rows_.resize(0);
    guide_.clear(unknowns.size());
    add_bounds(unknowns, row_, *this);
    restart(unknowns);
  }

  void restart(const Array<Unknown<Number>>& unknowns) {
    const Index k = unknowns.size();
    unknowns_ = unknowns;
    costs_.resize(k);
    rounded_.resize(k);
    for (Index c = 0; c < k; ++c) row_[c] = unknowns[c].cost;
    approximate(row_.data(), k, costs_.data());
    for (Index c = 0; c < k; ++c) {
      rounded_[c] = {costs_[c], static_cast<double>(unknowns[c].lower),
                     static_cast<double>(unknowns[c].upper)};
    }
    guide_.restart(rounded_);
  }

  void add_row(const Number* row) {
    rows_.push_back(row);
    guide_.add_row(row);
  }

  /// Runs in doubles only, for a caller that can check the proposal more cheaply than `solve` would.
  Status propose(const Context& context, Cutoff cutoff = {}) {
    return guide_.solve(context, cutoff ? Cutoff(std::max(*cutoff, 1024 * epsilon<double>)) : cutoff);
  }
  const Tableau<double>& proposal() const { return guide_.tableau(); }

  Status solve(const Context& context, Cutoff cutoff = {}) {
    propose(context, cutoff);
    tableau_.start(unknowns_);
    if (!tableau_.adopt(proposal().basis(), rows_, context)) tableau_.start(unknowns_);
    const Status status = iterate(
        tableau_, cutoff, context, [&](bool bland) { return violated(bland, context.simd()); },
        [&](int id, bool bland) { return tableau_.enter(rows_[id], id, bland); });
    if constexpr (!is_exact<Number>) {
      if (status == Status::not_negative && lower_bound(*cutoff + 4096 * epsilon<Number>) < -*cutoff)
        return Status::failed;
    }
    return status;
  }

  const Tableau<Number>& tableau() const { return tableau_; }

 private:
  // What the multipliers prove of the objective, from the rows themselves, if each may be off by `noise`. A
  // nearly singular basis can leave the tableau's own figure far too high.
  Number lower_bound(Number noise) {
    const Index k = unknowns_.size();
    row_[0] = noise;
    for (Index c = 0; c < k; ++c) row_[c + 1] = unknowns_[c].cost;
    for (Index slot = 0; slot < k; ++slot) {
      const int id = tableau_.basis()[slot];
      const Number multiplier = tableau_.multiplier(slot);
      if (id < 2 * k || multiplier <= 0) continue;
      add_multiple(row_.data(), -multiplier, rows_[id], k + 1);
      row_[0] += multiplier * noise;
    }
    Number bound = row_[0];
    for (Index c = 0; c < k; ++c)
      bound += std::min(row_[c + 1] * unknowns_[c].lower, row_[c + 1] * unknowns_[c].upper);
    return bound;
  }

  int violated(bool bland, Simd simd) {
    const Number* point = tableau_.point();
    double tolerance = 0;
    if constexpr (!is_exact<Number>) {
      tolerance = static_cast<double>(256 * epsilon<Number> * sum_of_magnitudes(point, rows_.width()));
    }
    const bool certain = guide_.rows().estimate(point, tolerance, simd, sides_);
    if (!certain && (bland || sides_.below.empty())) {
      for (const int id : tableau_.basis()) sides_.on.erase(id);
      decide_sides(rows_, point, tolerance, sides_);
    }
    return bland ? sides_.below.first() : most_violated(sides_, 0, sides_.below.words());
  }

  DoubleSimplex guide_;
  Table<Number> rows_;
  Array<Unknown<Number>> unknowns_;
  Tableau<Number> tableau_;
  Sides sides_;
  Array<Number> row_;
  Array<double> costs_;
  Array<Unknown<double>> rounded_;
};

template <class Number>
using LinearProgram =
    std::conditional_t<std::is_same_v<Number, double>, DoubleSimplex, RefinedSimplex<Number>>;

}  // namespace facetry::detail::lp
