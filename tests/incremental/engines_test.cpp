#include <algorithm>
#include <set>
#include <vector>

#include "facetry/facetry.hpp"
#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/oracle.hpp"
#include "support/results.hpp"
#include "support/variants.hpp"

namespace engines_test {

using facetry::Arithmetic;
using facetry::Engine;
using facetry::enumerate_facets;
using facetry::Integer;
using facetry::Matrix;
using facetry::Method;
using shapes::Points;
using variants::ForcedEngine;
using Sets = std::set<std::vector<int>>;

Sets sets_of(const facetry::Incidence& incidence) {
  Sets sets;
  for (const facetry::IndexRange on : incidence) sets.insert(results::list(on));
  return sets;
}

Sets sets_of(const oracle::Hull& hull) {
  Sets sets;
  for (const auto& facet : hull.facets) {
    std::vector<int> on;
    std::set_intersection(facet.first.begin(), facet.first.end(), hull.vertices.begin(), hull.vertices.end(),
                          std::back_inserter(on));
    if (!on.empty()) sets.insert(on);
  }
  return sets;
}

template <class Scalar>
bool matches(const facetry::Facets<Scalar>& hull, const oracle::Hull& truth) {
  const Sets sets = sets_of(truth);
  return hull.dimension == truth.rank - 1 && hull.vertices == truth.vertices &&
         sets_of(hull.incidence) == sets && static_cast<std::size_t>(hull.H.rows()) == sets.size();
}

TEST_CASE("Every engine agrees with brute force on coarse grids", "[property][threads]") {
  std::mt19937 random(1);
  for (int turn = 0; turn < 2400; ++turn) {
    const int d = 1 + turn % 6;
    const int n = 1 + static_cast<int>(random() % static_cast<unsigned>(d + 6));
    const oracle::Rows rows = oracle::grid_rows(random, n, d, 0, 1 + static_cast<int>(random() % 3));
    const oracle::Hull truth = oracle::polytope(rows);
    const auto V = oracle::to_matrix<Points>(rows, d);
    const auto reference = enumerate_facets(V);
    CAPTURE(turn, V);
    REQUIRE(matches(reference, truth));
    const Points slack = (-reference.H * V.transpose()).colwise() + reference.b;
    for (Eigen::Index f = 0; f < slack.rows(); ++f) {
      REQUIRE((slack.row(f).minCoeff() == 0 && slack(f, results::list(reference.incidence[f])).isZero()));
    }
    REQUIRE(((reference.Heq * V.transpose()).colwise() - reference.beq).isZero());

    for (const auto& [name, plain] : variants::engines()) {
      CAPTURE(name);
      facetry::Options options = variants::rare(plain, turn / 6);
      REQUIRE(results::identical(enumerate_facets(V, options), reference));
      if (turn % 5 == 0) options.tolerance = 0;
      options.detail_overrides.merge = turn % 7 == 0;
      const auto rounded = enumerate_facets(V.cast<double>(), options);
      REQUIRE(matches(rounded, truth));
      // The fallback would hide an engine that fails.
      REQUIRE_FALSE(rounded.report.fell_back);
      if (plain.method == Method::branch_search && truth.rank > 1 && !options.detail_overrides.merge)
        REQUIRE(rounded.report.engine == Engine::branch_search);
    }
  }
}

TEST_CASE("Coordinates of every width, in any order, give the same hull", "[property]") {
  for (int seed = 0; seed < 240; ++seed) {
    shapes::Random random(seed);
    const int d = 2 + seed % 4;
    const Points V = random.grid(random.between(d + 1, 40), d, 0, 2);
    const auto reference = enumerate_facets(V);
    // A triangular map with no zero on its diagonal keeps the faces.
    const int bits = std::vector<int>{3, 9, 14, 20, 30, 60, 64, 130}[static_cast<std::size_t>(seed / 4 % 8)];
    Matrix<Integer> map = Matrix<Integer>::Zero(d, d);
    for (int i = 0; i < d; ++i) {
      for (int j = 0; j <= i; ++j)
        map(i, j) = (Integer(random.between(1, 7)) << (bits - 3)) + random.between(0, 99);
    }
    const Matrix<Integer> wide = V.cast<Integer>().lazyProduct(map);
    const auto first = enumerate_facets(wide);
    CAPTURE(seed, bits, V);
    REQUIRE(sets_of(first.incidence) == sets_of(reference.incidence));
    for (const auto& [name, options] : variants::engines()) {
      CAPTURE(name);
      const auto hull = enumerate_facets(families::shuffled(wide, random),
                                         variants::rare(options, seed / 32 + 8 * (seed % 12)));
      REQUIRE(results::same_numbers(hull, first));
      if (bits >= 64) REQUIRE(hull.report.arithmetic == Arithmetic::wide_integer);
    }
  }
}

TEST_CASE("Known polytopes have their facets, on any number of threads", "[threads]") {
  shapes::Random random(2);
  int turn = 0;
  for (const families::Known& known : families::large()) {
    const Points V = families::shuffled(known.V, random);
    const Eigen::MatrixXd turned = V.cast<double>() * random.rotation(static_cast<int>(V.cols()));
    for (const Method method : {Method::automatic, Method::incremental}) {
      CAPTURE(known.name, method);
      facetry::Options options = variants::with(method);
      options.detail_overrides.simd = static_cast<variants::Simd>(++turn % 3);
      options.detail_overrides.always_share = options.detail_overrides.bulk_kernels =
          method == Method::incremental;
      options.detail_overrides.no_head_start = turn % 4 == 0;
      const auto hull = enumerate_facets(V, options);
      const auto rounded = enumerate_facets(turned, options);
      CHECK((hull.H.rows() == known.facets && hull.dimension == known.dimension));
      CHECK(sets_of(rounded.incidence) == sets_of(hull.incidence));
      options.threads = 3;
      CHECK(results::identical(enumerate_facets(V, options), hull));
      CHECK(results::identical(enumerate_facets(turned, options), rounded));
    }
  }
}

TEST_CASE("Long bit sets and long runs keep double description right") {
  // Each long facet of the prism misses over a thousand points of the other.
  const Points prism = shapes::product(shapes::parabola(1100), shapes::cube(1));
  facetry::Options options = variants::with(Method::incremental, ForcedEngine::double_description);
  options.detail_overrides.bulk_kernels = true;
  CHECK(enumerate_facets(prism, options).H.rows() == 1102);
  // The upper bound theorem's count, 16/12 C(12, 4).
  CHECK(enumerate_facets(families::cyclic(16, 8), options).H.rows() == 660);
}

TEST_CASE("The simplicial engine agrees with Euler's formula on a large sphere", "[threads]") {
  const Eigen::MatrixXd V = shapes::Random(3).sphere(12000, 3);
  facetry::Options options = variants::with(Method::automatic);
  options.detail_overrides.no_low_road = true;
  const auto hull = enumerate_facets(V, options);
  CHECK((hull.H.rows() == 2 * 12000 - 4 && hull.vertices.size() == 12000));
  CHECK(hull.report.arithmetic == Arithmetic::filtered);
  options.threads = 2;
  options.detail_overrides.always_share = true;
  const auto shared = enumerate_facets(V, options);
  CHECK((results::identical(shared, hull) && shared.report.threads == 2));
}

TEST_CASE("Automatic picks the engine that suits the input") {
  const auto engine = [](const Points& V) { return enumerate_facets(V).report.engine; };
  CHECK(engine(families::cyclic(14, 6)) == Engine::simplicial);
  CHECK(engine(shapes::Random(4).grid(3000, 3, 0, 20)) == Engine::simplicial);
  CHECK(engine(families::cut(5)) == Engine::double_description);
  CHECK(engine(shapes::cube(10)) == Engine::branch_search);
  const auto report = enumerate_facets(shapes::cube(10), variants::with(Method::incremental)).report;
  CHECK((report.method == Method::incremental && report.arithmetic == Arithmetic::machine_integer));
}

TEST_CASE("Shuffling a simple polytope does not delay branch search") {
  shapes::Random random(7);
  for (int turn = 0; turn < 2; ++turn) {
    const auto hull = enumerate_facets(families::shuffled(shapes::cube(12), random));
    CHECK((hull.H.rows() == 24 && hull.report.engine == Engine::branch_search));
    CHECK(hull.report.planes < 4096);
  }
}

TEST_CASE("Rotating and shuffling a degenerate polytope leaves it a good order of insertion") {
  shapes::Random random(8);
  const Points V = families::birkhoff(6);
  const auto hull = enumerate_facets(families::shuffled(V, random).cast<double>() * random.rotation(36));
  CHECK((hull.H.rows() == 36 && hull.vertices.size() == 720 && !hull.report.fell_back));
  facetry::Options by_insertion;
  by_insertion.method = facetry::Method::incremental;
  CHECK(hull.report.planes < 10 * enumerate_facets(V, by_insertion).report.planes);
}

TEST_CASE("A mildly degenerate input goes back to the simplicial engine") {
  // The subset sums that bound the permutahedron of order 6.
  const Points H = -shapes::cube(6).middleRows(1, 62);
  const facetry::Vector<std::int64_t> size = -H.rowwise().sum();
  const facetry::Vector<std::int64_t> b = -size.array() * (size.array() + 1) / 2;
  facetry::Options options = variants::with(Method::automatic);
  options.detail_overrides.early_second_try = true;
  const auto set = facetry::enumerate_vertices(H, b, Points::Ones(1, 6), Points::Constant(1, 1, 21), options);
  CHECK((set.V.rows() == 720 && set.report.engine == Engine::simplicial));
  CHECK(enumerate_facets(families::cut(6), options).report.engine == Engine::double_description);
}

}  // namespace engines_test
