// Files whose decimals were rounded give the polytope that was meant.
#include <array>
#include <cmath>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"
#include "support/program.hpp"

namespace rounded_input_test {

using namespace program;
using Eigen::Index;
using Eigen::MatrixXd;

MatrixXd rotation(Index d, std::mt19937& random) {
  MatrixXd Q = MatrixXd::Identity(d, d);
  for (Index step = 0; step < 3 * d; ++step) {
    const double angle = static_cast<double>(random() % 6283) / 1000 + 0.0005;
    const Eigen::VectorXd first = Q.col(step % d);
    Q.col(step % d) = std::cos(angle) * first - std::sin(angle) * Q.col((step + 1) % d);
    Q.col((step + 1) % d) = std::sin(angle) * first + std::cos(angle) * Q.col((step + 1) % d);
  }
  return Q;
}

/// The corners of a cube, which are also the normals of a cross-polytope.
MatrixXd signs(Index d) {
  return MatrixXd::NullaryExpr(Index{1} << d, d,
                               [](Index i, Index j) { return (i >> j & 1) != 0 ? 1.0 : -1.0; });
}

std::string file_of(char kind, const MatrixXd& rows, const char* style, double lead = 1) {
  std::string text = kind + ("-representation\nbegin\n" + std::to_string(rows.rows()) + " " +
                             std::to_string(rows.cols() + 1) + " real\n");
  const auto put = [&](double x) {
    std::array<char, 400> number{};
    std::snprintf(number.data(), number.size(), style, x);
    text += std::string(number.data()) + " ";
  };
  for (Index i = 0; i < rows.rows(); ++i, text += "\n") {
    put(lead);
    for (const double x : rows.row(i)) put(x);
  }
  return text + "end\n";
}

std::string count(const std::string& text, const std::string& flags = "") {
  return facetry_with("--count " + flags, text).out;
}

TEST_CASE("Rotated cubes and cross-polytopes survive any way of printing", "[cli]") {
  std::mt19937 random(1);
  for (const char* style : {"%.8g", "%.9f", "%.9e", "%.12g", "%.15g", "%.16g", "%.17g"}) {
    for (const Index d : {3, 5}) {
      CAPTURE(style, d);
      const std::string expected = std::to_string(2 * d) + "\n";
      const MatrixXd rows = signs(d) * rotation(d, random);
      CHECK(count(file_of('V', rows, style)) == expected);
      CHECK(count(file_of('V', (rows.array() * 37.1 + 4000.3).matrix(), style)) == expected);
      CHECK(count(file_of('H', rows, style)) == expected);
      CHECK(count(file_of('H', rows, style, 123.456789012345678)) == expected);
    }
  }
}

TEST_CASE("Rounding is seen where the largest numbers hide it", "[cli]") {
  std::mt19937 random(3);
  for (int turn = 0; turn < 4; ++turn) {
    const MatrixXd rows = signs(5) * rotation(5, random);
    CHECK(count(file_of('V', 9e6 * rows, "%.8g")) == "10\n");              // they print as whole numbers
    CHECK(count(file_of('H', rows, "%.12f", 54321.123456789)) == "10\n");  // they print with 17 digits
  }
}

TEST_CASE("Columns of very different size are not flattened", "[cli]") {
  std::mt19937 random(2);
  const Eigen::Vector3d sizes(1e12, 1, 1e-1);
  const MatrixXd rows = signs(3) * rotation(3, random) * sizes.asDiagonal();
  CHECK(count(file_of('H', rows, "%.9e")) == "6\n");

  const Outcome outcome = facetry_with("--volume", file_of('V', rows, "%.9e"));
  CHECK(std::stod(outcome.out.substr(outcome.out.find("volume") + 6)) == Approx(8e11).epsilon(1e-7));
  const auto hull = std::get<facetry::Facets<double>>(io_text::read(outcome.out).polyhedron);
  REQUIRE(hull.H.rows() == 6);
  for (Index f = 0; f < 6; ++f) {
    CHECK(hull.H.row(f).norm() == Approx(1));
    CHECK((rows * hull.H.row(f).transpose()).maxCoeff() == Approx(hull.b(f)).epsilon(1e-7));
  }

  CHECK(count("0,0\n1,0\n0,12345678.9\n1,12345678.9\n") == "4\n");
  CHECK(count("1,0,<=,1.23456789e9\n0,1,<=,1.23456789e-3\n1,0,>=,0\n0,1,>=,0\n") == "4\n");
}

TEST_CASE("A column of noise stays flat", "[cli]") {
  const Outcome outcome =
      facetry_with("", "0.33333333,0,1.2246468e-16\n1,0,0\n0,1,-2.4492936e-16\n1,1,6.1232340e-17\n");
  CHECK_THAT(outcome.err, mentions("4 facets, 1 equation"));
}

TEST_CASE("Eight digits count as rounded, and fewer as typed", "[cli]") {
  const auto dented = [](const std::string& third) { return "0,0\n3,1\n1," + third + "\n0,1\n"; };
  const Outcome rounded = facetry_with("--count", dented("0.33333333"));
  CHECK(rounded.out == "3\n");
  CHECK_THAT(rounded.err, mentions("rounded to 8 digits: precision 5e-08"));
  const Outcome typed = facetry_with("--count -q", dented("0.3333333"));
  CHECK(typed.out == "4\n");
  CHECK(typed.err.empty());
  CHECK(count(dented("0.33333333"), "--tolerance 0") == "4\n");
  CHECK(count(dented("0.33333333"), "--exact") == "4\n");
  CHECK(count(dented("0.33333333"), "--precision 0") == "4\n");
  CHECK(io_text::read("100000001,0.5\n100000001.0,2\n").rounding.digits == 0);
}

}  // namespace rounded_input_test
