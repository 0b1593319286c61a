// The inequalities that have a say in a floating set. All others are redundant in exact arithmetic.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "../redundancy/irredundant.hpp"
#include "depth_program.hpp"
#include "exact_reading.hpp"

namespace facetry::detail {

/// The `listed` rows of `cone`, and all its lines.
template <class Real>
Cone<Real> part_of(const Cone<Real>& cone, const Array<int>& listed) {
  Cone<Real> part{Table<Real>(0, cone.rows.width()), cone.lines};
  part.rows.reserve(listed.size());
  for (const int row : listed) part.rows.push_back(cone.rows[row]);
  return part;
}

/// A plane that is this many times as far from the origin as another may stand for no bound.
inline constexpr int far_factor = 64;

template <class Real>
bool has_far_rows(const FloatingCone<Real>& input) {
  Real nearest = std::numeric_limits<Real>::max();
  Real farthest = 0;
  for (Index i = 1; i < input.cone.rows.rows(); ++i) {
    const Real distance = std::abs(input.cone.rows[i][0]);
    if (distance > 0) nearest = std::min(nearest, distance);
    farthest = std::max(farthest, distance);
  }
  return farthest / far_factor > nearest || input.allowance.has_units();
}

/// Finds the rows that are not redundant once all have moved out by one distance: well beyond the tolerance,
/// and far enough to leave a set. A row that is redundant then is so for any smaller move. Neither the
/// distance nor the answer depends on a redundant row, or on the units that such a row may suggest.
template <class Real>
class BoundingRows {
 public:
  /// Up to this width a hull costs less than a linear program for each row.
  static constexpr Index most_width_for_hull = 5;

  /// `input` must outlive this.
  BoundingRows(const FloatingCone<Real>& input, Context& context) : input_(input), context_(context) {
    const Allowance<Real> plain(Given::inequalities, Array<Real>(input.width(), 1), input.accuracy);
    const auto probe =
        DepthProgram<Real>(input.cone, 0, {}, plain, input.typical_distance, context).deepest(0);
    const Real gap = probe && probe->distance < 0 ? 8 / unit_for(-probe->distance) : 0;
    move_ = std::max(gap, 16 * plain.tolerance());
  }

  /// Of the ascending `rows`, which start with the row 1 >= 0. So does the result.
  Array<int> among(const Array<int>& rows) const {
    const Cone<Real> cone = moved_out(part_of(input_.cone, rows));
    if (!std::all_of(cone.rows[0], cone.rows[cone.rows.rows()], [](Real x) { return std::isfinite(x); }))
      return rows;
    const Report report = context_.report();
    const Array<char> is_needed = needed({exact_rows(cone.rows, context_), exact_rows(cone.lines, context_)});
    context_.report() = report;
    Array<int> kept;
    for (Index k = 0; k < rows.size(); ++k) {
      if (k == 0 || is_needed[k] != 0) kept.push_back(rows[k]);
    }
    return kept;
  }

 private:
  Cone<Real> moved_out(Cone<Real> cone) const {
    if (move_ == 0) return cone;
    const Index m = input_.width();
    for (Index l = 0; l < cone.lines.rows(); ++l) {
      cone.rows.push_back(cone.lines[l]);
      scale(cone.lines[l], Real{-1}, m);
      cone.rows.push_back(cone.lines[l]);
    }
    cone.lines.resize(0);
    for (Index i = 1; i < cone.rows.rows(); ++i) {
      Real* const row = cone.rows[i];
      row[0] += std::max(move_ * input_.allowance.norm(row), 4 * epsilon<Real> * std::abs(row[0]));
    }
    return cone;
  }

  // Marks the extreme rows, and those that hold with equality all over the set.
  Array<char> needed(const Cone<Integer>& cone) const {
    const Index m = input_.width();
    Array<char> marks(cone.rows.rows() + cone.lines.rows());
    if (m > most_width_for_hull) {
      const redundancy::Irredundant found = redundancy::reduce_exactly(cone, context_);
      if (found.is_empty_set()) return Array<char>(marks.size(), 1);
      for (const int row : found.extreme) marks[row] = 1;
      for (const int row : found.lineal) marks[row] = 1;
      return marks;
    }
    const Hull<Integer> hull = solve_exactly<Integer, ReadingLineup>(cone, context_);
    if (!has_vertex(hull)) return Array<char>(marks.size(), 1);
    for (const int row : hull.extreme) marks[row] = 1;
    if (hull.lineality == 0) return marks;
    Array<Integer> inside(m);
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      for (Index c = 0; c < m; ++c) inside[c] += hull.planes[f][c];
    }
    for (Index i = 0; i < cone.rows.rows(); ++i) {
      if (dot(cone.rows[i], inside.data(), m).is_zero()) marks[i] = 1;
    }
    return marks;
  }

  const FloatingCone<Real>& input_;
  Real move_ = 0;
  Context& context_;
};

/// `input`, with the units and the typical distance that its bounding rows suggest, together with all rows up
/// to `reach` times as far from the origin as those.
template <class Real>
FloatingCone<Real> as_near_rows_see_it(const FloatingCone<Real>& input, Real reach, Context& context) {
  const Table<Real>& all = input.cone.rows;
  const Array<int> bounding = BoundingRows<Real>(input, context).among(sequence(all.rows()));
  Real farthest = 0;
  for (const int row : bounding) farthest = std::max(farthest, row > 0 ? std::abs(all[row][0]) : 0);
  Array<int> near;
  for (int row = 0; row < all.rows(); ++row) {
    if (std::abs(all[row][0]) < reach * farthest || std::binary_search(bounding.begin(), bounding.end(), row))
      near.push_back(row);
  }
  return {input.cone, FloatingCone<Real>(part_of(input.cone, near), Given::inequalities, 0, input.accuracy)};
}

}  // namespace facetry::detail
