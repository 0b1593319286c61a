// The group of an exact cone, and its facets up to that group.
#pragma once

#include "../given_cone.hpp"
#include "../orbits/orbit_index.hpp"

namespace facetry::detail {

// As templates, these are compiled only where they are used.
template <class = void>
SymmetryGroup find_group(GivenCone given, const OrbitOptions& options, Context& context);
template <class = void>
ConeOrbits find_orbits(GivenCone given, const OrbitOptions& options, Context& context);

}  // namespace facetry::detail

#ifndef FACETRY_SEPARATE_COMPILATION
#include "orbits_body.hpp"
#endif
