// The exact signs, the sorting and the small hulls that the short road rests on.
#include <facetry/detail/base/key_order.hpp>
#include <facetry/detail/engine/low/polygon_hull.hpp>
#include <facetry/detail/engine/low/triangle_hull.hpp>
#include <facetry/detail/linalg/orientation.hpp>
#include <facetry/integer.hpp>

#include <numeric>
#include <set>
#include <vector>

#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace low_parts_test {

namespace low = facetry::detail::low;
using facetry::Integer;
using facetry::detail::Simd;
using facetry::detail::low::Point;
using shapes::Random;

/// `x` times 2^200.
Integer whole(double x) {
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(x, &exponent), 53));
  return Integer(mantissa) << (exponent + 200 - 53);
}

int sign(double x) { return static_cast<int>(x > 0) - static_cast<int>(x < 0); }

TEST_CASE("Signs of nearly flat points are those of whole numbers", "[property][platform]") {
  int zeros = 0;
  for (int seed = 0; seed < 2000; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    // With few digits the fourth point is exactly in the plane, and with many it is off by a rounding.
    const int digits = seed % 2 == 0 ? 10 : 53;
    const auto number = [&] {
      const double x = random.real() + 0x1p-30 * random.real();
      return std::ldexp(std::round(std::ldexp(x, digits)), -digits - random.between(0, seed % 3 * 20));
    };
    const auto point = [&] { return Point<3>{{number(), number(), number()}}; };
    const Point<3> a = point();
    const Point<3> b = point();
    const Point<3> c = seed % 5 == 0 ? a + 0.75 * (b - a) : point();
    const Point<3> p = a + 0.25 * (b - a) + 1.5 * (c - a);
    const auto from_a = [&](const Point<3>& q, int k) { return whole(q[k % 3]) - whole(a[k % 3]); };
    const auto minor_at = [&](int k) {
      return from_a(b, k + 1) * from_a(c, k + 2) - from_a(b, k + 2) * from_a(c, k + 1);
    };
    const Integer volume =
        minor_at(0) * from_a(p, 0) + minor_at(1) * from_a(p, 1) + minor_at(2) * from_a(p, 2);
    zeros += static_cast<int>(volume.is_zero());
    REQUIRE(sign(low::orientation(a, b, c, p)) == volume.sign());
    REQUIRE(low::turns_left({{a[0], a[1]}}, {{b[0], b[1]}}, {{c[0], c[1]}}) == (minor_at(2) > 0));
    const Point<3> normal = low::ExactPlane(a, b, c).normal();
    for (int k = 0; k < 3; ++k) {
      const double truth = std::ldexp(static_cast<double>(minor_at(k)), -400);
      REQUIRE(std::abs(normal[k] - truth) <= 5e-16 * std::abs(truth));
    }
  }
  CHECK((zeros > 200 && zeros < 1800));
}

TEST_CASE("Keys of any spread are ordered as by comparison", "[property][platform]") {
  const int count = GENERATE(0, 1, 2, 31, 32, 33, 500, 20000);
  const int spread = GENERATE(0, 1, 2);
  Random random(count);
  std::vector<double> keys;
  for (int i = 0; i < count; ++i) {
    const double x = random.real();
    keys.push_back(spread == 0   ? x
                   : spread == 1 ? std::round(3 * x) / 3
                                 : std::ldexp(x, -random.between(0, 60)));
  }
  const auto precedes = [&](int i, int j) {
    return std::pair(keys[static_cast<std::size_t>(i)], -i) <
           std::pair(keys[static_cast<std::size_t>(j)], -j);
  };
  facetry::detail::KeyOrder order(count, -1, 1);
  for (int i = 0; i < count; ++i) order.set(i, keys[static_cast<std::size_t>(i)]);
  order.sort(precedes);
  std::vector<int> expected(keys.size());
  std::iota(expected.begin(), expected.end(), 0);
  std::sort(expected.begin(), expected.end(), precedes);
  std::vector<int> found(keys.size());
  for (int i = 0; i < count; ++i) found[static_cast<std::size_t>(i)] = order[i];
  CHECK(found == expected);
}

/// Points in general position, all extreme or not, or a turned grid with noise down to a rounding.
Eigen::MatrixXd few_points(int seed, int most, int d) {
  Random random(seed);
  const int count = random.between(d + 1, most);
  if (seed % 4 == 0) return random.noise(count, d);
  if (seed % 4 == 1) return random.sphere(count, d);
  return random.grid(count, d, -3, 3).cast<double>() * random.rotation(d) +
         std::ldexp(1, -random.between(30, 60)) * random.noise(count, d);
}

Simd simd_for(int seed) { return std::min(static_cast<Simd>(seed % 3), facetry::detail::supported_simd()); }

TEST_CASE("A small polygon is the exact hull, or is declined", "[property][platform]") {
  int declined = 0;
  for (int seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const Eigen::MatrixXd V = few_points(seed, low::SmallPolygon::most_points, 2);
    low::Vertices<2> points;
    for (int row = 0; row < V.rows(); ++row) points.push_back({{{V(row, 0), V(row, 1)}}, row, 0});
    low::Vertices<2> ring;
    if (!low::SmallPolygon::find(points, ring, simd_for(seed))) {
      REQUIRE((seed % 4 > 1 && ring.empty()));
      ++declined;
      continue;
    }
    bool is_strict = ring.size() >= 3;
    std::set<int> rows;
    for (int k = 0; k < ring.size(); ++k) {
      const low::Vertex<2>& from = ring[k];
      const low::Vertex<2>& to = ring[(k + 1) % ring.size()];
      is_strict = is_strict && rows.insert(from.row).second;
      for (const low::Vertex<2>& point : points) {
        if (point.row != from.row && point.row != to.row)
          is_strict = is_strict && low::turns_left(from.at, to.at, point.at);
      }
    }
    REQUIRE(is_strict);
  }
  CHECK((declined > 20 && declined < 200));
}

/// Whether the live triangles close up, with every other point strictly below each.
bool is_strict_hull(const low::Surface& surface) {
  bool holds = true;
  for (int t = 0; t < surface.triangles.size(); ++t) {
    const low::Triangle& triangle = surface.triangles[t];
    if (triangle.is_dead()) continue;
    for (int edge = 4 * t; edge < 4 * t + 3; ++edge) {
      const int twin = triangle.twins[low::slot_of(edge)];
      const low::Triangle& other = surface.triangles[low::triangle_of(twin)];
      holds = holds && !other.is_dead() && other.twins[low::slot_of(twin)] == edge &&
              other.corners[low::slot_of(twin)] == triangle.corners[low::slot_of(low::next_edge(edge))];
    }
    const auto is_below = [&](const low::Vertex<3>& vertex) {
      return surface.plane_of(triangle).height(vertex.at, low::share_for_sign) < 0;
    };
    holds = holds && std::count_if(surface.vertices.begin(), surface.vertices.end(), is_below) ==
                         surface.vertices.size() - 3;
  }
  return holds;
}

TEST_CASE("A small hull in space is the exact hull, or is declined", "[property][platform]") {
  const facetry::Options options;
  facetry::detail::Context context(options);
  int declined = 0;
  for (int seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const Eigen::MatrixXd V = few_points(seed, low::SmallHull::most_points, 3);
    const facetry::detail::MatrixView view{V.data(), false, V.rows(), 1, V.rows()};
    const low::Cloud<3> cloud(view, context);
    low::Vertices<3> vertices;
    low::Triangles triangles;
    const low::Surface surface{vertices, triangles, cloud.widths()};
    if (low::SmallHull(cloud, surface, simd_for(seed)).run({}, 0) == 0) {
      REQUIRE((seed % 4 > 1 && vertices.empty() && triangles.empty()));
      ++declined;
      continue;
    }
    REQUIRE((vertices.size() == V.rows() && triangles.size() >= 4));
    REQUIRE(is_strict_hull(surface));
  }
  CHECK((declined > 20 && declined < 250));
}

}  // namespace low_parts_test
