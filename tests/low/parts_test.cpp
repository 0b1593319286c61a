// The exact signs and the sorting that the short road rests on.
#include <facetry/detail/base/key_order.hpp>
#include <facetry/detail/linalg/orientation.hpp>
#include <facetry/integer.hpp>

#include <numeric>
#include <vector>

#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace low_parts_test {

using facetry::Integer;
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
    REQUIRE(sign(facetry::detail::low::orientation(a, b, c, p)) == volume.sign());
    REQUIRE(facetry::detail::low::turns_left({{a[0], a[1]}}, {{b[0], b[1]}}, {{c[0], c[1]}}) ==
            (minor_at(2) > 0));
    const Point<3> normal = facetry::detail::low::ExactPlane(a, b, c).normal();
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

}  // namespace low_parts_test
