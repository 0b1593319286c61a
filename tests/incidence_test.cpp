#include "facetry/incidence.hpp"

#include <algorithm>
#include <vector>

#include "facetry/report.hpp"
#include "support/catch.hpp"

namespace incidence_test {

using facetry::Incidence;
using facetry::IndexRange;

TEST_CASE("An incidence works with the standard algorithms") {
  Incidence lists;
  for (const std::vector<int>& list : {std::vector{0, 2}, {}, {1}, {0, 2}}) lists.push_back(list);
  CHECK(std::count(lists.begin(), lists.end(), lists[0]) == 2);
  const std::vector<IndexRange> ranges(lists.begin(), lists.end());
  CHECK((ranges.size() == 4 && ranges[1].empty() && ranges[2] != ranges[3]));
  auto next = lists.begin();
  CHECK((*next++).size() == 2);
  CHECK((*next).empty());
  CHECK(lists.transposed(3) == Incidence({0, 3, 2, 0, 3}, {2, 3, 5}));
}

TEST_CASE("The parts of a report have names") {
  CHECK(to_string(facetry::Method::branch_search) == "branch search");
  CHECK(to_string(facetry::Engine::double_description) == "double description");
  CHECK(to_string(facetry::Arithmetic::wide_integer) == "wide integers");
}

}  // namespace incidence_test
