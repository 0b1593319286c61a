// Times streaming, and simulates its speed-up on many cores. Prints two Markdown tables.
#include <algorithm>
#include <cstdio>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "facetry/detail/drive/core/stream_body.hpp"
#include "facetry/detail/io/text/text_writer.hpp"
#include "facetry/streaming.hpp"
#include "instances.hpp"
#include "timing.hpp"

namespace streaming_bench {

using facetry::Integer;
using Set = facetry::Generators<Integer>;
namespace stream = facetry::detail::stream;

// What is assumed of a cluster: the way of a message, with the pause of a rank that polls, and the link of
// rank 0.
constexpr double seconds_per_message = 200e-6;
constexpr double seconds_to_handle_message = 5e-6;
constexpr double bytes_per_second = 10e9;

Set cyclic(int n, int d) {
  Set set;
  set.V.resize(n, d);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < d; ++j) set.V(i, j) = Integer(i - n / 2) * (j == 0 ? 1 : set.V(i, j - 1));
  }
  return set;
}

// Writes text to a temporary file, as the program does, or only counts.
class FileOutlet final : public stream::Outlet {
 public:
  explicit FileOutlet(bool writes) : writes_(writes) {}

  std::string content() const override { return "text"; }
  bool wants_rows() const override { return writes_; }

  void encode(const Integer* plane, Eigen::Index width, facetry::IndexRange /*rows*/,
              std::string& bytes) const override {
    thread_local facetry::detail::Text text;
    text.clear();
    for (Eigen::Index c = 0; c < width; ++c) text << plane[c] << (c + 1 < width ? ' ' : '\n');
    bytes += text.view();
  }

  void deliver(stream::Batch& batch) override {
    std::fwrite(batch.bytes.data(), 1, batch.bytes.size(), file_.get());
  }

 private:
  bool writes_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{std::tmpfile(), std::fclose};
};

void time_streaming(const char* name, const Set& set) {
  std::int64_t rows = 0;
  const auto seconds_on = [&](int threads) {
    facetry::JobOptions options;
    options.threads = threads;
    facetry::detail::Context context(options);
    FileOutlet outlet(true);
    return timing::seconds_of(
        [&] { rows = stream_rows(given_cone(set, context), outlet, options, context).rows; });
  };
  const double one = seconds_on(1);
  const double two = seconds_on(2);
  std::printf("| %s | %lld | %.2f | %.2f |\n", name, static_cast<long long>(rows), one, two);
}

// The real queue hands out the jobs, and each is really done and timed, but they end on a simulated clock.
// Rank 0 takes in one outcome at a time, for as long as that really takes.
void simulate(const char* name, const Set& set, bool writes, int cores) {
  const facetry::Options options;
  facetry::detail::Context context(options);
  facetry::detail::Context own(context, facetry::detail::Context::Job{true});
  const stream::Source source(given_cone(set, context));
  const stream::Head head = source.head(context);
  FileOutlet outlet(writes);
  stream::Search search(source, head, facetry::detail::whole_hull<>, outlet, context);
  const auto worker = search.worker();
  std::multimap<double, std::pair<stream::Job, stream::Outcome>> running;  // by the time of arrival
  double now = 0;
  double work = 0;
  double at_rank_0 = 0;
  double starved = 0;  // core-seconds for which there was no job
  for (;;) {
    while (static_cast<int>(running.size()) < cores) {
      std::optional<stream::Job> job = search.next();
      if (!job) break;
      stream::Outcome outcome;
      const double seconds = timing::seconds_of([&] { outcome = worker->run(*job, own); });
      work += seconds;
      running.emplace(now + seconds + 2 * seconds_per_message,
                      std::pair(std::move(*job), std::move(outcome)));
    }
    if (running.empty()) break;
    const int idle = cores - static_cast<int>(running.size());
    auto first = running.extract(running.begin());
    const auto bytes = static_cast<double>(first.mapped().second.bytes.size());
    const double handling =
        2 * seconds_to_handle_message + bytes / bytes_per_second +
        timing::seconds_of([&] { search.absorb(first.mapped().first, std::move(first.mapped().second)); });
    const double then = std::exchange(now, std::max(now, first.key()) + handling);
    at_rank_0 += handling;
    starved += idle * (now - then);
  }
  const double busy = at_rank_0 / now;
  const double waiting = starved / cores / now;
  const char* const at_leader = writes ? "rank 0 writes the rows" : "rank 0 hands out ever smaller jobs";
  const char* const limit = busy > 0.6 ? at_leader : waiting > 0.2 ? "too few jobs" : "none";
  std::printf("| %s | %s | %d | %.0f | %.0f%% | %.0f%% | %s |\n", name, writes ? "text" : "count", cores,
              work / now, 100 * busy, 100 * waiting, limit);
  std::fflush(stdout);
}

}  // namespace streaming_bench

int main() {
  using namespace streaming_bench;
  Set cross;
  cross.V = shapes::cross(24).cast<Integer>();
  std::puts("| Polytope | Facets | 1 thread, s | 2 threads, s |\n|---|--:|--:|--:|");
  time_streaming("cyclic, 30 points in 15-D", cyclic(30, 15));
  time_streaming("24-D cross-polytope", cross);
  std::puts(
      "\n| Polytope | Output | Cores | Speed-up | Rank 0 busy | Cores with no job | Bottleneck "
      "|\n|---|---|--:|--:|--:|--:|---|");
  for (const int cores : {16, 64, 256, 1024})
    simulate("cyclic, 36 points in 18-D", cyclic(36, 18), true, cores);
  simulate("cyclic, 36 points in 18-D", cyclic(36, 18), false, 1024);
  return 0;
}
