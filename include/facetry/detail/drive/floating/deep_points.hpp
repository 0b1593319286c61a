// Drops the points that are deep inside a large cloud before any copy of it is made (Akl and Toussaint).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "exact_reading.hpp"

namespace facetry::detail {

/// The hull of the points of a sample that are farthest along the axes and the diagonals.
template <class Real>
class InnerHull {
 public:
  /// In more dimensions such a hull has many facets and holds few points.
  static constexpr Index most_width = 5;
  static constexpr Index sample_size = 8192;

  /// `input` is a polytope of `sample_size` points or more, in at most `most_width` columns.
  InnerHull(const FloatingCone<Real>& input, Context& context) : m_(input.width()) {
    const Report report = context.report();
    const Hull<Real> hull = exact_reading(Cone<Real>{far_points(input), {0, m_}}, Given::generators, context);
    context.report() = report;
    if (hull.equations.rows() > 0) return;
    // This is far more than any allowance, so no plane of the result can come near a point that is deeper.
    const Real magnitude = input.box.largest(&BoundingBox<Real>::magnitude);
    const Real depth =
        64 * (static_cast<Real>(m_) * input.allowance.relative() * magnitude + input.allowance.tolerance());
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      if (f % lanes == 0) blocks_.push_back({});
      for (Index lane = f % lanes; lane < lanes; ++lane) {
        for (Index c = 0; c < m_; ++c)
          blocks_.back()[to_size(c)][to_size(lane)] = hull.planes[f][c] - (c == 0 ? depth : 0);
      }
    }
  }

  bool holds_deeply(const Real* point) const {
    std::array<Real, most_width> x{};
    for (Index c = 0; c < most_width; ++c) x[to_size(c)] = c < m_ ? point[c] : 0;
    Planes least;
    least.fill(blocks_.empty() ? -1 : 1);
    for (const Block& block : blocks_) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        Real value = block[0][lane];
        for (std::size_t c = 1; c < most_width; ++c) value += block[c][lane] * x[c];
        least[lane] = least[lane] < value ? least[lane] : value;
      }
    }
    return std::all_of(least.begin(), least.end(), [](Real value) { return value > 0; });
  }

 private:
  static constexpr int lanes = 4;
  using Planes = std::array<Real, lanes>;
  using Block = std::array<Planes, most_width>;  // some planes, column by column

  Table<Real> far_points(const FloatingCone<Real>& input) const {
    const Table<Real>& rows = input.cone.rows;
    const Index d = m_ - 1;
    Table<Real> points(0, m_);
    for (Index k = 0; k < 2 * d + (Index{1} << d); ++k) {
      Array<Real> direction(m_);
      for (Index j = 0; j < d; ++j) {
        const int sign = k >= 2 * d   ? 1 - 2 * to_int(((k - 2 * d) >> j) & 1)
                         : k / 2 == j ? 1 - 2 * to_int(k & 1)
                                      : 0;
        direction[j + 1] = static_cast<Real>(sign) * unit_for(input.box.radius(j + 1));
      }
      Index best = 0;
      Real most = inline_dot(direction.data(), rows[0], m_);
      for (Index i = 0; i < rows.rows(); i += rows.rows() / sample_size) {
        if (const Real value = inline_dot(direction.data(), rows[i], m_); value > most)
          std::tie(best, most) = std::pair(i, value);
      }
      points.push_back(rows[best]);
    }
    return points;
  }

  Index m_;
  Array<Block> blocks_;
};

/// Returns the given row behind each one that is left, or nothing if the cloud is too small or too hollow for
/// this to pay. The bounding box, and so the allowance, stays as it is.
template <class Real>
Array<int> drop_deep_points(FloatingCone<Real>& input, Context& context) {
  Table<Real>& rows = input.cone.rows;
  const Index least_points = 8 * InnerHull<Real>::sample_size;
  if (!input.is_polytope() || rows.rows() < least_points || input.width() > InnerHull<Real>::most_width)
    return {};
  const InnerHull<Real> inner(input, context);
  constexpr Index trials = 256;
  Index deep = 0;
  for (Index k = 0; k < trials; ++k)
    deep += static_cast<Index>(inner.holds_deeply(rows[rows.rows() / trials * k]));
  if (4 * deep < trials) return {};

  Array<char> is_deep(rows.rows());
  context.for_each(rows.rows(), 30, [&](Index begin, Index end, int /*worker*/) {
    for (Index i = begin; i < end; ++i) is_deep[i] = static_cast<char>(inner.holds_deeply(rows[i]));
  });
  Array<int> sources;
  for (int i = 0; i < rows.rows(); ++i) {
    if (is_deep[i] != 0) continue;
    if (i > sources.size()) rows.move_row(i, sources.size());
    sources.push_back(i);
  }
  rows.resize(sources.size());
  input.points = sources.size();
  return sources;
}

}  // namespace facetry::detail
