// Long runs and output files: whatever goes wrong, the status says so and no file is harmed.
#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <set>
#include <string>

#include "support/catch.hpp"
#include "support/program.hpp"

namespace failures_test {

using namespace program;
namespace fs = std::filesystem;

// It has over 12 billion facets, so no run on it ends by itself.
const std::string endless = cyclic(60, 20);

/// Runs a command that should fail to replace out.ine.
Outcome fail_to_replace(const std::string& command, const std::string& input) {
  const Folder folder;
  folder.put("out.ine", "old");
  Outcome outcome = folder.run(command + " -o out.ine", input);
  CHECK(folder.get("out.ine") == "old");
  CHECK(folder.names() == std::set<std::string>{"out.ine"});
  return outcome;
}

TEST_CASE("-o replaces a file, keeps its permissions, and follows links", "[cli]") {
  const Folder folder;
  folder.put("both", triangle);
  REQUIRE(folder.run("chmod 640 both && ln -s both link && facetry both -o link").status == 0);
  CHECK(folder.get("both") == triangle_facets);
  CHECK(fs::is_symlink(folder.path("link")));
  CHECK(fs::status(folder.path("both")).permissions() == static_cast<fs::perms>(0640));

  REQUIRE(
      folder.run("umask 022 && mkdir sub && ln -s ../new sub/dangling && facetry -o sub/dangling", triangle)
          .status == 0);
  CHECK(folder.get("new") == triangle_facets);
  CHECK(fs::status(folder.path("new")).permissions() == static_cast<fs::perms>(0644));
  CHECK(folder.names() == std::set<std::string>{"both", "link", "new", "sub"});
}

TEST_CASE("-o writes into pipes and open descriptors without replacing them", "[cli]") {
  const Folder folder;
  CHECK(folder.run("mkfifo pipe && { cat pipe & facetry -o pipe; wait; }", triangle).out == triangle_facets);
  CHECK(fs::is_fifo(folder.path("pipe")));
  CHECK(folder.run("echo first && facetry -o /dev/stdout", triangle).out == "first\n" + triangle_facets);
}

TEST_CASE("An output that cannot be written is refused before the run", "[cli]") {
  CHECK(facetry_with("-o missing/out", endless).err ==
        "facetry: cannot write in the folder of missing/out: No such file or directory\n");
  CHECK(facetry_with("-o .", endless).status == 1);
  CHECK(Folder().run("ln -s loop loop && facetry -o loop", endless).status == 1);
}

TEST_CASE("A full disk and a closed pipe are failures", "[cli]") {
  const std::string large = cyclic(20, 10);
  const Outcome full = fail_to_replace("ulimit -f 8 && facetry", large);
  CHECK(full.status == 1);
  CHECK_THAT(full.err, mentions("cannot write out.ine: File too large"));
  if (fs::exists("/dev/full")) {
    CHECK(facetry_with(">/dev/full", triangle).err ==
          "facetry: cannot write standard output: No space left on device\n");
    CHECK(facetry_with("--count >/dev/full", triangle).status == 1);
    CHECK(facetry_with("--help >/dev/full", "").status == 1);
  }
  CHECK_THAT(Folder().run("{ facetry; echo status $? >&2; } | true", large).err,
             mentions("Broken pipe\nstatus 1\n"));
  CHECK(fail_to_replace("facetry", "begin\n").status == 1);
}

TEST_CASE("Each limit ends the run with status 3", "[cli]") {
  for (const char* method : {"automatic", "branch", "incremental"}) {
    for (const char* limit :
         {"--max-seconds 0.1", "--max-seconds 0", "--max-rows 500", "--max-memory 200k"}) {
      CAPTURE(method, limit);
      const Outcome outcome =
          fail_to_replace(std::string("facetry --method ") + method + " " + limit, endless);
      CHECK(outcome.status == 3);
      CHECK_THAT(outcome.err, mentions("limit"));
    }
  }
  CHECK(facetry_with("--max-seconds 1000 --max-rows 100 --max-memory 1G", triangle).out == triangle_facets);
}

TEST_CASE("The time limit holds while the input is awaited", "[cli]") {
  CHECK(Folder().run("mkfifo silent && facetry --max-seconds 0.1 <>silent").status == 3);
}

TEST_CASE("A limit and SIGTERM end a run on few points with very many coordinates", "[cli]") {
  std::string points;
  for (int k = 1; k <= 40 * 5000; ++k)
    points += std::to_string(k * 7919LL % 10007) + (k % 5000 == 0 ? ".5\n" : ".3,");
  // A program that is deaf to them is killed, which gives the status 137.
  CHECK(fail_to_replace("timeout -s KILL 60 facetry --exact --max-seconds 0.3", points).status == 3);
  CHECK(fail_to_replace("timeout --preserve-status -k 60 0.3 facetry --exact", points).status == 143);
}

TEST_CASE("Ctrl-C stops every method, and leaves the old file", "[cli]") {
  for (const char* method : {"automatic", "branch", "incremental"}) {
    const Outcome outcome = fail_to_replace(
        std::string("timeout --preserve-status -s INT 0.5 facetry --method ") + method, endless);
    CHECK(outcome.status == 130);
    CHECK_THAT(outcome.err, mentions("facetry: interrupted\n"));
  }
}

TEST_CASE("A job too large for the memory ends with status 3", "[cli]") {
  // A sanitizer's shadow memory does not fit under such a limit.
  if (Folder().run("ulimit -v 1000000 && facetry --version").status != 0) {
    WARN("this build does not start in 1 GB of address space");
    return;
  }
  const Outcome outcome = fail_to_replace("ulimit -v 1000000 && facetry", endless);
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, mentions("out of memory"));
}

TEST_CASE("The progress bar shows on a terminal only, and is wiped", "[cli]") {
  const int terminal = ::posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE(terminal >= 0);
  REQUIRE((::grantpt(terminal) == 0 && ::unlockpt(terminal) == 0));
  Folder().run(std::string("TERM=xterm facetry --max-seconds 1.5 2>") + ::ptsname(terminal), endless);
  std::string shown;
  char block[4096];
  for (ssize_t size = 0; (size = ::read(terminal, block, sizeof block)) > 0;)
    shown.append(block, static_cast<std::size_t>(size));
  ::close(terminal);
  CHECK_THAT(shown, mentions("/60 in"));
  CHECK_THAT(shown, mentions("\r\033[Kfacetry: the time limit"));
  CHECK(facetry_with("--max-seconds 0.8", endless).err ==
        "facetry: the time limit of --max-seconds was passed\n");
}

}  // namespace failures_test
