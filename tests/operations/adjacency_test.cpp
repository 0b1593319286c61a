#include "facetry/operations/adjacency.hpp"

#include <Eigen/LU>

#include "facetry/facetry.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace adjacency_test {

using namespace facetry;
using shapes::Points;
using Pairs = std::vector<std::pair<int, int>>;

Pairs pairs_of(const Incidence& lists) {
  Pairs pairs;
  for (int i = 0; i < static_cast<int>(lists.size()); ++i) {
    for (const int k : lists[i]) {
      if (i < k) pairs.emplace_back(i, k);
    }
  }
  CHECK(lists.entries() == 2 * pairs.size());
  return pairs;
}

Eigen::Index rank_of(const Points& rows) {
  return rows.size() == 0 ? 0 : rows.cast<double>().fullPivLu().rank();
}

TEST_CASE("edges and ridges have the ranks that define them", "[adjacency][property]") {
  for (int seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const int d = random.between(2, 6);
    const Points V = random.grid(random.between(3, 12), d, 0, seed % 3 == 0 ? 20 : 1 + seed % 2);
    const auto hull = enumerate_facets(V);
    if (hull.dimension < 2) continue;
    const Points slack = (V * hull.H.transpose()).rowwise() - hull.b.transpose();

    Pairs joined;
    for (const int i : hull.vertices) {
      for (const int k : hull.vertices) {
        Points normals(hull.H.rows() + hull.Heq.rows(), d);
        normals << hull.H, hull.Heq;
        for (int f = 0; f < hull.H.rows(); ++f)
          normals.row(f) *= slack(i, f) == 0 && slack(k, f) == 0 ? 1 : 0;
        if (i < k && rank_of(normals) == d - 1) joined.emplace_back(i, k);
      }
    }
    CHECK(edges(hull) == joined);
    CHECK(edges(enumerate_vertices(hull)).size() == joined.size());

    Pairs ridges;
    for (int f = 0; f < hull.H.rows(); ++f) {
      for (int g = f + 1; g < hull.H.rows(); ++g) {
        Points common = Points::Ones(V.rows(), d + 1);
        common.leftCols(d) = V;
        for (int i = 0; i < V.rows(); ++i) common.row(i) *= slack(i, f) == 0 && slack(i, g) == 0 ? 1 : 0;
        if (rank_of(common) == hull.dimension - 1) ridges.emplace_back(f, g);
      }
    }
    CHECK(pairs_of(facet_neighbours(hull)) == ridges);

    // Small inputs never reach the sparse search by themselves.
    if (hull.dimension < 3) continue;
    detail::SparseRidges sparse(hull.incidence, V.rows(), hull.dimension - 1);
    Incidence found;
    for (int f = 0; f < hull.H.rows(); ++f) found.push_back(sparse.neighbours(f));
    CHECK(pairs_of(found.transposed(found.size())) == ridges);
  }
}

TEST_CASE("a pyramid over a large polygon has its apex on nearly every facet", "[adjacency]") {
  const int n = 600;
  Points V = Points::Zero(n + 1, 3);
  V.topLeftCorner(n, 2) = shapes::parabola(n);
  V(n, 2) = 1;
  const auto hull = enumerate_facets(V);
  CHECK(edges(hull).size() == 2 * n);
  CHECK(facet_neighbours(hull).entries() == 4 * n);
}

TEST_CASE("empty sets, points and segments", "[adjacency]") {
  CHECK(edges(enumerate_facets(Points(0, 2))).empty());
  CHECK(facet_neighbours(enumerate_facets(Points(0, 2))).empty());
  CHECK(edges(enumerate_facets(Points{{1, 2}})).empty());
  const auto segment = enumerate_facets(Points{{0, 0}, {1, 1}, {2, 2}});
  CHECK(edges(segment) == Pairs{{0, 2}});
  CHECK(facet_neighbours(segment).size() == 2);
  CHECK(facet_neighbours(segment).entries() == 0);
}

TEST_CASE("unbounded sets have edges along their rays", "[adjacency]") {
  // The facets are -x <= 0, -y <= 0 and y <= 1; the last two meet only at infinity.
  const auto half_strip = enumerate_facets(Points{{0, 0}, {0, 1}}, Points{{1, 0}});
  CHECK(edges(half_strip) == Pairs{{0, 1}});
  CHECK(unbounded_edges(half_strip) == Pairs{{0, 0}, {1, 0}});
  CHECK(pairs_of(facet_neighbours(half_strip)) == Pairs{{0, 1}, {0, 2}});
  CHECK(pairs_of(vertex_neighbours(enumerate_vertices(half_strip))) == Pairs{{0, 1}, {0, 2}, {1, 2}});

  const auto cone = enumerate_facets(Points(0, 3), Points{{-1, -1, 1}, {-1, 1, 1}, {1, -1, 1}, {1, 1, 1}});
  CHECK(unbounded_edges(cone) == Pairs{{-1, 0}, {-1, 1}, {-1, 2}, {-1, 3}});
  CHECK(facet_neighbours(cone).entries() == 8);
  CHECK(pairs_of(vertex_neighbours(enumerate_vertices(cone))) ==
        Pairs{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {1, 2}, {1, 3}, {2, 4}, {3, 4}});

  const auto half_line = enumerate_facets(Points{{3}}, Points{{1}});
  CHECK(unbounded_edges(half_line) == Pairs{{0, 0}});
  CHECK(unbounded_edges(enumerate_vertices(half_line)) == Pairs{{0, 0}});
}

TEST_CASE("lines are left out of the count of dimensions", "[adjacency]") {
  const auto tube = enumerate_facets(shapes::cube(4), Points(0, 4), Points{{0, 0, 0, 1}});
  CHECK(edges(tube).size() == 12);
  CHECK(facet_neighbours(tube).entries() == 24);
  CHECK(edges(enumerate_vertices(tube)).size() == 12);
}

TEST_CASE("lists that do not fit the rows are refused", "[adjacency]") {
  auto hull = enumerate_facets(shapes::cube(2));
  hull.vertices.pop_back();
  CHECK_THROWS_WITH(edges(hull), mentions("names row 3"));
  hull.incidence = {};
  CHECK_THROWS_WITH(facet_neighbours(hull), mentions("incidence has 0 lists"));
}

}  // namespace adjacency_test
