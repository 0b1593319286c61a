// The program's --orbits, and --count on symmetric input.
#include <sstream>
#include <string>

#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/program.hpp"

namespace orbits_flag_test {

using namespace program;

const std::string prism = "x,y,z\n0,0,0\n1,0,0\n0,1,0\n0,0,5\n1,0,5\n0,1,5\n";

TEST_CASE("--orbits writes a row of each orbit, the order of the group and the sizes", "[cli]") {
  const Outcome json = facetry_with("--orbits --to json", prism);
  CHECK_THAT(json.out, mentions("\"group_order\": 12,"));
  CHECK_THAT(json.err, mentions("2 facets, standing for 5 under a group of order 12"));
  CHECK_THAT(facetry_with("--no-convert", json.out).err, mentions("one row of each orbit"));
  const Outcome text = facetry_with("--orbits --to text", "x + y <= 1\nx >= 0\ny >= 0\n");
  CHECK_THAT(text.out, mentions(")\ngroup order 6\norbit sizes 3\n"));
  CHECK_THAT(facetry_with("--no-convert", text.out).err, mentions("one row of each orbit"));
  const Outcome cdd = facetry_with("--orbits --incidence", triangle);
  CHECK_THAT(cdd.out, mentions("end\n* group order 6\n* orbit sizes 3\n* incidence\n* 1: "));
  CHECK_THAT(facetry_with("--no-convert", cdd.out).err, mentions("one row of each orbit"));
  CHECK_THAT(facetry_with("", facetry_with("--orbits --to porta", prism).out).err,
             mentions("one row of each orbit"));
  CHECK(facetry_with("--orbits --count", prism).out == "2\n");
}

TEST_CASE("--orbits takes the maps of a PANDA file for the group", "[cli]") {
  const std::string square = "Names:\na b\nVertices:\n0 0\n1 0\n0 1\n1 1\nMaps:\nb a\n";
  CHECK_THAT(facetry_with("--orbits", square).out, mentions("* group order 2\n* orbit sizes 2 2\n"));
  CHECK_THAT(facetry_with("--orbits --project 2,1", square).err, mentions("do not act on the projection"));
  const std::string flat =
      "Names:\na b c\nEquations:\na +b +c = 1\nInequalities:\n-a <= 0\n-b <= 0\n-c <= 0\n";
  CHECK_THAT(facetry_with("--orbits", flat + "Maps:\nb a 1-a-b\n").out, mentions("* group order 2\n"));
  const Outcome wrong = facetry_with("--orbits", square + "a+1 b\n");
  CHECK(wrong.status == 1);
  CHECK_THAT(wrong.err, mentions("map 1 is no symmetry"));
}

TEST_CASE("--orbits refuses what it cannot do", "[cli]") {
  CHECK_THAT(facetry_with("--orbits", "0,0\n1.5,0\n0,1.5\n").err, mentions("use --exact"));
  CHECK(facetry_with("--orbits --exact --count", "0,0\n1.5,0\n0,1.5\n").out == "1\n");
  for (const char* flags : {"--volume", "--verify", "--no-convert", "--svg", "--to csv"})
    CHECK(facetry_with(std::string("--orbits ") + flags, prism).status == 2);
}

TEST_CASE("--count needs no room for the rows of a symmetric polytope", "[cli]") {
  std::ostringstream cuts;
  cuts << families::cut(7) << '\n';
  CHECK(facetry_with("--count --max-rows 50000", cuts.str()).out == "116764\n");
}

}  // namespace orbits_flag_test
