// Inequalities as control code makes them: long, far, faint, touching and in any units.
#include <cmath>
#include <utility>
#include <vector>

#include "floating/users.hpp"
#include "support/catch.hpp"

namespace users {

TEST_CASE("A long rhombus with a tolerance is no strip") {
  for (int seed = 0; seed < 20; ++seed) {
    const MatrixXd turn = Random(seed).rotation(2);
    const double length = std::pow(10.0, 2 + seed % 6);
    const MatrixXd H = corners(2) * Eigen::Vector2d(1 / length, 10).asDiagonal() * turn;
    const VectorXd b = VectorXd::Ones(4);
    CAPTURE(seed);
    CHECK(counts(enumerate_vertices(H, b, within(1e-3))) == Counts{2, 4, 0, 0});
    CHECK(reduced(H, b, within(1e-3)) == Counts{2, 4, 0});
    const MatrixXd across = 0.1 * turn.row(1);
    CHECK_FALSE(verify(H, b, claim(over(across, -across), {}, turn.row(0)), within(1e-3)));
  }
}

TEST_CASE("Noise in the place of a zero does not hide the units of a column") {
  // An octagon with the corners (+-2, +-1) and (+-1, +-2), whose sides x = +-2 are tilted by a rounding.
  const double unit = GENERATE(1e-11, 1e-12, 1e-13);
  const double noise = GENERATE(1e-16, -4e-16, 2e-15);
  MatrixXd H{{1, noise}, {-1, -noise}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
  H.col(1) /= unit;
  const VectorXd b{{2, 2, 2, 2, 3, 3, 3, 3}};
  Options general;
  general.detail_overrides.no_low_road = true;
  CAPTURE(unit, noise);
  CHECK(reduced(H, b) == Counts{2, 8, 0});
  for (const Options& options : {Options{}, general}) {
    const auto set = enumerate_vertices(H, b, options);
    REQUIRE(counts(set) == Counts{2, 8, 0, 0});
    for (const auto& x : set.V.rowwise()) CHECK(std::abs(x(0) * x(1) / unit) == Approx(2).epsilon(1e-12));
  }
  // A corner that is cut off by less than the rounding of the largest column is still a side.
  const MatrixXd cut = over(H, MatrixXd{{2, 1 / unit}});
  VectorXd offsets(9);
  offsets << b, 5 - 1e-5;
  CHECK(reduced(cut, offsets) == Counts{2, 9, 0});
  CHECK(counts(enumerate_vertices(cut, offsets)) == Counts{2, 9, 0, 0});
}

TEST_CASE("Noise across a flat set is not taken for small units") {
  const double offset = GENERATE(1e-16, 1e-15);
  const MatrixXd H{{2e-16, 1}, {-2e-16, -1}, {1, 1}, {-1, 1}};
  const VectorXd b{{offset, offset, 1, 1}};
  CHECK(counts(enumerate_vertices(H, b)) == Counts{1, 2, 0, 0});
}

TEST_CASE("A tolerance opens sides that meet a million times as far out, and says so") {
  const MatrixXd H{{1e-9, 1}, {1e-9, -1}, {-1, 0}};
  const VectorXd b = VectorXd::Ones(3);
  const auto open = enumerate_vertices(H, b, within(1e-3));
  CHECK(counts(open) == Counts{2, 2, 1, 0});
  CHECK(open.report.opened_by_tolerance);
  CHECK(verify(H, b, open));
  const auto closed = enumerate_vertices(H, b);
  CHECK(counts(closed) == Counts{2, 3, 0, 0});
  CHECK_FALSE(closed.report.opened_by_tolerance);
}

/// `H` and `b` of two turned squares whose common side ends within `distance` of the origin.
std::pair<MatrixXd, VectorXd> touching_squares(int seed, double distance) {
  Random random(seed);
  const MatrixXd turn = random.rotation(2);
  const MatrixXd H = over(sides(2), sides(2)) * turn + 2e-16 * random.noise(8, 2);
  const Eigen::Vector2d end = distance * random.noise(2, 1);
  VectorXd b(8);
  for (Index i = 0; i < 8; ++i)
    b(i) = H.row(i).dot(end + turn.transpose() * Eigen::Vector2d(i < 4 ? 1 : -1, 1)) + 1;
  return {H, b};
}

TEST_CASE("Two squares that touch share a side, also when one end of it is near the origin") {
  for (int seed = 0; seed < 300; ++seed) {
    const auto [H, b] = touching_squares(seed, std::pow(10.0, -1 - seed % 4));
    CAPTURE(seed);
    const Generators<double> side = enumerate_vertices(H, b);
    CHECK(counts(side) == Counts{1, 2, 0, 0});
    CHECK(verify(H, b, side));
    CHECK(reduced(H, b) == Counts{1, 2, 1});
  }
}

TEST_CASE("A tolerance makes up for the digits that a shift to the origin has cancelled") {
  MatrixXd prism(18, 3);
  for (int i = 0; i < 18; ++i)
    prism.row(i) << std::cos(pi * (i % 9) / 4) - 1, std::sin(pi * (i % 9) / 4), i < 9 ? 0 : 1;
  // The two ends of the seam are 2e-16 apart, and that is all the size that they have.
  CHECK(enumerate_facets(prism).H.rows() == 11);
  CHECK(enumerate_facets(prism, within(1e-14)).H.rows() == 10);

  for (int seed = 0; seed < 24; ++seed) {
    const auto [H, b] = touching_squares(seed, std::pow(10.0, -5 - seed % 12));
    CAPTURE(seed);
    CHECK(counts(enumerate_vertices(H, b, within(1e-14))) == Counts{1, 2, 0, 0});
    CHECK(reduced(H, b, within(1e-14)) == Counts{1, 2, 1});
  }
}

TEST_CASE("No polygon has three rays, however its sides are opened") {
  for (int seed = 0; seed < 400; ++seed) {
    Random random(seed);
    MatrixXd H = random.noise(12, 2);
    H.col(0) *= std::pow(10.0, seed % 2 == 0 ? -8 : -15);
    H *= random.rotation(2);
    CAPTURE(seed);
    CHECK(enumerate_vertices(H, VectorXd::Ones(12), seed % 2 == 0 ? within(1e-6) : Options()).rays.rows() <=
          2);
  }
}

TEST_CASE("Far and faint rows change nothing, even when they are most of the rows") {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const int d = 2 + seed % 5;
    const double size = std::pow(10.0, 8 * random.real());
    // A cube with a corner cut off.
    MatrixXd H = over(sides(d), MatrixXd::Ones(1, d)) * random.rotation(d);
    VectorXd b = VectorXd::Constant(H.rows(), size);
    b(2 * d) *= d - 0.5;
    const Index extra = 3 * d * (1 + seed % 3);
    H = over(H, random.sphere(static_cast<int>(extra), d));
    b = over(b, VectorXd::Constant(extra, size));
    for (Index i = 2 * d + 1; i < H.rows(); ++i) {
      const double factor = std::pow(10.0, 11 + 10 * random.real());
      if (i % 2 == 0) b(i) *= factor;
      if (i % 2 == 1) H.row(i) /= factor;
    }
    CAPTURE(seed);
    const auto set = enumerate_vertices(H, b);
    CHECK(counts(set) == Counts{d, (1 << d) - 1 + d, 0, 0});
    CHECK(set.report.error < 1e-12 * size);
    const auto kept = remove_redundant_inequalities(H, b);
    CHECK(kept.kept == set.facets);
    CHECK(kept.report.tolerance < 1e-12 * size);
    // Without the row that cuts the corner, as a coarse frame would have it.
    CHECK_FALSE(verify(H, b, enumerate_vertices(H.topRows(2 * d), b.head(2 * d))));
  }
}

TEST_CASE("Two cubes that touch share a face") {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const int d = 2 + seed % 4;
    const int lost = random.between(1, d - 1);
    const MatrixXd turn = random.rotation(d);
    const VectorXd middle = random.noise(d, 1) * (seed % 3) * 50;
    const VectorXd step = turn.topRows(lost).colwise().sum();
    const MatrixXd H = over(sides(d), sides(d)) * turn + 2e-16 * random.noise(4 * d, d);
    const VectorXd b =
        over(H.topRows(2 * d) * (middle + step), H.bottomRows(2 * d) * (middle - step)).array() + 1;
    CAPTURE(seed);
    CHECK(counts(enumerate_vertices(H, b)) == Counts{d - lost, 1 << (d - lost), 0, 0});
    CHECK(reduced(H, b) == Counts{d - lost, 2 * (d - lost), lost});
    CHECK_FALSE(verify(H, b, claim(MatrixXd(0, d))));
  }
}

TEST_CASE("The units decide neither whether a set is empty nor its dimension") {
  for (const double s : {1e-30, 1e-8, 1e-4, 1e-2, 1.0, 1e5, 1e7, 1e10, 1e30}) {
    CAPTURE(s);
    const MatrixXd H{{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const VectorXd box{{s, s, 1e20 * s, s}};
    const VectorXd apart{{-s, -s, 1e20 * s, 1e20 * s}};
    CHECK(counts(enumerate_vertices(H, box)) == Counts{2, 4, 0, 0});
    CHECK(reduced(H, box) == Counts{2, 4, 0});
    CHECK(counts(enumerate_vertices(H, apart)) == Counts{-1, 0, 0, 0});
    CHECK(reduced(H, apart) == Counts{-1, 0, 1});
    CHECK_FALSE(verify(H, box, claim(MatrixXd{{0, -s}, {0, 1e20 * s}})));
    CHECK_FALSE(verify(H, apart, claim(MatrixXd{{0, -1e20 * s}, {0, 1e20 * s}})));
  }
}

TEST_CASE("Rows that contradict each other are not met far away by their rounding") {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const MatrixXd H = MatrixXd{{1, 2, 0}, {-3, -6, 0}, {0, 1, 1}} * random.rotation(3);
    const VectorXd b = H * random.noise(3, 1) * (seed % 2) * 1e4 - VectorXd::Ones(3);
    CAPTURE(seed);
    CHECK(enumerate_vertices(H, b).dimension == -1);
    CHECK(reduced(H, b).front() == -1);
  }
}

TEST_CASE("Tolerance 0 takes an offset at the end of the range") {
  const MatrixXd V{{1e-200, 0}, {1, 1e-200}, {0, 1}};
  CHECK(enumerate_facets(V, within(0)).H.rows() == 3);
}

TEST_CASE("Of rows that are the same but for rounding, the first is named") {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const MatrixXd once = sides(3) * random.rotation(3);
    const MatrixXd H = over(once, once * 0.3 + 1e-16 * random.noise(6, 3));
    const VectorXd b = over(VectorXd::Ones(6), VectorXd::Constant(6, 0.3));
    Options options;
    options.detail_overrides.merge = seed % 2 == 0;
    CAPTURE(seed);
    CHECK(enumerate_vertices(H, b, options).facets == std::vector<int>{0, 1, 2, 3, 4, 5});
    CHECK(remove_redundant_inequalities(H, b).kept == std::vector<int>{0, 1, 2, 3, 4, 5});
  }
}

TEST_CASE("Noise in the place of zeros does not make a bound of a box redundant") {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const MatrixXd H = over(sides(4), sides(4)) + 5e-13 * random.noise(16, 4);
    const VectorXd b = (H * random.noise(4, 1) * 1e9).array() + 500;
    CAPTURE(seed);
    const auto kept = remove_redundant_inequalities(H, b);
    CHECK((kept.H * sides(4).transpose()).colwise().maxCoeff().minCoeff() > 0.9);
  }
}

TEST_CASE("Decimal balances that leave one point need no linear program") {
  const MatrixXd Heq{{0.1, 0.2, -0.3}, {0.7, 0, 0.1}, {0, 0.3, 0.1}, {0.8, 0.5, -0.1}};
  const auto point = enumerate_vertices(MatrixXd(-MatrixXd::Identity(3, 3)), VectorXd::Zero(3), Heq,
                                        Heq * VectorXd{{0.3, 0, 1.1}});
  REQUIRE(counts(point) == Counts{0, 1, 0, 0});
  CHECK(point.V(0, 1) >= 0);
  CHECK(point.report.linear_programs == 0);
}

}  // namespace users
