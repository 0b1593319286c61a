// Entries of a normal that are only noise. The factor of a balanced column would make one look like a true
// slope, and a later step on the rows would then mistake their units.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "../frame/allowance.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

template <class Real>
class FalseSlopes {
 public:
  /// The first `points` rows of `generators` are points.
  FalseSlopes(Cone<Real> generators, Index points, const Accuracy<Real>& accuracy, Context& context)
      : input_(std::move(generators), Given::generators, points, accuracy), context_(context) {}

  /// Makes them zero in a hull of the generators.
  void clear(Hull<Real>& hull) const {
    for (Index f = 0; f < hull.planes.rows(); ++f) clear(hull.planes[f], hull.incidence[f], hull.extreme);
    for (Index e = 0; e < hull.equations.rows(); ++e) clear(hull.equations[e], hull.extreme, hull.extreme);
  }

 private:
  template <class List>
  void clear(Real* plane, const List& on, const Array<int>& extreme) const {
    const Index m = input_.width();
    const Real relative = input_.allowance.relative();
    const Real rounding = relative * largest_magnitude(plane + 1, m - 1);
    // Rounding tilts a facet the more, the smaller it is.
    const auto is_doubtful = [&](Real x) {
      return x != 0 && std::abs(x) <= rounding * cancellation_for(relative);
    };
    if (std::none_of(plane + 1, plane + m, is_doubtful)) return;
    // With no larger entry to lose, the plane stays within the allowance of any point.
    const auto is_plain = [&](Real x) { return !is_doubtful(x) || std::abs(x) <= rounding / 4; };
    if (input_.is_polytope() && std::all_of(plane + 1, plane + m, is_plain)) {
      std::replace_if(plane + 1, plane + m, is_doubtful, Real{0});
      return;
    }
    context_.poll();
    // The plane turns about the mean of its points.
    Array<Real> sum(m);
    for (const int row : on) add_multiple(sum.data(), input_.cone.rows[row][0], input_.cone.rows[row], m);
    Array<Real> level(plane, plane + m);
    for (Index c = 1; c < m; ++c) {
      if (!is_doubtful(plane[c])) continue;
      if (plane[0] != 0 && sum[0] > 0) level[0] += plane[c] * (sum[c] / sum[0]);
      level[c] = 0;
    }
    if (fits(level.data(), plane, on, extreme)) std::copy(level.begin(), level.end(), plane);
  }

  // Whether each row is within its leeway of where it belongs, or no farther than it was `before`.
  template <class List>
  bool fits(const Real* plane, const Real* before, const List& on, const Array<int>& extreme) const {
    const Index m = input_.width();
    const auto touches = [&](const Real* row) {
      return std::abs(dot(row, plane, m)) <= std::max(leeway(row, plane), std::abs(dot(row, before, m)));
    };
    const auto holds = [&](const Real* row) {
      const Real value = dot(row, plane, m);
      return value >= std::min(dot(row, before, m), Real{0}) || -value <= leeway(row, plane);
    };
    const Cone<Real>& cone = input_.cone;
    for (Index l = 0; l < cone.lines.rows(); ++l) {
      if (!touches(cone.lines[l])) return false;
    }
    return std::all_of(on.begin(), on.end(), [&](int row) { return touches(cone.rows[row]); }) &&
           std::all_of(extreme.begin(), extreme.end(), [&](int row) { return holds(cone.rows[row]); });
  }

  // A direction gets less than a point, since no margin makes up for a plane that it crosses.
  Real leeway(const Real* row, const Real* plane) const {
    return input_.allowance.of(row, plane) / (row[0] != 0 ? 2 : 4);
  }

  FloatingCone<Real> input_;
  Context& context_;
};

}  // namespace facetry::detail
