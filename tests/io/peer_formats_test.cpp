// Reading PORTA's and Qhull's files, and meshes.
#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace peer_formats_test {

using namespace io_text;

std::string ieq(const std::string& rows) { return "DIM = 2\nINEQUALITIES_SECTION\n" + rows + "\nEND\n"; }

TEST_CASE("A .poi file has sections in any order, labels and comments", "[io]") {
  CHECK(meaning("DIM=2\nCOMMENT\n1 2 3 go\nCONE_SECTION\n( 1) 1 0\n\nCONV_SECTION\n(  1) 3/2 -1 # "
                "one\nEND\ntext\n") == "point (3/2, -1)\nray (1, 0)\n");
  CHECK(meaning("DIM = 1\nCONE_SECTION\nEND\n") == "point (0)\n");
  CHECK(meaning("DIM = 1\nCONV_SECTION\nEND\n") == "the empty set\n");
  CHECK(refusal("DIM = 2\nCONV_SECTION\n1\nEND\n") == "input:3: the row has 1 number, but DIM is 2");
  CHECK(has(refusal("DIM = 1\nCONV_SECTION\n1\n"), "no 'END'"));
  CHECK(meaning("CONV_SECTION\n1 2\nEND\n") == "point (1, 2)\n");
  CHECK(has(refusal("INEQUALITIES_SECTION\nx1 <= 2\nEND\n"), "no 'DIM = ' line"));
  CHECK(has(refusal("DIM = 1\nCONV_SECTION\nINEQUALITIES_SECTION\nEND\n"), "not both"));
}

TEST_CASE("An .ieq file has every relation and fractional coefficients", "[io]") {
  CHECK(meaning(ieq("( 1) -4/15x2 + x1 =< 1\n(2) +x1 == - 2\n3 x1-X2>=0\nx2 => 1/2\n2*x2 = 1")) ==
        "15 x1 - 4 x2 <= 15\n-3 x1 + x2 <= 0\n-2 x2 <= -1\nx1 = -2\n2 x2 = 1\n");
  const std::string bounded =
      "DIM = 1\nVALID\n5\nLOWER BOUNDS\n0\nELIMINATION_ORDER\n1\nINEQUALITIES_SECTION\nx1 <= 7\nEND\n";
  CHECK(meaning(bounded) == "x1 <= 7\n");
  CHECK(has(notes(bounded), "'LOWER BOUNDS' is not acted on"));
  CHECK(has(refusal(ieq("x3 <= 1")), "input:3: expected a term such as +2x1, in x1 to x2, at 'x3'"));
  CHECK(has(refusal(ieq("x1 x2 <= 1")), "at 'x2'"));
  CHECK(has(refusal(ieq("x1 + x1 <= 1")), "twice"));
  CHECK(has(refusal(ieq("x1 < 1")), "needs one of"));
  CHECK(has(refusal(ieq("x1 <= x2")), "the right side"));
  CHECK(has(refusal(ieq("x1 <=")), "the right side"));
}

TEST_CASE("Qhull's input may have comments and a swapped header", "[io]") {
  const std::string triangle = "point (0, 0)\npoint (2, 0)\npoint (0, 2.5)\n";
  CHECK(meaning("2 rbox 3 D2\n3\n0 0\n2 0 second 7\n0 2.5\n") == triangle);
  CHECK(meaning("3\n2\n0 0\n2 0\n0 2.5\n") == triangle);
  CHECK(meaning("3 2\n0 0 2 0 0 2.5\n", from(io::Format::qhull)) == triangle);
  CHECK(meaning("3 2\n0 0 2\n0 0 5\n") == "point (0, 0, 2)\npoint (0, 0, 5)\n");
  CHECK(has(refusal("2\n3\n0 0\n2 0\n0\n"), "stops in row 3 of 3"));
  CHECK(has(refusal("2\n2\n0 0\n2 0\n0 1\n"), "input:5: there are more numbers than the 2 points"));
  CHECK(has(refusal("2\n2\n0 0\n2 nan\n"), "'nan'"));
  CHECK(has(refusal<facetry::LimitExceeded>("2\n100000000000\n0 0\n"), "the number of rows"));
}

TEST_CASE("A header that could be a row needs the format named", "[io]") {
  const std::string text = "2 3\n0 0\n2 0\n0 2\n";
  CHECK(has(refusal(text), "use --from qhull or --from table"));
  CHECK(sorted_lines(meaning(text, from(io::Format::qhull))).size() == 3);
  CHECK(sorted_lines(meaning(text, from(io::Format::table))).size() == 4);
  CHECK(read("2 5\n0 0\n2 0\n0 2\n").format == io::Format::table);
  CHECK(meaning("2\n3\n7\n") == "point (2)\npoint (3)\npoint (7)\n");
}

TEST_CASE("Qhull's normals have the offset last, and Fv counts from 0", "[io]") {
  const std::string normals = "3\n3\n-0 -1 0\n-1 0 -0\n0.6 0.8 -2.4\n";
  const std::string lists = "3\n2 1 0\n2 2 0\n2 2 1\n";
  CHECK(has(refusal(normals), "use --from qhull-n or --from qhull"));
  CHECK(meaning(normals + lists, from(io::Format::qhull_normals)) ==
        "-x2 <= 0\n-x1 <= 0\n0.6 x1 + 0.8 x2 <= 2.4\n");
  CHECK(has(refusal(normals + "1 0 0\n", from(io::Format::qhull_normals)), "more numbers"));
  CHECK(has(refusal(lists), "Fv"));
  std::istringstream stream(lists);
  CHECK(io::read_incidence(stream) == facetry::Incidence({1, 0, 2, 0, 2, 1}, {2, 4, 6}));
  std::istringstream cut("3\n2 1 0\n2 2");
  CHECK_THROWS_AS(io::read_incidence(cut), facetry::InvalidInput);
}

TEST_CASE("OFF gives its vertices, whatever else it holds", "[io]") {
  const std::string expected = "point (0, 0, 1)\npoint (2, 0, 0)\n";
  CHECK(meaning("OFF2 0 0\n0 0 1\n2 0 0\n") == expected);
  CHECK(meaning("COFF\n# coloured\n2 1 0\n0 0 1 255 0 0 255\n2 0 0 0 255 0 255\n2 0 1\n") == expected);
  CHECK(meaning("nOFF\n4\n1 0 0\n1 2 3 4\n") == "point (1, 2, 3, 4)\n");
  CHECK(has(refusal("OFF\n3 0 0\n0 0 1\n2 0 0\n"), "stops at vertex 3 of 3"));
  CHECK(has(refusal("OFF\n3 1 0\n0 0 1\n2 0 0\n3 0 1 1\n"), "vertex 3 has 4 numbers"));
  CHECK(has(refusal("OFF\n1 0 0\n0 0 1\n2 0 0\n"), "the header says 0 faces"));
  CHECK(has(refusal("4OFF\n1 0 0\n0 0 1 1\n"), "4OFF"));
}

TEST_CASE("OBJ gives its vertices, and not its normals", "[io]") {
  CHECK(meaning("mtllib a.mtl\no thing\nv 0 0 0,5\nvn 0 0 1\nv 2 0 0 1.0\nv 1 1 1 0.2 0.2 0.2\nf 1//1 2//1 "
                "3//1\n") == "point (0, 0, 0.5)\npoint (2, 0, 0)\npoint (1, 1, 1)\n");
  CHECK(has(refusal("v 0 0 1\nv 1 2\n"), "input:2: the vertex has 2 numbers"));
  CHECK(has(refusal("v 0 0 1 10\n"), "fourth number"));
  CHECK(meaning("u 0 0 1\nv 1 0 0\n") == "point (0, 0, 1)\npoint (1, 0, 0)\n");
}

TEST_CASE("Keywords count anywhere on a line, as in cddlib and lrs", "[io]") {
  const std::string rows = "begin\n1 2 integer\n1 -3\nend\n";
  CHECK(meaning("wedge V-representation\n" + rows) == "point (-3)\n");
  CHECK(meaning("nonnegative digits 30\n" + rows) == "3 x1 <= 1\n-x1 <= 0\n");
  CHECK(meaning(rows + "incidence linearity 1 1\n") == "3 x1 = 1\n");
  CHECK(meaning("begin\n***** 2 rational\n1 -3\nslack ineq: 1 2\n0 1\nend\n") == "3 x1 <= 1\n-x1 <= 0\n");
}

TEST_CASE("Qhull's interior point and its OFF without the word are known", "[io]") {
  CHECK(meaning("2 1\n0.5 1\n3\n2\n-1 0 0\n0 1 -4\n") == "-x1 <= 0\nx2 <= 4\n");
  CHECK(meaning("2\n3 2 3\n0 0\n5 0\n0 4\n2 0 1\n2 1 2\n") == "point (0, 0)\npoint (5, 0)\npoint (0, 4)\n");
}

TEST_CASE("The lines of a mesh may run on, and OBJ may hold curves", "[io]") {
  const std::string expected = "point (0, 0, 5)\npoint (2, 0, 0)\n";
  CHECK(meaning("v 0 0 5\nv 2 0 0\nvc 9 9 9\nf 1 2 2\n") == expected);
  CHECK(meaning("OFF\n2 2 0\n0 0 5\n2 0 0\n3 0\n1 1\n2 0 1\n") == expected);
  CHECK(meaning("v 0 0 \\\n5\nv 2 0 0\ncstype bspline\ndeg 1\ncurv 0 1 \\\n1 2\nparm u 0 0 1 1\nend\n") ==
        expected);
}

TEST_CASE("PORTA is warned of numbers past its 32 bits", "[io]") {
  CHECK(notes_on_writing(read("x\n2147483647\n1/2147483647\n"), io::Format::porta).empty());
  for (const char* text : {"x\n2147483648\n", "x\n1/2147483648\n", "x <= 2147483648\n"})
    CHECK(has(notes_on_writing(read(text), io::Format::porta), "32 bits"));
}

TEST_CASE("Other programs' bare matrices are not taken as points", "[io]") {
  const std::string rows = "7 -1 -2\n0 1 0\n0 0 1\n";
  for (const std::string& text : {"3 3\n" + rows, "4 3\n5 -1 0\n" + rows + "linearity 1 1\n"}) {
    CHECK(has(refusal(text), "LattE or 4ti2"));
    CHECK(has(meaning(text, from(io::Format::qhull)), "point (7, -1, -2)"));
  }
  CHECK(has(meaning("4 3\n0.5 -1 0\n" + rows), "point (7, -1, -2)"));
  CHECK(has(meaning("3 4\n5 -1 0\n" + rows), "point (7, -1, -2)"));
  CHECK(has(refusal("# nodes\n4 3 0 0\n1 0 0 0\n2 5 0 0\n3 0 6 0\n4 0 0 7\n"), "--skip 2 --columns 2-4"));
  CHECK(has(meaning("4 3 0 0\n1 0 0 0\n2 5 0 0\n2 0 6 0\n"), "point (4, 3, 0, 0)"));
}

}  // namespace peer_formats_test
