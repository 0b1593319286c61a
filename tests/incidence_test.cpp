#include "facetry/incidence.hpp"

#include <algorithm>
#include <vector>

#include "facetry/facetry.hpp"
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

TEST_CASE("A slip with an incidence is refused, and never read past the end") {
  using facetry::InvalidInput;
  const Eigen::MatrixXd V{{1, 1}, {0, 0}, {4, 0}, {0, 4}};
  const auto hull = facetry::enumerate_facets(V);
  CHECK_THROWS_WITH(hull.incidence.transposed(hull.vertices.size()), mentions("no column 3 among 3"));
  CHECK(hull.incidence.transposed(4).size() == 4);
  CHECK_THROWS_WITH(hull.incidence[3], mentions("no list 3 among 3"));
  CHECK_THROWS_WITH(hull.incidence[-1], mentions("no list -1"));
  CHECK_THROWS_WITH(hull.incidence[0][2], mentions("no entry 2 among 2"));
  CHECK_THROWS_AS(*hull.incidence.end(), InvalidInput);
  CHECK_THROWS_AS(Incidence({-1}, {1}).transposed(5), InvalidInput);
  CHECK_THROWS_AS(Incidence({0, 1}, {3}), InvalidInput);
  CHECK_THROWS_AS(Incidence({0, 1}, {2, 1}), InvalidInput);

  CHECK(hull.ray_incidence.empty());
  for (int f = 0; f < 3; ++f) CHECK(hull.ray_incidence[f].empty());
  CHECK_THROWS_AS(hull.ray_incidence[0].front(), InvalidInput);
  CHECK_THROWS_AS(hull.ray_incidence[0].back(), InvalidInput);
}

TEST_CASE("An incidence can take one of its own lists again") {
  Incidence lists({3, 5, 8}, {3});
  for (int i = 0; i < 100; ++i) lists.push_back(lists[i]);
  CHECK(std::count(lists.begin(), lists.end(), Incidence({3, 5, 8}, {3})[0]) == 101);
}

}  // namespace incidence_test
