// The program converts in both directions, and its flags choose formats and arithmetic.
#include <string>

#include "support/catch.hpp"
#include "support/io_text.hpp"
#include "support/program.hpp"

namespace conversion_test {

using namespace program;
using io_text::has;

TEST_CASE("V gives H and H gives V, with only the result on standard output", "[cli]") {
  for (const char* flags : {"", "-", "--method branch", "--method incremental --threads 2", "--exact"}) {
    const Outcome outcome = facetry_with(flags, triangle);
    CHECK(outcome.status == 0);
    CHECK(outcome.out == triangle_facets);
    CHECK_THAT(outcome.err, mentions("facetry: 3 points in 2-D -> 3 facets; exact"));
    CHECK(io_text::sorted_lines(outcome.err).size() == 1);
  }
  const Outcome back = facetry_with("-q", triangle_facets);
  CHECK(back.out == "V-representation\nbegin\n3 3 rational\n1 0 0\n1 0 3\n1 3 0\nend\n");
  CHECK(back.err.empty());
}

TEST_CASE("Empty, flat and unbounded sets are results", "[cli]") {
  CHECK(facetry_with("", "V-representation\nbegin\n0 3 integer\nend\n").out ==
        "H-representation\nbegin\n1 3 rational\n-1 0 0\nend\n");
  CHECK(facetry_with("", "begin\n1 3 integer\n-1 0 0\nend\n").out ==
        "V-representation\nbegin\n0 3 rational\nend\n");
  CHECK(facetry_with("--to text", "kind,x,y\nray,1,0\nray,0,1\n").out == "-x1 <= 0\n-x2 <= 0\n");
  CHECK(facetry_with("--to text", "1,0,>=,0\n0,1,>=,0\n").out == "point (0, 0)\nray (0, 1)\nray (1, 0)\n");
  CHECK(facetry_with("--to text", "kind,x\npoint,0\nline,1\n").out == "the whole space\n");
  CHECK(facetry_with("--to text", "begin\n0 2 integer\nend\n").out == "point (0)\nline (1)\n");
  CHECK(facetry_with("--count", "x,y\n0,1\n2,3\n").out == "2\n");
  CHECK(facetry_with("--to text", "3,<=,1\n-2,<=,1\n").out == "point (-1/2)\npoint (1/3)\n");
}

TEST_CASE("Decimals run in doubles unless --exact", "[cli]") {
  CHECK(facetry_with("--to text", "x\n0.1\n0.5\n").out == "-x1 <= -0.1\nx1 <= 0.5\n");
  CHECK(facetry_with("--to text --exact", "x\n0.1\n0.5\n").out == "-10 x1 <= -1\n2 x1 <= 1\n");
  const std::string dented = "0,0\n2,0\n1,-0.001\n1,1\n";
  CHECK(facetry_with("--count", dented).out == "4\n");
  CHECK(facetry_with("--count --tolerance 0.01", dented).out == "3\n");
  CHECK_THAT(facetry_with("--tolerance 0.01", triangle).err, mentions("--tolerance has no effect"));
}

TEST_CASE("--precision is a relative error, in any units", "[cli]") {
  for (const char* unit : {"", "e9", "e-9"}) {
    const std::string dented = io_text::replaced("x,y\n1u,1u\n3u,1u\n2u,0.99999u\n2u,3u\n", "u", unit);
    CHECK(facetry_with("--count", dented).out == "4\n");
    CHECK(facetry_with("--count --precision 1e-4", dented).out == "3\n");
  }
  CHECK_THAT(facetry_with("--precision 0.01", triangle).err, mentions("--precision has no effect"));
}

TEST_CASE("A note says when the tolerance has opened the set", "[cli]") {
  const std::string needle = "2e-9 x + y <= 1\n2e-9 x - y <= 1\nx >= -1\n";
  const Outcome opened = facetry_with("-q --to text --tolerance 1e-3", needle);
  CHECK_THAT(opened.out, mentions("ray"));
  CHECK_THAT(opened.err, mentions("made a ray or a line of a far vertex"));
  CHECK_FALSE(has(facetry_with("", needle).err, "ray"));
}

TEST_CASE("The output's format follows --to, or else the suffix", "[cli]") {
  const Folder folder;
  folder.put("in.ext", triangle);
  REQUIRE(folder
              .run("facetry in.ext -o a.ieq && facetry in.ext -o a.JSON && facetry in.ext -o a.txt && "
                   "facetry in.ext -o a.csv --to text && facetry in.ext --no-convert -o a.qhull")
              .status == 0);
  CHECK_THAT(folder.get("a.ieq"), mentions("VALID\n0 0\n\nINEQUALITIES_SECTION\n(1) -x1 <= 0"));
  CHECK_THAT(folder.get("a.JSON"), mentions("\"title\": \"in.ext\""));
  CHECK(folder.get("a.txt") == triangle_facets);
  CHECK(folder.get("a.csv") == "-x1 <= 0\n-x2 <= 0\nx1 + x2 <= 3\n");
  CHECK(folder.get("a.qhull") == "2\n3\n0 0\n3 0\n0 3\n");
  CHECK(folder.run("facetry a.ieq --to porta | facetry").out == triangle_facets);
  CHECK_THAT(facetry_with("--to porta", "0.5,1\n").err, mentions("use --exact"));
}

TEST_CASE("PORTA is given a valid point wherever the origin is outside", "[cli]") {
  const std::string segment = "x + y = 5\nx >= 2\nx <= 2\n";
  for (const char* flags : {"--no-convert", "--remove-redundant"})
    CHECK_THAT(facetry_with(std::string("--to porta ") + flags, segment).out, mentions("VALID\n2 3\n"));
  CHECK_THAT(facetry_with("--to porta", "x,y\n1/2,3\n").out, mentions("VALID\n1/2 3\n"));
  CHECK_FALSE(has(facetry_with("--to porta --no-convert", "x >= 2\nx <= 1\n").out, "VALID"));
}

TEST_CASE("The flags that messages name settle what they promise", "[cli]") {
  const auto rows = [](const std::string& flags, const std::string& input) {
    CHECK(facetry_with("", input).status == 1);
    return facetry_with("--no-convert --to text " + flags, input).out;
  };
  CHECK(rows("--decimal comma", "1,250\t2\n") == "point (1.25, 2)\n");
  CHECK(rows("--skip 1", "7\n1 2 3\n") == "point (1, 2, 3)\n");
  CHECK(has(rows("--columns 3,2", "1,5,0\n2,0,0\n3,1,1\n4,6,7\n"), "point (7, 6)\n"));
  CHECK(rows("--from qhull-n", "3\n1\n0 1 -2\n") == "x2 <= 2\n");
  CHECK(rows("--no-header", "0,1\n5,5\n7,6\n") == "point (0, 1)\npoint (5, 5)\npoint (7, 6)\n");
  CHECK(rows("--comments none", "a,5,1\n#b,2,3\n") == "point (5, 1)\npoint (2, 3)\n");
  CHECK(rows("--comments '#'", "a,5,1\n#b,2,3\n") == "point (5, 1)\n");
  CHECK(rows("--inequalities --columns 2-3,1", "b,a1,a2\n4,1,2\n") == "x1 + 2 x2 <= 4\n");
  CHECK(facetry_with("--inequalities --to text", "1 2\n-1 0\n").out == "point (0)\npoint (2)\n");
}

TEST_CASE("Bad input is status 1, bad usage 2, and a limit 3", "[cli]") {
  const Folder folder;
  folder.put("short.ext", "V-representation\nbegin\n2 3 integer\n1 0 0\n1 1\nend\n");
  const Outcome bad = folder.run("facetry short.ext");
  CHECK(bad.status == 1);
  CHECK(bad.out.empty());
  CHECK(bad.err == "facetry: short.ext:5: row 2 has 2 numbers, but the size line says 3\n");
  CHECK(folder.run("facetry missing.ext").err ==
        "facetry: cannot open missing.ext: No such file or directory\n");
  CHECK(folder.run("facetry .").err == "facetry: cannot read .: Is a directory\n");

  for (const char* flags : {"--frobnicate",
                            "a b",
                            "--method best",
                            "--threads -1",
                            "--threads 1.5",
                            "--tolerance nan",
                            "--to pdf",
                            "--from svg",
                            "--to xyz",
                            "--precision 1",
                            "--exact --precision 1e-6",
                            "--triangulate",
                            "--floats --to porta",
                            "--max-memory 12",
                            "--project 0",
                            "--project 1,1",
                            "--exact --tolerance 1",
                            "--count --incidence",
                            "--to csv --adjacency",
                            "--remove-redundant --volume",
                            "-o"}) {
    CAPTURE(flags);
    const Outcome outcome = folder.run(std::string("facetry ") + flags, triangle);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
  }
  CHECK(facetry_with("", "begin\n100000000000 3 real\n").status == 3);
  CHECK(facetry_with("--exact", "1e999999999,0\n").status == 3);
}

TEST_CASE("Help, version and notes", "[cli]") {
  CHECK_THAT(facetry_with("--help", "").out, mentions("--remove-redundant"));
  CHECK_THAT(facetry_with("--version", "").out, mentions("facetry "));
  CHECK(facetry_with("-q", triangle + "printcobasis\n").err ==
        "facetry: standard input:8: the option 'printcobasis' after 'end' is not acted on\n");
}

}  // namespace conversion_test
