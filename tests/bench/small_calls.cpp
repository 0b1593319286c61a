// Times small calls in one process, beside Qhull's reentrant library, and prints a Markdown table.
#include <libqhull_r/qhull_ra.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

#include "facetry/facetry.hpp"
#include "instances.hpp"

namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Qhull with the defaults of `qconvex`: it builds the hull with its planes, and frees it.
Eigen::Index qhull_facets(RowMajor& V) {
  qhT state;
  qh_zero(&state, stderr);
  std::string flags = "qhull Pp";
  const int status = qh_new_qhull(&state, static_cast<int>(V.cols()), static_cast<int>(V.rows()), V.data(), 0,
                                  flags.data(), nullptr, stderr);
  const Eigen::Index facets = status == 0 ? state.num_facets : -1;
  int blocks = 0;
  int bytes = 0;
  qh_freeqhull(&state, 0);
  qh_memfreeshort(&state, &blocks, &bytes);
  return facets;
}

Eigen::Index our_facets(RowMajor& V) { return facetry::enumerate_facets(V).H.rows(); }

/// Microseconds a call, over one pass through the inputs.
double time_pass(std::vector<RowMajor>& inputs, Eigen::Index (*call)(RowMajor&), Eigen::Index& facets) {
  const auto start = std::chrono::steady_clock::now();
  facets = 0;
  for (RowMajor& V : inputs) facets += call(V);
  const std::chrono::duration<double, std::micro> spent = std::chrono::steady_clock::now() - start;
  return spent.count() / static_cast<double>(inputs.size());
}

// The inputs differ from call to call, as in a control loop, so that the processor cannot learn one by heart.
template <class Make>
void compare(const char* name, int count, const Make& make) {
  constexpr std::size_t passes = 15;
  std::vector<RowMajor> inputs;
  inputs.reserve(static_cast<std::size_t>(count));
  for (int seed = 0; seed < count; ++seed) inputs.emplace_back(make(seed));
  std::vector<double> ours(passes);
  std::vector<double> theirs(passes);
  Eigen::Index our_count = 0;
  Eigen::Index their_count = 0;
  for (std::size_t pass = 0; pass < passes; ++pass) {
    ours[pass] = time_pass(inputs, our_facets, our_count);
    theirs[pass] = time_pass(inputs, qhull_facets, their_count);
  }
  std::sort(ours.begin(), ours.end());
  std::sort(theirs.begin(), theirs.end());
  std::printf("| %s | %.1f | %.1f | %.1f | %.1f | %.1f |\n", name, static_cast<double>(our_count) / count,
              static_cast<double>(their_count) / count, ours[passes / 2], theirs[passes / 2],
              theirs[passes / 2] / ours[passes / 2]);
}

}  // namespace

int main() {
  using shapes::Random;
  std::puts(
      "| Input | Facets | Qhull's facets | facetry, µs | Qhull, µs | Ratio |\n|---|--:|--:|--:|--:|--:|");
  compare("8 corners of a rotated box", 500, [](int seed) -> RowMajor {
    return shapes::cube(3).cast<double>() * Eigen::Vector3d(1, 2, 3).asDiagonal() * Random(seed).rotation(3);
  });
  compare("100 points in a box, 3-D", 200, [](int seed) -> RowMajor { return Random(seed).noise(100, 3); });
  compare("100 points on a sphere, 3-D", 100,
          [](int seed) -> RowMajor { return Random(seed).sphere(100, 3); });
  compare("32 grasp wrenches, 6-D", 20, [](int seed) -> RowMajor { return instances::wrenches(4, 8, seed); });
  compare("64 grasp wrenches, 6-D", 5, [](int seed) -> RowMajor { return instances::wrenches(8, 8, seed); });
}
