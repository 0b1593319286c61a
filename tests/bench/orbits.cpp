// Times the search for orbits on one thread and on two. Prints a Markdown table.
#include <cstdio>
#include <string>

#include "facetry/symmetry.hpp"
#include "instances.hpp"
#include "timing.hpp"

namespace {

void time_orbits(const char* name, const shapes::Points& V) {
  facetry::FacetOrbits<std::int64_t> orbits;
  const auto seconds_on = [&](int threads) {
    facetry::Options options;
    options.threads = threads;
    return timing::seconds_of([&] { orbits = facetry::enumerate_facet_orbits(V, options); });
  };
  const double two = seconds_on(2);
  const double one = seconds_on(1);
  std::printf("| %s | %td | %s | %zu | %s | %.2f | %.2f |\n", name, V.rows(),
              to_string(orbits.group.order).c_str(), orbits.sizes.size(), to_string(orbits.total()).c_str(),
              one, two);
  std::fflush(stdout);
}

}  // namespace

int main() {
  std::puts(
      "| Polytope | Vertices | Group | Orbits | Facets | 1 thread, s | 2 threads, s "
      "|\n|---|--:|--:|--:|--:|--:|--:|");
  time_orbits("cuts of 7", families::cut(7));
  time_orbits("Bell 2-2-2", instances::bell({2, 2, 2}));
  time_orbits("tours of 8", instances::tours(8));
  time_orbits("linear orders of 7", instances::linear_orders(7));
  time_orbits("Bell 4-4", instances::bell({4, 4}));
  time_orbits("cuts of 8", families::cut(8));
  return 0;
}
