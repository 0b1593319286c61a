// A Minkowski sum of generators, as an oracle: its lowest point is the sum of those of its summands.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "../../frame/accuracy.hpp"
#include "../../linalg/box_tree.hpp"
#include "../../run/context.hpp"
#include "summands.hpp"

namespace facetry::detail {

/// Sums are exact, for floating points too. So the parallel edges of a sum stay parallel, and its facets do
/// not fall into pieces.
class SumOracle final : public Oracle {
 public:
  SumOracle(Summands given, Context& context)
      : given_(std::move(given)), m_(given_.rays.width()), context_(context) {
    for (const Summands::Points& points : given_.points) trees_.push_back(BoxTree(points.rounded));
  }

  Index width() const override { return m_; }
  bool is_empty() const override {
    return std::any_of(given_.points.begin(), given_.points.end(),
                       [](const Summands::Points& points) { return points.rounded.rows() == 0; });
  }

  long double tilt() const override { return given_.relative; }
  long double unit(Index column) const override { return given_.units[column]; }

  Answer lowest(const Query& query) override {
    context_.poll();
    for (Index r = 0; r < given_.rays.rows(); ++r) {
      if (falls(query, given_.rays[r])) return {Array<Integer>(given_.rays[r], given_.rays[r + 1])};
    }
    Answer answer{Array<Integer>(m_)};
    answer.row[0] = 1;
    long double size = 0;
    for (Index s = 0; s < trees_.size(); ++s) {
      const Array<Integer> point = lowest_of(s, query);
      size += largest_magnitude(given_.points[to_size(s)].rounded[candidates_.front()], m_ - 1);
      const Integer common = gcd(answer.row[0], point[0]);
      const Integer own = point[0] / common;
      const Integer other = answer.row[0] / common;
      for (Index c = 1; c < m_; ++c) answer.row[c] = answer.row[c] * own + point[c] * other;
      answer.row[0] *= own;
    }
    make_primitive(answer.row.data(), m_);
    // As in the allowance, a far point costs a near one a third of its digits at most.
    const long double most =
        given_.relative > 0 ? given_.relative * cancellation_for(given_.relative) * size : 0;
    for (Index c = 1; c < m_; ++c)
      answer.noise += std::abs(query.rounded[c]) * std::min(given_.noise[c - 1], most) / 4;
    return answer;
  }

 private:
  bool falls(const Query& query, const Integer* ray) const {
    if (dot(query.exact.data(), ray, m_).sign() >= 0) return false;
    if (given_.relative == 0) return true;
    Array<long double> rounded(m_);
    approximate_row(ray, m_, rounded.data());
    return falls_clearly(query.rounded.data(), rounded.data(), 4);
  }

  // Ties go to the point that is first in lexicographic order, which makes the sum a vertex.
  Array<Integer> lowest_of(Index summand, const Query& query) {
    trees_[summand].find_lowest(query.rounded.data() + 1, candidates_, context_);
    Array<Integer> best;
    Array<Integer> point(m_);
    for (const int candidate : candidates_) {
      given_.points[to_size(summand)].write_exact(candidate, point.data());
      if (!best.empty()) {
        int order = (dot(query.exact.data(), point.data(), m_) * best[0] -
                     dot(query.exact.data(), best.data(), m_) * point[0])
                        .sign();
        for (Index c = 1; c < m_ && order == 0; ++c) order = (point[c] * best[0] - best[c] * point[0]).sign();
        if (order >= 0) continue;
      }
      best = point;
    }
    return best;
  }

  Summands given_;
  Index m_;
  Array<BoxTree> trees_;
  Array<int> candidates_;
  Context& context_;
};

}  // namespace facetry::detail
