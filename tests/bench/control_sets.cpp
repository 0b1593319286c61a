// Times the projection of condensed MPC sets beside cddlib and beside the road through all vertices, and the
// growth of a hull beside a new one. Prints Markdown tables.

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "facetry/polyhedron.hpp"
#include "support/control.hpp"
#include "timing.hpp"

namespace {

using Eigen::Index;

constexpr int most_seconds = 30;

using timing::seconds_of;

struct Run {
  double seconds;
  Index facets;
  Index vertices = 0;
  long long programs = 0;
};

std::optional<Run> project_with(facetry::Method method, const control::Inequalities& set, Index states) {
  facetry::Options options;
  options.method = method;
  options.threads = 1;
  options.max_seconds = most_seconds;
  options.max_bytes = std::size_t{3} << 30;
  std::vector<int> columns(static_cast<std::size_t>(states));
  std::iota(columns.begin(), columns.end(), 0);
  try {
    const auto shadow =
        project(facetry::Polyhedron<double>::from_inequalities(set.H, set.b, options), columns);
    const double seconds = seconds_of([&] { shadow.facets(); });
    return Run{seconds, shadow.facets().H.rows(), shadow.generators().V.rows(),
               shadow.facets().report.linear_programs};
  } catch (const facetry::LimitExceeded&) {
    return std::nullopt;
  }
}

// Its `projection` asks for the file, and then for the columns to drop.
std::optional<Run> project_with_cddlib(const control::Inequalities& set, Index states) {
  const std::string stem =
      (std::filesystem::temp_directory_path() / ("facetry-" + std::to_string(std::random_device()())))
          .string();
  {
    std::ofstream rows(stem + ".ine");
    rows.precision(17);
    rows << "H-representation\nbegin\n" << set.H.rows() << ' ' << set.H.cols() + 1 << " real\n";
    for (Index i = 0; i < set.H.rows(); ++i) rows << set.b(i) << ' ' << -set.H.row(i) << '\n';
    rows << "end\n";
    std::ofstream answers(stem + ".in");
    answers << stem << ".ine\n" << set.H.cols() - states << '\n';
    for (Index column = states; column < set.H.cols(); ++column) answers << column + 1 << '\n';
  }
  const std::string command = "PATH=$PATH:/usr/lib/cdd-tools timeout " + std::to_string(most_seconds) +
                              " projection <" + stem + ".in >" + stem + ".out 2>/dev/null";
  int status = 0;
  Run run{seconds_of([&] { status = std::system(command.c_str()); }), 0};
  std::ifstream output(stem + ".out");
  for (std::string word; output >> word;) {
    if (word == "begin") output >> run.facets;
  }
  for (const char* suffix : {".ine", ".in", ".out"}) std::filesystem::remove(stem + suffix);
  return status == 0 && run.facets > 0 ? std::optional(run) : std::nullopt;
}

std::string cell(const std::optional<Run>& run, const std::optional<Run>& own) {
  if (!run) return "none";
  return std::to_string(run->seconds) + (own && run->facets != own->facets ? ", wrong" : "");
}

void time_growth(bool is_sphere) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  Eigen::MatrixXd V(101000, 3);
  for (auto point : V.rowwise()) {
    for (double& x : point) x = normal(random);
    if (is_sphere) point.normalize();
  }
  facetry::Options options;
  options.threads = 1;
  facetry::GrowingHull<double> hull(3, options);
  hull.add(V.topRows(100000));
  const double anew = seconds_of([&] { facetry::enumerate_facets(V, options); });
  const double adds = seconds_of([&] {
    for (Index i = 100000; i < V.rows(); ++i) hull.add(V.row(i));
  });
  const double result = seconds_of([&] { hull.facets(); });
  std::printf("| %s | %.4f | %.4f | %.4f |\n", is_sphere ? "on a sphere" : "Gaussian", anew, adds, result);
}

}  // namespace

int main() {
  std::puts("| Points | A new hull, s | 1,000 calls of `add`, s | Then `facets()`, s |\n|---|--:|--:|--:|");
  time_growth(true);
  time_growth(false);
  std::puts(
      "\n| States | Horizon | Facets | Vertices | Programs | facetry, s | cddlib, s | All vertices, s |");
  std::puts("|--:|--:|--:|--:|--:|--:|--:|--:|");
  for (const Index states : {2, 4, 6}) {
    for (const Index horizon : {10, 20, 40}) {
      const control::Inequalities set = control::condensed_masses(states / 2, horizon);
      const std::optional<Run> own = project_with(facetry::Method::automatic, set, states);
      const Run shown = own.value_or(Run{0, 0});
      std::printf("| %td | %td | %td | %td | %lld | %s | %s | %s |\n", states, horizon, shown.facets,
                  shown.vertices, shown.programs, cell(own, own).c_str(),
                  cell(project_with_cddlib(set, states), own).c_str(),
                  cell(project_with(facetry::Method::incremental, set, states), own).c_str());
      std::fflush(stdout);
    }
  }
  return 0;
}
