// `Method::branch_search` is the five stages: its report, and the floating contract of both.
#include <algorithm>
#include <facetry/facetry.hpp>
#include <facetry/stages.hpp>
#include <map>
#include <vector>

#include "floating/disguises.hpp"
#include "support/catch.hpp"
#include "support/variants.hpp"

namespace pipeline_test {

using namespace facetry;
using Eigen::Index;
using Eigen::MatrixXd;
using shapes::Points;
using shapes::Random;

const Options by_branches = variants::with(Method::branch_search);

// Four times the paper's, to be whole.
Points example_4_5() {
  const Points hexagon{{4, 0}, {5, -4}, {1, -4}, {-4, 0}, {-5, 4}, {-1, 4}};
  Points prism(12, 3);
  for (int k = 0; k < 12; ++k) prism.row(k) << hexagon.row(k / 2), (k % 2 == 0 ? 4 : -4);
  return prism;
}

bool is_by_branches_alone(const Report& report, Index facets) {
  return report.engine == Engine::branch_search && !report.fell_back && report.facets_by_branches == facets &&
         report.vertices_handed_over == 0;
}

TEMPLATE_TEST_CASE("the paper's examples are solved by branches alone", "", double, long) {
  struct Example {
    Points V;
    Index facets, by_projection, by_lp;
  };
  for (const Example& example : {Example{Points{{0, 0}, {3, 0}, {0, 3}}, 3, 3, 0},
                                 Example{shapes::cube(3), 6, 12, 0}, Example{shapes::cross(3), 8, 12, 0},
                                 Example{shapes::cross(4), 16, 24, 0}, Example{example_4_5(), 8, 14, 4}}) {
    const auto hull = enumerate_facets(example.V.template cast<TestType>(), by_branches);
    CAPTURE(example.V);
    CHECK(hull.H.rows() == example.facets);
    CHECK(is_by_branches_alone(hull.report, example.facets));
    CHECK(hull.report.edges_by_projection == example.by_projection);
    CHECK(hull.report.edges_by_lp == example.by_lp);
  }
}

TEMPLATE_TEST_CASE("rays, lines and inequalities go through the stages too", "", double, long) {
  using M = Matrix<TestType>;
  // A square cone times a line. Only the stages test all pairs: the section of the cone has 8 edges.
  const auto cone =
      enumerate_facets(M{{0, 0, 0, 0}}, M{{1, 0, 1, 0}, {-1, 0, 1, 0}, {0, 1, 1, 0}, {0, -1, 1, 0}},
                       M{{0, 0, 0, 1}}, by_branches);
  CHECK(cone.H.rows() == 4);
  CHECK(is_by_branches_alone(cone.report, 5));  // one is at infinity
  CHECK(cone.report.edges_by_projection + cone.report.edges_by_lp == 8);

  const auto octahedron =
      enumerate_vertices(M((shapes::cube(3).array() > 0).select(M::Ones(8, 3), -M::Ones(8, 3))),
                         Vector<TestType>::Ones(8), by_branches);
  CHECK(octahedron.V.rows() == 6);
  CHECK(is_by_branches_alone(octahedron.report, 6));
  CHECK(octahedron.report.edges_by_projection + octahedron.report.edges_by_lp == 12);
}

TEMPLATE_TEST_CASE("only a vertex with too many branches is handed over", "", double, long) {
  // Each vertex of this cross-polytope is on 512 facets.
  const auto many = enumerate_facets(shapes::cross(10).cast<TestType>(), by_branches);
  CHECK(many.H.rows() == 1024);
  CHECK(many.report.engine == Engine::branch_search);
  CHECK(many.report.vertices_handed_over == 20);
  CHECK((many.report.facets_by_branches > 0 && many.report.facets_by_branches < 1024));

  Points pyramid(201, 3);
  for (int t = 0; t < 200; ++t) pyramid.row(t) << t, t * t, 0;
  pyramid.row(200) << 100, 15000, 10000;
  const auto apex = enumerate_facets(pyramid.cast<TestType>(), by_branches);
  CHECK(apex.H.rows() == 201);
  CHECK(apex.report.vertices_handed_over == 1);
}

TEST_CASE("branches close degenerate vertices, and hand-over gives the same facets", "[property][oracle]") {
  Random random(13);
  Options early = by_branches;
  early.detail_overrides.early_hand_over = true;
  for (int trial = 0; trial < 120; ++trial) {
    // Some have too many points for all pairs, so that edges are found in the middle of a search.
    const int d = 3 + trial % 2;
    const Points V = random.grid(trial % 4 < 2 ? 12 : 70, d, -1, 1 + trial / 4 % 2);
    const auto truth = enumerate_facets(V, variants::with(Method::incremental));
    CAPTURE(trial);
    for (const Options& options : {by_branches, early}) {
      const auto exact = enumerate_facets(V, options);
      const auto floating = enumerate_facets(MatrixXd(V.cast<double>() * random.rotation(d)), options);
      REQUIRE((exact.H == truth.H && exact.incidence == truth.incidence));
      REQUIRE((floating.H.rows() == truth.H.rows() && floating.vertices == truth.vertices));
      for (const Report& report : {exact.report, floating.report}) {
        REQUIRE((report.engine == Engine::branch_search && !report.fell_back));
        REQUIRE((report.vertices_handed_over > 0) == options.detail_overrides.early_hand_over);
      }
    }
  }
}

// The distance of each point from each facet, which is named by its vertices.
std::map<std::vector<int>, Eigen::VectorXd> slacks(const MatrixXd& H, const Eigen::VectorXd& b,
                                                   const Incidence& incidence, const MatrixXd& V) {
  std::map<std::vector<int>, Eigen::VectorXd> named;
  for (Index f = 0; f < H.rows(); ++f) {
    named[{incidence[f].begin(), incidence[f].end()}] =
        (b(f) - (V * H.row(f).transpose()).array()) / H.row(f).stableNorm();
  }
  return named;
}

// Returns the report of the search.
Report require_same_as_entry_point(const MatrixXd& V, const Options& options) {
  const Centering centering(V, options);
  const AdjacencyMatrix D(centering);
  const BranchSearch search(centering, D);
  const Assembly result(centering, search);

  Options request = options;
  request.method = Method::branch_search;
  const Facets<double> hull = enumerate_facets(V, request);
  REQUIRE(search.dimension() == hull.dimension);
  REQUIRE(search.vertices() == hull.vertices);
  REQUIRE(result.Heq().rows() == hull.Heq.rows());
  REQUIRE(search.report().engine == hull.report.engine);
  REQUIRE(search.report().fell_back == hull.report.fell_back);
  const auto found = slacks(result.H(), result.b(), search.incidence(), V);
  const auto expected = slacks(hull.H, hull.b, hull.incidence, V);
  REQUIRE(found.size() == expected.size());
  for (const auto& [vertices, slack] : expected) {
    REQUIRE(found.count(vertices) == 1);
    // The stages turn the normals of flat points into their affine hull, which stretches all distances alike.
    const Eigen::VectorXd& own = found.at(vertices);
    const double stretch = hull.Heq.rows() == 0 ? 1 : own.maxCoeff() / slack.maxCoeff();
    REQUIRE((own / stretch - slack).cwiseAbs().maxCoeff() <= 4 * hull.report.error);
  }
  REQUIRE(D.dense() == search.adjacency().dense());
  return search.report();
}

TEST_CASE("the chained stages solve rotated cubes far from the origin, with no option", "[property]") {
  Random random(5);
  for (int trial = 0; trial < 100; ++trial) {
    const MatrixXd V =
        (shapes::cube(3).cast<double>() * random.rotation(3)).array() + (trial % 2 == 0 ? 1e2 : 1e6);
    CAPTURE(trial);
    REQUIRE(is_by_branches_alone(require_same_as_entry_point(V, {}), 6));
    const AdjacencyMatrix D{Centering(V)};
    REQUIRE(D.edge_count() == 12);
    REQUIRE(D.report().edges_by_projection == 12);
    REQUIRE(D.report().facets_by_branches == 0);  // the theorems were confirmed without a hull
  }
}

TEST_CASE("the chained stages are the entry point on the floating families", "[property]") {
  int clear = 0;
  int by_branches_alone = 0;
  int fell_back = 0;
  for (int seed = 0; seed < 600; ++seed) {
    Random random(seed);
    const int d = random.between(1, 4);
    const Points whole = disguises::some_generators(random, d).V;
    const Facets<long> truth = enumerate_facets(whole);
    const disguises::Disguise disguise(random, d, std::numeric_limits<double>::epsilon(), false);
    const MatrixXd V = disguise.points(whole, random);
    CAPTURE(seed);
    const Report report = require_same_as_entry_point(V, {});
    require_same_as_entry_point(V, disguise.options);
    fell_back += report.fell_back ? 1 : 0;
    if (!disguise.is_clear || !disguise.is_well_conditioned || disguise.noise > 0 || disguise.stored > 0 ||
        truth.dimension < 1)
      continue;
    ++clear;
    by_branches_alone += is_by_branches_alone(report, truth.H.rows()) ? 1 : 0;

    // Two vertices are an edge if no third is on all the facets that hold both.
    const Incidence through = truth.incidence.transposed(static_cast<std::size_t>(whole.rows()));
    const EdgeDetector detector{Centering(V)};
    for (const int i : truth.vertices) {
      for (const int j : truth.vertices) {
        std::vector<int> shared;
        std::set_intersection(through[i].begin(), through[i].end(), through[j].begin(), through[j].end(),
                              std::back_inserter(shared));
        const auto is_on_all = [&](int k) {
          return std::includes(through[k].begin(), through[k].end(), shared.begin(), shared.end());
        };
        REQUIRE(detector.is_edge(i, j) ==
                (std::count_if(truth.vertices.begin(), truth.vertices.end(), is_on_all) == 2));
      }
    }
  }
  CAPTURE(clear, by_branches_alone, fell_back);
  CHECK(clear > 150);
  CHECK(by_branches_alone >= clear * 98 / 100);
  CHECK(fell_back > 0);
}

TEST_CASE("a no that is within the noise of the frame, but not of the points, is not taken on trust") {
  // The fold along this diagonal of a face is too shallow for the theorems, and grows past the allowance.
  int folded = 0;
  for (double depth = 1e-16; depth < 1e-11; depth *= 2) {
    MatrixXd V = shapes::cube(3).cast<double>().array() + 2;
    V(0, 2) -= depth;
    const Centering centering(V);
    const bool is_edge = EdgeDetector(centering).is_edge(0, 3);
    CAPTURE(depth);
    CHECK(is_edge == (enumerate_facets(V, by_branches).H.rows() == 7));
    folded += is_edge ? 1 : 0;
  }
  CHECK((folded > 3 && folded < 14));
}

TEST_CASE("D of many points comes from the search, and serves the next one") {
  const Centering centering(MatrixXd(shapes::cube(7).cast<double>()));
  const AdjacencyMatrix D(centering);
  CHECK(D.edge_count() == 7 * 64);
  CHECK(D.report().edges_by_projection + D.report().edges_by_lp < 7 * 8);
  CHECK(D.dense() == AdjacencyMatrix(centering.U()).dense());
  CHECK(BranchSearch(centering, D).normals().rows() == 14);
}

TEST_CASE("the options travel with the stages") {
  Random random(2);
  const MatrixXd V = shapes::cube(3).cast<double>() + 1e-7 * random.noise(8, 3);
  Options options;
  CHECK(BranchSearch(Centering(V, options)).normals().rows() == 12);
  options.tolerance = 1e-5;
  CHECK(BranchSearch(Centering(V, options)).normals().rows() == 6);
  CHECK(AdjacencyMatrix(Centering(V, options)).edge_count() == 12);
  options.max_rows = 3;
  CHECK_THROWS_AS(BranchSearch(Centering(V, options)), LimitExceeded);
}

}  // namespace pipeline_test
