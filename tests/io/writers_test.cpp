// The text of each output format, and that what is written is read back.
#include <cstdint>
#include <limits>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace writers_test {

using namespace io_text;
using facetry::Facets;
using facetry::Generators;
using facetry::Incidence;
using facetry::InvalidInput;
using facetry::Rational;
using io::Format;

io::Input flat() { return read("linearity 1 1\nbegin\n3 3 integer\n1 0 -1\n3 -1 -2\n0 4 0\nend\n"); }
io::Input strip() { return read("kind,x,y\npoint,1/2,3\nray,0,1\nline,1,-1\n"); }

TEST_CASE("Inequalities are written in each format", "[io]") {
  CHECK(written(flat(), Format::cdd) ==
        "H-representation\nlinearity 1 3\nbegin\n3 3 rational\n3 -1 -2\n0 4 0\n1 0 -1\nend\n");
  CHECK(written(flat(), Format::text) == "x1 + 2 x2 <= 3\n-4 x1 <= 0\nx2 = 1\n");
  CHECK(written(flat(), Format::csv) == "a1,a2,relation,b\n1,2,<=,3\n-4,0,<=,0\n0,1,=,1\n");
  io::WriteOptions options;
  options.valid_point = {Rational(1, 2), 1};
  CHECK(written(flat(), Format::porta, options) ==
        "DIM = 2\n\nVALID\n1/2 1\n\nINEQUALITIES_SECTION\n(1) +x2 == 1\n\n(1) +x1+2x2 <= 3\n(2) -4x1 <= "
        "0\n\nEND\n");
  const std::string zeros(400, '0');
  CHECK(written(read("begin\n1 3 integer\n4" + zeros + " 0 4" + zeros + "\nend"), Format::qhull) ==
        "3\n1\n0 -1 -1\n");
}

TEST_CASE("Generators are written in each format", "[io]") {
  CHECK(written(strip(), Format::cdd) ==
        "V-representation\nlinearity 1 3\nbegin\n3 3 rational\n1 1/2 3\n0 0 1\n0 1 -1\nend\n");
  CHECK(written(strip(), Format::tsv) == "kind\tx1\tx2\npoint\t1/2\t3\nray\t0\t1\nline\t1\t-1\n");
  CHECK(written(strip(), Format::porta) ==
        "DIM = 2\n\nCONV_SECTION\n(1) 1/2 3\n\nCONE_SECTION\n(2) 0 1\n(3) 1 -1\n(4) -1 1\n\nEND\n");
  CHECK(written(read("1/2,3\n"), Format::qhull) == "2\n1\n0.5 3\n");
}

TEST_CASE("What is written is read back", "[io]") {
  const auto comes_back = [](const io::Input& input, Format format) {
    CAPTURE(written(input, format));
    CHECK(meaning(written(input, format)) == written(input, Format::text));
  };
  for (const Format format : {Format::cdd, Format::csv, Format::tsv, Format::table}) {
    comes_back(flat(), format);
    comes_back(strip(), format);
    comes_back(read("x,y,z\n1,1e-300,0.1\n2,1e22,5\n3,0,0\n4,0,0\n"), format);
  }
  comes_back(read(written(flat(), Format::porta)), Format::porta);
  comes_back(read("0.1,2,3\n"), Format::qhull);
}

TEST_CASE("The empty set is written as an inequality that nothing meets", "[io]") {
  Facets<double> empty;
  empty.H.resize(0, 2);
  empty.Heq.setZero(1, 2);
  empty.beq.setOnes(1);
  CHECK(written(empty, Format::cdd) == "H-representation\nbegin\n1 3 real\n-1 0 0\nend\n");
  CHECK(written(empty, Format::text) == "0 <= -1\n");
  CHECK(has(notes_on_writing(empty, Format::text), "add the line 'in 2 coordinates'"));
  CHECK(written(read("the empty set\nin 2 coordinates\n"), Format::cdd) ==
        "H-representation\nbegin\n1 3 rational\n-1 0 0\nend\n");
}

TEST_CASE("Any scalar is written", "[io]") {
  Facets<Rational> facets;
  facets.H.resize(1, 2);
  facets.H << Rational(1, 2), Rational(-1, 3);
  facets.b.setOnes(1);
  CHECK(written(facets, Format::text) == "3 x1 - 2 x2 <= 6\n");
  Generators<float> points;
  points.V.setConstant(1, 2, 0.25F);
  CHECK(written(points, Format::text) == "point (0.25, 0.25)\n");
}

TEST_CASE("Answers follow the rows, counted as each format counts", "[io]") {
  io::WriteOptions options;
  options.incidence = Incidence({0, 2, 1}, {2, 3});
  options.adjacency = Incidence({1, 0}, {1, 2});
  options.volume = Rational(3, 2);
  options.centroid = {0.25};
  const io::Input segment = read("x\n0\n3/2\n");
  const std::string cdd = written(segment, Format::cdd, options);
  CHECK(has(
      cdd,
      "end\n* incidence\n* 1: 1 3\n* 2: 2\n* adjacency\n* 1: 2\n* 2: 1\n* volume 3/2\n* centroid 0.25\n"));
  CHECK(notes(cdd).empty());
  CHECK(written(segment, Format::qhull_incidence, options) == "2\n2 0 2\n1 1\n2\n1 1\n1 0\n");
  CHECK(replaced(replaced(written(segment, Format::json, options), " ", ""), "\n", "") ==
        R"({"exact":true,"coordinates":1,"representation":"V","V":[[0],["3/2"]],"rays":[],"lines":[],)"
        R"("incidence":[[0,2],[1]],"adjacency":[[1],[0]],"volume":"3/2","centroid":[0.25]})");
}

TEST_CASE("JSON loses no digit, and its title stays a string", "[io]") {
  io::WriteOptions options;
  options.title = "a\"b\\\n</script>\xff";
  const std::string json = written(read("9007199254740991,9007199254740993\n"), Format::json, options);
  CHECK(has(json, R"([9007199254740991, "9007199254740993"])"));
  CHECK(has(json, R"("title": "a\"b\\ \u003c/script>)"
                  "\xc3\xbf\",\n"));
}

TEST_CASE("Unicode's line separators in a title start no line", "[io]") {
  io::WriteOptions options;
  options.title = "a\xe2\x80\xa8v 1 2 3\xe2\x80\xa9w\xc2\x85z";
  io::Mesh mesh;
  mesh.vertices.setZero(1, 3);
  mesh.faces.push_back(std::vector<int>{0});
  CHECK(written(mesh, Format::obj, options) == "# a v 1 2 3 w z\nv 0 0 0\np 1\n");
  CHECK(has(written(mesh, Format::svg, options), "<title>a v 1 2 3 w z</title>"));
  CHECK(has(written(flat(), Format::json, options), R"("title": "a v 1 2 3 w z")"));
}

TEST_CASE("With floats, a table has only numbers under its header", "[io]") {
  io::WriteOptions options;
  options.floats = true;
  CHECK(written(read("1/3,2\n"), Format::table, options) == "# x1 x2\n0.3333333333333333 2\n");
  CHECK(written(flat(), Format::csv, options) == "a1,a2,b\n1,2,3\n-4,0,0\n0,1,1\n0,-1,-1\n");
}

TEST_CASE("A format refuses what it cannot hold", "[io]") {
  CHECK_THROWS_AS(written(flat(), Format::qhull), InvalidInput);
  CHECK_THROWS_AS(written(strip(), Format::qhull), InvalidInput);
  CHECK_THROWS_AS(written(strip(), Format::qhull_incidence), InvalidInput);
  CHECK_THROWS_AS(written(strip(), Format::svg), InvalidInput);
  CHECK_THROWS_AS(written(read("0.5,1\n"), Format::porta), InvalidInput);
  Facets<double> facets;
  facets.H.setOnes(2, 2);
  CHECK_THROWS_AS(written(facets, Format::cdd), InvalidInput);
  facets.b.setConstant(2, std::numeric_limits<double>::quiet_NaN());
  CHECK_THROWS_AS(written(facets, Format::cdd), InvalidInput);
  facets.b.setOnes();
  std::ostream nowhere(nullptr);
  CHECK_THROWS_AS(io::write(nowhere, facets), io::StreamError);
}

TEST_CASE("Long output is the same on any number of threads, and loses no bit", "[io][threads]") {
  std::mt19937_64 random(3);
  Generators<double> points;
  points.V.resize(100'003, 3);
  for (double& x : points.V.reshaped()) x = std::normal_distribution<double>()(random);
  io::WriteOptions options;
  options.threads = 1;
  const std::string text = written(points, Format::cdd, options);
  options.threads = 3;
  CHECK((written(points, Format::cdd, options) == text));
  CHECK((std::get<Generators<double>>(read(text).polyhedron).V == points.V));
}

}  // namespace writers_test
