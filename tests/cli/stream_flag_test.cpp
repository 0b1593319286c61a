// The program's --stream, --estimate and --checkpoint.
#include <algorithm>
#include <set>
#include <sstream>
#include <string>

#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/program.hpp"

namespace stream_flag_test {

using namespace program;
using Names = std::set<std::string>;

std::string table_of(const shapes::Points& V) {
  std::ostringstream text;
  text << V << '\n';
  return text.str();
}

std::multiset<std::string> rows_of(const std::string& text) {
  std::multiset<std::string> rows;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    if (line.find("rational") == std::string::npos) rows.insert(line);
  }
  return rows;
}

const std::string large = table_of(shapes::cross(14));
const std::string resumable = "facetry --stream --checkpoint state -o out.ine --checkpoint-every 0 ";

TEST_CASE("--stream writes what reads back as the plain result, in each of its formats", "[cli]") {
  const std::string input =
      GENERATE(as<std::string>(), triangle, "x + y + z = 1\n2 x >= 1\ny >= 0\n", "x + y <= 1\n",
               "x <= 0\nx >= 1\ny <= 1\n", "0,0,1\n1,0,1\n0,1,1\n",
               "V-representation\nlinearity 1 2\nbegin\n3 4 rational\n1 1/2 0 0\n0 1 1 0\n0 0 0 1\nend\n",
               "V-representation\nbegin\n0 3 rational\nend\n");
  CAPTURE(input);
  const std::string plain = facetry_with("", input).out;
  for (const std::string format : {"cdd", "csv", "table"}) {
    CAPTURE(format);
    const Outcome back = Folder().run("facetry --stream --to " + format + " | facetry --no-convert", input);
    CHECK(rows_of(back.out) == rows_of(plain));
  }
  CHECK(facetry_with("--stream --count", input).out == facetry_with("--count", input).out);
}

TEST_CASE("--stream --incidence puts each list after its row", "[cli]") {
  const std::string out = facetry_with("--stream --incidence", triangle).out;
  CHECK_THAT(out, mentions("begin\n*****               3 rational\n"));
  CHECK_THAT(out, mentions("\n3 -1 -1\n* incidence: 2 3\n"));
}

TEST_CASE("A limit on memory names --stream, and --count does without the rows", "[cli]") {
  const Outcome plain = facetry_with("--max-memory 1M", large);
  CHECK(plain.status == 3);
  CHECK_THAT(plain.err, mentions("--stream"));
  const Outcome count = facetry_with("--count --max-memory 1M --threads 1", large);
  CHECK(count.out == "16384\n");
  CHECK_THAT(facetry_with("--count --method incremental", table_of(shapes::cross(16))).err,
             mentions("65536 rows; exact, streaming"));
}

TEST_CASE("--estimate says how rough it is", "[cli]") {
  CHECK_THAT(facetry_with("--estimate", triangle).out,
             mentions("rows: exactly 3\nseconds on one thread: about "));
  CHECK_THAT(facetry_with("--estimate", table_of(shapes::cross(17))).out, mentions("e+05, give or take "));
}

TEST_CASE("The same command resumes after a limit or a full disk, and -o harms no file", "[cli]") {
  const Folder folder;
  folder.put("out.ine", "old");
  CHECK(folder.run(resumable + "--max-rows 100 --threads 1", large).status == 3);
  const Outcome full = folder.run("ulimit -f 900; " + resumable + "--threads 2", large);
  CHECK(full.status == 1);
  CHECK_THAT(full.err, mentions("cannot write"));
  CHECK(folder.get("out.ine") == "old");
  CHECK(folder.names() == Names{"out.ine", "out.ine.facetry-part", "state"});

  const std::string state = folder.get("state");
  const std::string part = folder.get("out.ine.facetry-part");
  CHECK_THAT(folder.run(resumable, triangle).err, mentions("another input"));
  CHECK_THAT(folder.run(resumable + "--to csv", large).err, mentions("rows as cdd, not rows as csv"));
  CHECK_THAT(folder.run("facetry --stream --checkpoint state -o other.ine", large).err,
             mentions("is missing"));
  folder.put("out.ine.facetry-part", "X" + part.substr(1));
  CHECK_THAT(folder.run(resumable, large).err, mentions("is damaged"));
  CHECK(folder.get("state") == state);

  folder.put("out.ine.facetry-part", part + "half a ro");
  CHECK(folder.run(resumable, large).status == 0);
  CHECK(rows_of(folder.get("out.ine")) == rows_of(facetry_with("", large).out));
  CHECK(folder.names() == Names{"out.ine"});
}

TEST_CASE("A run that is killed between its output and the removal of its checkpoint is done", "[cli]") {
  const Folder folder;
  // One job gives all rows, so the limit leaves a checkpoint with nothing more to do.
  CHECK(folder.run(resumable + "--max-rows 1", triangle).status == 3);
  const std::string state = folder.get("state");
  const std::string part = folder.get("out.ine.facetry-part");
  CHECK(folder.run(resumable, triangle).status == 0);
  const std::string result = folder.get("out.ine");
  folder.put("state", state);
  folder.put("out.ine", part + "end\n");
  CHECK(folder.run(resumable, triangle).status == 0);
  CHECK((folder.get("out.ine") == result && rows_of(result) == rows_of(triangle_facets)));
  CHECK(folder.names() == Names{"out.ine"});
}

TEST_CASE("A streamed file has its number of rows", "[cli]") {
  const Folder folder;
  CHECK(folder.run("facetry --stream -o flat.ine", "0,0,1\n1,0,1\n0,1,1\n").status == 0);
  CHECK_THAT(folder.get("flat.ine"), mentions("linearity 1 1\nbegin\n4                   4 rational\n"));
  CHECK(folder.run(resumable, large).status == 0);
  CHECK_THAT(folder.get("out.ine"), mentions("begin\n16384               15 rational\n"));
}

TEST_CASE("No other run and no other name harms the files of a run", "[cli]") {
  const Folder folder;
  folder.put("in", large);
  folder.put("precious", "mine");
  CHECK(folder.run("ln -s precious state.facetry-new; ln -s state link").status == 0);
  CHECK(folder.run(resumable + "in --max-rows 1").status == 3);
  CHECK(folder.get("precious") == "mine");
  for (const char* names :
       {"--checkpoint link -o state", "--checkpoint new.facetry-part -o new", "--checkpoint . -o new"})
    CHECK(folder.run(std::string("facetry in --stream ") + names).status == 2);

  const std::string part = folder.get("out.ine.facetry-part");
  CHECK_THAT(folder.run("facetry in --stream --checkpoint typo -o out.ine --max-rows 1").err,
             mentions("were moved"));
  CHECK(folder.get("out.ine.facetry-part-old") == part);

  // Whichever comes second waits, and then does the whole run again, unless it is refused.
  const Outcome both = folder.run("rm typo; mv out.ine.facetry-part-old out.ine.facetry-part; " + resumable +
                                  "in & " + resumable + "in; wait");
  CHECK_THAT(both.err, !mentions("cannot"));
  CHECK(rows_of(folder.get("out.ine")) == rows_of(facetry_with("", large).out));
  CHECK(folder.names() == Names{"in", "link", "out.ine", "precious"});
}

TEST_CASE("SIGTERM leaves a checkpoint with the rows so far", "[cli]") {
  const Folder folder;
  folder.put("in", table_of(shapes::cross(30)));
  const std::string command = "facetry in --stream --checkpoint state -o out.ine";
  const Outcome stopped = folder.run(
      command +
      " & until [ $(cat out.ine.facetry-part | wc -l) -gt 9 ]; do sleep 0.02; done; kill $!; wait $!");
  CHECK(stopped.status == 128 + 15);
  const std::string part = folder.get("out.ine.facetry-part");
  CHECK(folder.run(command + " --max-rows 1").status == 3);
  const std::string longer = folder.get("out.ine.facetry-part");
  CHECK((longer.size() > part.size() && longer.rfind(part, 0) == 0));
  const std::multiset<std::string> rows = rows_of(longer);
  CHECK(std::adjacent_find(rows.begin(), rows.end()) == rows.end());
}

TEST_CASE("--orbits and --count resume too, and remove their checkpoints", "[cli]") {
  const Folder folder;
  const std::string cuts = table_of(families::cut(6));
  CHECK(folder.run("facetry --orbits --checkpoint state --max-rows 2", cuts).status == 3);
  CHECK(folder.run("facetry --count --checkpoint sum --max-rows 100", large).status == 3);
  CHECK(folder.names() == Names{"state", "sum"});
  CHECK(folder.run("facetry --orbits --checkpoint state", cuts).out == facetry_with("--orbits", cuts).out);
  CHECK(folder.run("facetry --count --checkpoint sum", large).out == "16384\n");
  CHECK(folder.names().empty());
}

TEST_CASE("The flags of long runs refuse what they cannot do", "[cli]") {
  CHECK_THAT(facetry_with("--stream", "0,0\n1.5,0\n0,1.5\n").err, mentions("use --exact"));
  for (const char* flags :
       {"--stream --volume", "--stream --to json", "--stream --orbits", "--checkpoint state",
        "--stream --checkpoint state", "--stream --checkpoint-every 1", "--estimate --checkpoint state",
        "--stream --checkpoint a -o ./a"}) {
    CAPTURE(flags);
    const Folder folder;
    CHECK(folder.run(std::string("facetry ") + flags, triangle).status == 2);
    CHECK(folder.names().empty());
  }
}

}  // namespace stream_flag_test
