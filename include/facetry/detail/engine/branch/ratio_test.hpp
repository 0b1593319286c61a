// Proposes, among the points beyond a plane through a vertex, the one most likely to end an edge.
#pragma once

#include <algorithm>
#include <cmath>

#include "edge_test.hpp"

namespace facetry::detail::branch {

/// Seen from the root, the points of a face project onto a section of its cone, whose vertices are the edges.
/// The projection deepest beyond a plane is such a vertex. All this is in doubles and only orders the
/// candidates: the edge test decides.
template <class Number>
class RatioTest {
 public:
  RatioTest(const Chart<Number>& chart, double slack, const Context& context)
      : chart_(chart), context_(context), tie_(std::max(1e-10, 4 * slack)), vector_(chart.dimension()) {}

  /// Finds a section for the cone of `face` at `root`.
  void look_from(int root, const Array<int>& face, Counts& counts) {
    root_ = root;
    normal_.assign(chart_.point(root), chart_.point(root + 1));
    const auto in_front = [&](int k) { return height(k) > tie_ || chart_.same_point(k, root); };
    if (std::all_of(face.begin(), face.end(), in_front)) return;

    ++counts.linear_programs;
    program_.reset(vector_.size());
    for (const int k : face) {
      if (!chart_.same_point(k, root)) program_.add(offset(k), 1);
    }
    const bool found = program_.solve(context_, 0) == lp::Status::optimal;
    if (found) normal_.assign(program_.normal(), program_.normal() + vector_.size());
  }

  /// `depths[k] > 0` is how far candidate `k` is beyond the plane.
  int propose(const Array<int>& candidates, const Array<double>& depths) {
    tied_ = candidates;
    keep_best([&](int k) { return depths[k] / height(k); });
    // The ties fill a face of the section. Its farthest point is a vertex, and the edge ends at the highest.
    keep_best([&](int k) {
      const double* x = offset(k);
      return std::sqrt(dot(x, x, vector_.size())) / height(k);
    });
    keep_best([&](int k) { return height(k); });
    return tied_.front();
  }

 private:
  const double* offset(int k) {
    for (Index c = 0; c < vector_.size(); ++c) vector_[c] = chart_.point(k)[c] - chart_.point(root_)[c];
    return vector_.data();
  }

  double height(int k) const {
    const double* point = chart_.point(k);
    const double* root = chart_.point(root_);
    double sum = 0;
    for (Index c = 0; c < normal_.size(); ++c) sum += normal_[c] * (root[c] - point[c]);
    return std::max(sum, Chart<Number>::rounding);
  }

  template <class Score>
  void keep_best(const Score& score) {
    if (tied_.size() == 1) return;
    scores_.resize(tied_.size());
    double best = 0;
    for (Index t = 0; t < tied_.size(); ++t) best = std::max(best, scores_[t] = score(tied_[t]));
    Index kept = 0;
    for (Index t = 0; t < tied_.size(); ++t) {
      if (scores_[t] >= best * (1 - tie_)) tied_[kept++] = tied_[t];
    }
    tied_.resize(std::max<Index>(kept, 1));
  }

  const Chart<Number>& chart_;
  const Context& context_;
  double tie_;
  int root_ = 0;
  Array<double> normal_;  // of the section, pointing at the root
  Array<double> vector_;
  Array<int> tied_;
  Array<double> scores_;
  lp::Separation<double> program_;
};

}  // namespace facetry::detail::branch
