// Runs that are cut at each step of a checkpoint, and checkpoints that must be refused or must stay good.
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "facetry/symmetry.hpp"
#include "lines.hpp"
#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/program.hpp"

namespace checkpoint_test {

using namespace facetry;
using detail::StreamRoad;
using lines::Lines;
using program::Folder;

// What a kill would leave: the files as they are, and the rows so far.
struct Remains {
  std::optional<std::string> checkpoint;
  std::optional<std::string> draft;
  Lines rows;

  bool operator<(const Remains& other) const {
    return std::tie(checkpoint, draft, rows) < std::tie(other.checkpoint, other.draft, other.rows);
  }
};

// A run with a checkpoint after every job, whose rows can be taken back.
struct Run {
  explicit Run(const Remains& remains = {}) : rows(remains.rows) {
    if (remains.checkpoint) folder.put("state", *remains.checkpoint);
    if (remains.draft) folder.put("state.facetry-new", *remains.draft);
    if (!remains.checkpoint) rows.clear();
  }

  template <class AnyOptions>
  AnyOptions with_checkpoint(AnyOptions options) {
    options.checkpoint =
        Checkpoint{folder.path("state").string(), 0, [this] { return std::to_string(rows.size()); },
                   [this](const std::string& mark) { rows.resize(std::stoul(mark)); }};
    return options;
  }

  Remains remains() const {
    const auto file = [&](const char* name) {
      return std::filesystem::exists(folder.path(name)) ? std::optional(folder.get(name)) : std::nullopt;
    };
    return {file("state"), file("state.facetry-new"), rows};
  }

  Folder folder;
  Lines rows;
};

template <class AnyOptions, class Call>
std::set<Remains> remains_at_each_step(AnyOptions options, const Call& call) {
  static std::set<Remains> all;
  static const Run* watched = nullptr;
  Run run;
  watched = &run;
  options.detail_overrides.at_checkpoint_step = [] { all.insert(watched->remains()); };
  call(run.with_checkpoint(options), run.rows);
  return std::exchange(all, {});
}

// Half of the resumed runs have other threads than the first, and none writes more than it must.
template <class AnyOptions>
AnyOptions resumed(Run& run, AnyOptions options, int turn) {
  options = run.with_checkpoint(options);
  options.checkpoint->every_seconds = 1000;
  options.threads = turn % 2 == 0 ? 1 : 3;
  options.detail_overrides.always_share = true;
  return options;
}

OrbitOptions deep_search(int depth, bool proves) {
  OrbitOptions options;
  options.threads = 1;
  options.detail_overrides.orbit_depth = depth;
  options.detail_overrides.early_proof = proves;
  options.detail_overrides.long_proof = proves;
  return options;
}

TEST_CASE("A streamed run that is killed at any step of a checkpoint gives each row once",
          "[checkpoint][threads]") {
  const Generators<Integer> set = lines::points(shapes::product(shapes::cross(3), shapes::cube(1)));
  const Lines expected = lines::of(enumerate_facets(set));
  const JobOptions options = lines::in_short_jobs(GENERATE(StreamRoad::walk, StreamRoad::pieces), 8);
  const auto call = [&](const JobOptions& own, Lines& rows) { return lines::stream(set, own, rows); };
  int turn = 0;
  for (const Remains& remains : remains_at_each_step(options, call)) {
    Run run(remains);
    CHECK(call(resumed(run, options, ++turn), run.rows).rows == 10);
    CHECK(lines::sorted(run.rows) == expected);
    CHECK(run.folder.names() == std::set<std::string>{"state"});
  }
  CHECK(turn > 15);
}

TEST_CASE("A search for orbits that is killed at any step of a checkpoint finds them all",
          "[checkpoint][threads]") {
  const Generators<Integer> set = lines::points(families::cut(5));
  const OrbitOptions options = GENERATE(deep_search(0, true), deep_search(1, true), deep_search(2, false));
  const auto call = [&](const OrbitOptions& own, Lines& /*rows*/) {
    return enumerate_facet_orbits(set, own);
  };
  const Facets<Integer> expected = enumerate_facet_orbits(set).representatives;
  int turn = 0;
  for (const Remains& remains : remains_at_each_step(options, call)) {
    Run run(remains);
    CHECK(results::identical(call(resumed(run, options, ++turn), run.rows).representatives, expected));
  }
  CHECK(turn > 15);
}

TEST_CASE("Jobs that are running when a search stops are done after it resumes", "[checkpoint][threads]") {
  // Without symmetries each facet is an orbit, and only the proof finds those behind the spared ones.
  const Generators<Integer> set = lines::points(shapes::product(shapes::cross(3), shapes::cube(2)));
  OrbitOptions options = deep_search(GENERATE(0, 1), true);
  options.permutations.emplace();
  options.threads = 3;
  options.detail_overrides.always_share = true;
  options.keep_incomplete = true;
  static std::atomic<bool> cancel;
  static int steps = 0;
  options.cancel = &cancel;
  options.detail_overrides.at_checkpoint_step = [] { cancel = cancel || ++steps % 61 == 0; };
  Run run;
  FacetOrbits<Integer> orbits;
  int runs = 0;
  do {
    cancel = false;
    orbits = enumerate_facet_orbits(set, run.with_checkpoint(options));
  } while (!orbits.is_complete && ++runs < 10'000);
  CHECK((runs > 0 && orbits.is_complete && orbits.total() == 12));
}

TEST_CASE("A run that the callback stops, or ends by an exception, goes on at the next row", "[checkpoint]") {
  const Generators<Integer> set = lines::points(shapes::cross(4));
  Run run;
  JobOptions options;
  options.checkpoint = Checkpoint{run.folder.path("state").string()};
  int calls = 0;
  const lines::Visit fickle = [&](const Facet<Integer>& facet) {
    if (++calls == 7) throw std::logic_error("no room");
    run.rows.push_back(lines::line(facet));
    return calls != 3;
  };
  CHECK(for_each_facet(set, fickle, options).rows == 3);
  CHECK_THROWS_AS(for_each_facet(set, fickle, options), std::logic_error);
  for (int again = 0; again < 2; ++again) CHECK(for_each_facet(set, fickle, options).rows == 16);
  CHECK(lines::sorted(run.rows) == lines::of(enumerate_facets(set)));
}

TEST_CASE("A damaged or foreign checkpoint is refused, and stays as it is", "[checkpoint]") {
  const Generators<Integer> set = lines::points(shapes::cross(3));
  Run run;
  const JobOptions options = run.with_checkpoint(JobOptions());
  lines::stream(set, options, run.rows);
  const std::string good = run.folder.get("state");
  const auto check_refused = [&](const std::string& content, const std::string& cause) {
    run.folder.put("state", content);
    CHECK_THROWS_WITH(lines::stream(set, options, run.rows), mentions(cause));
    CHECK(run.folder.get("state") == content);
  };
  for (std::size_t at = 0; at < good.size(); ++at) {
    std::string flipped = good;
    flipped[at] = static_cast<char>(flipped[at] ^ (1 << at % 8));
    check_refused(flipped, at < 19 ? "is no checkpoint" : "is damaged");
    check_refused(good.substr(0, at), "is damaged");
  }
  std::string later = "facetry checkpoint\n" + detail::bytes_of(2);
  const std::uint64_t sum = detail::Checksum().add(later).value();
  for (int k = 0; k < 8; ++k) later.push_back(static_cast<char>(sum >> 8 * k));
  check_refused(later, "has format 2");

  run.folder.put("state", good);
  CHECK_THROWS_WITH(lines::stream(lines::points(shapes::cube(3)), options, run.rows),
                    mentions("another input"));
  CHECK_THROWS_WITH(enumerate_facet_orbits(set, options), mentions("not orbits"));
  CHECK(run.folder.get("state") == good);
  CHECK(run.rows.size() == 8);

  JobOptions nowhere;
  nowhere.checkpoint = Checkpoint{run.folder.path("none/state").string()};
  CHECK_THROWS_WITH(lines::stream(set, nowhere, run.rows), mentions("cannot write the checkpoint"));
}

// These files must open in every later release. Never write them anew.
TEST_CASE("Checkpoints of format 1 are taken up where they stopped", "[checkpoint]") {
  const auto stored = [](const std::string& name) {
    return FACETRY_SOURCE_DIR "/tests/streaming/format_1/" + name;
  };
  const Generators<Integer> set = lines::points(families::cut(5));
  for (const std::string name : {"walk", "pieces"}) {
    CAPTURE(name);
    Run run;
    std::filesystem::copy_file(stored(name + ".checkpoint"), run.folder.path("state"));
    std::ifstream earlier(stored(name + ".txt"));
    for (std::string line; std::getline(earlier, line);) run.rows.push_back(line);
    CHECK((!run.rows.empty() && run.rows.size() < 56));
    lines::stream(set, run.with_checkpoint(JobOptions()), run.rows);
    CHECK(lines::sorted(run.rows) == lines::of(enumerate_facets(set)));
  }
  Run run;
  std::filesystem::copy_file(stored("orbits.checkpoint"), run.folder.path("state"));
  const FacetOrbits<Integer> orbits = enumerate_facet_orbits(set, run.with_checkpoint(OrbitOptions()));
  CHECK((orbits.total() == 56 && orbits.representatives.report.faces_decomposed > 0));
}

}  // namespace checkpoint_test
