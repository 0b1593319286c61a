// Every operation of `Polyhedron` against exact arithmetic on all vertices: exactly, and in turned and scaled
// doubles.
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "polyhedron/models.hpp"
#include "support/catch.hpp"
#include "support/results.hpp"
#include "support/settings.hpp"

namespace algebra_test {

using Eigen::Index;
using Eigen::MatrixXd;
using facetry::Polyhedron;
using facetry::Rational;
using models::Exact;
using models::Model;
using shapes::Random;

/// The coordinates that a case is seen in: `x` is `frame x` there.
template <class Scalar>
struct Frame {
  using Matrix = facetry::Matrix<Scalar>;

  Frame(Random& random, Index d) : forth(Matrix::Identity(d, d)), back(forth) {
    if constexpr (std::is_same_v<Scalar, double>) {
      const int kind = random.between(0, 3);
      if (kind > 1) forth = random.rotation(static_cast<int>(d));
      back = forth.transpose();
      const double unit = std::pow(10.0, kind == 0 ? 0 : 8 * random.real());
      forth *= unit;
      back /= unit;
    }
  }

  static Matrix cast(const Exact& numbers) { return numbers.cast<Scalar>(); }
  Matrix points(const Exact& V) const { return cast(V).lazyProduct(forth.transpose()); }
  Matrix normals(const Exact& H) const { return cast(H).lazyProduct(back); }
  Matrix map(const Exact& A, const Frame& from) const { return forth.lazyProduct(from.normals(A)); }

  Polyhedron<Scalar> set(const Model& model, Random& random, const facetry::Options& options) const {
    const auto& [f, g] = model;
    if (random.between(0, 1) == 0)
      return Polyhedron<Scalar>::from_points(points(g.V), points(g.rays), points(g.lines), options);
    return Polyhedron<Scalar>::from_inequalities(normals(f.H), cast(f.b), normals(f.Heq), cast(f.beq),
                                                 options);
  }

  Matrix forth;
  Matrix back;
};

template <class Result>
std::vector<Index> counts(const Result& set) {
  const auto& [f, g] = set;
  return {f.dimension, f.H.rows(), f.Heq.rows(),  f.bounded,
          g.dimension, g.V.rows(), g.rays.rows(), g.lines.rows()};
}

void check_support(const Polyhedron<Rational>& P, const Exact& u, const std::optional<Rational>& reach) {
  CHECK(P.support_point(u).has_value() == reach.has_value());
  if (reach) CHECK(P.support(u) == *reach);
}

void check_support(const Polyhedron<double>& P, const MatrixXd& u, const std::optional<Rational>& reach) {
  const double truth = reach ? static_cast<double>(*reach) : std::numeric_limits<double>::infinity();
  CHECK(P.support(u) == Approx(truth).margin(1e-9).epsilon(1e-9));
}

template <class Scalar>
void check(const Polyhedron<Scalar>& P, const Model& truth, const Frame<Scalar>& frame, Random& random) {
  REQUIRE(P.is_empty() == truth.is_empty());
  CHECK(P.is_bounded() == truth.facets.bounded);
  CHECK(P.dimension() == truth.facets.dimension);
  REQUIRE(counts(std::tie(P.facets(), P.generators())) == counts(truth));
  for (int k = 0; k < 3 && !truth.is_empty(); ++k) {
    const Exact u = k == 0 && truth.facets.H.rows() > 0 ? Exact(truth.facets.H.row(0))
                                                        : models::whole_numbers(random, 1, truth.d(), 3);
    check_support(P, frame.normals(u), truth.support(u));
    const Exact x =
        k == 0 ? Exact(truth.generators.V.row(0)) : models::whole_numbers(random, 1, truth.d(), 3);
    const Exact none(0, truth.d());
    CHECK(contains(P, frame.points(x)) == models::holds(truth, Model::of_generators(x, none, none)));
  }
  CHECK(P == frame.set(truth, random, {}));
  if constexpr (std::is_same_v<Scalar, Rational>) {
    CHECK(results::same_numbers(facetry::enumerate_facets(P.generators()), truth.facets));
    CHECK(results::same_numbers(facetry::enumerate_facets(facetry::enumerate_vertices(P.facets())),
                                truth.facets));
    if (truth.generators.lines.rows() == 0) CHECK(results::same_numbers(P.facets(), truth.facets));
  }
}

template <class Scalar>
void run_case(int seed) {
  Random random(seed);
  const facetry::Options options = models::options_of(random);
  Model truth = models::random_model(random, random.between(1, 4));
  Frame<Scalar> frame(random, truth.d());
  Polyhedron<Scalar> P = frame.set(truth, random, options);
  for (int step = 0; step < 2; ++step) {
    const int operation = random.between(0, 8);
    CAPTURE(seed, step, operation, options.detail_overrides.road);
    const Model other = models::random_model(random, truth.d());
    const Polyhedron<Scalar> Q = frame.set(other, random, options);
    const Index k = random.between(1, 4);
    const Frame<Scalar> next(random, k);
    const Exact A = models::whole_numbers(random, k, truth.d(), 2);
    const Exact t = models::whole_numbers(random, 1, operation < 2 ? k : truth.d(), random.between(0, 2));
    if (operation < 2) {
      P = affine_image(P, next.map(A, frame), next.points(t));
      truth = models::image(truth, A, t.transpose());
      frame = next;
    } else if (operation == 2) {
      P = preimage(P, frame.map(A.transpose(), next), frame.points(t));
      truth = models::preimage(truth, A.transpose(), t.transpose());
      frame = next;
    } else if (operation == 3) {
      CHECK(contains(P, Q) == models::holds(truth, other));
      P = intersection(P, Q);
      truth = models::intersection(truth, other);
    } else if (operation == 4) {
      P = minkowski_sum(P, Q);
      truth = models::sum(truth, other);
    } else if (operation == 5) {
      P = convex_hull(P, Q);
      truth = models::hull(truth, other);
    } else if (operation == 6) {
      const bool grows = random.between(0, 1) == 0;
      P = pontryagin_difference(grows ? minkowski_sum(P, Q) : P, Q);
      truth = models::difference(grows ? models::sum(truth, other) : truth, other);
    } else if (operation == 7 && truth.d() <= 2) {
      P = cartesian_product(P, Q);
      truth = models::product(truth, other);
      for (facetry::Matrix<Scalar>* part : {&frame.forth, &frame.back}) {
        facetry::Matrix<Scalar> twice = facetry::Matrix<Scalar>::Zero(truth.d(), truth.d());
        twice.topLeftCorner(other.d(), other.d()) = twice.bottomRightCorner(other.d(), other.d()) = *part;
        *part = twice;
      }
    } else {
      P = translate(P, frame.points(t));
      truth = models::image(truth, Exact::Identity(truth.d(), truth.d()), t.transpose());
    }
    check(P, truth, frame, random);
  }
}

TEMPLATE_TEST_CASE("chained operations give what all vertices and all pairs give", "", Rational, double) {
  const int first = settings::number("FACETRY_SEED", 0);
  const int seed = GENERATE_COPY(range(first, first + settings::number("FACETRY_CASES", 150)));
  run_case<TestType>(seed);
}

TEST_CASE("chained operations on doubles are right in the rarest cases") {
  // Differences whose rows only touch (1764, 1989, 5220), planes that cancel to the origin (2318, 4170, 5352,
  // 6707), and an exact program whose optimum has noise in the place of a zero (3458).
  run_case<double>(GENERATE(1764, 1989, 2318, 3458, 4170, 5220, 5352, 6707));
}

}  // namespace algebra_test
