#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "facetry/detail/faces/closure.hpp"
#include "facetry/facetry.hpp"
#include "facetry/verify.hpp"
#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/results.hpp"
#include "support/variants.hpp"

namespace floating_test {

using Eigen::MatrixXd;
using facetry::Arithmetic;
using facetry::enumerate_facets;
using facetry::Facets;
using families::Known;
using shapes::Random;

constexpr double pi = static_cast<double>(EIGEN_PI);

/// FACETRY_CASES sets the length of the two property tests together, and makes them print their tallies.
int cases() {
  const char* given = std::getenv("FACETRY_CASES");
  return given != nullptr ? std::stoi(given) : 1000;
}

struct Tally {
  int runs = 0;
  int fell_back = 0;

  void add(const facetry::Report& report) {
    ++runs;
    fell_back += report.fell_back ? 1 : 0;
  }
  void print(const char* name) const {
    if (std::getenv("FACETRY_CASES") != nullptr)
      std::cout << name << ": " << runs << " cases, " << fell_back << " fell back\n";
  }
};

/// The vertices, some of them again, and midpoints of pairs, which lie on edges, on faces or inside; all
/// turned.
MatrixXd disguised(const Known& known, Random& random) {
  const auto n = static_cast<int>(known.V.rows());
  MatrixXd V(n + random.between(0, 8), known.V.cols());
  V.topRows(n) = known.V.cast<double>();
  for (Eigen::Index i = n; i < V.rows(); ++i) {
    const int first = random.between(0, n - 1);
    const int kind = random.between(0, 2);
    V.row(i) = (V.row(first) + V.row(kind == 0   ? first
                                     : kind == 1 ? (first ^ 1) % n
                                                 : random.between(0, n - 1))) /
               2;
  }
  V = families::shuffled(V, random);
  return random.between(0, 4) == 0 ? V : MatrixXd(V * random.rotation(static_cast<int>(V.cols())));
}

/// The guarantee, as far as it can be checked without the library; `verify` does the rest.
void require_guarantee(const MatrixXd& V, const Facets<double>& hull) {
  REQUIRE(hull.bounded);
  const MatrixXd beyond = (hull.H * V.transpose()).colwise() - hull.b;
  for (Eigen::Index f = 0; f < beyond.rows(); ++f) {
    const std::vector<int> on = results::list(hull.incidence[f]);
    REQUIRE(
        (beyond.row(f).maxCoeff() <= hull.report.error && beyond(f, on).minCoeff() >= -hull.report.error));
    REQUIRE(static_cast<int>(on.size()) >= hull.dimension);
  }
  REQUIRE((((hull.Heq * V.transpose()).colwise() - hull.beq).array().abs() <= hull.report.error).all());
  const facetry::Verdict verdict = facetry::verify(V, hull);
  CAPTURE(verdict.message);
  REQUIRE(static_cast<bool>(verdict));
}

facetry::Options options_for(int seed) {
  facetry::Options options =
      variants::with(seed % 4 == 3 ? facetry::Method::branch_search : facetry::Method::automatic);
  options.detail_overrides.simd = static_cast<variants::Simd>(seed % 3);
  return options;
}

TEST_CASE("Known polytopes keep their counts through rotation, units, offset and small noise", "[property]") {
  const std::vector<Known> small = families::small();
  const std::vector<Known> large = families::large();
  Tally tally;
  for (int seed = 0; seed < cases() / 2; ++seed) {
    Random random(seed);
    const std::vector<Known>& pool = seed % 20 == 0 ? large : small;
    const Known& known = pool[static_cast<std::size_t>(random.between(0, static_cast<int>(pool.size()) - 1))];
    MatrixXd V = disguised(known, random);
    facetry::Options options = options_for(seed);
    const double unit = std::pow(10, 100 * random.real());
    const bool noisy = random.between(0, 1) == 0;
    const double tolerance = std::pow(10, -6 + 3 * random.real());
    if (noisy) {
      V += random.noise(V.rows(), V.cols()) * tolerance / 100;
      options.tolerance = tolerance * unit;
    }
    if (random.between(0, 1) == 0)
      V.rowwise() += random.noise(1, V.cols()).row(0) * std::pow(10, random.between(0, noisy ? 4 : 8));
    if (!noisy && random.between(0, 1) == 0) {
      for (auto column : V.colwise()) column *= std::pow(10, 5 * random.real());
    }
    V *= unit;
    CAPTURE(seed, known.name, noisy, tolerance, V);
    const auto hull = enumerate_facets(V, options);
    tally.add(hull.report);
    REQUIRE(hull.dimension == known.dimension);
    REQUIRE(hull.H.rows() == known.facets);
    REQUIRE(static_cast<Eigen::Index>(hull.vertices.size()) == known.V.rows());
    require_guarantee(V, hull);
  }
  tally.print("clear");
}

TEST_CASE("Noise swept through the tolerance still meets the guarantee", "[property]") {
  const std::vector<Known> small = families::small();
  Tally tally;
  for (int seed = 0; seed < cases() / 2; ++seed) {
    Random random(seed);
    const Known& known = small[static_cast<std::size_t>(seed) % small.size()];
    facetry::Options options = options_for(seed);
    const double tolerance = seed % 7 == 0 ? 2e-14 : std::pow(10, -6 + 4 * random.real());
    if (seed % 7 != 0) options.tolerance = tolerance;
    const double noise = tolerance * std::pow(10, 1.5 * random.real());
    MatrixXd V = disguised(known, random);
    V += random.noise(V.rows(), V.cols()) * noise;
    CAPTURE(seed, known.name, tolerance, noise, V);
    const auto hull = enumerate_facets(V, options);
    tally.add(hull.report);
    REQUIRE(hull.report.error <= 2 * hull.report.tolerance + 1e-13);
    require_guarantee(V, hull);
  }
  CHECK(tally.fell_back > 0);
  tally.print("ambiguous");
}

TEST_CASE("A flat set with noise of a few tolerances is flat or bounded, and whole", "[property]") {
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    MatrixXd V = disguised(
        {"", seed % 2 == 0 ? families::permutahedron(4) : families::flat(shapes::cube(3)), 3, 0}, random);
    facetry::Options options = options_for(seed);
    if (seed % 3 != 0) options.tolerance = 1e-9;
    V += random.noise(V.rows(), 4) * options.tolerance.value_or(1e-14) * random.between(5, 40);
    CAPTURE(seed, V);
    require_guarantee(V, enumerate_facets(V, options));
  }
}

TEST_CASE("The fallback alone finds the facets of a noisy polytope", "[property]") {
  Random random(1);
  for (const Known& known : families::small()) {
    MatrixXd V = disguised(known, random);
    V += random.noise(V.rows(), V.cols()) * 1e-9;
    facetry::Options options;
    options.tolerance = 1e-6;
    options.detail_overrides.merge = options.detail_overrides.bulk_kernels = true;
    CAPTURE(known.name);
    const auto hull = enumerate_facets(V, options);
    CHECK(
        (hull.H.rows() == known.facets && static_cast<Eigen::Index>(hull.vertices.size()) == known.V.rows()));
  }
}

TEST_CASE("A finely sampled curve or surface does not drift into one facet") {
  facetry::Options options;
  options.tolerance = 1e-3;
  MatrixXd circle(5000, 2);
  for (int i = 0; i < 5000; ++i) circle.row(i) << std::cos(i * 2 * pi / 5000), std::sin(i * 2 * pi / 5000);
  for (const MatrixXd& V : {circle, Random(2).sphere(3000, 3)}) {
    const auto hull = enumerate_facets(V, options);
    // A plane within 1e-3 of its points spans at most 0.13 radians.
    CHECK(hull.H.rows() >= 49);
    CHECK(hull.H.rows() < V.rows() * (V.cols() - 1) * 9 / 10);
    CHECK(hull.b.minCoeff() > enumerate_facets(V).b.minCoeff() - 2e-3);
    require_guarantee(V, hull);
  }
}

TEST_CASE("A large grid and a large cylinder come out whole") {
  Random random(3);
  const MatrixXd turn = random.rotation(3);
  MatrixXd grid(8000, 3);
  for (int i = 0; i < 8000; ++i)
    grid.row(i) = Eigen::RowVector3i(i % 20, i / 20 % 20, i / 400).cast<double>() / 10;
  for (const MatrixXd& V : {grid, MatrixXd(grid * turn)}) {
    const auto hull = enumerate_facets(V);
    CHECK((hull.H.rows() == 6 && hull.vertices.size() == 8));
  }
  MatrixXd cylinder(4000, 3);
  for (int i = 0; i < 4000; ++i)
    cylinder.row(i) << std::cos(i % 2000 * pi / 1000), std::sin(i % 2000 * pi / 1000), i < 2000 ? 0 : 1;
  const auto hull = enumerate_facets(cylinder * turn);
  CHECK((hull.H.rows() == 2002 && hull.vertices.size() == 4000));
}

TEST_CASE("Tolerance 0 gives the hull of the doubles as they are") {
  MatrixXd V = shapes::cube(3).cast<double>();
  V(7, 2) = std::nextafter(1.0, 2.0);
  facetry::Options options;
  CHECK(enumerate_facets(V, options).H.rows() == 6);
  options.tolerance = 0;
  CHECK(enumerate_facets(V, options).H.rows() == 7);
  CHECK(enumerate_facets(MatrixXd{{0, 0}, {1e300, 0}, {0, 1e300}, {1e-300, -1e-300}}, options)
            .vertices.size() == 4);
}

TEST_CASE("A tolerance is a distance in the caller's units") {
  facetry::Options options;
  options.tolerance = 0.01;
  const auto corners = [&](double bump) {
    return enumerate_facets(MatrixXd{{0, 0}, {500, 0}, {250, -bump}, {250, 3}}, options).vertices.size();
  };
  CHECK(corners(0.004) == 3);
  CHECK(corners(0.05) == 4);
  CHECK(enumerate_facets(MatrixXd{{0, 0}, {0.002, 0}, {0, 0.003}}, options).dimension == 0);
}

TEST_CASE("Inputs of the kinds that mislead other programs") {
  for (const auto& [name, options] : variants::engines()) {
    CAPTURE(name);
    const auto counts = [&, &options = options](const MatrixXd& V) {
      const auto hull = enumerate_facets(V, options);
      require_guarantee(V, hull);
      return std::vector<int>{hull.dimension, static_cast<int>(hull.H.rows()),
                              static_cast<int>(hull.vertices.size())};
    };
    using Counts = std::vector<int>;
    // Columns of very different sizes; a column of noise; signed zeros; decimals that are collinear only as
    // typed.
    CHECK(counts(MatrixXd{{0, 2}, {1, 30002}, {3, 700000002}, {3, -2}, {0, -2}}) == Counts{2, 4, 4});
    CHECK(counts(MatrixXd{{0, 0, 1e-17}, {1, 0, -2e-17}, {0, 1, 0}, {1, 1, 3e-17}}) == Counts{2, 4, 4});
    CHECK(counts(MatrixXd{{-0.0, 3}, {0.0, 3}, {0.0, -2}}) == Counts{1, 2, 2});
    CHECK(counts(MatrixXd{{0.1, 0.7}, {0.2, 0.6}, {0.3, 0.5}, {0.7, 0.1}}) == Counts{1, 2, 2});
    // A tilted rectangle; repeats; points on faces; a face that is bent by a real amount.
    CHECK(counts(MatrixXd{{2.1, 0.3, 0.7}, {2.1, -0.3, 0.7}, {2.35, 0.3, 0.9}, {2.35, -0.3, 0.9}}) ==
          Counts{2, 4, 4});
    CHECK(counts(MatrixXd{{0.2, 0.6}, {0.6, 0.2}, {0.2, 0.6}, {0.4, 0.4}, {0.6, 0.6}, {0.6, 0.2}}) ==
          Counts{2, 3, 3});
    MatrixXd cube(10, 3);
    cube << shapes::cube(3).cast<double>() * 70, 35, 0, 0, 20, 30, 70;
    CHECK(counts(cube) == Counts{3, 6, 8});
    cube(9, 2) += 1e-9;
    CHECK(counts(cube) == Counts{3, 9, 9});

    // Four rays, two of them almost in the plane of their neighbours.
    const MatrixXd rays{{0.3, 1, -0.4}, {-0.3, 1, -0.41}, {0.29999, 1, 0.35}, {-0.29999, 1, 0.34}};
    CHECK(enumerate_facets(MatrixXd(0, 3), rays, options).H.rows() == 4);
  }
}

TEST_CASE("The ends of the range of doubles") {
  for (const double unit : {1e-310, 1e-300, 1e300, 1e308}) {
    CAPTURE(unit);
    const auto hull = enumerate_facets(shapes::cross(3).cast<double>() * unit);
    REQUIRE(hull.H.rows() == 8);
    CHECK(results::near(hull.b / unit, Eigen::VectorXd::Constant(8, 1 / std::sqrt(3.0)), 1e-10));
  }
  CHECK_THROWS_AS(enumerate_facets(MatrixXd{{1.7e308, 1e308}, {1e308, 1.7e308}, {0, 0}}), facetry::Overflow);
}

TEST_CASE("The closure check notices any one facet missing or repeated") {
  std::vector<Known> all = families::small();
  // Every ridge of the 24-cell lies between two facets that are no simplices.
  shapes::Points cell(24, 4);
  cell << shapes::cube(4).array() * 2 - 1, shapes::cross(4) * 2;
  all.push_back({"24-cell", cell, 4, 24});
  all.push_back({"cut 5", families::cut(5), 10, 56});
  for (int seed = 0; seed < 100; ++seed) {
    const shapes::Points V = Random(seed).grid(7 + seed % 6, 4 + seed % 2, 0, 1);
    const auto hull = enumerate_facets(V);
    all.push_back({"seed " + std::to_string(seed), V(hull.vertices, Eigen::indexing::all), hull.dimension,
                   static_cast<int>(hull.H.rows())});
  }
  for (const Known& known : all) {
    const auto hull = enumerate_facets(known.V);
    const auto passes = [&](int changed, int copies) {
      facetry::Incidence incidence;
      for (int f = 0; f < known.facets; ++f) {
        for (int copy = 0; copy < (f == changed ? copies : 1); ++copy) incidence.push_back(hull.incidence[f]);
      }
      const facetry::Options options;
      facetry::detail::Context context(options);
      return facetry::detail::closes_up(incidence, facetry::detail::sequence(known.V.rows()),
                                        known.dimension + 1, context);
    };
    CAPTURE(known.name);
    CHECK(passes(0, 1));
    for (int f = 0; f < known.facets; ++f) CHECK((!passes(f, 0) && !passes(f, 2)));
  }
}

}  // namespace floating_test
