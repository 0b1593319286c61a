#include "facetry/operations/facet_polygon.hpp"

#include <Eigen/Geometry>

#include "facetry/facetry.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace facet_polygon_test {

using namespace facetry;
using shapes::Points;

/// Every corner turns left about the normal, and the walk goes round once.
template <class List>
void check_anticlockwise(const Eigen::MatrixXd& V, const List& order, const Eigen::Vector3d& normal) {
  const std::size_t n = order.size();
  REQUIRE(n >= 3);
  for (std::size_t i = 0; i < n; ++i) {
    const Eigen::Vector3d side = V.row(order[(i + 1) % n]) - V.row(order[i]);
    for (std::size_t k = 2; k < n; ++k)
      CHECK(side.cross(Eigen::Vector3d(V.row(order[(i + k) % n]) - V.row(order[i]))).dot(normal) > 0);
  }
}

TEST_CASE("facets are anticlockwise from outside", "[polygon][property]") {
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const Points grid =
        seed == 0 ? shapes::product(shapes::parabola(9), shapes::cube(1)) : random.grid(25, 3, 0, 3);
    const auto exact = enumerate_facets(grid);
    for (int f = 0; f < exact.H.rows(); ++f) {
      const std::vector<int> order = facet_polygon(grid, exact, f);
      check_anticlockwise(grid.cast<double>(), order, exact.H.row(f).cast<double>());
      CHECK(order.size() == exact.incidence[f].size());
      CHECK(order.front() == exact.incidence[f].front());
    }
    const Eigen::MatrixXd V = (grid.cast<double>() * random.rotation(3)).array() + 1e6;
    const auto hull = enumerate_facets(V);
    const Incidence polygons = facet_polygons(V, hull);
    REQUIRE(polygons.size() == exact.incidence.size());
    for (int f = 0; f < hull.H.rows(); ++f) check_anticlockwise(V, polygons[f], hull.H.row(f));
  }
}

TEST_CASE("a polygon is ordered in 2-D and flat in 3-D", "[polygon]") {
  const Points square = shapes::cube(2);
  CHECK(polygon(square, enumerate_facets(square)) == std::vector<int>{0, 1, 3, 2});

  const Eigen::MatrixXd flat = shapes::parabola(7).cast<double>() * shapes::Random(1).rotation(3).topRows(2);
  const auto hull = enumerate_facets(flat);
  check_anticlockwise(flat, polygon(flat, hull), hull.Heq.row(0));

  const Points segment{{0, 0}, {1, 1}, {2, 2}};
  CHECK(polygon(segment, enumerate_facets(segment)) == std::vector<int>{0, 2});
  CHECK(polygon(Points(0, 2), enumerate_facets(Points(0, 2))).empty());
}

TEST_CASE("denominators count when a polygon is ordered", "[polygon]") {
  Generators<std::int64_t> points;
  points.V = Points{{0, 0}, {1, 0}, {0, 1}, {1, 1}};
  points.denominators = Vector<std::int64_t>{{1, 1, 1, 3}};
  CHECK(polygon(points, enumerate_facets(points)) == std::vector<int>{0, 1, 2});
  points.V.row(3) << 2, 2;
  CHECK(polygon(points, enumerate_facets(points)) == std::vector<int>{0, 1, 3, 2});
}

TEST_CASE("what is no polygon is refused", "[polygon]") {
  const Points V = shapes::cube(3);
  const auto cube = enumerate_facets(V);
  CHECK_THROWS_WITH(facet_polygon(V, cube, 6), mentions("no facet 6"));
  CHECK_THROWS_WITH(facet_polygons(V.topRows(4), cube), mentions("V has 4 rows"));
  CHECK_THROWS_WITH(facet_polygons(V.leftCols(2), cube), mentions("V has 2 columns"));
  CHECK_THROWS_WITH(polygon(V, cube), mentions("dimension 3"));
  CHECK_THROWS_WITH(facet_polygons(V.topRows(4), enumerate_facets(V.topRows(4))), mentions("use polygon()"));
  CHECK_THROWS_WITH(facet_polygons(V.topRows(1), enumerate_facets(V.topRows(1))), mentions("dimension 0"));

  const auto tower = enumerate_facets(V, Points{{0, 0, 1}});
  CHECK(facet_polygon(V, tower, 2) == std::vector<int>{0, 2, 3, 1});
  CHECK_THROWS_WITH(facet_polygon(V, tower, 0), mentions("unbounded"));
  CHECK_THROWS_WITH(facet_polygon(V, enumerate_facets(V, Points(0, 3), Points{{0, 0, 1}}), 0),
                    mentions("unbounded"));
  CHECK_THROWS_WITH(polygon(V, tower), mentions("unbounded"));
}

}  // namespace facet_polygon_test
