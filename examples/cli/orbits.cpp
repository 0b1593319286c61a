// Instantiates the library's entry points for orbits.
#include "orbits.hpp"

#include <utility>

#include "console.hpp"
#include "facetry/symmetry.hpp"

namespace facetry::cli {
namespace {

OrbitOptions with_maps(const JobOptions& options, const std::vector<CoordinateMap>& maps) {
  OrbitOptions all = options;
  if (!maps.empty()) all.maps = maps;
  return all;
}

template <class Description>
Description take_apart(Orbits<Description> orbits, bool is_given, io::WriteOptions& answers) {
  if (!is_given && !orbits.group.is_full)
    say("the rows have no scale that all symmetries keep, so the group may be smaller than the full one");
  answers.group_order = std::move(orbits.group.order);
  answers.orbit_sizes = std::move(orbits.sizes);
  return std::move(orbits.representatives);
}

}  // namespace

Facets<Integer> representatives(const Generators<Integer>& given, const std::vector<CoordinateMap>& maps,
                                const JobOptions& options, io::WriteOptions& answers) {
  return take_apart(enumerate_facet_orbits(given, with_maps(options, maps)), !maps.empty(), answers);
}

Generators<Integer> representatives(const Facets<Integer>& given, const std::vector<CoordinateMap>& maps,
                                    const JobOptions& options, io::WriteOptions& answers) {
  return take_apart(enumerate_vertex_orbits(given, with_maps(options, maps)), !maps.empty(), answers);
}

}  // namespace facetry::cli
