#include <atomic>
#include <cstddef>

#include "facetry/facetry.hpp"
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

}  // namespace limits_test
