// The program's flags for incidence, adjacency, volume, redundancy, projection and verification.
#include <string>

#include "support/catch.hpp"
#include "support/program.hpp"

namespace questions_test {

using namespace program;

const std::string cube = "x,y,z\n0,0,0\n0,0,2\n0,2,0\n0,2,2\n2,0,0\n2,0,2\n2,2,0\n2,2,2\n1,1,1\n";

std::string text_with(const std::string& flags, const std::string& input) {
  return facetry_with("--to text " + flags, input).out;
}

TEST_CASE("Incidence names rows of the file, whatever their order and kind", "[cli]") {
  CHECK(text_with("--incidence", "kind,x,y\nray,0,1\npoint,1,0\npoint,1/2,7\npoint,0,0\n") ==
        "-x1 <= 0\n-x2 <= 0\nx1 <= 1\nincidence\n1: 1 4\n2: 2 4\n3: 1 2\n");
  CHECK(text_with("--incidence", "0,0,1,=,0\n1,0,0,>=,0\n0,1,0,>=,0\n") ==
        "point (0, 0, 0)\nray (0, 1, 0)\nray (1, 0, 0)\nincidence\n1: 2 3\n2: 2\n3: 3\n");
  CHECK(facetry_with("--to qhull-fv", triangle).out == "3\n2 0 2\n2 0 1\n2 1 2\n");
}

TEST_CASE("Adjacency names rows of the output", "[cli]") {
  CHECK_THAT(text_with("--adjacency", cube), mentions("adjacency\n1: 2 3 4 5\n2: 1 3 4 6\n3: 1 2 5 6\n"));
  CHECK_THAT(text_with("--adjacency", "1,0,>=,0\n0,1,>=,0\n1,0,<=,1\n0,1,<=,1\n"),
             mentions("adjacency\n1: 2 3\n2: 1 4\n3: 1 4\n4: 2 3\n"));
}

TEST_CASE("The volume is exact for exact input, and goes to standard error if the format has no room",
          "[cli]") {
  CHECK_THAT(facetry_with("--volume", triangle).out, mentions("end\n* volume 9/2\n* centroid 1 1\n"));
  CHECK_THAT(text_with("--volume", triangle_facets), mentions("volume 9/2\n"));
  CHECK_THAT(text_with("--volume", "x\n0.5\n2\n"), mentions("volume 1.5\ncentroid 1.25\n"));
  const Outcome counted = facetry_with("--volume --count -q", cube);
  CHECK(counted.out == "6\n");
  CHECK(counted.err == "facetry: volume 8, centroid 1 1 1\n");
  const Outcome unbounded = facetry_with("--volume", "1,>=,0\n");
  CHECK(unbounded.status == 1);
  CHECK_THAT(unbounded.err, mentions("unbounded"));
}

TEST_CASE("Redundancy removal keeps the kind and the order of the rows", "[cli]") {
  CHECK(text_with("--remove-redundant", "1,0,<=,5\n1,0,<=,1\n0,1,<=,0\n0,1,>=,0\n-1,0,<=,0\n") ==
        "x1 <= 1\n-x1 <= 0\nx2 = 0\n");
  CHECK(text_with("--remove-redundant", "x\n3\n1\n0\n") == "point (3)\npoint (0)\n");
  CHECK(text_with("--remove-redundant", "x\n0.5\n1\n2.5\n") == "point (0.5)\npoint (2.5)\n");
  CHECK(text_with("--remove-redundant", "kind,x,y\npoint,1/2,0\npoint,1/3,0\nray,1,0\nray,0,1\nray,0,-2\n") ==
        "point (1/3, 0)\nray (1, 0)\nline (0, 1)\n");
  CHECK(text_with("--remove-redundant", "1,<=,0\n1,>=,1\n") == "0 <= -1\n");
}

TEST_CASE("Projection does not list the vertices of a 30-cube", "[cli]") {
  std::string bounds;
  for (int j = 1; j <= 30; ++j)
    bounds += "x" + std::to_string(j) + " <= 1\n-x" + std::to_string(j) + " <= 0\n";
  CHECK(text_with("--project 30,1 --max-rows 1000", bounds) ==
        "point (0, 0)\npoint (0, 1)\npoint (1, 0)\npoint (1, 1)\n");
}

TEST_CASE("Projection comes first, and the rest applies to the shadow", "[cli]") {
  const std::string simplex = "1,0,0,>=,0\n0,1,0,>=,0\n0,0,1,>=,0\n1,2,3,<=,6\n";
  CHECK(text_with("--project 3,1", simplex) == "point (0, 0)\npoint (0, 6)\npoint (2, 0)\n");
  CHECK(text_with("--project 3,1 --no-convert", simplex) == "-x1 <= 0\n-x2 <= 0\n3 x1 + x2 <= 6\n");
  CHECK(text_with("--project 2 --volume", cube) == "-x1 <= 0\nx1 <= 2\nvolume 2\ncentroid 1\n");
  CHECK(text_with("--project 1 --remove-redundant", cube) == "point (0)\npoint (2)\n");
  CHECK(text_with("--project 1", "kind,x,y\npoint,1/2,0\nray,0,1\n") == "2 x1 = 1\n");
  CHECK_THAT(facetry_with("--project 4", cube).err, mentions("past the input's 3"));
  CHECK(facetry_with("--project 1 --incidence", simplex).status == 1);
}

TEST_CASE("Verification passes in both directions and both arithmetics", "[cli]") {
  for (const std::string& input : {cube, triangle_facets, cyclic(9, 4), cube + "0.1,0.2,-0.33333333\n"}) {
    const Outcome outcome = facetry_with("--verify", input);
    CHECK(outcome.out == facetry_with("", input).out);
    CHECK_THAT(outcome.err, mentions("verified"));
  }
}

}  // namespace questions_test
