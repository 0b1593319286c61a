// From the patches that the oracle engine has confirmed to the hull of its points, with no second search.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../exact.hpp"
#include "../floating/solve.hpp"

namespace facetry::detail {

/// Exact patches are the facets.
inline Hull<Integer> hull_of_exact_patches(Cone<Integer> cone, const Incidence& patches, Context& context) {
  Reduction<Integer> reduction = reduce_to_full_rank(cone, context);
  const Index m = cone.rows.width();
  const Array<int> simplex = first_simplex(cone.rows, sequence(cone.rows.rows()), context).rows;
  Boundary<Integer> boundary{Table<Integer>(length(patches), m), patches};
  context.for_each(length(patches), 200 * m * m, [&](Index begin, Index end, int /*worker*/) {
    for (Index f = begin; f < end; ++f) {
      ExactBasis basis(m);
      for (const int* row = patches[f].begin(); basis.free().size() > 1; ++row)
        basis.add(cone.rows[*row], &context);
      const Integer* plane = basis.planes()[basis.free().front()];
      int side = 0;
      for (const int* row = simplex.begin(); side == 0; ++row) side = dot(plane, cone.rows[*row], m).sign();
      for (Index c = 0; c < m; ++c) boundary.planes[f][c] = plane[c] * side;
    }
  });
  context.report().arithmetic = Arithmetic::wide_integer;
  return exact_hull(std::move(boundary), cone.rows, std::move(reduction), context);
}

/// Leaves out each facet whose list lies in another's.
template <class Real>
Boundary<Real> largest_lists(const Boundary<Real>& all, Index rows, Context& context) {
  const Incidence through = all.incidence.transposed(to_size(rows));
  Boundary<Real> largest{Table<Real>(0, all.planes.width()), {}};
  for (int f = 0; f < all.planes.rows(); ++f) {
    if (f % 256 == 0) context.poll();
    const IndexRange own = all.incidence[f];
    const IndexRange others = through[*std::min_element(
        own.begin(), own.end(), [&](int a, int b) { return through[a].size() < through[b].size(); })];
    const auto outranks = [&](int g) {
      const IndexRange other = all.incidence[g];
      return (g < f || other.size() > own.size()) &&
             std::includes(other.begin(), other.end(), own.begin(), own.end());
    };
    if (std::any_of(others.begin(), others.end(), outranks)) continue;
    largest.planes.push_back(all.planes[f]);
    largest.incidence.push_back(own);
  }
  return largest;
}

/// A floating patch may be only a part of a facet, or lie in a lower face. Each is fitted, and grown by the
/// points that its plane comes near.
template <class Real>
Boundary<Real> grown_patches(const RealRows<Real>& working, const Incidence& patches, Context& context) {
  constexpr int most_fits = 4;
  const Index m = working.rows.width();
  const Array<int> everyone = sequence(working.rows.rows());
  const Array<Real> inside = mean_of(working.rows, everyone);
  const PointTree<Real> tree(working.rows, everyone, context);
  Boundary<Real> grown{Table<Real>(0, m), {}};
  PlaneFit<Real> fit(context);
  Array<typename PointTree<Real>::Hit> hits;
  Array<Real> plane;
  Array<int> list;
  for (const IndexRange patch : patches) {
    context.poll();
    list.assign(patch.begin(), patch.end());
    for (int fits = 0; fits < most_fits && list.size() >= m - 1; ++fits) {
      fit.fit(working.rows, working.space, list);
      if (!(fit.thickness() > 4 * working.tolerance)) break;
      plane.assign(fit.plane(), fit.plane() + m);
      if (dot(plane.data(), inside.data(), m) < 0) scale(plane.data(), Real{-1}, m);
      tree.find_below(plane.data(), working.tolerance, hits);
      const Array<int> before = std::exchange(list, {});
      for (const auto& hit : hits) list.push_back(hit.row);
      if (!(list == before)) continue;
      grown.planes.push_back(plane.data());
      grown.incidence.push_back(list);
      break;
    }
  }
  return largest_lists(grown, working.rows.rows(), context);
}

/// Gives nothing if the certificate refuses them.
template <class Real>
std::optional<Hull<Real>> hull_of_floating_patches(const FloatingCone<Real>& input, const Incidence& patches,
                                                   Context& context) {
  if (input.accuracy.asks_for_exact_reading() || context.overrides().merge) return std::nullopt;
  QuickRoad<Real> road(input, input.cone, input.box, context);
  if (!road.has_faces()) return std::nullopt;
  std::optional<CertifiedHull<Real>> result =
      road.certify(grown_patches(road.working(), patches, context), false);
  if (!result) return std::nullopt;
  return reported(input, std::move(*result), context);
}

}  // namespace facetry::detail
