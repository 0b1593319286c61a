// Whole calls that are small enough for every toolchain, and proof that each toolchain is what it claims.
#include <facetry/facetry.hpp>

#include <cmath>
#include <limits>
#include <type_traits>

#include "facetry/detail/platform/int128.hpp"
#include "facetry/detail/platform/simd.hpp"
#include "support/catch.hpp"

#if defined(FACETRY_TOOLCHAIN_conda)
#include <catch2/catch_version_macros.hpp>
static_assert(__GNUC__ >= 15 && EIGEN_MAJOR_VERSION >= 5 && CATCH_VERSION_MAJOR >= 3);
#endif
#if defined(FACETRY_TOOLCHAIN_libcxx)
static_assert(_LIBCPP_VERSION > 0);
#endif
#if defined(FACETRY_TOOLCHAIN_long_double)
static_assert(std::numeric_limits<long double>::digits == 53);
#endif
#if defined(FACETRY_TOOLCHAIN_standard)
static_assert(std::is_class_v<facetry::detail::Int128> && facetry::detail::portable_bytes == 8);
#endif
#if defined(FACETRY_TOOLCHAIN_m32)
static_assert(sizeof(void*) == 4);
#endif
#if defined(FACETRY_TOOLCHAIN_aarch64)
static_assert(__aarch64__ == 1);
#endif

namespace toolchain_test {

using facetry::Integer;
using facetry::Matrix;
using facetry::Method;

facetry::Options any_method() {
  facetry::Options options;
  options.method = GENERATE(Method::branch_search, Method::incremental);
  return options;
}

TEST_CASE("A cyclic polytope has its facets at every width of integer", "[platform]") {
  constexpr int n = 12;
  const facetry::Options options = any_method();
  for (const int bits : {0, 5, 12, 40}) {
    CAPTURE(bits);
    Matrix<Integer> V(n, 4);
    for (int i = 0; i < n; ++i) {
      const Integer t = (Integer(i) << bits) - i * i % 7 * bits;
      V.row(i) << t, t * t, t * t * t, t * t * t * t;
    }
    const auto hull = facetry::enumerate_facets(V, options);
    REQUIRE(hull.H.rows() == n * (n - 3) / 2);
    for (int f = 0; f < hull.H.rows(); ++f) {
      int touching = 0;
      for (int i = 0; i < n; ++i) {
        Integer slack = hull.b(f);
        for (int j = 0; j < 4; ++j) slack -= hull.H(f, j) * V(i, j);
        REQUIRE(slack >= 0);
        touching += slack == 0 ? 1 : 0;
      }
      REQUIRE(touching == 4);
    }
  }
}

TEST_CASE("A prism in doubles goes to facets and back", "[platform]") {
  constexpr int sides = 17;
  const facetry::Options options = any_method();
  Matrix<double> V(2 * sides, 3);
  for (int i = 0; i < 2 * sides; ++i) {
    const double angle = 2 * std::acos(-1.0) * i / sides;
    V.row(i) << std::cos(angle), std::sin(angle), (i < sides ? 3 : 4) + 0.3 * std::cos(angle);
  }
  const auto hull = facetry::enumerate_facets(V, options);
  REQUIRE(hull.H.rows() == sides + 2);
  const auto back = facetry::enumerate_vertices(hull.H, hull.b, options);
  REQUIRE(back.V.rows() == V.rows());
  for (int i = 0; i < V.rows(); ++i) CHECK((back.V.rowwise() - V.row(i)).rowwise().norm().minCoeff() < 1e-12);
}

}  // namespace toolchain_test
