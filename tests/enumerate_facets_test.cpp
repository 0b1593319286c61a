#include "facetry/enumerate_facets.hpp"

#include <limits>
#include <thread>
#include <vector>

#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/results.hpp"
#include "support/variants.hpp"

namespace enumerate_facets_test {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::enumerate_facets;
using facetry::Matrix;
using facetry::Rational;
using shapes::Points;
using Indices = std::vector<int>;

struct Example {
  MatrixXd V;
  MatrixXd Hb;
};

std::vector<Example> paper_examples() {
  const auto signs = [](int d) {
    MatrixXd Hb = MatrixXd::Ones(1 << d, d + 1);
    Hb.leftCols(d) = shapes::cube(d).cast<double>().array() * 2 - 1;
    return Hb;
  };
  const MatrixXd hexagon{{1, 0}, {1.25, -1}, {0.25, -1}, {-1, 0}, {-1.25, 1}, {-0.25, 1}};
  MatrixXd prism(12, 3);
  prism << hexagon, VectorXd::Ones(6), hexagon, -VectorXd::Ones(6);
  return {{MatrixXd{{0, 0}, {3, 0}, {0, 3}}, MatrixXd{{0, -1, 0}, {-1, 0, 0}, {1, 1, 3}}},
          {shapes::cube(3).cast<double>(),
           MatrixXd{{-2, 0, 0, 0}, {0, -2, 0, 0}, {0, 0, -2, 0}, {2, 0, 0, 2}, {0, 2, 0, 2}, {0, 0, 2, 2}}},
          {shapes::cross(3).cast<double>(), signs(3)},
          {shapes::cross(4).cast<double>(), signs(4)},
          {prism, MatrixXd{{0, 0, 1, 1},
                           {0, 0, -1, 1},
                           {0, 1, 0, 1},
                           {0, -1, 0, 1},
                           {1, 0.25, 0, 1},
                           {-1, -0.25, 0, 1},
                           {1, 1.25, 0, 1},
                           {-1, -1.25, 0, 1}}}};
}

template <class Scalar>
MatrixXd side_by_side(const facetry::Facets<Scalar>& hull) {
  MatrixXd Hb(hull.H.rows(), hull.H.cols() + 1);
  Hb << hull.H.template cast<double>(), hull.b.template cast<double>();
  return Hb;
}

TEST_CASE("The paper's examples give its H and b by every engine") {
  for (const Example& example : paper_examples()) {
    for (auto [name, options] : variants::engines()) {
      CAPTURE(name, example.V);
      options.scaling = facetry::Scaling::centroid;
      CHECK(results::same_rows(example.Hb, side_by_side(enumerate_facets(example.V, options)), 1e-14));
      const Matrix<Rational> exact = example.V.cast<Rational>();
      CHECK(results::same_rows(example.Hb, side_by_side(enumerate_facets(exact, options)), 0));
    }
  }
}

TEST_CASE("Rows are sorted, and indices name the first of repeated vertices") {
  const Points V{{1, 1}, {4, 0}, {0, 0}, {2, 0}, {0, 6}, {4, 0}, {0, 0}};
  for (const auto& [name, options] : variants::engines()) {
    CAPTURE(name);
    const auto hull = enumerate_facets(V, options);
    CHECK(results::equal(side_by_side(hull), MatrixXd{{-1, 0, 0}, {0, -1, 0}, {3, 2, 12}}));
    CHECK(hull.vertices == Indices{1, 2, 4});
    CHECK(results::list(hull.incidence[0]) == Indices{2, 4});
    CHECK(results::list(hull.incidence[2]) == Indices{1, 4});
    const auto rounded = enumerate_facets(V.cast<double>(), options);
    CHECK(rounded.incidence == hull.incidence);
    CHECK(results::near(rounded.H.rowwise().norm(), VectorXd::Ones(3), 1e-15));
  }
}

TEMPLATE_TEST_CASE("Empty, single, flat and one-dimensional sets are results", "", double, long) {
  using M = Matrix<TestType>;
  for (const auto& [name, options] : variants::engines()) {
    CAPTURE(name);
    const auto none = enumerate_facets(M(0, 3), options);
    CHECK((none.dimension == -1 && none.H.rows() == 0 && none.H.cols() == 3));
    CHECK((none.Heq.isZero() && none.beq(0) == 1));

    const auto one = enumerate_facets(M{{2, 3}, {2, 3}}, options);
    CHECK((one.dimension == 0 && one.H.rows() == 0 && one.Heq.rows() == 2));
    CHECK(results::equal(one.Heq * M{{2}, {3}}, one.beq));
    CHECK(one.vertices == Indices{0});
    CHECK(enumerate_facets(M::Zero(1, 2), options).dimension == 0);
    CHECK(enumerate_facets(M(2, 0), options).vertices == Indices{0});

    const auto interval = enumerate_facets(M{{3}, {-1}, {7}, {5}}, options);
    CHECK(results::equal(side_by_side(interval), MatrixXd{{-1, 1}, {1, 7}}));

    const auto segment = enumerate_facets(M{{1, 1, 5}, {0, 0, 5}, {2, 2, 5}}, options);
    CHECK((segment.dimension == 1 && segment.H.rows() == 2 && segment.Heq.rows() == 2));
    CHECK(segment.vertices == Indices{1, 2});
  }
}

TEMPLATE_TEST_CASE("Rays and lines", "", double, long) {
  using M = Matrix<TestType>;
  for (const auto& [name, options] : variants::engines()) {
    CAPTURE(name);
    const auto cone = enumerate_facets(M(0, 2), M{{1, 0}, {2, 2}, {0, 0}, {0, 3}}, options);
    CHECK(results::near(side_by_side(cone), MatrixXd{{-1, 0, 0}, {0, -1, 0}}, 1e-15));
    CHECK((cone.vertices.empty() && !cone.bounded));
    CHECK(cone.rays == Indices{0, 3});
    CHECK(results::list(cone.ray_incidence[0]) == Indices{3});

    const auto chimney = enumerate_facets(M{{0, 0}, {1, 0}, {1, 4}}, M{{0, 1}}, options);
    CHECK(results::near(side_by_side(chimney), MatrixXd{{-1, 0, 0}, {0, -1, 0}, {1, 0, 1}}, 1e-14));
    CHECK(chimney.vertices == Indices{0, 1});

    const M ends{{0, 0}, {2, 5}};
    const MatrixXd strip{{-1, 0, 0}, {1, 0, 2}};
    CHECK(results::near(side_by_side(enumerate_facets(ends, M{{0, 1}, {0, -1}}, options)), strip, 1e-14));
    CHECK(results::near(side_by_side(enumerate_facets(ends, M(), M{{0, 1}}, options)), strip, 1e-14));

    const auto plane = enumerate_facets(ends, M{{1, 0}, {0, 1}, {-1, -1}}, options);
    CHECK((plane.H.rows() == 0 && plane.dimension == 2 && !plane.bounded));
  }
}

TEMPLATE_TEST_CASE("Each floating type has its own rounding level", "", float, long double) {
  // Rotations about the axes by Pythagorean angles are as accurate as the type.
  const Matrix<TestType> turn = Matrix<TestType>{{3, 4, 0}, {-4, 3, 0}, {0, 0, 5}} *
                                Matrix<TestType>{{13, 0, 0}, {0, 5, 12}, {0, -12, 5}} / 65;
  const Matrix<TestType> V = shapes::cube(3).cast<TestType>() * turn;
  for (const auto& [name, options] : variants::engines()) {
    const auto hull = enumerate_facets(V, options);
    CHECK(hull.H.rows() == 6);
    CHECK(((hull.H * V.transpose()).colwise() - hull.b).maxCoeff() <= hull.report.error);
    CHECK(hull.report.error < 200 * std::numeric_limits<TestType>::epsilon());
  }
}

TEST_CASE("Any Eigen expression goes in") {
  const MatrixXd V = shapes::Random(2).noise(20, 3);
  const auto expected = enumerate_facets(V);
  const Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor> by_row = V;
  const Eigen::Matrix<double, 3, 20> by_column = V.transpose();
  MatrixXd wide = MatrixXd::Zero(22, 5);
  wide.block(1, 1, 20, 3) = V;
  CHECK(results::identical(enumerate_facets(by_row), expected));
  CHECK(results::identical(enumerate_facets(by_column.transpose()), expected));
  CHECK(results::identical(enumerate_facets(wide.block(1, 1, 20, 3)), expected));
  CHECK(results::identical(enumerate_facets(Eigen::Map<const MatrixXd>(V.data(), 20, 3)), expected));
  CHECK(results::identical(enumerate_facets(V * Eigen::Matrix3d::Identity()), expected));
  CHECK(expected.report.threads == 1);
}

TEST_CASE("Misuse is refused with the cause") {
  MatrixXd V = shapes::cube(2).cast<double>();
  CHECK_THROWS_WITH(enumerate_facets(V, MatrixXd::Ones(1, 3)), mentions("rays has 3 columns, but V has 2"));
  facetry::Options options;
  options.tolerance = -1;
  CHECK_THROWS_WITH(enumerate_facets(V, options), mentions("tolerance"));
  options = {};
  options.scaling = facetry::Scaling::centroid;
  CHECK_THROWS_WITH(enumerate_facets(V, MatrixXd::Ones(1, 2), options), mentions("bounded"));
  CHECK_THROWS_AS(enumerate_facets(Points{{0, 0}, {2, 0}, {0, 2}}, options), facetry::Overflow);
  V(2, 1) = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(enumerate_facets(V), mentions("row 2 of V holds NaN"));
  V(1, 0) = -std::numeric_limits<double>::infinity();
  CHECK_THROWS_WITH(enumerate_facets(V), mentions("row 1 of V holds infinity"));

  facetry::Generators<std::int64_t> fractions;
  fractions.V = Points{{1}, {2}};
  fractions.denominators = facetry::Vector<std::int64_t>{{1, 0}};
  CHECK_THROWS_WITH(enumerate_facets(fractions), mentions("row 1 of denominators"));
}

TEST_CASE("A result that does not fit the scalar throws, and one that fits does not") {
  const Points V{{100003, 0, 0}, {0, 100019, 0}, {0, 0, 100043}, {0, 0, 0}};
  CHECK_THROWS_WITH(enumerate_facets(V.cast<int>()), mentions("row 3 of H x <= b"));
  CHECK(enumerate_facets(V).b(3) == std::int64_t{100003} * 100019 * 100043);
  const std::int64_t most = std::numeric_limits<std::int64_t>::max();
  const auto box = enumerate_facets(Points{{-most, -most}, {most, -most}, {-most, most}, {most, most}});
  CHECK(results::equal(box.b, facetry::Vector<std::int64_t>::Constant(4, most)));
}

TEST_CASE("Calls from several threads do not disturb each other", "[threads]") {
  const MatrixXd V = shapes::Random(3).noise(200, 4);
  const auto expected = enumerate_facets(V);
  std::vector<facetry::Facets<double>> hulls(4);
  std::vector<std::thread> threads;
  threads.reserve(hulls.size());
  for (auto& hull : hulls) threads.emplace_back([&] { hull = enumerate_facets(V); });
  for (std::thread& thread : threads) thread.join();
  for (const auto& hull : hulls) CHECK(results::identical(hull, expected));
}

TEST_CASE("A centroid scaling that does not fit the scalar is refused") {
  facetry::Options options;
  options.scaling = facetry::Scaling::centroid;
  const Eigen::MatrixXf square = shapes::cube(2).cast<float>();
  CHECK(facetry::enumerate_facets(square * 1e-30F, options).H.allFinite());
  CHECK_THROWS_AS(facetry::enumerate_facets(square * 1e-39F, options), facetry::Overflow);
}

}  // namespace enumerate_facets_test
