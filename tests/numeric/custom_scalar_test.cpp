// Scalars through the public traits, and the compiler's 128-bit integer.
#include <facetry/custom_scalar.hpp>
#include <facetry/facetry.hpp>
#include <facetry/stages.hpp>

#include <cmath>
#include <cstdint>

#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace custom_scalar_test {

// It has no arithmetic at all.
template <class Value>
struct Boxed {
  Boxed(int whole = 0) : value(static_cast<Value>(whole)) {}
  friend bool operator!=(Boxed a, Boxed b) { return a.value != b.value; }
  friend bool operator<(Boxed a, Boxed b) { return a.value < b.value; }
  friend bool operator>(Boxed a, Boxed b) { return a.value > b.value; }

  Value value;
};

using Byte = Boxed<std::int8_t>;
using Single = Boxed<float>;

}  // namespace custom_scalar_test

template <>
struct facetry::CustomScalar<custom_scalar_test::Byte> {
  using Byte = custom_scalar_test::Byte;
  static constexpr bool is_integer = true;
  static Rational to_rational(Byte x) { return x.value; }
  static Byte from_rational(const Rational& x) { return static_cast<int>((x.numerator() % 128).to_int64()); }
};

template <>
struct facetry::CustomScalar<custom_scalar_test::Single> {
  using Single = custom_scalar_test::Single;
  static Rational epsilon() { return Rational(0x1p-23); }
  static bool is_finite(Single x) { return std::isfinite(x.value); }
  static Rational to_rational(Single x) { return Rational(x.value); }
  static Single from_rational(const Rational& x) {
    Single nearest;
    nearest.value = x.to_real<float>();
    return nearest;
  }
};

namespace custom_scalar_test {

using namespace facetry;

TEST_CASE("a custom integer gets exact results, or an overflow", "[scalars]") {
  const Facets<Byte> hull = enumerate_facets(Matrix<Byte>{{0, 0}, {3, 0}, {0, 2}});
  REQUIRE(hull.H.rows() == 3);
  CHECK((hull.H(2, 0).value == 2 && hull.H(2, 1).value == 3 && hull.b(2).value == 6));
  CHECK_THROWS_WITH(enumerate_facets(Matrix<Byte>{{0, 0}, {13, 0}, {0, 11}}),
                    mentions("the value 143 does not fit the scalar type"));
  CHECK(Centering(Matrix<Byte>{{0, 0}, {1, 0}, {0, 1}}).denominator().value == 3);
}

TEST_CASE("noise near the allowance of a custom float gives faces that fit", "[scalars][property]") {
  shapes::Random random(3);
  int fell_back = 0;
  for (int trial = 0; trial < 120; ++trial) {
    const double noise = trial % 4 == 0 ? 0 : 1e-6 * (1 << trial % 8);
    const Eigen::MatrixXd points =
        (shapes::cube(3).cast<double>().array() + 1).matrix() * random.rotation(3) +
        noise * random.noise(8, 3);
    Matrix<Single> V(8, 3);
    for (int k = 0; k < 24; ++k) V(k).value = static_cast<float>(points(k));
    const Facets<Single> hull = enumerate_facets(V);
    CAPTURE(trial);
    REQUIRE((noise > 0 || hull.H.rows() == 6));
    // Euler's relation; each edge is a side of two polygons.
    REQUIRE(2 * (hull.vertices.size() + hull.incidence.size()) == 4 + hull.incidence.entries());
    fell_back += hull.report.fell_back ? 1 : 0;
  }
  CHECK(fell_back < 12);
}

#ifdef __SIZEOF_INT128__
TEST_CASE("the compiler's 128-bit integer is a scalar", "[scalars]") {
  using Wide = detail::NativeInt128;
  using Traits = detail::ScalarTraits<Wide>;
  const Integer limit = Integer(1) << 127;
  for (const Integer& x : {limit - 1, -limit, limit / 3, -limit / 5, Integer(-1), Integer(1) << 63})
    CHECK(Integer(Traits::from_integer(x)) == x);
  CHECK_THROWS_AS(Traits::from_integer(limit), Overflow);
  CHECK_THROWS_AS(Traits::from_integer(-limit - 1), Overflow);

  const Wide side = Wide{1} << 60;
  const Matrix<Wide> V{{0, 0}, {side, 0}, {0, side + 1}};
  CHECK(Integer(enumerate_facets(V).b(2)) == Integer(side) * Integer(side + 1));
  CHECK(AdjacencyMatrix(Centering(V)).edge_count() == 3);
}
#endif

}  // namespace custom_scalar_test
