// Edge detection: Theorem 2.1, then the linear program of Theorem 2.2.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "../../../report.hpp"
#include "../../../stages/edge_proof.hpp"
#include "../../lp/separation.hpp"
#include "segment.hpp"

namespace facetry::detail::branch {

/// The counts of one thread, until they are added to the report.
struct Counts {
  std::int64_t planes = 0;
  std::int64_t edges_by_projection = 0;
  std::int64_t edges_by_lp = 0;
  std::int64_t linear_programs = 0;

  void move_into(Report& report) {
    report.planes += planes;
    report.edges_by_projection += edges_by_projection;
    report.edges_by_lp += edges_by_lp;
    report.linear_programs += linear_programs;
    *this = {};
  }
};

/// Tests pairs, on one thread. Both theorems look for a plane through the pair with all other points strictly
/// on one side. They work on the chart; an exact pair whose margin is within rounding is solved again
/// exactly.
template <class Number>
class EdgeTest {
 public:
  EdgeTest(const Chart<Number>& chart, const Context& context)
      : chart_(chart),
        context_(context),
        segment_(chart),
        midpoint_(dimension()),
        vector_(dimension()),
        normal_(dimension()) {}

  /// Whether `i` and `j` are the ends of an edge. `face` lists the points of any face that holds both.
  EdgeProof test(int i, int j, const Array<int>& face, Counts& counts) {
    const ProjectionVerdict verdict = choose(i, j, face) ? project() : ProjectionVerdict::not_edge;
    if (verdict == ProjectionVerdict::not_edge) return EdgeProof::none;
    if (verdict == ProjectionVerdict::edge) {
      ++counts.edges_by_projection;
      return EdgeProof::projection;
    }
    ++counts.linear_programs;
    if (!separate()) return EdgeProof::none;
    ++counts.edges_by_lp;
    return EdgeProof::linear_program;
  }

  /// Sets the pair for the calls below. Points on the segment take no part in the theorems. Returns false if
  /// the two are one point, or if a point lies on their line beyond them.
  bool choose(int i, int j, const Array<int>& face) {
    if (chart_.same_point(i, j)) return false;
    i_ = i;
    j_ = j;
    segment_.join(i, j);
    for (Index c = 0; c < dimension(); ++c) midpoint_[c] = (chart_.point(i)[c] + chart_.point(j)[c]) / 2;
    others_.clear();
    on_segment_.clear();
    is_solved_ = false;
    bool ends = true;
    for (const int k : face) {
      const Place place = segment_.locate(k);
      (place == Place::off_line || place == Place::beyond ? others_ : on_segment_).push_back(k);
      ends = ends && place != Place::beyond;
    }
    return ends;
  }

  /// Theorem 2.1: whether (9) holds strictly for the plane whose normal is `z` of equation (6), the point of
  /// the line nearest the centroid.
  ProjectionVerdict project() {
    if (others_.empty()) return ProjectionVerdict::edge;
    const Index d = dimension();
    const double* e = segment_.along();
    if (segment_.extent() <= Chart<Number>::rounding) return ProjectionVerdict::undecided;
    normal_ = midpoint_;
    add_multiple(normal_.data(), -dot(midpoint_.data(), e, d) / dot(e, e, d), e, d);
    if (passes_through_centroid()) return ProjectionVerdict::not_edge;
    return separates(normal_.data()) ? ProjectionVerdict::edge : ProjectionVerdict::undecided;
  }

  /// Theorem 2.2: whether the optimum `f` of the program (16) is negative.
  bool separate() {
    rounded_.reset(dimension());
    rounded_.pin(segment_.along());
    for (const int k : others_) {
      for (Index c = 0; c < dimension(); ++c) vector_[c] = chart_.point(k)[c] - midpoint_[c];
      rounded_.add(vector_.data(), 1);
    }
    is_solved_ = true;
    if (rounded_.solve(context_, chart_.noise()) == lp::Status::optimal) {
      std::copy_n(rounded_.normal(), dimension(), normal_.data());
      if (separates(normal_.data())) return true;
    }
    if constexpr (is_exact<Number>) {
      return solve(precise_) == lp::Status::optimal;
    } else {
      return chart_.space() == Space::conic && separate_rays();
    }
  }

  /// Solves the program of Theorem 2.2 on the rows themselves. The `f` of the result is `2^-shift()` of the
  /// theorem's.
  lp::Status solve(lp::Separation<Number>& program) {
    const Index d = dimension();
    offsets_.resize((others_.size() + 1) * d);
    Number* spare = offsets_.data() + others_.size() * d;
    shift_ = 0;
    for (Index o = 0; o < others_.size(); ++o) {
      if (o % 256 == 0) context_.check();
      Number* offset = offsets_.data() + o * d;  // from the midpoint, times `weight_of`
      chart_.difference(i_, others_[o], offset);
      chart_.difference(j_, others_[o], spare);
      for (Index c = 0; c < d; ++c) offset[c] = offset[c] * chart_.weight(j_) + spare[c] * chart_.weight(i_);
      if constexpr (is_exact<Number>) {
        shift_ = std::max(shift_, lp::bit_length(offset, d) - weight_of(others_[o]).bit_length() - 1);
      } else {
        scale(offset, Number{0.5}, d);
      }
    }
    program.reset(d);
    chart_.difference(i_, j_, spare);
    program.pin(spare);
    for (Index o = 0; o < others_.size(); ++o) {
      Number weight = 1;
      if constexpr (is_exact<Number>) weight = weight_of(others_[o]) << shift_;
      program.add(offsets_.data() + o * d, weight);
    }
    return program.solve(context_, chart_.noise());
  }

  int shift() const { return shift_; }
  const Array<int>& others() const { return others_; }
  const Array<int>& on_segment() const { return on_segment_; }

  /// After a yes on floating points: whether the plane clears the others by far more than their noise.
  bool is_clear_edge() const { return others_.empty() || separates(normal_.data(), clear_tolerances); }

  /// After a no on two different floating points: the weights of others whose mean should be on their line.
  /// They are the multipliers of the program, which is solved now if Theorem 2.1 spared it.
  Array<std::pair<int, double>> obstacle() {
    constexpr int pin_rows = 2;
    constexpr double least_weight = 1e-12;  // of a sum of 1; less is rounding
    if (!is_solved_) separate();
    // That run stopped as soon as it was within the noise, and the mean may be off the line by as much.
    rounded_.solve(context_, chart_.noise() / (2 * clear_tolerances));
    Array<std::pair<int, double>> weights;
    rounded_.for_each_obstacle([&](int vector, double weight) {
      if (vector >= pin_rows && weight > least_weight)
        weights.push_back({others_[vector - pin_rows], weight});
    });
    return weights;
  }

 private:
  Index dimension() const { return chart_.dimension(); }
  Number weight_of(int k) const { return 2 * chart_.weight(i_) * chart_.weight(j_) * chart_.weight(k); }

  // A cone that is nearly a half-space has a long, thin section, in which the margin of an edge can be below
  // the noise. The same program on the rays themselves does not lose that margin.
  bool separate_rays() {
    const Table<Number>& rows = chart_.rows();
    precise_.reset(rows.width());
    precise_.pin(rows[i_]);
    precise_.pin(rows[j_]);
    for (const int k : others_) precise_.add(rows[k], 1);
    if (precise_.solve(context_, chart_.row_noise()) != lp::Status::optimal) return false;
    const auto height = [&](int k) { return dot(precise_.normal(), rows[k], rows.width()); };
    const Number margin = 2 * (chart_.row_noise() + std::abs(height(i_)) + std::abs(height(j_)));
    return std::all_of(others_.begin(), others_.end(), [&](int k) { return height(k) < -margin; });
  }

  // The case z = 0.
  bool passes_through_centroid() const {
    const double distance = std::sqrt(dot(normal_.data(), normal_.data(), dimension()));
    if constexpr (is_exact<Number>) {
      constexpr double far_above_rounding = 1e-9;
      if (distance > far_above_rounding) return false;
      const Table<Integer>& rows = chart_.rows();
      Array<Integer> sum(rows.width());
      for (Index k = 0; k < rows.rows(); ++k) {
        for (Index c = 0; c < rows.width(); ++c) sum[c] += rows[k][c];
      }
      return segment_.locate_exactly(sum.data()) != Place::off_line;
    } else {
      return distance <= chart_.noise();
    }
  }

  // Whether all others are below the plane with normal `h` by more than `times` the noise or, for exact rows,
  // by more than all rounding errors, the turn that would put the plane exactly through the pair included.
  bool separates(const double* h, int times = 1) const {
    const Index d = dimension();
    const double tilt = std::abs(dot(h, segment_.along(), d));
    double margin = times * chart_.noise() * std::sqrt(dot(h, h, d)) + tilt;
    if constexpr (is_exact<Number>) {
      // Two heights are compared, each at a point whose entries are at most 2.
      const double error =
          (2 * Chart<Number>::rounding + 4 * dot_error<double>(d)) * lp::sum_of_magnitudes(h, d);
      margin = error + 4 * (tilt + error) / segment_.extent();
    }
    const double level = dot(h, midpoint_.data(), d) - margin;
    return std::all_of(others_.begin(), others_.end(),
                       [&](int k) { return dot(h, chart_.point(k), d) < level; });
  }

  const Chart<Number>& chart_;
  const Context& context_;
  Segment<Number> segment_;
  int i_ = 0;
  int j_ = 0;
  Array<int> others_;
  Array<int> on_segment_;
  bool is_solved_ = false;  // `rounded_` holds the program of this pair
  Array<double> midpoint_;
  Array<double> vector_;
  Array<double> normal_;
  Array<Number> offsets_;
  int shift_ = 0;
  lp::Separation<double> rounded_;
  lp::Separation<Number> precise_;
};

}  // namespace facetry::detail::branch
