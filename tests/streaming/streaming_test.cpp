// Streamed rows against the plain result and known counts, on each road.
#include <atomic>
#include <set>
#include <vector>

#include "facetry/detail/drive/stream/short_start.hpp"
#include "lines.hpp"
#include "support/catch.hpp"
#include "support/settings.hpp"
#include "symmetry/samples.hpp"

namespace streaming_test {

using namespace facetry;
using detail::StreamRoad;
using lines::Lines;
using results::equal;

// Successive turns go through each road, both kinds of numbers and each set of kernels.
JobOptions forced(int turn) {
  JobOptions options = lines::in_short_jobs(static_cast<StreamRoad>(turn % 4), 8);
  options.detail_overrides.short_jobs = turn / 4 % 2 == 0;
  options.detail_overrides.wide = turn / 8 % 2 == 1;
  options.detail_overrides.simd = static_cast<detail::Simd>(turn % 3);
  options.detail_overrides.always_share = turn % 7 == 6;
  options.threads = turn % 7 == 6 ? 3 : 1;
  return options;
}

void check_facets(const Generators<Integer>& set, const Facets<Integer>& hull, const JobOptions& options) {
  Lines all;
  const StreamedFacets<Integer> rest = lines::stream(set, options, all);
  CHECK(lines::sorted(all) == lines::of(hull));
  CHECK((equal(rest.Heq, hull.Heq) && equal(rest.beq, hull.beq) && rest.dimension == hull.dimension));
  CHECK((rest.rows == hull.H.rows() && rest.is_complete));
}

void check_vertices(const Facets<Integer>& rows, const JobOptions& options) {
  const Generators<Integer> plain = enumerate_vertices(rows);
  Lines all;
  const auto keep = [&](const Generator<Integer>& row) {
    all.push_back(lines::line(row.x, row.denominator, row.facets));
  };
  const StreamedVertices<Integer> rest = for_each_vertex(rows, keep, options);
  CHECK(lines::sorted(all) == lines::of(plain));
  CHECK((equal(rest.lines, plain.lines) && rest.dimension == plain.dimension));
}

TEST_CASE("Streamed rows are those of the plain result, in both directions", "[streaming][threads]") {
  const int first = settings::number("FACETRY_SEED", 0);
  for (int turn = first; turn < first + settings::number("FACETRY_CASES", 200); ++turn) {
    CAPTURE(turn);
    shapes::Random random(turn);
    const int reach = random.between(1, 3);
    const shapes::Points V = random.grid(random.between(0, 15), random.between(1, 5), -reach / 2, reach);
    const Generators<Integer> set = samples::opened(V.cast<Integer>(), random);
    const Facets<Integer> hull = enumerate_facets(set);
    check_facets(set, hull, forced(turn));
    check_vertices(hull, forced(turn));

    // The same rows as inequalities are often redundant, flat, unbounded or empty.
    Facets<Integer> rows;
    rows.H = set.V;
    rows.b = Vector<Integer>::Constant(set.V.rows(), random.between(-1, 3));
    rows.Heq = set.lines;
    rows.beq = Vector<Integer>::Constant(set.lines.rows(), random.between(0, 1));
    check_vertices(rows, forced(turn));
  }
}

TEST_CASE("Reverse search is exact where doubles run out", "[streaming]") {
  // A degenerate shape is scaled up and nudged, so that its signs are tiny beside its numbers, or zero.
  for (int turn = 0; turn < settings::number("FACETRY_CASES", 96); ++turn) {
    CAPTURE(turn);
    shapes::Random random(turn);
    const int bits = std::vector<int>{
        3, 6, 9, 12, 20, 30, 55, 70, 130, 260, 1100, 2500}[static_cast<std::size_t>(turn % 12)];
    Generators<Integer> set = lines::points(random.grid(12, random.between(2, 4), -1, 1));
    for (Integer& x : set.V.reshaped())
      x = (x << bits) + (random.between(0, 3) == 0 ? random.between(-2, 2) : 0);
    check_facets(set, enumerate_facets(set), forced(2 + 4 * turn));
  }
}

TEST_CASE("Each road does its own work on degenerate polytopes", "[streaming]") {
  shapes::Random random(3);
  for (const families::Known& known : families::small()) {
    CAPTURE(known.name);
    Generators<Integer> set;
    set.V = samples::disguised(known.V, random);
    for (const StreamRoad road : {StreamRoad::walk, StreamRoad::pieces}) {
      Lines all;
      const Report report = lines::stream(set, lines::in_short_jobs(road, 7), all).report;
      CHECK(std::set<std::string>(all.begin(), all.end()).size() == all.size());
      CHECK(static_cast<int>(all.size()) == known.facets);
      CHECK((report.bases > 0) == (road == StreamRoad::walk));
      if (road == StreamRoad::pieces && known.facets > 7) CHECK(report.pieces > 1);
    }
  }
}

TEST_CASE("A simplicial polytope is walked, and a degenerate one does not pay for its bases", "[streaming]") {
  std::int64_t on_first = 0;
  const auto count = [&](const Facet<std::int64_t>& facet) {
    on_first += facet.vertices.front() == 0 ? 1 : 0;
  };
  JobOptions options;
  options.threads = 1;
  options.max_bytes = 1 << 20;
  const auto cross = for_each_facet(shapes::cross(14), count, options);
  CHECK((cross.rows == 1 << 14 && on_first == 1 << 13 && cross.report.bases >= cross.rows - 2));
  CHECK_THROWS_AS(enumerate_facets(shapes::cross(14), options), LimitExceeded);

  options.detail_overrides.stream_road = StreamRoad::parts;
  const auto cube = for_each_facet(shapes::cube(8), count, options);
  CHECK((cube.rows == 16 && cube.report.bases == 0 && cube.report.pieces == 1));
}

TEST_CASE("The callback, a limit and cancellation each stop a streamed run", "[streaming]") {
  const Generators<Integer> set = lines::points(shapes::cross(6));
  JobOptions options = lines::in_short_jobs(StreamRoad::walk);
  int seen = 0;
  const lines::Visit five = [&](const Facet<Integer>& /*facet*/) { return ++seen < 5; };
  const StreamedFacets<Integer> stopped = for_each_facet(set, five);
  CHECK((seen == 5 && stopped.rows == 5 && !stopped.is_complete));

  std::atomic<bool> cancel{false};
  options.cancel = &cancel;
  const lines::Visit cancelling = [&](const Facet<Integer>& /*facet*/) { return cancel = true; };
  CHECK_THROWS_AS(for_each_facet(set, cancelling, options), Cancelled);

  Lines all;
  options.cancel = nullptr;
  options.max_rows = 10;
  CHECK_THROWS_WITH(lines::stream(set, options, all), mentions("limit of 10 rows"));
  CHECK(all.size() == 11);
  options.scaling = Scaling::centroid;
  CHECK_THROWS_AS(lines::stream(set, options, all), InvalidInput);
}

TEST_CASE("An estimate is exact on small input, and near on large", "[streaming]") {
  const RunEstimate small = estimate_facets(lines::points(families::cut(5)));
  CHECK((small.is_exact && small.rows == 56 && small.rows_error == 0));
  const RunEstimate large = estimate_facets(lines::points(shapes::cross(17)));
  CHECK((!large.is_exact && large.rows_error > 0 && large.seconds > 0));
  CHECK(large.rows == Approx(1 << 17).epsilon(0.25));
  const RunEstimate pieces =
      estimate_facets(lines::points(shapes::cross(7)), lines::in_short_jobs(StreamRoad::pieces));
  CHECK((pieces.rows > 64 && pieces.rows < 256));
}

TEST_CASE("The order of a group of residues is that of its closure", "[streaming]") {
  shapes::Random random(4);
  for (int turn = 0; turn < 100; ++turn) {
    const int modulus = random.between(1, 12);
    detail::Table<std::int64_t> vectors(random.between(1, 3), 2);
    std::set<std::pair<std::int64_t, std::int64_t>> group{{0, 0}};
    for (int i = 0; i < vectors.rows(); ++i) {
      for (int c = 0; c < 2; ++c) vectors[i][c] = random.between(1 - modulus, modulus - 1);
      for (const auto& [x, y] : std::set(group)) {
        for (int k = 0; k < modulus; ++k)
          group.emplace((x + k * (vectors[i][0] + modulus)) % modulus,
                        (y + k * (vectors[i][1] + modulus)) % modulus);
      }
    }
    CHECK(detail::stream::order_modulo(vectors, modulus) == static_cast<double>(group.size()));
  }
}

}  // namespace streaming_test
