// The adjacency matrix D, stored sparsely and filled a row at a time.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <optional>

#include "../../faces/boundary.hpp"
#include "edge_test.hpp"
#include "growing_lists.hpp"

namespace facetry::detail::branch {

class Graph {
 public:
  Graph(Index points, Index usual_degree) : neighbours_(points, usual_degree), complete_(points, 0) {}

  /// All the neighbours of a complete row; of any other, those whose own rows are complete.
  IndexRange neighbours(Index v) const { return neighbours_[v]; }
  Incidence lists() const { return neighbours_.sorted(); }
  std::size_t bytes() const { return neighbours_.bytes(); }

  /// Completes row `v`. Neighbours with complete rows are there already, and may be left out.
  void complete(int v, IndexRange neighbours) {
    complete_[v] = 1;
    for (const int j : neighbours) {
      if (complete_[j] != 0) continue;
      neighbours_.push_back(v, j);
      neighbours_.push_back(j, v);
    }
  }

 private:
  GrowingLists neighbours_;
  Array<char> complete_;
};

/// D without help from F: every pair of the `distinct` points goes through `test_pair(EdgeTest&, i, j,
/// Counts&)`. That gives an `EdgeProof`, or nothing if it cannot tell, and then so does this.
template <class Number, class TestPair>
std::optional<Incidence> test_all_pairs(const Chart<Number>& chart, const Array<int>& distinct,
                                        const TestPair& test_pair, Context& context) {
  struct Tester {
    std::unique_ptr<EdgeTest<Number>> test;
    Counts counts;
  };
  Graph graph(chart.size(), chart.dimension());
  Array<Tester> testers;
  Array<int> row;
  std::atomic<bool> decided{true};
  for (Index a = 0; a < distinct.size(); ++a) {
    row.assign(distinct.data() + a + 1, distinct.data() + distinct.size());
    const Work cost = 2000 + 20 * Work{chart.size()} * chart.dimension();
    context.for_each(row.size(), cost, testers, [&](Index begin, Index end, Tester& tester) {
      if (!tester.test) tester.test = std::make_unique<EdgeTest<Number>>(chart, context);
      for (Index b = begin; b < end; ++b) {
        const std::optional<EdgeProof> proof = test_pair(*tester.test, distinct[a], row[b], tester.counts);
        if (!proof) decided = false;
        if (proof == EdgeProof::none) row[b] = -1;
      }
    });
    if (!decided) return std::nullopt;
    row.erase(std::remove(row.begin(), row.end(), -1), row.end());
    graph.complete(distinct[a], range_of(row));
    context.require(0, graph.bytes());
    context.advance(a + 1, distinct.size(), 0);
  }
  for (Tester& tester : testers) tester.counts.move_into(context.report());
  return graph.lists();
}

}  // namespace facetry::detail::branch
