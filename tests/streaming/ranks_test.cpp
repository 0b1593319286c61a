// The protocol between ranks, with threads in the place of processes.
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "facetry/symmetry.hpp"
#include "lines.hpp"
#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/program.hpp"

namespace ranks_test {

using namespace facetry;
using detail::Ranks;
using detail::StreamRoad;
using lines::Lines;

class Cluster {
 public:
  explicit Cluster(int size) : boxes_(static_cast<std::size_t>(size)) {
    for (int rank = 0; rank < size; ++rank) members_.push_back(std::make_shared<Member>(*this, rank));
  }

  /// What each rank returns, or the message of its exception.
  Lines run(const std::function<std::string(const std::shared_ptr<Ranks>&)>& call) {
    Lines answers(members_.size());
    std::vector<std::thread> threads;
    for (std::size_t rank = 0; rank < members_.size(); ++rank) {
      threads.emplace_back([&, rank] {
        try {
          answers[rank] = call(members_[rank]);
        } catch (const std::exception& error) {
          answers[rank] = error.what();
        }
      });
    }
    for (std::thread& thread : threads) thread.join();
    for (const auto& box : boxes_) CHECK(box.empty());
    return answers;
  }

  /// Holds rank 0 up until another has done a job, so that no run is over before they are ready.
  void await_help() {
    if (outcomes == 0) std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }

  std::atomic<int> outcomes{0};

 private:
  class Member final : public Ranks {
   public:
    Member(Cluster& cluster, int rank) : cluster_(cluster), rank_(rank) {}

    int rank() const override { return rank_; }
    int size() const override { return static_cast<int>(cluster_.boxes_.size()); }
    int cores() const override { return 1 + rank_ % 2; }
    bool is_sending() override { return false; }

    void send(int to, Tag tag, std::string bytes) override {
      const std::lock_guard<std::mutex> lock(cluster_.mutex_);
      cluster_.outcomes += tag == Tag::outcome ? 1 : 0;
      cluster_.boxes_[static_cast<std::size_t>(to)].push_back({rank_, tag, std::move(bytes)});
    }

    std::optional<Message> receive(int from) override {
      const std::lock_guard<std::mutex> lock(cluster_.mutex_);
      std::deque<Message>& box = cluster_.boxes_[static_cast<std::size_t>(rank_)];
      const auto first = std::find_if(box.begin(), box.end(),
                                      [&](const Message& one) { return from == any || one.from == from; });
      if (first == box.end()) return std::nullopt;
      Message message = std::move(*first);
      box.erase(first);
      return message;
    }

   private:
    Cluster& cluster_;
    int rank_;
  };

  std::mutex mutex_;
  std::vector<std::deque<Ranks::Message>> boxes_;
  std::vector<std::shared_ptr<Ranks>> members_;
};

// Streams a cross-polytope into `rows`. `change` may make a rank differ from the others.
Lines stream_on(Cluster& cluster, Lines& rows,
                const std::function<void(JobOptions&, Generators<Integer>&)>& change) {
  return cluster.run([&](const std::shared_ptr<Ranks>& ranks) {
    Generators<Integer> set = lines::points(shapes::cross(10));
    JobOptions options = lines::in_short_jobs(StreamRoad::walk);
    options.threads = 0;
    options.ranks = ranks;
    change(options, set);
    const lines::Visit keep = [&](const Facet<Integer>& facet) {
      cluster.await_help();
      rows.push_back(lines::line(facet));
      return true;
    };
    return std::to_string(for_each_facet(set, keep, options).rows);
  });
}

TEST_CASE("Any number of ranks give the same rows and the same orbits, call after call", "[ranks][threads]") {
  const int size = GENERATE(1, 2, 5);
  Cluster cluster(size);
  cluster.outcomes = size == 1 ? 1 : 0;
  Lines rows;
  CHECK(stream_on(cluster, rows, [](JobOptions&, Generators<Integer>&) {}) ==
        Lines(static_cast<std::size_t>(size), "1024"));
  CHECK(lines::sorted(rows) == lines::of(enumerate_facets(lines::points(shapes::cross(10)))));
  CHECK(cluster.outcomes > 0);

  const Generators<Integer> cuts = lines::points(families::cut(6));
  const Lines expected = lines::of(enumerate_facet_orbits(cuts).representatives);
  const Lines answers = cluster.run([&](const std::shared_ptr<Ranks>& ranks) {
    OrbitOptions options;
    options.ranks = ranks;
    options.detail_overrides.orbit_depth = 1;
    options.detail_overrides.early_proof = true;
    const FacetOrbits<Integer> orbits = enumerate_facet_orbits(cuts, options);
    return lines::of(orbits.representatives) == expected ? to_string(orbits.total()) : "other rows";
  });
  CHECK(answers == Lines(static_cast<std::size_t>(size), "368"));
}

TEST_CASE("A failure on any rank ends the call on all, and leaves a checkpoint", "[ranks][threads]") {
  const int failing = GENERATE(0, 2);
  const int way = GENERATE(0, 1, 2);
  CAPTURE(failing, way);
  const program::Folder folder;
  Cluster cluster(3);
  Lines rows;
  const auto keep_state = [&](JobOptions& options, Generators<Integer>& /*set*/) {
    options.checkpoint = Checkpoint{folder.path("state").string()};
  };
  const Lines answers = stream_on(cluster, rows, [&](JobOptions& options, Generators<Integer>& set) {
    keep_state(options, set);
    if (options.ranks->rank() != failing) return;
    if (way == 0) set.denominators = Vector<Integer>::Constant(1, 1);  // before the run
    if (way == 1) options.max_bytes = failing == 0 ? 1 : 3000;         // in a job
    if (way == 2) {                                                    // in the middle
      options.detail_overrides.always_report = true;
      options.progress = [&](const Progress& /*now*/) {
        if (cluster.outcomes > 20) throw Error("the disk is gone");
      };
    }
  });
  for (const std::string& answer : answers) {
    CHECK_THAT(answer, mentions(way == 0 ? "denominators" : way == 1 ? "memory limit" : "the disk is gone"));
    CHECK((answer.rfind("rank 2: ", 0) == 0) == (failing == 2));
  }
  Cluster smaller(2);
  CHECK(stream_on(smaller, rows, keep_state) == Lines(2, "1024"));
  CHECK(lines::sorted(rows) == lines::of(enumerate_facets(lines::points(shapes::cross(10)))));
}

TEST_CASE("A rank with another input is refused", "[ranks][threads]") {
  Cluster cluster(2);
  Lines rows;
  const auto shift = [](JobOptions& options, Generators<Integer>& set) {
    set.V(0, 0) += options.ranks->rank();
  };
  for (const std::string& answer : stream_on(cluster, rows, shift))
    CHECK_THAT(answer, mentions("rank 1 was given another input"));
}

}  // namespace ranks_test
