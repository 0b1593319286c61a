#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "facetry/facetry.hpp"
#include "facetry/operations.hpp"
#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/variants.hpp"

namespace limits_test {

using facetry::enumerate_facets;

// No engine could finish it: it has over 2^40 facets.
template <class Scalar>
facetry::Matrix<Scalar> hopeless() {
  return shapes::Random(1).grid(200, 30, -9, 9).cast<Scalar>();
}

TEMPLATE_TEST_CASE("Every engine stops when it is cancelled", "[threads]", long, double) {
  for (auto [name, options] : variants::engines()) {
    for (const int threads : {1, 3}) {
      CAPTURE(name, threads);
      std::atomic<bool> cancel{false};
      facetry::Progress last;
      options.threads = threads;
      options.detail_overrides.always_share = options.detail_overrides.always_report = true;
      options.cancel = &cancel;
      options.progress = [&](const facetry::Progress& progress) {
        last = progress;
        if (progress.total > 0) cancel = true;
      };
      CHECK_THROWS_AS(enumerate_facets(shapes::Random(2).grid(40, 6, -9, 9).cast<TestType>(), options),
                      facetry::Cancelled);
      CHECK((last.total == 40 && last.done < 40));
    }
  }
}

TEMPLATE_TEST_CASE("Every engine stops at each limit", "[threads]", long, double) {
  for (const auto& [name, plain] : variants::engines()) {
    CAPTURE(name);
    facetry::Options options = plain;
    options.threads = 2;
    options.max_seconds = 0.1;
    CHECK_THROWS_WITH(enumerate_facets(hopeless<TestType>(), options), mentions("time limit"));
    options.max_seconds.reset();
    options.max_rows = 200;
    CHECK_THROWS_WITH(enumerate_facets(hopeless<TestType>(), options), mentions("limit of 200 rows"));
    options.max_rows.reset();
    options.max_bytes = std::size_t{1} << 18;
    CHECK_THROWS_WITH(enumerate_facets(hopeless<TestType>(), options), mentions("memory limit"));
  }
}

TEST_CASE("A limit that is not passed changes nothing") {
  facetry::Options options;
  options.max_rows = 16;
  options.max_seconds = 1e6;
  CHECK(enumerate_facets(families::cyclic(10, 3), options).H.rows() == 16);
  options.max_rows = 15;
  CHECK_THROWS_AS(enumerate_facets(families::cyclic(10, 3), options), facetry::LimitExceeded);
}

TEST_CASE("One clock runs through all the steps of an operation") {
  const auto cube = enumerate_facets(shapes::cube(3));
  std::vector<double> times;
  facetry::Options options;
  options.detail_overrides.always_report = true;
  options.progress = [&](const facetry::Progress& now) { times.push_back(now.seconds); };
  const auto ran_forward = [&] {
    const bool sorted = times.size() > 10 && std::is_sorted(times.begin(), times.end());
    times.clear();
    return sorted;
  };
  CHECK(facetry::minkowski_sum(cube, cube, options).H.rows() == 6);
  CHECK(ran_forward());
  CHECK(facetry::project(cube, {0, 1}, options).H.rows() == 4);
  CHECK(ran_forward());
  CHECK(facetry::volume(cube, options) == 1);
  CHECK(ran_forward());
}

TEST_CASE("An order of insertion that is losing does not trip a limit") {
  shapes::Random random(3);
  const shapes::Points V = families::shuffled(families::birkhoff(6), random);
  facetry::Options options =
      variants::with(facetry::Method::incremental, variants::ForcedEngine::double_description);
  options.detail_overrides.always_report = true;
  std::int64_t leaders_rows = 0;
  options.progress = [&](const facetry::Progress& now) { leaders_rows = std::max(leaders_rows, now.rows); };
  REQUIRE(enumerate_facets(V, options).H.rows() == 36);
  options.progress = nullptr;
  options.max_rows = leaders_rows;
  CHECK(enumerate_facets(V, options).H.rows() == 36);
}

TEMPLATE_TEST_CASE("Two points with thousands of coordinates stop at a limit", "", long, double) {
  // Nearly all the work comes before any engine starts.
  const facetry::Matrix<TestType> V = shapes::Random(4).grid(2, 1500, -999'999, 999'999).cast<TestType>();
  facetry::Options options;
  options.max_bytes = std::size_t{1} << 20;
  CHECK_THROWS_WITH(enumerate_facets(V, options), mentions("memory limit"));
}

TEST_CASE("The equations of a flat set are polled for one by one") {
  constexpr int d = 200;
  const shapes::Points V = shapes::Random(4).grid(2, d, -999'999, 999'999);
  int polls = 0;
  facetry::Options options;
  options.detail_overrides.always_report = true;
  options.progress = [&](const facetry::Progress& /*now*/) { ++polls; };
  REQUIRE(enumerate_facets(V, options).Heq.rows() == d - 1);
  CHECK(polls >= d);
}

}  // namespace limits_test
