#include "facetry/detail/linalg/row_order.hpp"

#include <algorithm>
#include <random>

#include "support/catch.hpp"

namespace row_order_test {

using facetry::Integer;
using facetry::detail::Array;
using facetry::detail::Index;

TEST_CASE("Rows of integers of any length are ordered as by comparison", "[property]") {
  std::mt19937 random(1);
  const Array<int> widths{0, 0, 3, 20, 58, 59, 60, 61, 62, 124, 200};
  for (int turn = 0; turn < 300; ++turn) {
    facetry::detail::Table<Integer> table(24 + turn % 50, 4);
    for (Index j = 0; j < 4; ++j) {
      const int bits = widths[static_cast<Index>(random() % 11)];
      const auto small = [&] { return Integer(static_cast<int>(random() % 5) - 2); };
      for (Index i = 0; i < table.rows(); ++i) table[i][j] = (small() << bits) + small();
    }
    Array<int> truth = facetry::detail::sequence(table.rows());
    std::stable_sort(truth.begin(), truth.end(), [&](int a, int b) {
      return std::lexicographical_compare(table[a], table[a + 1], table[b], table[b + 1]);
    });
    const facetry::Options options;
    facetry::detail::Context context(options);
    const Array<int> order = lexicographic_order(table, {0, 1, 2, 3}, context);
    CAPTURE(turn);
    REQUIRE(std::equal(order.begin(), order.end(), truth.begin(), truth.end()));
  }
}

}  // namespace row_order_test
