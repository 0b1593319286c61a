// The run object: its ledger, nested steps and threads.
#include "facetry/detail/run/context.hpp"

#include <algorithm>
#include <atomic>
#include <limits>
#include <stdexcept>
#include <thread>
#include <vector>

#include "facetry/detail/linalg/integer_rows.hpp"
#include "facetry/facetry.hpp"
#include "support/catch.hpp"

#if FACETRY_DETAIL_X86_64
#include <xmmintrin.h>
#endif

namespace context_test {

using facetry::Integer;
using facetry::Options;
using namespace facetry::detail;

TEST_CASE("Claims add up, across nested steps, and end with their holders") {
  Options options;
  options.max_bytes = 100;
  Context context(options);
  MemoryClaim first(context.ledger(), 60);
  {
    const Options unlimited_step;
    const Context nested(context, unlimited_step);
    MemoryClaim second(nested.ledger(), 30);
    CHECK_THROWS_AS(second.resize(41), OutOfRoom);
    CHECK_THROWS_AS(second.resize(std::numeric_limits<std::size_t>::max()), OutOfRoom);
    CHECK(context.ledger().held() == 90);
    CHECK_NOTHROW(nested.require(0, 10));
    CHECK_THROWS_AS(nested.require(0, 11), facetry::LimitExceeded);
  }
  first.resize(100);
  first.resize(5);
  CHECK(context.ledger().held() == 5);
}

TEST_CASE("A nested step has its own options and report, and the limits of the call") {
  std::atomic<bool> cancel{false};
  Options options;
  options.cancel = &cancel;
  options.max_rows = 5;
  Context context(options);
  Options step;
  step.tolerance = 0.5;
  Context nested(context, step);
  CHECK((nested.options().tolerance == 0.5 && nested.report().tolerance_given));
  CHECK_FALSE(context.report().tolerance_given);
  CHECK_THROWS_AS(nested.require(6), OutOfRoom);
  cancel = true;
  CHECK_THROWS_AS(nested.check(), facetry::Cancelled);
}

// base^(2^17) has over 3,000 limbs, so one product of two such numbers is several checks long.
Integer long_number(int base = 3) {
  Integer power = base;
  for (int step = 0; step < 17; ++step) power *= power;
  return power;
}

TEST_CASE("Each long operation on integers stops in its middle, during a call and only then") {
  const Integer a = long_number();
  const Integer b = long_number(5);
  const Integer product = a * b;
  std::atomic<bool> cancel{false};
  Options options;
  options.cancel = &cancel;
  {
    const Context context(options);
    CHECK(product / b == a);
    cancel = true;
    CHECK_THROWS_AS(a * b, facetry::Cancelled);
    CHECK_THROWS_AS(product / b, facetry::Cancelled);
    CHECK_THROWS_AS(gcd(a, b), facetry::Cancelled);
    CHECK_THROWS_AS(dot(&a, &b, 1), facetry::Cancelled);
    // Its content takes one short step of Euclid's algorithm, so only the exact division is long.
    Array<Integer> row{b, b, product};
    CHECK_THROWS_AS(make_primitive(row.data(), 3), facetry::Cancelled);
  }
  CHECK(a * b == product);
}

TEST_CASE("The arithmetic of a progress callback is not stopped") {
  const Integer a = long_number();
  std::atomic<bool> cancel{false};
  Integer square;
  Options options;
  options.cancel = &cancel;
  options.detail_overrides.always_report = true;
  options.progress = [&](const facetry::Progress& /*now*/) {
    cancel = true;
    square = a * a;
  };
  Context context(options);
  CHECK_NOTHROW(context.poll());
  CHECK(square > a);
  CHECK_THROWS_AS(a * a, facetry::Cancelled);
}

TEST_CASE("Long arithmetic stops on every worker", "[threads]") {
  const Integer a = long_number();
  std::atomic<bool> cancel{false};
  Options options;
  options.cancel = &cancel;
  options.threads = 2;
  options.detail_overrides.always_share = true;
  Context context(options);
  std::atomic<int> arrived{0};
  std::atomic<int> stopped{0};
  context.for_each(2, 1, [&](Index /*begin*/, Index /*end*/, int /*worker*/) {
    for (++arrived; arrived < 2;) std::this_thread::yield();
    cancel = true;
    try {
      const Integer square = a * a;
    } catch (const facetry::Cancelled&) {
      ++stopped;
    }
  });
  CHECK(stopped == 2);
}

TEST_CASE("More rows than an int can number are refused") {
  const Options options;
  const Context context(options);
  CHECK_NOTHROW(context.require((Index{1} << 30) - 1));
  CHECK_THROWS_AS(context.require(Index{1} << 30), facetry::LimitExceeded);
}

TEST_CASE("Workers run side by side, and do each item once", "[threads]") {
  Workers workers(3);
  REQUIRE(workers.count() == 3);
  // No piece ends until all three are under way.
  std::atomic<int> arrived{0};
  std::vector<std::thread::id> threads(3);
  workers.run(3, 1, [&](Index /*begin*/, Index /*end*/, int worker) {
    threads[to_size(worker)] = std::this_thread::get_id();
    for (++arrived; arrived < 3;) std::this_thread::yield();
  });
  CHECK(threads[0] == std::this_thread::get_id());
  CHECK((threads[0] != threads[1] && threads[0] != threads[2] && threads[1] != threads[2]));

  const auto fail = [](Index begin, Index /*end*/, int /*worker*/) {
    if (begin == 50) throw std::range_error("piece 50");
  };
  CHECK_THROWS_WITH(workers.run(100, 1, fail), "piece 50");

  std::vector<int> visits(1000);
  for (Index grain = 1; grain <= 30; ++grain) {
    workers.run(1000, grain, [&](Index begin, Index end, int /*worker*/) {
      for (Index i = begin; i < end; ++i) ++visits[to_size(i)];
    });
  }
  CHECK(std::count(visits.begin(), visits.end(), 30) == 1000);
}

TEST_CASE("Threads start only once the work pays for them, and nested steps share them", "[threads]") {
  Options options;
  options.threads = 2;
  Context context(options);
  CHECK(context.workers_for(100, 1000) == 1);
  CHECK(context.workers_for(100, 1'000'000) == 2);
  Context nested(context, options);
  CHECK((nested.workers_for(100, 1000) == 2 && nested.report().threads == 2));
}

#if FACETRY_DETAIL_GNU && defined(CPU_COUNT)
TEST_CASE("A process that is pinned to one core starts no thread") {
  cpu_set_t all;
  REQUIRE(sched_getaffinity(0, sizeof all, &all) == 0);
  std::size_t first = 0;
  while (!CPU_ISSET(first, &all)) ++first;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(first, &one);
  const auto workers = [] {
    const Options options;
    return Context(options).workers_for(100, 1'000'000);
  };
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  const int pinned = workers();
  REQUIRE(sched_setaffinity(0, sizeof all, &all) == 0);
  CHECK(pinned == 1);
  CHECK(workers() == CPU_COUNT(&all));
}
#endif

#if FACETRY_DETAIL_X86_64
TEST_CASE("A program that flushes subnormal numbers to zero gets the right hull, and keeps its mode") {
  const Eigen::MatrixXd V{{0, 0}, {1e-310, 0}, {0, 1e-310}};
  const unsigned usual = _mm_getcsr();
  const unsigned flushing = 0x8040;  // what linking with -ffast-math sets
  _mm_setcsr(usual | flushing);
  const auto hull = facetry::enumerate_facets(V);
  const unsigned after = _mm_getcsr();
  _mm_setcsr(usual);
  CHECK((hull.dimension == 2 && hull.H.rows() == 3));
  CHECK((after & flushing) == flushing);
}
#endif

}  // namespace context_test
