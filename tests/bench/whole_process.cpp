// Times the facetry program beside whichever peers are installed: whole processes, a file in and a file out.
//
// Usage: whole_process PROGRAM [TEXT]. Prints a Markdown table of the instances whose class or name holds
// TEXT.
#include <unistd.h>

#include <algorithm>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "facetry/io.hpp"
#include "instances.hpp"
#include "timing.hpp"

namespace {

using instances::Instance;
using Kind = Instance::Kind;

constexpr double most_seconds = 30;

using timing::seconds_of;

struct Run {
  double seconds;
  double megabytes;
};

/// The median of three runs, or one run if that is long. Nothing if the command fails or passes the limit.
std::optional<Run> measure(const std::string& command, double limit) {
  const std::string line =
      "timeout " + std::to_string(limit) + " time -f %M -o peak " + command + " >out 2>log";
  std::vector<Run> runs;
  while (runs.empty() || (runs.size() < 3 && runs[0].seconds < 2)) {
    int status = 0;
    const double seconds = seconds_of([&] { status = std::system(line.c_str()); });
    if (status != 0) break;
    double kilobytes = 0;
    std::ifstream("peak") >> kilobytes;
    runs.push_back({seconds, kilobytes / 1024});
  }
  if (runs.empty()) return std::nullopt;
  std::sort(runs.begin(), runs.end(), [](const Run& a, const Run& b) { return a.seconds < b.seconds; });
  return runs[runs.size() / 2];
}

void write_inputs(const Instance& instance) {
  const Eigen::MatrixXd rows = instance.rows();
  const bool points = instance.kind != Kind::exact_inequalities;
  const bool real = instance.kind == Kind::real_points;
  const Eigen::Index width = rows.cols() + (points ? 1 : 0);
  const auto format = [](const char* lead) {
    return Eigen::IOFormat(17, Eigen::DontAlignCols, " ", "\n", lead);
  };
  std::ofstream("input.ext") << (points ? "V" : "H") << "-representation\nbegin\n"
                             << rows.rows() << ' ' << width << (real ? " real\n" : " integer\n")
                             << rows.format(format(points ? "1 " : "")) << "\nend\n";
  if (real) {
    std::ofstream("input.qhull") << rows.cols() << '\n'
                                 << rows.rows() << '\n'
                                 << rows.format(format("")) << '\n';
  } else {
    std::ofstream("input.in") << "amb_space " << width << (points ? "\ncone " : "\ninequalities ")
                              << rows.rows() << '\n'
                              << rows.format(format(points ? "1 " : ""))
                              << (points ? "\nSupportHyperplanes\n" : "\nExtremeRays\n");
  }
}

std::string command_of(const std::string& peer, Kind kind) {
  if (peer == "lrs") return "lrs input.ext";
  if (peer == "ppl") return "ppl_lcdd input.ext";
  if (peer == "normaliz") return "normaliz -x=1 input.in";
  if (peer == "qhull") return "qconvex n <input.qhull";
  return kind == Kind::real_points ? "cddexec --rep <input.ext" : "cddexec_gmp --rep <input.ext";
}

template <class Scalar>
Eigen::Index count_rows(const facetry::Facets<Scalar>& facets) {
  return facets.H.rows();
}

template <class Scalar>
Eigen::Index count_rows(const facetry::Generators<Scalar>& generators) {
  return generators.V.rows() + generators.rays.rows();
}

/// The rows in the file `out`, or -1 if it holds no result.
Eigen::Index rows_written() {
  try {
    return std::visit([](const auto& polyhedron) { return count_rows(polyhedron); },
                      facetry::io::read_file("out").polyhedron);
  } catch (const facetry::InvalidInput&) {
    return -1;
  }
}

/// The time to read the input and write the result in the file `out`, with no hull between.
double floor_seconds() {
  facetry::io::WriteOptions writing;
  writing.threads = 1;
  const facetry::io::Input result = facetry::io::read_file("out");
  const auto copy = [&] {
    facetry::io::read_file("input.ext");
    std::ofstream file("copy");
    std::visit([&](const auto& polyhedron) { facetry::io::write(file, polyhedron, writing); },
               result.polyhedron);
  };
  return std::min(seconds_of(copy), seconds_of(copy));
}

bool report(const Instance& instance, const std::string& program) {
  write_inputs(instance);
  const std::optional<Run> ours = measure(program + " --threads 1 input.ext", most_seconds);
  const std::optional<Run> both = measure(program + " --threads 2 input.ext", most_seconds);
  if (!ours || !both) return false;
  const Eigen::Index rows = rows_written();
  const double floor = floor_seconds();
  std::string winner = "none";
  double best = most_seconds;
  for (const std::string& peer : instance.peers) {
    const std::optional<Run> run = measure(command_of(peer, instance.kind), best);
    // In doubles cddlib can be quickly wrong, which does not count.
    if (!run || run->seconds >= best || (peer == "cdd" && rows_written() != rows)) continue;
    std::tie(winner, best) = std::pair(peer, run->seconds);
  }
  std::printf("| %s | %s | %td | %.3f | %.3f | %.3f | %.0f | ", instance.group.c_str(), instance.name.c_str(),
              rows, floor, ours->seconds, both->seconds, ours->megabytes);
  if (winner == "none") {
    std::printf("none | |\n");
  } else {
    std::printf("%s %.2f | %.1f |\n", winner.c_str(), best, best / ours->seconds);
  }
  return std::fflush(stdout) == 0;
}

}  // namespace

int main(int argc, char** argv) {
  namespace fs = std::filesystem;
  if (argc < 2) {
    std::fputs("usage: whole_process PROGRAM [TEXT]\n", stderr);
    return 2;
  }
  const std::string program = "'" + fs::absolute(argv[1]).string() + "'";
  const std::string pattern = argc > 2 ? argv[2] : "";
  const fs::path folder = fs::temp_directory_path() / ("facetry-bench-" + std::to_string(getpid()));
  fs::create_directory(folder);
  fs::current_path(folder);
  std::puts(
      "| Class | Input | Rows out | Floor, s | facetry, s | 2 threads, s | MB | Fastest peer, s | Ratio |");
  std::puts("|---|---|--:|--:|--:|--:|--:|--:|--:|");
  int failures = 0;
  for (const Instance& instance : instances::all()) {
    if ((instance.group + " " + instance.name).find(pattern) == std::string::npos ||
        report(instance, program))
      continue;
    std::fprintf(stderr, "facetry failed on %s\n", instance.name.c_str());
    ++failures;
  }
  fs::remove_all(folder);
  return failures == 0 ? 0 : 1;
}
