// Usage: sweep [TEXT]
// Looks for cliffs. Each family grows from 10 rows in steps of 3, beside Qhull's library, until either takes
// a third of a second. It prints a Markdown table; with TEXT, every size of the families whose names hold it.
#include <cmath>
#include <cstdio>
#include <string>

#include "facetry/facetry.hpp"
#include "qhull.hpp"
#include "support/shapes.hpp"
#include "timing.hpp"

namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using shapes::Random;

constexpr double pi = 3.141592653589793;
constexpr double most_seconds = 1.0 / 3;
constexpr Index most_rows = 1'000'000;

/// About `n` points of the unit cube on a lattice, with at least `least` along each axis.
MatrixXd lattice(Index n, int d, Index least) {
  std::vector<Index> sides;
  Index count = 1;
  for (int c = d; c > 0; --c) {
    const double side = std::pow(static_cast<double>(n) / static_cast<double>(count), 1.0 / c);
    sides.push_back(std::max<Index>(least, std::lround(side)));
    count *= sides.back();
  }
  MatrixXd points(count, d);
  for (Index i = 0; i < count; ++i) {
    Index rest = i;
    for (int c = 0; c < d; ++c) {
      const Index side = sides[static_cast<std::size_t>(c)];
      points(i, c) = (static_cast<double>(rest % side) + 0.5) / static_cast<double>(side);
      rest /= side;
    }
  }
  return points;
}

// Each family has the origin inside. Read as `row x <= 1`, its points are inequalities.

MatrixXd general(Index n, int d) { return Random(1).sphere(static_cast<int>(n), d); }

MatrixXd grid(Index n, int d) { return (lattice(n, d, 2).array() - 0.5).matrix() * Random(1).rotation(d); }

/// A sphere by latitudes and longitudes.
MatrixXd mesh(Index n, int d) {
  const MatrixXd angles = pi * lattice(n, d - 1, 3);
  MatrixXd points(angles.rows(), d);
  VectorXd radii = VectorXd::Ones(angles.rows());
  for (int c = 0; c + 1 < d; ++c) {
    const Eigen::ArrayXd angle = angles.col(c).array() * (c + 2 == d ? 2 : 1);
    points.col(c) = radii.array() * angle.cos();
    radii.array() *= angle.sin();
  }
  points.col(d - 1) = radii;
  return points;
}

/// The computed vertices of random inequalities, as few of those as give `n` or more.
MatrixXd round_trip(Index n, int d) {
  for (Index rows = d + 1;; rows += rows / 8 + 1) {
    const auto found = facetry::enumerate_vertices(general(rows, d), VectorXd::Ones(rows));
    if (found.rays.rows() == 0 && found.V.rows() >= n) return found.V;
  }
}

struct Run {
  double ours;
  double theirs;  // infinite if Qhull fails
  Index rows;     // of the input and our output
};

Run measure(const MatrixXd& points, bool to_facets) {
  facetry::Options options;
  options.threads = 1;
  const VectorXd ones = VectorXd::Ones(points.rows());
  qhull::RowMajor rows(points.rows(), points.cols() + (to_facets ? 0 : 1));
  rows.rightCols(1) = -ones;
  rows.leftCols(points.cols()) = points;
  Index found = 0;
  Index their_count = 0;
  const auto ours = [&] {
    found = to_facets ? facetry::enumerate_facets(points, options).H.rows()
                      : facetry::enumerate_vertices(points, ones, options).V.rows();
  };
  const auto theirs = [&] { their_count = to_facets ? qhull::facets(rows) : qhull::vertices(rows); };
  const std::vector<double> seconds = timing::in_turns({ours, theirs}, 0.1);
  return {seconds[0], their_count < 0 ? HUGE_VAL : seconds[1], points.rows() + found};
}

void sweep(const std::string& name, MatrixXd (*make)(Index, int), int d, bool to_facets, bool in_detail) {
  double growth = 0;
  double least = HUGE_VAL;
  double per_row = HUGE_VAL;
  Index rows = 0;
  for (Index n = 10; n <= most_rows; n *= 3) {
    const MatrixXd points = make(n, d);
    if (points.rows() <= rows) continue;
    rows = points.rows();
    const Run run = measure(points, to_facets);
    const double before = std::exchange(per_row, run.ours / static_cast<double>(run.rows));
    growth = std::max(growth, per_row / before);
    least = std::min(least, run.theirs / run.ours);
    if (in_detail)
      std::printf("%s: %td rows in, %td out, %.3g s, %.3g us a row, Qhull's time over ours %.2f\n",
                  name.c_str(), rows, run.rows - rows, run.ours, per_row * 1e6, run.theirs / run.ours);
    if (run.ours > most_seconds || (run.theirs > most_seconds && std::isfinite(run.theirs))) break;
  }
  std::printf("| %s | %td | %.1f | %.2f |\n", name.c_str(), rows, growth, least);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  std::puts(
      "| Family | Most rows | Most growth of the time per row | Least lead over Qhull |\n|---|--:|--:|--:|");
  for (const auto& [family, make] : {std::pair("general", &general), std::pair("grid", &grid),
                                     std::pair("mesh", &mesh), std::pair("round trip", &round_trip)}) {
    for (int d = 2; d <= 6; ++d) {
      for (const bool to_facets : {true, false}) {
        const std::string name =
            family + (", " + std::to_string(d)) + (to_facets ? "-D, facets" : "-D, vertices");
        if (argc == 1 || name.find(argv[1]) != std::string::npos) sweep(name, make, d, to_facets, argc > 1);
      }
    }
  }
}
