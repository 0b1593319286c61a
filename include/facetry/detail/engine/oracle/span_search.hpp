// The affine hull of a set behind an oracle.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "../../base/sorting.hpp"
#include "../../linalg/integer_rows.hpp"
#include "../../run/context.hpp"
#include "oracle.hpp"

namespace facetry::detail {

/// Each column has a plane through all generators so far. The oracle is asked on both sides of it. Either it
/// is an equation, which gives that column from the others, or the farther answer is a new dimension.
class SpanSearch {
 public:
  /// `lines` are independent, and known to be in the set.
  SpanSearch(Oracle& oracle, const Table<Integer>& lines, Context& context)
      : m_(oracle.width()), oracle_(oracle) {
    context.require(0, to_size(m_ * m_) * sizeof(Integer));
    planes_ = Table<Integer>(m_, m_);
    for (Index c = 0; c < m_; ++c) planes_[c][c] = 1;
    open_ = sequence(m_);
    const Answer first = ask(0, -1).answer;
    take(0, first.row.data());
    generators_.push_back(first);
    for (Index l = 0; l < lines.rows(); ++l) take(steepest_column(lines[l]), lines[l]);
    while (!open_.empty()) search(context);
    sort_indices(columns_);
  }

  /// Ascending columns, 0 among them, in which the set has full rank.
  const Array<int>& columns() const { return columns_; }
  /// With the lines, these are independent and span the set.
  const Array<Answer>& generators() const { return generators_; }
  /// The farthest that the set may be from an equation.
  long double error() const { return error_; }

  /// Whether the set is far thicker than its noise in each of its dimensions.
  bool is_thick() const { return is_thick_; }

  /// Moves a floating generator onto the equations, which it meets only within their noise.
  void flatten(Integer* row) const {
    for (const int c : determined_) {
      const Integer value = dot(planes_[c], row, m_);
      if (value.is_zero()) continue;
      for (Index j = 0; j < m_; ++j) row[j] *= abs(planes_[c][c]);
      row[c] -= value * planes_[c][c].sign();
      make_primitive(row, m_);
    }
  }

 private:
  // A dimension that is this many times its noise is taken at once. Thinner ones wait for the thickest.
  static constexpr long double clear_depth = 1e6;

  static constexpr long double most_gain = 64;  // of the oracle, as far as it may flatten the set

  struct Probe {
    Answer answer;
    long double depth;  // below the plane, in units of the noise
  };

  Probe ask(int column, int sign) {
    Array<Integer> plane(planes_[column], planes_[column] + m_);
    for (Integer& entry : plane) entry *= sign;
    const Query query(std::move(plane));
    Probe probe{oracle_.lowest(query), 0};
    const Answer& answer = probe.answer;
    // The plane has the noise of the points that it passes through.
    long double noise = answer.noise;
    for (const Answer& known : generators_) {
      if (oracle_.tilt() == 0 || known.is_ray()) continue;
      const Array<long double> x = known.point();
      long double terms = 0;
      for (Index c = 1; c < m_; ++c) terms += std::abs(query.rounded[c] * x[c]);
      noise = std::max(noise, 2 * oracle_.tilt() * std::min(oracle_.magnification(), most_gain) * terms);
    }
    if (dot(query.exact.data(), answer.row.data(), m_).sign() < 0) {
      probe.depth = answer.is_ray() || noise == 0
                        ? std::numeric_limits<long double>::infinity()
                        : -dot(query.rounded.data(), answer.point().data(), m_) / noise;
    }
    const long double norm = std::sqrt(dot(query.rounded.data() + 1, query.rounded.data() + 1, m_ - 1));
    if (probe.depth <= 1 && norm > 0) error_ = std::max(error_, noise / norm);
    return probe;
  }

  // Settles at least one open column.
  void search(Context& context) {
    int best = -1;
    Probe deepest{{}, 1};
    for (const int column : Array<int>(open_)) {
      context.poll();
      Probe probe = ask(column, 1);
      if (Probe other = ask(column, -1); other.depth > probe.depth) probe = std::move(other);
      if (probe.depth <= 1) {
        determined_.push_back(column);
        open_.erase(std::find(open_.begin(), open_.end(), column));
      }
      if (probe.depth > deepest.depth) std::tie(best, deepest) = std::pair(column, std::move(probe));
      if (deepest.depth > clear_depth) break;
    }
    if (best < 0) return;
    is_thick_ = is_thick_ && deepest.depth > clear_depth;
    take(best, deepest.answer.row.data());
    generators_.push_back(std::move(deepest.answer));
  }

  int steepest_column(const Integer* line) const {
    const auto slope = [&](int c) {
      return std::abs(ratio<long double>(dot(planes_[c], line, m_), planes_[c][c])) / oracle_.unit(c);
    };
    return *std::max_element(open_.begin(), open_.end(), [&](int a, int b) { return slope(a) < slope(b); });
  }

  // The other open planes turn to pass through `row`.
  void take(int column, const Integer* row) {
    open_.erase(std::find(open_.begin(), open_.end(), column));
    columns_.push_back(column);
    const Integer value = dot(planes_[column], row, m_);
    for (const int other : open_)
      combine(planes_[other], value, planes_[other], -dot(planes_[other], row, m_), planes_[column], m_);
  }

  Index m_;
  Oracle& oracle_;
  Table<Integer> planes_;
  Array<int> open_;
  Array<int> columns_;
  Array<int> determined_;
  Array<Answer> generators_;
  long double error_ = 0;
  bool is_thick_ = true;
};

}  // namespace facetry::detail
