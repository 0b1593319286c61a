// The group of symmetries, against nauty, brute force and known orders.
#include <map>
#include <set>
#include <string>
#include <vector>

#include "samples.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"
#include "support/settings.hpp"

namespace group_test {

using namespace facetry;
using namespace samples;
using shapes::cross;
using shapes::cube;
using shapes::product;

std::size_t at(Eigen::Index i) { return static_cast<std::size_t>(i); }

// The orthogonal projection onto the columns of (1, V). Its symmetries are the affine ones of the points.
Matrix<Rational> projection(const Big& V) {
  const Eigen::Index n = V.rows();
  Matrix<Rational> P = Matrix<Rational>::Constant(n, n, Rational(1, n));
  for (Eigen::Index j = 0; j < V.cols(); ++j) {
    Vector<Rational> rest = V.col(j).cast<Rational>();
    rest -= P.lazyProduct(rest).eval();
    const Rational square = rest.cwiseProduct(rest).sum();
    if (!square.is_zero()) P += rest.lazyProduct(rest.transpose()) / square;
  }
  return P;
}

// A graph with a vertex for each pair of points, coloured by its entry.
std::string graph_for_dreadnaut(const Matrix<Rational>& P) {
  std::map<std::pair<bool, Rational>, std::string> colours;
  std::string edges;
  Eigen::Index vertices = P.rows();
  for (Eigen::Index i = 0; i < P.rows(); ++i) {
    colours[{true, P(i, i)}] += " " + std::to_string(i);
    for (Eigen::Index j = 0; j < i; ++j) {
      edges += std::to_string(vertices) + ":" + std::to_string(i) + " " + std::to_string(j) + " ";
      colours[{false, P(i, j)}] += " " + std::to_string(vertices++);
    }
  }
  std::string cells;
  for (const auto& colour : colours) cells += (cells.empty() ? "" : " |") + colour.second;
  return "n=" + std::to_string(vertices) + " g " + edges + ". f=[" + cells + "] -a -m x\n";
}

std::size_t order_by_closure(const std::vector<Permutation>& generators, Eigen::Index n) {
  Permutation identity(at(n));
  std::iota(identity.begin(), identity.end(), 0);
  std::set<Permutation> all;
  for (std::vector<Permutation> open{identity}; !open.empty();) {
    const Permutation next = open.back();
    open.pop_back();
    if (!all.insert(next).second) continue;
    for (const Permutation& generator : generators) {
      open.push_back(next);
      for (int& row : open.back()) row = generator[at(row)];
    }
  }
  return all.size();
}

TEST_CASE("The order is that of nauty, from points and from inequalities", "[symmetry]") {
  shapes::Random random(settings::number("FACETRY_SEED", 1));
  std::string graphs;
  std::vector<Integer> orders;
  for (int turn = 0; turn < settings::number("FACETRY_CASES", 60); ++turn) {
    const Big V = disguised(orbits_of_points(random, random.between(2, 5), 16), random);
    const Facets<Integer> hull = enumerate_facets(V);
    if (hull.vertices.size() < 2) continue;
    CAPTURE(turn);
    OrbitOptions options;
    options.detail_overrides.early_refinement = turn % 2 == 1;
    const SymmetryGroup group = symmetry_group(V, options);
    const SymmetryGroup dual = symmetry_group(hull, options);
    CHECK((group.is_full && dual.is_full));
    CHECK(dual.order == group.order);
    if (group.order < 500) CHECK(group.order == order_by_closure(group.generators, V.rows()));
    graphs += graph_for_dreadnaut(projection(V(hull.vertices, Eigen::seqN(0, V.cols()))));
    orders.push_back(group.order);
  }
  CHECK(std::set<Integer>(orders.begin(), orders.end()).size() >= 8);
  CHECK(std::count(orders.begin(), orders.end(), 1) > 0);

  const program::Outcome nauty = program::Folder().run("dreadnaut | grep -o 'grpsize=[0-9]*'", graphs);
  if (program::Folder().run("command -v dreadnaut").status != 0) {
    WARN("dreadnaut is not installed");
    return;
  }
  std::string expected;
  for (const Integer& order : orders) expected += "grpsize=" + to_string(order) + "\n";
  CHECK(nauty.out == expected);
}

TEST_CASE("The group is that of brute force, and given permutations are judged alike", "[symmetry]") {
  shapes::Random random(2);
  for (int turn = 0; turn < 25; ++turn) {
    const Big all = disguised(orbits_of_points(random, random.between(2, 3), 5), random);
    const Big V = all(enumerate_facets(all).vertices, Eigen::seqN(0, all.cols()));
    if (V.rows() == 0) continue;
    const Matrix<Rational> P = projection(V);
    Permutation p(at(V.rows()));
    std::iota(p.begin(), p.end(), 0);
    OrbitOptions given;
    given.permutations.emplace();
    do {
      OrbitOptions one;
      one.permutations = {{p}};
      if (Matrix<Rational>(P(p, p)) == P) {
        given.permutations->push_back(p);
      } else if (random.between(0, 9) == 0) {
        CHECK_THROWS_WITH(symmetry_group(V, one), mentions("permutation 0 is no symmetry"));
      }
    } while (std::next_permutation(p.begin(), p.end()));
    CHECK(symmetry_group(V).order == given.permutations->size());
    CHECK(symmetry_group(V, given).order == given.permutations->size());
  }
}

TEST_CASE("Large groups have their known orders, whatever else the input holds", "[symmetry]") {
  shapes::Random random(3);
  const auto factorial = [](int n) {
    Integer product = 1;
    for (; n > 1; --n) product *= n;
    return product;
  };
  const std::vector<std::pair<Points, Integer>> known{{cube(6), 64 * 720},
                                                      {cross(24), factorial(24) << 24},
                                                      {shapes::simplex(22), factorial(23)},
                                                      {families::cut(6), 32 * 720},
                                                      {families::birkhoff(4), 2 * 24 * 24},
                                                      {families::permutahedron(5), 2 * 120},
                                                      {product(shapes::parabola(20), cube(1)), 4}};
  for (const auto& [V, order] : known) {
    CAPTURE(order);
    Points more(V.rows() + 2, V.cols());
    more << 3 * V, 3 * V.row(1), V.row(0) + 2 * V.row(2);
    const Big moved = disguised(more, random);
    CHECK(symmetry_group(moved).order == order);
    if (V.cols() < 10) CHECK(symmetry_group(enumerate_facets(moved)).order == order);
  }
  const Big stretched =
      (cube(3).cast<Integer>() * Vector<Integer>{{1, Integer(1) << 200, 7}}.asDiagonal()).array() +
      (Integer(1) << 90);
  CHECK(symmetry_group(enumerate_facets(stretched)).order == 48);
}

TEST_CASE("A projective plane, whose pairs all look alike, has its group", "[symmetry]") {
  constexpr int n = 57;
  Points V = Points::Identity(2 * n, n);
  for (int line = 0; line < n; ++line) {
    for (const int step : {0, 1, 3, 13, 32, 36, 43, 52})
      V(n + line, (line + step) % n) = 1;  // a difference set
  }
  CHECK(symmetry_group(V).order == 5630688);  // that of PGL(3, 7)
}

TEST_CASE("Cones and unbounded sets have their full groups in any scale", "[symmetry]") {
  shapes::Random random(4);
  const auto cone_over = [](const Points& V) { return product(V, Points::Ones(1, 1)); };
  const auto check = [&](const Points& V, const Points& rays, int order) {
    CAPTURE(V, rays);
    const Points A = invertible(random, rays.cols());
    Generators<Integer> set;
    set.V = (V * A).cast<Integer>();
    set.rays = (rays * A).cast<Integer>();
    for (const SymmetryGroup& group : {symmetry_group(set), symmetry_group(enumerate_facets(set))}) {
      CHECK(group.order == order);
      CHECK(group.is_full);
    }
  };
  check(Points(0, 3), Points{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {5, 2, -3}},
        8);  // all cones with four sides are alike
  check(Points(0, 4), cone_over(cube(3)), 48);
  check(Points(0, 10), families::cut(5).bottomRows(15), 120);
  check(Points(0, 4), Points::Identity(4, 4), 24);
  check(cone_over(cube(2)), Points{{0, 0, 1}}, 8);
  check(Points::Identity(3, 3), Points::Identity(3, 3), 6);
  check(Points{{0, 0}, {1, 0}}, Points{{-1, 1}, {3, 1}}, 2);

  const Points many = -cube(8) + Points::Constant(256, 8, cube(8).minCoeff());
  const SymmetryGroup against_one = symmetry_group(many, Points::Ones(256, 1));
  CHECK((against_one.is_full && against_one.order == 40320));

  // Most of these rays lie in one plane, so no scale gives them equal leverage.
  Points lopsided(14, 4);
  lopsided << cone_over(families::flat(shapes::parabola(12))), Points{{0, 0, 1, 1}, {0, 0, -1, 1}};
  lopsided.bottomLeftCorner(2, 2).rowwise() = (lopsided.row(0) + lopsided.row(5) + lopsided.row(11)).head(2);
  lopsided.bottomRightCorner(2, 1).setConstant(3);
  const FacetOrbits<std::int64_t> orbits = enumerate_facet_orbits(Points(0, 4), lopsided);
  CHECK_FALSE(orbits.group.is_full);
  CHECK(orbits.group.order % 2 == 0);
  CHECK(orbits.total() == 24);
}

TEST_CASE("A given group is used as it is, and a false one is refused by name", "[symmetry]") {
  const Points V = cube(3);
  const Facets<std::int64_t> hull = enumerate_facets(V);
  const CoordinateMap turn{Matrix<Rational>{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}, {}};
  const auto low = static_cast<int>(V.minCoeff() + V.maxCoeff());
  const CoordinateMap flip{Matrix<Rational>{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Vector<Rational>{{low, 0, 0}}};
  OrbitOptions options;
  options.maps = {{turn}};
  CHECK(enumerate_facet_orbits(V, options).sizes == std::vector<Integer>{3, 3});
  CHECK_FALSE(symmetry_group(V, options).is_full);
  const Permutation moves = symmetry_group(hull, options).generators.at(0);
  for (int f = 0; f < 6; ++f) CHECK(hull.H.row(moves[at(f)]) == hull.H.row(f)({1, 2, 0}));
  options.maps->push_back(flip);
  CHECK(enumerate_vertex_orbits(hull, options).group.order == 24);
  options.maps->clear();
  CHECK(enumerate_facet_orbits(V, options).sizes.size() == 6);

  options.maps = {{turn, {Matrix<Rational>{{1, 1, 0}, {0, 1, 0}, {0, 0, 1}}, {}}}};
  CHECK_THROWS_WITH(symmetry_group(V, options), mentions("map 1 is no symmetry: the image of row"));
  CHECK_THROWS_WITH(symmetry_group(hull, options), mentions("is no facet"));
  options.maps = {{{Matrix<Rational>{{1, 0, 0}, {1, 0, 0}, {0, 0, 1}}, {}}}};
  CHECK_THROWS_WITH(symmetry_group(V, options), mentions("two rows to the same"));
  options.maps = {{turn}};
  CHECK_THROWS_WITH(symmetry_group(families::flat(cube(2)), options), mentions("leaves the affine hull"));
  CHECK_THROWS_WITH(symmetry_group(cube(2), options), mentions("map 0 must have a matrix of 2 x 2"));
  Generators<std::int64_t> prism;
  prism.V = families::flat(cube(2));
  prism.lines = Points{{0, 0, 1}};
  CHECK_THROWS_WITH(symmetry_group(prism, options), mentions("does not keep the lines"));

  options.maps.reset();
  options.permutations = {{{0, 1, 1}}};
  CHECK_THROWS_WITH(symmetry_group(shapes::simplex(2), options), mentions("each of the 3 rows once"));
  options.permutations = {{{1, 0}}};
  CHECK_THROWS_WITH(enumerate_facet_orbits(Points{{1}}, Points{{1}}, options), mentions("a vertex to a ray"));
}

}  // namespace group_test
