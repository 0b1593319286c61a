// Reading .ext and .ine files.
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace cdd_test {

using namespace io_text;
using facetry::Generators;
using facetry::Integer;
using facetry::LimitExceeded;

std::string ext(const std::string& body) { return "V-representation\nbegin\n" + body + "\nend\n"; }

TEST_CASE("V rows are homogeneous, and points, rays and lines may be mixed", "[io]") {
  const std::string text =
      "V-representation\nlinearity 1 1\nbegin\n4 3 rational\n0 0 1\n2 1 4\n0 1/2 1/3\n1 -2/6 0\nend\n";
  CHECK(meaning(text) == "point (1/2, 2)\npoint (-1/3, 0)\nray (3, 2)\nline (0, 1)\n");
  CHECK(read(text).file_rows == std::vector<int>{1, 3, 2, 0});
  CHECK(meaning(ext("2 2 real\n2 1\n1 1/4")) == "point (0.5)\npoint (0.25)\n");
  CHECK(meaning(ext("0 3 integer")) == "the empty set\n");
}

TEST_CASE("H is the default, and linearity may stand before or after the matrix", "[io]") {
  const std::string matrix = "begin\n2 3 integer\n1 -1 -2\n0 1 0\nend\n";
  CHECK(meaning(matrix) == "x1 + 2 x2 <= 1\n-x1 <= 0\n");
  for (const std::string& text :
       {"linearity 1 1\n" + matrix, matrix + "linearity 1\n1\n", "equality 2 1 1\n" + matrix}) {
    CHECK(meaning(text) == "-x1 <= 0\nx1 + 2 x2 = 1\n");
    CHECK(read(text).notes.empty());
  }
  CHECK(meaning("linearity 0\n" + matrix) == meaning(matrix));
  CHECK(meaning("hull\n" + matrix) == "point (-1, -2)\nray (1, 0)\n");
  CHECK(meaning(matrix + "hull\n") == "point (-1, -2)\nray (1, 0)\n");
}

TEST_CASE("nonnegative counts before begin, and options after end are named", "[io]") {
  const std::string matrix = "begin\n1 3 integer\n1 -1 -1\nend\n";
  CHECK(meaning("nonnegative\n" + matrix) == "x1 + x2 <= 1\n-x1 <= 0\n-x2 <= 0\n");
  CHECK(meaning(matrix + "nonnegative\n") == "x1 + x2 <= 1\n");
  CHECK(notes(matrix + "* remark\nnonnegative\nmaximize\n0 1 1\nvolume\n") ==
        "input:6: the option 'nonnegative' after 'end' is not acted on; it belongs before 'begin'\n"
        "input:7: the option 'maximize' after 'end' is not acted on\n"
        "input:9: the option 'volume' after 'end' is not acted on; see --volume\n");
  CHECK(has(notes(matrix + matrix), "a second matrix"));
}

TEST_CASE("Keywords in titles and comments have no effect", "[io]") {
  const std::string matrix = "begin\n1 2 integer\n1 -1\nend\n";
  for (const char* title : {"beginner", "begin here", "* V-representation", "* linearity 1 1",
                            "hull of a thing", "nonnegative weights", "equality of rights", "93.7.6"}) {
    CHECK(meaning(title + ("\n" + matrix)) == "x1 <= 1\n");
  }
}

TEST_CASE("The output of lrs is read, with its stars, cobases and restarts", "[io]") {
  CHECK(meaning("*lrs\nV-representation\nbegin\n***** 2 rational\nV#1 R#0 B#1 h=0 facets 1 I#1\n 1 3/2 "
                "\n*remark\n 1 4 \nend\n*Totals\n") == "point (3/2)\npoint (4)\n");
  CHECK(meaning("linearity 1 1\nbegin\n***** 2 rational\n1 1\n*overflow\nH-representation\nbegin\n***** 2 "
                "rational\n1 1\n2 -1\nend\n") == "-x1 <= 1\nx1 <= 2\n");
}

TEST_CASE("Line breaks in the matrix mean nothing", "[io]") {
  CHECK(meaning("V-representation begin 2 3 integer 1 2 3 1 4 5 end") == "point (2, 3)\npoint (4, 5)\n");
  CHECK(notes(ext("2 3 integer\n1 2\n3\n1 4\n5")).empty());
  CHECK(has(notes(ext("2 3 integer\n1 2\n3 1 4 5")), "input:4: row 1 has 2 numbers"));
}

TEST_CASE("Decimals are doubles in real files, and otherwise exact", "[io]") {
  CHECK(meaning(ext("1 4 real\n1 -2. .1 1e-2")) == "point (-2, 0.1, 0.01)\n");
  CHECK(meaning(ext("1 4 real\n1 -2. .1 1.5e2"), exactly()) == "point (-2, 1/10, 150)\n");
  CHECK(meaning(ext("1 2 rational\n1 2.5")) == "point (5/2)\n");
  CHECK(meaning(ext("1 2 real\n1 0.1000000000000000055511151231257827")) == "point (0.1)\n");
  CHECK(meaning(ext("1 2 real\n1 9007199254740993")) == "point (9007199254740992)\n");
  const std::string huge = "-" + std::string(400, '7');
  CHECK(meaning(ext("1 2 integer\n1 " + huge)) == "point (" + huge + ")\n");
  CHECK(meaning(ext("1 2 real\n1 " + huge + "0/" + huge)) == "point (10)\n");
  CHECK(std::holds_alternative<Generators<Integer>>(read(ext("1 2 integer\n1 1")).polyhedron));
}

TEST_CASE("A matrix that has been through a spreadsheet is read", "[io]") {
  const std::string expected = "point (0.5, -2)\n";
  CHECK(meaning("V-representation,,\nbegin,,\n1,3,real\n1,0.5,-2\nend,,\n") == expected);
  CHECK(meaning("V-representation;;\nbegin;;\n1;3;real\n1;0,5;-2\nend;;\n") == expected);
  CHECK(meaning(ext("1 3 real\n1 0,5 -2")) == expected);
  CHECK(meaning(ext("1 3 real\n1, 0.5, -2,")) == expected);
  CHECK(meaning(ext("1 3 real\n\"1\"\t\"0.5\"\t\"-2\"  # remark")) == expected);
  CHECK(has(refusal(ext("1 2 integer\n1 1,234")), "--decimal comma"));
}

TEST_CASE("A faulty file is refused with the line and the cause", "[io]") {
  CHECK(refusal(ext("3 4 integer\n1 0 0 0\n1 1 0 0\n1 1")) ==
        "input:6: row 3 has 2 numbers, but the size line says 4");
  CHECK(refusal(ext("3 2 integer\n1 0\n1 1")) == "input:6: the matrix has 2 rows, but the size line says 3");
  CHECK(refusal(ext("1 2 integer\n1 0\n1 1")) == "input:6: the matrix has 2 rows, but the size line says 1");
  CHECK(refusal(ext("1 2 rational\n1 1/00")) == "input:4: row 1 has a zero denominator");
  CHECK(refusal(ext("1 2 real\n1 1/0")) == "input:4: row 1 has a zero denominator");
  CHECK(refusal(ext("1 2 real\n1 nan")) == "input:4: row 1 has 'nan', which is not a finite number");
  CHECK(has(refusal(ext("1 2 real\n1 1e400")), "outside the range of a double; use --exact"));
  CHECK(has(refusal(ext("1 2 real\n1 1e-400")), "outside the range of a double"));
  CHECK(has(refusal(ext("1 2 real\n1e-300 1e300")), "outside the range of a double"));
  CHECK(has(refusal("begin\n2 2 real\n1 0\n1 0.5"), "input:4: the file stops after 2 rows with no 'end'"));
  CHECK(has(refusal("V-representation\n1 2\n"), "no 'begin'"));
  CHECK(has(refusal(ext("1 2\n1 0")), "size line"));
  CHECK(has(refusal(ext("1 2 integer\n-1 0")), "row 1 starts with a negative number"));
  CHECK(has(refusal("H-representation\n" + ext("0 2 real")), "both"));
  const std::string point = ext("1 2 integer\n1 0");
  CHECK(has(refusal("linearity 1 1\n" + point), "row 1 is a point, but 'linearity' lists it"));
  CHECK(has(refusal("linearity 1 2\n" + point), "input:1: 'linearity' lists row 2"));
  CHECK(has(refusal("linearity 2 1\n" + point), "announces 2 rows, but lists 1"));
  CHECK(has(refusal("linearity 1 1 2\n" + point), "but lists more"));
}

TEST_CASE("Input past the limits is refused before anything is allocated for it", "[io]") {
  CHECK(has(refusal<LimitExceeded>(ext("100000000000 4 real\n1 0 0 0")),
            "the number of rows is over the limit"));
  CHECK(has(refusal<LimitExceeded>(ext("1 100000000000 real\n1")), "the dimension"));
  CHECK(has(refusal<LimitExceeded>(ext("1 2 real\n1 1e999999999"), exactly()), "the exponent"));
  CHECK(has(refusal<LimitExceeded>(ext("1 2 real\n1 1e-99999999999999999999")), "the exponent"));
  CHECK(has(refusal<LimitExceeded>(ext("1 2 integer\n1 " + std::string(20'001, '1'))),
            "the length of a number"));
  const std::string coprime = "1/1" + std::string(15'000, '0') + " 1/" + std::string(15'000, '9');
  CHECK(has(refusal<LimitExceeded>(ext("1 3 rational\n1 " + coprime)), "common denominator"));
  // This is within the limits, but would take 80 TB.
  CHECK(has(refusal(ext("1000000000 5001 integer\n1 0")), "row 1 has 2 numbers"));
}

}  // namespace cdd_test
