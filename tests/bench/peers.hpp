// What a C++ user would call in two or three dimensions. Each returns the number of facets.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#ifdef FACETRY_BENCH_CGAL
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/convex_hull_2.h>
#include <CGAL/convex_hull_3.h>
#endif

#include "qhull.hpp"

namespace peers {

using Eigen::Index;
using Peer = Index (*)(qhull::RowMajor&);

/// Andrew's scan as most people write it: rounded signs, and neither planes nor incidence.
inline Index monotone_chain(qhull::RowMajor& V) {
  using Point = std::array<double, 2>;
  std::vector<Point> points(static_cast<std::size_t>(V.rows()));
  for (Index i = 0; i < V.rows(); ++i) points[static_cast<std::size_t>(i)] = {V(i, 0), V(i, 1)};
  std::sort(points.begin(), points.end());
  std::vector<Point> hull;
  hull.reserve(points.size() + 1);
  for (int half = 0; half < 2; ++half) {
    const std::size_t floor = hull.size() + 1;
    for (const Point& p : points) {
      while (hull.size() > floor) {
        const Point& a = hull[hull.size() - 2];
        const Point& b = hull.back();
        if ((b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0])) break;
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return static_cast<Index>(hull.size());
}

#ifdef FACETRY_BENCH_CGAL
/// Exact signs. In space it gives triangles, and merges none.
inline Index cgal_hull(qhull::RowMajor& V) {
  using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
  if (V.cols() == 2) {
    std::vector<Kernel::Point_2> points;
    std::vector<Kernel::Point_2> hull;
    points.reserve(static_cast<std::size_t>(V.rows()));
    for (const auto x : V.rowwise()) points.emplace_back(x(0), x(1));
    CGAL::convex_hull_2(points.begin(), points.end(), std::back_inserter(hull));
    return static_cast<Index>(hull.size());
  }
  std::vector<Kernel::Point_3> points;
  points.reserve(static_cast<std::size_t>(V.rows()));
  for (const auto x : V.rowwise()) points.emplace_back(x(0), x(1), x(2));
  CGAL::Surface_mesh<Kernel::Point_3> hull;
  CGAL::convex_hull_3(points.begin(), points.end(), hull);
  return hull.number_of_faces();
}
inline constexpr Peer cgal = cgal_hull;
#else
inline constexpr Peer cgal = nullptr;
#endif

}  // namespace peers
