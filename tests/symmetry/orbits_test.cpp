// Orbits against the plain result, on each path of the search.
#include <atomic>
#include <set>
#include <vector>

#include "samples.hpp"
#include "support/catch.hpp"
#include "support/results.hpp"
#include "support/settings.hpp"
#include "support/variants.hpp"

namespace orbits_test {

using namespace facetry;
using namespace samples;
using results::equal;
using results::identical;

bool identical(const Generators<Integer>& a, const Generators<Integer>& b) {
  return equal(a.V, b.V) && equal(a.denominators, b.denominators) && equal(a.rays, b.rays) &&
         equal(a.lines, b.lines) && a.dimension == b.dimension && a.facets == b.facets &&
         a.incidence == b.incidence && a.ray_incidence == b.ray_incidence;
}

// Successive turns go through recursion, banking and proofs, each on and off, and through the rare kernels.
OrbitOptions forced(int turn) {
  OrbitOptions options;
  detail::Overrides& overrides = options.detail_overrides;
  overrides.early_orbits = turn % 9 != 8;
  overrides.orbit_depth = turn % 4 - 1;
  overrides.early_proof = turn / 4 % 2 == 1;
  overrides.no_proof = !overrides.early_proof;
  overrides.no_bank = turn / 8 % 2 == 1;
  overrides.long_proof = turn / 16 % 2 == 1;
  overrides.wide = turn % 5 == 4;
  overrides.unguided = turn % 7 == 6;
  overrides.simd = static_cast<detail::Simd>(turn % 3);
  overrides.always_share = turn % 11 == 10;
  options.threads = overrides.always_share ? 3 : 1;
  return options;
}

// The orbits of the rows of a result, by applying the generators to their lists.
std::multiset<Integer> sizes_by_closure(const Incidence& lists, const SymmetryGroup& group) {
  std::set<std::vector<int>> left = results::as_set(lists);
  std::multiset<Integer> sizes;
  while (!left.empty()) {
    int size = 0;
    for (std::vector<std::vector<int>> open{*left.begin()}; !open.empty();) {
      const std::vector<int> next = open.back();
      open.pop_back();
      if (left.erase(next) == 0) continue;
      ++size;
      for (const Permutation& generator : group.generators) {
        open.push_back(next);
        for (int& row : open.back()) row = generator[static_cast<std::size_t>(row)];
        std::sort(open.back().begin(), open.back().end());
      }
    }
    sizes.insert(size);
  }
  return sizes;
}

TEST_CASE("Expanded orbits are the plain result, in both directions", "[symmetry]") {
  const int first = settings::number("FACETRY_SEED", 0);
  for (int turn = first; turn < first + settings::number("FACETRY_CASES", 200); ++turn) {
    CAPTURE(turn);
    shapes::Random random(turn);
    const Generators<Integer> set =
        opened(disguised(orbits_of_points(random, random.between(1, 5), 24), random), random);
    const Facets<Integer> hull = enumerate_facets(set);
    const FacetOrbits<Integer> facets = enumerate_facet_orbits(set, forced(turn));
    CHECK(identical(facets.expand(), hull));
    CHECK(facets.total() == hull.H.rows());
    if (set.rays.rows() == 0)
      CHECK(std::multiset<Integer>(facets.sizes.begin(), facets.sizes.end()) ==
            sizes_by_closure(hull.incidence, facets.group));

    // The same rows as inequalities are often redundant, flat or empty.
    Facets<Integer> rows;
    rows.H = set.V;
    rows.b = Vector<Integer>::Constant(set.V.rows(), random.between(-1, 3));
    rows.Heq = set.lines;
    rows.beq = Vector<Integer>::Constant(set.lines.rows(), random.between(0, 1));
    for (const Facets<Integer>& given : {hull, rows}) {
      const Generators<Integer> plain = enumerate_vertices(given);
      const VertexOrbits<Integer> vertices = enumerate_vertex_orbits(given, forced(turn));
      CHECK(identical(vertices.expand(), plain));
      CHECK(vertices.total() == plain.V.rows() + plain.rays.rows());
    }
  }
}

TEST_CASE("Recursion, the bank and the proof each do their part when forced, and change nothing",
          "[symmetry][threads]") {
  shapes::Random random(1);
  const Big V = disguised(families::cut(5), random);
  const FacetOrbits<Integer> usual = enumerate_facet_orbits(V);
  CHECK(std::multiset<Integer>(usual.sizes.begin(), usual.sizes.end()) == std::multiset<Integer>{16, 40});
  std::int64_t from_bank = 0;
  for (int turn = 0; turn < 32; ++turn) {
    CAPTURE(turn);
    OrbitOptions options = forced(turn);
    const detail::Overrides& overrides = options.detail_overrides;
    const FacetOrbits<Integer> orbits = enumerate_facet_orbits(V, options);
    const Report& report = orbits.representatives.report;
    CHECK(identical(orbits.representatives, usual.representatives));
    CHECK(report.engine == Engine::orbits);
    CHECK((report.faces_decomposed > 0) == (overrides.orbit_depth > 0));
    if (overrides.orbit_depth == 0 || overrides.no_proof)
      CHECK((report.orbits_spared > 0) == overrides.early_proof);
    if (overrides.no_bank) CHECK(report.faces_from_bank == 0);
    from_bank += report.faces_from_bank;
  }
  OrbitOptions deep = forced(3);
  deep.detail_overrides.orbit_depth = 4;
  const FacetOrbits<Integer> banked = enumerate_facet_orbits(disguised(families::birkhoff(4), random), deep);
  CHECK(banked.total() == 16);
  CHECK(from_bank + banked.representatives.report.faces_from_bank > 0);
}

TEST_CASE("A proof finds every facet that is not spared", "[symmetry]") {
  shapes::Random random(2);
  for (const families::Known& known : families::large()) {
    for (const int turn : {5, 21, 22}) {
      CAPTURE(known.name, turn);
      CHECK(enumerate_facet_orbits(disguised(known.V, random), forced(turn)).total() == known.facets);
    }
  }
}

TEST_CASE("The cuts of 7 points have the published orbits, whatever the threads", "[symmetry][threads]") {
  OrbitOptions options;
  options.threads = 1;
  const FacetOrbits<std::int64_t> orbits = enumerate_facet_orbits(families::cut(7), options);
  CHECK(orbits.group.order == 322560);
  CHECK(orbits.sizes.size() == 11);
  CHECK(orbits.total() == 116764);
  options.threads = 3;
  const FacetOrbits<std::int64_t> shared = enumerate_facet_orbits(families::cut(7), options);
  CHECK(identical(shared.representatives, orbits.representatives));
  CHECK(shared.representatives.report.threads == 3);
}

TEST_CASE("Numbers that outgrow short rows are done again in long ones", "[symmetry]") {
  for (const int bits : {5, 9, 14, 25, 80}) {
    Big V = shapes::product(shapes::cross(3), shapes::cube(2)).cast<Integer>();
    for (int j = 0; j < 5; ++j) V.col(j) += V.col((j + 1) % 5) * ((Integer(1) << bits) + j);
    for (const int turn : {1, 5, 2}) {
      const FacetOrbits<Integer> orbits = enumerate_facet_orbits(V, forced(turn));
      CHECK(identical(orbits.expand(), enumerate_facets(V)));
      if (bits > 20) CHECK(orbits.representatives.report.arithmetic == Arithmetic::wide_integer);
    }
  }
}

TEST_CASE("An orbit can be asked for its rows, and a row for its orbit", "[symmetry]") {
  const Points V = families::flat(shapes::product(shapes::simplex(2), shapes::cube(1)));
  const FacetOrbits<std::int64_t> orbits = enumerate_facet_orbits(V);
  REQUIRE(orbits.sizes.size() == 2);
  for (int orbit = 0; orbit < 2; ++orbit) {
    const Facets<std::int64_t> all = orbits.expand(orbit);
    std::set<std::vector<int>> lists;
    orbits.for_each(orbit, [&](const Facet<std::int64_t>& facet) {
      lists.insert(facet.vertices);
      CHECK((V * facet.h).maxCoeff() == facet.b);
      CHECK(orbits.orbit_of(3 * facet.h + 5 * all.Heq.row(0).transpose(), 3 * facet.b) == orbit);
      CHECK_FALSE(orbits.orbit_of(facet.h, facet.b + 1));
      CHECK_FALSE(orbits.orbit_of(facet.h, facet.b - 1));
    });
    CHECK(lists == results::as_set(all.incidence));
    CHECK(orbits.sizes[static_cast<std::size_t>(orbit)] == lists.size());
    CHECK(orbits.orbit_of(orbits.representatives.H.row(orbit), orbits.representatives.b(orbit)) == orbit);
  }
  CHECK_THROWS_WITH(orbits.expand(2), mentions("no orbit 2 among 2"));
  CHECK_THROWS_WITH(orbits.orbit_of(Points{{1, 2}}, 0), mentions("4 coordinates"));

  const FacetOrbits<std::int64_t> huge = enumerate_facet_orbits(shapes::cross(34));
  CHECK(huge.sizes == std::vector<Integer>{Integer(1) << 34});
  int seen = 0;
  huge.for_each(
      0, [&](const Facet<std::int64_t>& facet) { return facet.h.cwiseAbs().sum() == 34 && ++seen < 100; });
  CHECK(seen == 100);
  CHECK_THROWS_AS(huge.expand(), LimitExceeded);

  const VertexOrbits<Rational> corner =
      enumerate_vertex_orbits(Matrix<Rational>{{-1, 0}, {0, -1}, {-2, -2}}, Vector<Rational>{{0, 0, -1}});
  CHECK(corner.sizes == std::vector<Integer>{2, 2});
  CHECK(corner.orbit_of(Vector<Rational>{{Rational(1, 2), 0}}, 1) == 0);
  CHECK(corner.orbit_of(Vector<Rational>{{0, 7}}, 0) == 1);
  CHECK(corner.expand(1).rays.rows() == 2);
  corner.for_each(0, [](const Generator<Rational>& vertex) {
    CHECK(vertex.x.sum() / vertex.denominator == Rational(1, 2));
  });
}

TEST_CASE("A stopped search throws, or hands over the orbits that it has", "[symmetry][threads]") {
  const Points V = families::cut(7);
  for (const int threads : {1, 3}) {
    std::atomic<bool> cancel{false};
    OrbitOptions options;
    options.threads = threads;
    options.cancel = &cancel;
    options.detail_overrides.always_report = options.detail_overrides.always_share = true;
    options.progress = [&](const Progress& progress) {
      cancel = progress.done >= 1 && progress.total > progress.done;
    };
    CHECK_THROWS_AS(enumerate_facet_orbits(V, options), Cancelled);
    cancel = false;
    options.keep_incomplete = true;
    const FacetOrbits<std::int64_t> some = enumerate_facet_orbits(V, options);
    CHECK_FALSE(some.is_complete);
    REQUIRE(some.sizes.size() >= 2);
    CHECK((V * some.representatives.H.transpose()).colwise().maxCoeff() ==
          some.representatives.b.transpose());
  }
  OrbitOptions options;
  options.max_rows = 5;
  CHECK_THROWS_AS(enumerate_facet_orbits(V, options), LimitExceeded);
  options.max_rows.reset();
  options.max_bytes = 50'000;
  CHECK_THROWS_AS(enumerate_facet_orbits(V, options), LimitExceeded);
  options.max_bytes = 50'000'000;
  CHECK(enumerate_facet_orbits(families::cut(5), options).expand().H.rows() == 56);
}

TEST_CASE("The schedule turns to orbits when that pays, and gives the same result", "[symmetry]") {
  int turned = 0;
  for (int turn = 0; turn < 100; ++turn) {
    CAPTURE(turn);
    shapes::Random random(turn);
    Big V = orbits_of_points(random, random.between(2, 5), 24).cast<Integer>().replicate(1 + turn % 2, 1);
    const Generators<Integer> set = opened(V, random);
    Options options = forced(9 * turn);
    options.detail_overrides.engine = detail::ForcedEngine::double_description;
    const Facets<Integer> hull = enumerate_facets(set, options);
    CHECK(identical(hull, enumerate_facets(set)));
    CHECK(identical(enumerate_vertices(hull, options), enumerate_vertices(hull)));
    turned += static_cast<int>(hull.report.engine == Engine::orbits);
  }
  CHECK(turned > 50);

  Points V = families::cut(7);
  const Facets<std::int64_t> cuts = enumerate_facets(V);
  CHECK(cuts.report.engine == Engine::orbits);
  CHECK(cuts.H.rows() == 116764);
  shapes::Random random(1);
  CHECK(enumerate_facets(random.grid(36, 11, 0, 1)).report.engine == Engine::double_description);
}

}  // namespace orbits_test
