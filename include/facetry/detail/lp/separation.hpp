// The linear program of Theorem 2.2: a plane through the origin with given vectors strictly on one side.
#pragma once

#include <algorithm>

#include "simplex.hpp"

namespace facetry::detail::lp {

/// Minimises `f` subject to `h . a <= f w` for each vector, `h . e = 0` for each pin, and `-1 <= h <= 1`.
/// Since `h = 0` is feasible the optimum is never positive; a separating plane exists if it is negative.
template <class Number>
class Separation {
 public:
  void reset(Index dimension) {
    unknowns_.assign(dimension, {0, -1, 1});
    unknowns_.push_back({1, Number(static_cast<int>(-4 * dimension - 1)), 1});
    row_.assign(dimension + 2, 0);
    simplex_.reset(unknowns_);
  }

  /// No entry of `a` may exceed `4 weight` in magnitude.
  template <class Entry>
  void add(const Entry* a, const Number& weight) {
    for (Index c = 0; c < dimension(); ++c) row_[c + 1] = -a[c];
    row_.back() = weight;
    simplex_.add_row(row_.data());
  }

  void pin(const Number* e) {
    std::copy_n(e, dimension(), &row_[1]);
    row_.back() = 0;
    normalise_row(row_.data(), row_.size());
    simplex_.add_row(row_.data());
    for (Number& x : row_) x = -x;
    simplex_.add_row(row_.data());
  }

  /// `optimal` if the optimum is below `-margin`, and `not_negative` if it is not.
  Status solve(const Context& context, double margin) { return simplex_.solve(context, margin); }

  /// The solution is `h = normal() / denominator()` and `f = optimum() / denominator()`.
  const Number* normal() const { return simplex_.tableau().point() + 1; }
  const Number& optimum() const { return simplex_.tableau().objective(); }
  const Number& denominator() const { return simplex_.tableau().point()[0]; }

  /// After `not_negative` with no pins: calls `visit(vector, multiplier)` for the terms of a combination of
  /// the vectors that is zero. Vectors are numbered as they were added; no multiplier is negative.
  template <class Visit>
  void for_each_obstacle(const Visit& visit) const {
    const Tableau<Number>& tableau = simplex_.tableau();
    for (Index slot = 0; slot < tableau.size(); ++slot) {
      const int vector = tableau.basis()[slot] - to_int(2 * tableau.size());
      if (vector >= 0) visit(vector, tableau.multiplier(slot));
    }
  }

 private:
  Index dimension() const { return unknowns_.size() - 1; }

  LinearProgram<Number> simplex_;
  Array<Unknown<Number>> unknowns_;
  Array<Number> row_;
};

}  // namespace facetry::detail::lp
