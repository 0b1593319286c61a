// Arrays as programs print them, inequalities as people write them, JSON, and PANDA's files.
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace pasted_text_test {

using namespace io_text;
using Refusals = std::vector<std::pair<std::string, std::string>>;

TEST_CASE("An array is read as each language prints it", "[io]") {
  for (const char* text : {
           "[[3, 0.5], [-2, 1000], [7, 0]]",
           "points = [(3, 0.5), (-2, 1e3), (7, 0),]  # three\n",
           "(3, 0.5), (-2, 1000),\n(7, 0)\n",
           "array([[ 3.e+00,  5.e-01],\n  [-2.e+00,  1.e+03],\n  [ 7.e+00,  0.e+00]], dtype=float32)\n",
           "[[ 3.   0.5]\n [-2.\n  1000.]\n [ 7.   0. ]]\n",
           "import numpy as np\nV = np.array([[3, .5], [-2, 1000], [7, 0]])\n",
           "[[np.float64(3.0), Fraction(1, 2)], [-2, 1000], [7, 0]]",
           "Out[4]: [array([3. , 0.5]), array([-2., 1000.]), array([7., 0.])]",
           "V = [3 0.5; -2 1000; 7 0];\n",
           "V = [3, -2, ...\n 7\n0.5, 1000, 0]';\n",
           "x = [3 -2 7];\ny = [0.5 1000 0];\n",
           "ans =\n\n   1.0e+03 *\n\n    0.0030    0.0005\n   -0.0020    1.0000\n    0.0070         0\n",
           "V =\n  Column 1\n 3\n -2\n 7\n  Column 2\n 0.5\n 1000\n 0\n",
           "3\303\2272 Matrix{Float64}:\n  3.0     0.5\n -2.0  1000.0\n  7.0     0.0\n",
           "3-element Vector{Vector{Float64}}:\n [3.0, 0.5]\n [-2.0, 1000.0]\n [7.0, 0.0]\n",
           "Float32[3.0 1//2; -2.0 1.0f3; 7.0 0.0]",
           "Out[2]= {{3, 1/2}, {-2, 1.*^3},\n {7, 0}}\n",
           "     [,1] [,2]\n[1,]    3  0.5\n[2,]   -2 1000\n[3,]    7    0\n",
           R"({"name": "a [1, 2]", "points": [[3, 0.5], [-2, 1000], [7, 0]], "rays": null})",
           R"({"x": [3, -2, 7], "y": [0.5, 1000, 0]})",
       }) {
    CAPTURE(text);
    CHECK(meaning(text) == "point (3, 0.5)\npoint (-2, 1000)\npoint (7, 0)\n");
  }
  CHECK(meaning("A = [1 0; -1 2];\nb = [4; 5];\nAeq = [1 1];\nbeq = [3];\n") ==
        "x1 <= 4\n-x1 + 2 x2 <= 5\nx1 + x2 = 3\n");
}

TEST_CASE("JSON keeps the number of coordinates, even with no rows or no columns", "[io]") {
  for (const char* text : {"begin\n0 4 real\nend\n", "V-representation\nbegin\n1 1 rational\n1\nend\n"})
    CHECK(written(read(written(read(text), io::Format::json)), io::Format::cdd) ==
          written(read(text), io::Format::cdd));
}

TEST_CASE("An array that is cut, ragged or computed is refused", "[io]") {
  for (const auto& [text, cause] : Refusals{
           {"array([[1., 2.],\n ...,\n [5., 6.]])", "shortened"},
           {"3x2 Matrix{Int64}:\n 1 2\n 3 4\n", "announces 3 rows"},
           {"[[1, 2],\n [3, 4]", "cut short"},
           {"[[1, 2], [3]]", "row 2 of the array has 1 number"},
           {"[[[1, 2]], [[3, 4]]]", "more than two levels"},
           {"V = [1 - 2 3; 4 5 6]", "'-'"},
           {"V = [1 2; 3 4] / 2", "not evaluated"},
           {"V = [1 2; 3 4]\nV = V * 2\n", "no plain array"},
           {"P = [1 2; 3 4]\nQ = [5 6; 7 8]\n", "several arrays"},
           {"x = [1 2 3]\ny = [4 5]\n", "differ in length"},
           {"{{1, Sqrt[2]}, {3, 4}}", "Sqrt"},
           {R"([{"u": 1, "y": 2}])", "to_csv"},
           {R"({"A": [[1, 2]], "b": [3], "lb": [0, 0]})", "'lb' would change the set"},
           {R"({"A": [[1, 2]], "b": [3, 4]})", "right sides have 2 numbers"},
       }) {
    CHECK_THAT(refusal(text), mentions(cause));
  }
}

TEST_CASE("Inequalities are read with the names that people give", "[io]") {
  for (const char* text : {
           "2 x - 3 y <= 6\nx >= 0\ny >= 0\n",
           "2*x - 3*y \xe2\x89\xa4 6\nx, y \xe2\x89\xa5 0\n",
           "Feasible region\n(1) -3y + 2x =< 6   # first\n(2) 0 <= x\n(3) 0 <= y\n",
           "max x + y\nsubject to\nc1: 2(x - 3) <= 3y; x >= 0; y >= 0\n",
           "{2 x[1] - 3 x[2] <= 6, x[1] >= 0, x[2] >= 0}",
           "x0/3 - 1/2 x1 <= 1 && x0 >= 0 && x1 >= 0",
           "2x_{1} - 3x_{2} &\\leq 6 \\\\\nx_1, x_2 &\\geq 0\n",
           "variables: wheat barley\n-3 barley + 2 wheat <= 6\nwheat >= 0\nbarley >= 0\n",
       }) {
    CAPTURE(text);
    CHECK(meaning(text) == "2 x1 - 3 x2 <= 6\n-x1 <= 0\n-x2 <= 0\n");
  }
  CHECK(meaning("1 <= y <= x + 2\nx = 5\n") == "-x2 <= -1\n-x1 + x2 <= 2\nx1 = 5\n");
  CHECK(has(notes("b <= 1\na <= 2\n"), "the coordinates are a, b"));
  CHECK(meaning("variables: r R\nr <= 2 R\n") == "x1 - 2 x2 <= 0\n");
}

TEST_CASE("A line that may mean another constraint is refused", "[io]") {
  for (const auto& [text, cause] : Refusals{
           {"x + y < 1\n", "strict"},
           {"x * y <= 1\n", "not linear"},
           {"x^2 <= 1\n", "not linear"},
           {"2xy <= 1\nx >= 0\ny >= 0\n", "'xy' may be a product"},
           {"x + y <= 5 kg\n", "'kg' may be a unit"},
           {"x + y <= 5 (budget)\n", "'budget' may be a unit or a remark"},
           {"x + y <= 5 (2)\n", "number of the line"},
           {"x + y <= 5 -- land\n", "a remark starts with #"},
           {"x + y <= 5%\n", "at '%'"},
           {"X + y <= 1\nx >= 0\n", "another letter case"},
           {"x in [0, 1]\ny >= 0\n", "has no <=, >= or ="},
           {"x + y <= 4\nx, y integer\n", "has no <=, >= or ="},
           {"x >= 0\ny >= 0\nx + y\n<= 1\n", "on one line"},
           {"x=0, y=0\nx=1, y=0\n", "may be points"},
           {"x <= pi\n", "not evaluated"},
           {"x11 + x22 <= 1\n", "variables:"},
           {"Subject To\n c: x + y <= 1\nEnd\n", "LP file"},
           {"point (1, 2)\nx1 <= 3\n", "both points and inequalities"},
       }) {
    CHECK_THAT(refusal(text), mentions(cause));
  }
}

TEST_CASE("PANDA's rows are read with names or without", "[io]") {
  CHECK(meaning("Names:\na b\nInequalities:\n2a -b <= 3\nEquations\na +b = 1\n") ==
        "2 x1 - x2 <= 3\nx1 + x2 = 1\n");
  CHECK(meaning("Inequalities:\n2 -1 -3\n") == "2 x1 - x2 <= 3\n");
  CHECK(meaning("Vertices:\n4 1/2\nRays:\n0 1\n") == "point (4, 1/2)\nray (0, 1)\n");
  CHECK(meaning("DIM=1\nCONV_SECTION\n5\nEND\nCONE_SECTION\n-1\nEND\n") == "point (5)\nray (-1)\n");
}

TEST_CASE("PANDA's maps are kept, and expand its reduced rows", "[io]") {
  const std::string maps = "Names:\na b\nMaps:\nb a\n-a+3 b\n";
  const io::Input square = read(maps + "Reduced Vertices:\n0 0\n");
  CHECK(sorted_lines(written(square, io::Format::text)) ==
        sorted_lines("point (0, 0)\npoint (0, 3)\npoint (3, 0)\npoint (3, 3)\n"));
  REQUIRE(square.maps.size() == 2);
  CHECK((square.maps[0].linear(0, 1) == 1 && square.maps[0].linear(0, 0) == 0));
  CHECK((square.maps[1].linear(0, 0) == -1 && square.maps[1].offset(0) == 3));
  CHECK(sorted_lines(meaning(maps + "Reduced Inequalities:\na <= 3\n")) ==
        sorted_lines("x1 <= 3\nx2 <= 3\n-x1 <= 0\n-x2 <= 0\n"));
  CHECK(has(refusal("Names:\na\nMaps:\na+1\nReduced Vertices:\n0\n"), "no symmetries"));
  CHECK(has(refusal("Reduced Vertices:\n0 1\n"), "no 'Maps'"));
}

TEST_CASE("A list of objects with x, y and z is a list of points", "[io]") {
  for (const char* text : {R"([{"x":1,"y":2.5},{"y":-4,"x":3}])", "[{'X': 1, 'Y': 2.5}, {'X': 3, 'Y': -4}]",
                           "[\n {\n  \"x\": 1,\n  \"y\": 2.5\n },\n {\n  \"x\": 3,\n  \"y\": -4\n }\n]\n",
                           R"({"points": [{"x": 1, "y": 2.5}, {"x": 3, "y": -4}]})"}) {
    CHECK(meaning(text) == "point (1, 2.5)\npoint (3, -4)\n");
  }
  CHECK(has(refusal(R"([{"x":1,"y":2,"r":3}])"), "the members x, y and z"));
  CHECK(has(refusal(R"([{"x":1,"z":2}])"), "both x and y"));
  CHECK(has(refusal(R"([{"x":1,"y":2,"x":3}])"), "twice"));
  CHECK(has(refusal(R"([{"x":1,"y":null}])"), "not a finite number"));
  CHECK(has(refusal(R"([{"x":1,"y":2},{"x":1,"y":2,"z":3}])"), "row 2"));
}

TEST_CASE("An inequality with a comma in a number is not taken for a table", "[io]") {
  for (const char* text : {"u + v <= 2,500\nu >= 0\n", "2,5 u + v <= 4\nu >= 0\n"})
    CHECK(has(refusal(text), "the commas in"));
  CHECK(has(refusal("u + v <= 2 500\n"), "at '500'"));
}

}  // namespace pasted_text_test
