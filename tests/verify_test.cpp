#include "facetry/verify.hpp"

#include "facetry/facetry.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace verify_test {

using namespace facetry;
using Eigen::MatrixXd;
using shapes::Points;

template <class Rows>
void drop_row(Rows& rows, Eigen::Index row) {
  Rows rest(rows.rows() - 1, rows.cols());
  rest << rows.topRows(row), rows.bottomRows(rest.rows() - row);
  rows = rest;
}

template <class Rows, class Row>
void append_row(Rows& rows, const Row& row) {
  Rows all(rows.rows() + 1, rows.cols());
  all << rows, row;
  rows = all;
}

void expect(const Verdict& verdict, Fault fault, Eigen::Index row = -1) {
  CAPTURE(verdict.message);
  CHECK(verdict.fault == fault);
  CHECK(verdict.row == row);
  CHECK(static_cast<bool>(verdict) == verdict.message.empty());
}

/// Spoils row `f` of a right hull in each way. The index lists stay as they were.
template <class Scalar>
void check_facet_faults(const Generators<Scalar>& given, const Facets<Scalar>& hull, Eigen::Index f,
                        Scalar shift) {
  Facets<Scalar> dropped = hull;
  drop_row(dropped.H, f);
  drop_row(dropped.b, f);
  expect(verify(given, dropped), Fault::missing);

  Facets<Scalar> moved = hull;
  moved.b(f) = hull.b(f) - shift;
  expect(verify(given, moved), Fault::violated, f);
  moved.b(f) = hull.b(f) + shift;
  expect(verify(given, moved), Fault::loose, f);

  for (const Scalar factor : {1, 3}) {
    Facets<Scalar> repeated = hull;
    append_row(repeated.H, factor * hull.H.row(f));
    append_row(repeated.b, factor * hull.b(f));
    expect(verify(given, repeated), Fault::repeated, hull.H.rows());
  }
}

template <class Scalar>
void check_vertex_faults(const Facets<Scalar>& given, const Generators<Scalar>& corners, Eigen::Index i) {
  Generators<Scalar> dropped = corners;
  drop_row(dropped.V, i);
  drop_row(dropped.denominators, i);
  expect(verify(given, dropped), Fault::missing);

  Generators<Scalar> repeated = corners;
  append_row(repeated.V, corners.V.row(i));
  append_row(repeated.denominators, corners.denominators(i));
  expect(verify(given, repeated), Fault::repeated, corners.V.rows());
}

template <class Scalar>
void check_both_ways(const Generators<Scalar>& given, Scalar shift, shapes::Random& random) {
  const Facets<Scalar> hull = enumerate_facets(given);
  expect(verify(given, hull), Fault::none);
  if (hull.H.rows() > 0)
    check_facet_faults(given, hull, random.between(0, static_cast<int>(hull.H.rows()) - 1), shift);
  if (hull.Heq.rows() > 0) {
    Facets<Scalar> thick = hull;
    drop_row(thick.Heq, 0);
    drop_row(thick.beq, 0);
    expect(verify(given, thick), Fault::missing_equation);
  }
  const Generators<Scalar> corners = enumerate_vertices(hull);
  expect(verify(hull, corners), Fault::none);
  if (corners.V.rows() > 0)
    check_vertex_faults(hull, corners, random.between(0, static_cast<int>(corners.V.rows()) - 1));
}

template <class Scalar>
Generators<Scalar> points(const Matrix<Scalar>& V) {
  Generators<Scalar> generators;
  generators.V = V;
  return generators;
}

TEST_CASE("verify accepts right results and names each fault", "[verify][property]") {
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const int d = random.between(1, 5);
    Generators<std::int64_t> exact = points(random.grid(random.between(0, 12), d, 0, 1 + seed % 3));
    exact.rays = random.grid(seed % 4 == 0 ? random.between(1, 3) : 0, d, -1, 1);
    exact.lines = random.grid(seed % 7 == 0 ? 1 : 0, d, -1, 1);
    check_both_ways(exact, std::int64_t{1}, random);

    const MatrixXd Q = random.rotation(d);
    Generators<double> turned = points<double>(exact.V.cast<double>() * Q);
    turned.rays = exact.rays.cast<double>() * Q;
    turned.lines = exact.lines.cast<double>() * Q;
    check_both_ways(turned, 1e-9, random);
  }
}

TEST_CASE("verify misses no dropped facet of a polytope whose faces are met twice", "[verify]") {
  const Points V{{2, 0, 2, 0}, {0, 2, 2, 2}, {0, 1, 1, 2}, {2, 1, 2, 1},
                 {1, 0, 0, 2}, {1, 0, 2, 1}, {2, 0, 0, 1}};
  const auto hull = enumerate_facets(V);
  for (int f = 0; f < hull.H.rows(); ++f) check_facet_faults(points(V), hull, f, std::int64_t{1});
}

TEST_CASE("verify judges a narrow column by its own size", "[verify]") {
  const MatrixXd V = shapes::cube(3).cast<double>() * Eigen::Vector3d(1e6, 1, 1e-7).asDiagonal();
  const auto hull = enumerate_facets(V);
  expect(verify(V, hull), Fault::none);
  for (int f = 0; f < 6; ++f)
    check_facet_faults(points(V), hull, f, 1e-6 * std::abs(hull.H.row(f).dot(V.row(7))));
}

TEST_CASE("verify accepts a wedge whose edge misses the origin by rounding", "[verify]") {
  const MatrixXd H =
      MatrixXd{{1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {1, 2, 0}, {2, 1, 0}} * shapes::Random(1).rotation(3);
  for (const double offset : {0.0, 1e-17, 1e-15, 1e-12, 1e-6}) {
    const Eigen::VectorXd b{{offset, -offset, 1, 2, 3}};
    expect(verify(H, b, enumerate_vertices(H, b)), Fault::none);
  }
}

TEST_CASE("verify finds rows that only touch", "[verify]") {
  const MatrixXd Q = shapes::Random(5).rotation(5);
  const MatrixXd V = shapes::cube(5).cast<double>() * Q;
  for (int axes = 2; axes <= 5; ++axes) {
    auto hull = enumerate_facets(V);
    append_row(hull.H, Q.topRows(axes).colwise().sum());
    append_row(hull.b, axes);
    expect(verify(V, hull), Fault::redundant, 10);
  }
  const Points flat{{0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
  auto hull = enumerate_facets(flat);
  append_row(hull.H, hull.Heq);
  append_row(hull.b, hull.beq(0));
  expect(verify(flat, hull), Fault::redundant, 3);
}

TEST_CASE("verify checks equations, lines and single vertices", "[verify]") {
  const Points flat{{0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
  auto hull = enumerate_facets(flat);
  append_row(hull.Heq, 2 * hull.Heq);
  append_row(hull.beq, 2 * hull.beq(0));
  expect(verify(flat, hull), Fault::wrong_equation, 1);
  hull.beq(0) += 1;
  expect(verify(flat, hull), Fault::wrong_equation, 0);
  expect(verify(flat, Points(0, 3), Points{{1, 0, 0}}, enumerate_facets(flat)), Fault::violated, 0);

  const Points H{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}};
  const Vector<std::int64_t> b{{2, 2, 2, 2}};
  const auto tube = enumerate_vertices(H, b);
  expect(verify(H, b.transpose(), tube), Fault::none);
  auto wrong = tube;
  wrong.lines(0, 0) = 1;
  expect(verify(H, b, wrong), Fault::wrong_equation, 0);
  wrong.lines.resize(0, 3);
  expect(verify(H, b, wrong), Fault::missing_equation);
  wrong = tube;
  wrong.V(3, 0) = 3;
  expect(verify(H, b, wrong), Fault::violated, 3);
  wrong.V(3, 0) = 1;
  expect(verify(H, b, wrong), Fault::redundant, 3);
  wrong.V(3, 1) = 1;
  expect(verify(H, b, wrong), Fault::loose, 3);

  const Vector<std::int64_t> impossible{{2, -3, 2, 2}};
  expect(verify(H, impossible, enumerate_vertices(H, impossible)), Fault::none);
  expect(verify(H, b, enumerate_vertices(H, impossible)), Fault::missing);
  expect(verify(Points(0, 3), enumerate_facets(flat)), Fault::loose, 0);
  CHECK_FALSE(verify(flat, enumerate_facets(Points(0, 3))));
}

template <class Scalar>
void check_lists() {
  Matrix<Scalar> V = 2 * shapes::cube(3).cast<Scalar>();
  append_row(V, Eigen::Matrix<Scalar, 1, 3>(1, 0, 0));
  const auto right = enumerate_facets(V);
  const auto spoiled = [&](const auto& spoil) {
    auto hull = right;
    spoil(hull);
    return verify(V, hull);
  };
  const auto with_first_list = [&](const std::vector<int>& list) {
    return spoiled([&](auto& hull) {
      hull.incidence = {};
      hull.incidence.push_back(list);
      for (int f = 1; f < 6; ++f) hull.incidence.push_back(right.incidence[f]);
    });
  };
  expect(with_first_list({0, 2, 4, 6}), Fault::none);
  expect(with_first_list({0, 2, 4}), Fault::wrong_lists, 0);
  expect(with_first_list({0, 2, 4, 7}), Fault::wrong_lists, 0);
  expect(with_first_list({0, 2, 4, 99}), Fault::wrong_lists, 0);
  expect(spoiled([](auto& hull) { hull.vertices.push_back(8); }), Fault::wrong_lists);
  expect(spoiled([](auto& hull) { hull.vertices.pop_back(); }), Fault::wrong_lists, 3);
  expect(spoiled([](auto& hull) { hull.incidence = {}; }), Fault::wrong_lists);
  expect(spoiled([](auto& hull) { hull.dimension = 2; }), Fault::wrong_lists);
  expect(spoiled([](auto& hull) { hull.bounded = false; }), Fault::wrong_lists);

  Facets<Scalar> numbers;
  numbers.H = 3 * right.H.colwise().reverse();
  numbers.b = 3 * right.b.reverse();
  expect(verify(V, numbers), Fault::none);
}

TEST_CASE("verify checks the index lists of a result that has any", "[verify]") {
  check_lists<std::int64_t>();
  check_lists<double>();
}

TEST_CASE("verify accepts merged facets, and still sees faults among them", "[verify][property]") {
  int merged = 0;
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const int d = 2 + seed % 3;
    Options options;
    options.tolerance = std::pow(10.0, -2 + random.real());
    const MatrixXd V = seed % 2 == 0 ? random.sphere(400 / d, d)
                                     : MatrixXd(random.grid(40, d, 0, 3).cast<double>() +
                                                2 * *options.tolerance * random.noise(40, d));
    auto hull = enumerate_facets(V, options);
    merged += static_cast<int>(hull.report.arithmetic == Arithmetic::merged);
    expect(verify(V, hull), Fault::none);
    // Without the rows that face one way, a whole side is open.
    for (Eigen::Index f = hull.H.rows() - 1; f >= 0 && hull.H(f, 0) > 0; --f) {
      drop_row(hull.H, f);
      drop_row(hull.b, f);
    }
    expect(verify(V, hull), Fault::missing);
  }
  CHECK(merged >= 20);
}

TEST_CASE("verify accepts the slivers of an exact hull, and counts them", "[verify]") {
  Options exact;
  exact.tolerance = 0;
  const MatrixXd V = shapes::cube(4).cast<double>() * shapes::Random(1).rotation(4);
  auto hull = enumerate_facets(V, exact);
  REQUIRE(hull.H.rows() > 8);
  expect(verify(V, hull), Fault::none);
  CHECK_FALSE(verify(V, enumerate_facets(V), exact));
  drop_row(hull.H, 0);
  drop_row(hull.b, 0);
  expect(verify(V, hull), Fault::missing);
}

TEST_CASE("the tolerance of verify can be chosen", "[verify]") {
  const MatrixXd V = shapes::cube(3).cast<double>();
  auto hull = enumerate_facets(V);
  hull.b(2) -= 1e-5;
  Options options;
  options.tolerance = 1e-4;
  expect(verify(V, hull, options), Fault::none);
  options.tolerance = 1e-6;
  expect(verify(V, hull, options), Fault::violated, 2);
}

TEST_CASE("a malformed result is a verdict, and malformed input an error", "[verify]") {
  MatrixXd V = shapes::cube(2).cast<double>();
  auto hull = enumerate_facets(V);
  expect(verify(V.leftCols(1), hull), Fault::malformed);
  hull.H(1, 1) = NAN;
  CHECK_THAT(verify(V, hull).message, mentions("row 1 of H holds NaN"));
  drop_row(hull.H, 1);
  expect(verify(V, hull), Fault::malformed);
  V(0, 0) = NAN;
  CHECK_THROWS_AS(verify(V, hull), InvalidInput);
}

}  // namespace verify_test
