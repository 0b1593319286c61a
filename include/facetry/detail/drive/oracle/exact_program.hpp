// The affine image of exact inequalities, as an oracle.
#pragma once

#include <utility>

#include "../../engine/oracle/oracle.hpp"
#include "../../faces/cone.hpp"

namespace facetry::detail {

/// The rows of `cone`, and then its lines.
template <class Number>
Table<Number> rows_then_lines(const Cone<Number>& cone) {
  Table<Number> rows = cone.rows;
  for (Index l = 0; l < cone.lines.rows(); ++l) rows.push_back(cone.lines[l]);
  return rows;
}

class ExactProgram final : public Oracle {
 public:
  /// `map` takes a row `(w, w x)` to its image, and starts with a row that is zero after its first entry.
  ExactProgram(const Cone<Integer>& cone, Table<Integer> map, Context& context)
      : program_(rows_then_lines(cone), cone.rows.rows(), context), map_(std::move(map)), context_(context) {
    Array<Integer> weights(map_.rows());
    for (Index k = 1; k < map_.rows(); ++k) weights[k] = tie_weight(k);
    second_cost_ = cost_of(weights);
  }

  Index width() const override { return map_.rows(); }
  bool is_empty() const override { return !program_.is_feasible(); }

  Answer lowest(const Query& query) override {
    ++context_.report().linear_programs;
    const Array<Integer> cost = cost_of(query.exact);
    const Integer* found = program_.minimise(cost.data(), [](const Integer* /*ray*/) { return true; });
    if (!found[0].is_zero() && dot(cost.data(), found, cost.size()).sign() < 0)
      found = program_.break_ties(cost.data(), second_cost_.data());
    Answer answer{Array<Integer>(map_.rows())};
    for (Index k = 0; k < map_.rows(); ++k) answer.row[k] = dot(map_[k], found, map_.width());
    make_primitive(answer.row.data(), map_.rows());
    return answer;
  }

 private:
  Array<Integer> cost_of(const Array<Integer>& plane) const {
    Array<Integer> cost(map_.width());
    for (Index k = 0; k < map_.rows(); ++k) {
      for (Index c = 0; c < cost.size() && !plane[k].is_zero(); ++c) {
        if (!map_[k][c].is_zero()) cost[c] += plane[k] * map_[k][c];
      }
    }
    return cost;
  }

  lp::GuidedSimplex program_;
  Table<Integer> map_;
  Array<Integer> second_cost_;
  Context& context_;
};

}  // namespace facetry::detail
