// The road for floating rows in working coordinates: exact signs while the input is in general position, a
// tolerance with a check where it is not, and the merged exact hull behind that.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <variant>

#include "../faces/closure.hpp"
#include "../faces/extreme_rows.hpp"
#include "../frame/real_reduction.hpp"
#include "../lp/pointed.hpp"
#include "floating_lineup.hpp"
#include "merge.hpp"
#include "refit.hpp"
#include "trivial.hpp"

namespace facetry::detail {

template <class Real>
struct RealHull : Hull<Real> {
  // In working coordinates.
  Real error = 0;
  Real tolerance = 0;
};

template <class Real>
class FloatingSolver {
 public:
  /// With `first_is_infinity`, row 0 is `(1, 0, ..., 0)`, and the planes through it get exactly 0 in column
  /// 0.
  FloatingSolver(Cone<Real> cone, Space space, Real tolerance, bool first_is_infinity, Context& context)
      : input_{std::move(cone.rows), space, tolerance},
        reduction_(input_, cone.lines, context),
        n_(input_.rows.rows()),
        m_(input_.rows.width()),
        inside_(mean_of(input_.rows, reduction_.simplex.rows)),
        has_infinity_(first_is_infinity),
        context_(context) {}

  RealHull<Real> solve() {
    RealHull<Real> hull = find_hull();
    // If the row was dropped as zero, the equations put everything at infinity.
    const bool dropped = n_ == 0 || (!reduction_.sources.empty() && reduction_.sources[0] != 0);
    Array<char> at_infinity(has_infinity_ ? hull.planes.rows() : 0, 1);
    Real moved = 0;
    for (Index f = 0; f < at_infinity.size() && !dropped; ++f) {
      at_infinity[f] = static_cast<char>(reaches_infinity(hull, f));
      if (at_infinity[f] != 0) moved = std::max(moved, std::abs(dot(hull.planes[f], input_.rows[0], m_)));
    }
    hull.error += moved;
    reduction_.restore(hull, context_);
    for (Index f = 0; f < at_infinity.size(); ++f) {
      if (at_infinity[f] != 0) hull.planes[f][0] = 0;
    }
    hull.error = std::max(hull.error, reduction_.residual);
    hull.tolerance = input_.tolerance;
    return hull;
  }

 private:
  RealHull<Real> find_hull() {
    context_.report().arithmetic = Arithmetic::filtered;
    if (m_ <= 1) return with_extreme_rows(trivial_boundary(input_.rows), 0);
    if (!context_.overrides().merge) {
      const auto accept = [&](FloatingBoundary<Real>&& found) -> std::optional<RealHull<Real>> {
        if (auto* tolerant = std::get_if<TolerantBoundary<Real>>(&found))
          return checked(std::move(tolerant->boundary));
        auto& triangulation = std::get<Triangulation<Real>>(found);
        // Exact signs cannot see a line that noise has bent.
        if ((has_flats(triangulation) || triangulation.met_degeneracy) &&
            !is_pointed(triangulation.simplices.planes))
          return std::nullopt;
        return merged(std::move(triangulation));
      };
      if (auto hull = run_floating_schedule<RealHull<Real>>(input_, reduction_.simplex, accept, context_))
        return std::move(*hull);
      context_.report().fell_back = true;
    }
    return merged(triangulate_by_exact_signs(input_, reduction_.simplex, context_));
  }

  static bool has_flats(const Triangulation<Real>& triangulation) {
    return std::find(triangulation.sharp.begin(), triangulation.sharp.end(), 0) != triangulation.sharp.end();
  }

  RealHull<Real> merged(Triangulation<Real> triangulation) {
    if (!has_flats(triangulation))
      return with_extreme_rows(std::move(triangulation.simplices), triangulation.error);
    context_.report().arithmetic = Arithmetic::merged;
    Merger<Real> merger(input_, triangulation.simplices, triangulation.sharp, triangulation.residual,
                        context_);
    Array<int> linear;
    RealHull<Real> hull{merger.hull(linear), std::max(triangulation.error, merger.error())};
    hull.lineality = rank_of(linear);
    return hull;
  }

  // The floating guarantee: refitting shows that the rows hold and are facets, and closure that none is
  // missing.
  std::optional<RealHull<Real>> checked(std::optional<Boundary<Real>> boundary) {
    const std::optional<Real> error = boundary ? refit(input_, *boundary, context_) : std::nullopt;
    if (!error || !has_depth(boundary->planes, *error)) return std::nullopt;
    RealHull<Real> hull = with_extreme_rows(std::move(*boundary), *error);
    if (!linear_.empty() && !spans_lines()) return std::nullopt;
    if (!closes_up(hull.incidence, hull.extreme, m_ - hull.lineality, context_)) return std::nullopt;
    context_.report().arithmetic = Arithmetic::tolerant;
    return hull;
  }

  // Planes that err by as much as the cone is thick may close up on paper and still not bound it.
  bool has_depth(const Table<Real>& planes, Real error) const {
    for (Index f = 0; f < planes.rows(); ++f) {
      if (dot(planes[f], inside_.data(), m_) <= 4 * error) return false;
    }
    return true;
  }

  RealHull<Real> with_extreme_rows(Boundary<Real> boundary, Real error) {
    const ExtremeRows extreme(boundary.incidence, n_, m_, context_);
    RealHull<Real> hull{extreme.hull(std::move(boundary)), error};
    hull.lineality = rank_of(extreme.linear());
    return hull;
  }

  Table<Real> linear_rows() const {
    Table<Real> rows(0, m_);
    for (const int row : linear_) rows.push_back(input_.rows[row]);
    return rows;
  }

  // Rows on every facet are taken for lines. They are so only if the opposite of each is a sum of the others;
  // otherwise the facets that would tell them apart are missing.
  bool spans_lines() const {
    if (input_.space == Space::affine) return false;
    const double slack = static_cast<double>(input_.tolerance) * static_cast<double>(4 * m_);
    const auto cone = lp::make_pointed(linear_rows(), {}, slack, context_);
    return cone && cone->others.empty();
  }

  Index rank_of(const Array<int>& listed) {
    linear_ = listed;
    if (listed.empty()) return 0;
    const Table<Real> rows = linear_rows();
    RealBasis<Real> basis(rows, Space::conic);
    basis.span(input_.tolerance * static_cast<Real>(m_), context_);
    return basis.rank();
  }

  // Whether the sum of the planes, which is inside the dual cone, is clearly positive on every row.
  bool is_pointed(const Table<Real>& planes) const {
    if (input_.space == Space::affine) return true;
    Array<Real> sum(m_);
    for (Index f = 0; f < planes.rows(); ++f) add_multiple(sum.data(), Real{1}, planes[f], m_);
    normalise(sum.data(), m_, Space::conic);
    for (Index i = 0; i < n_; ++i) {
      if (dot(sum.data(), input_.rows[i], m_) <= 64 * input_.tolerance) return false;
    }
    return true;
  }

  // How far a plane may be moved to reach infinity. All planes then keep `inside_` on their positive side, so
  // a cone that is hardly thicker than the tolerance does not get opposite rays.
  Real leeway(const Real* plane) const {
    return std::min(input_.tolerance, dot(plane, inside_.data(), m_) / 4);
  }

  // Whether row 0 is on the facet, or on a fit to its rows. It need not be extreme, so the incidence does not
  // say.
  bool reaches_infinity(RealHull<Real>& hull, Index f) const {
    const Real value = dot(hull.planes[f], input_.rows[0], m_);
    if (value <= leeway(hull.planes[f])) return true;
    if (value * value > input_.tolerance) return false;
    Array<int> on(hull.incidence[f].begin(), hull.incidence[f].end());
    on.append(linear_.begin(), linear_.end());
    on.push_back(0);
    PlaneFit<Real> fit;
    fit.fit(input_.rows, input_.space, on);
    Array<Real> turned(hull.planes[f], hull.planes[f + 1]);
    fit.replace(turned.data());
    const Real slack = leeway(turned.data());
    if (fit.residual() > slack || fit.thickness() <= 4 * input_.tolerance) return false;
    Real error = fit.residual();
    for (Index i = 0; i < n_ && error <= slack; ++i)
      error = std::max(error, -dot(turned.data(), input_.rows[i], m_));
    if (error > slack) return false;
    std::copy(turned.begin(), turned.end(), hull.planes[f]);
    hull.error = std::max(hull.error, error);
    return true;
  }

  RealRows<Real> input_;
  RealReduction<Real> reduction_;
  Index n_;
  Index m_;
  Array<Real> inside_;  // the mean of the first simplex
  bool has_infinity_;
  Array<int> linear_;  // the rows on every facet
  Context& context_;
};

}  // namespace facetry::detail
