// The conversion up to symmetry. It is compiled once, in orbits.cpp.
#pragma once

#include <vector>

#include "facetry/coordinate_map.hpp"
#include "facetry/io/output.hpp"
#include "facetry/job_options.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// One row of each orbit, under the group of `maps`, or of all symmetries if there are none. It sets the
/// group's order and the sizes in `answers`.
Facets<Integer> representatives(const Generators<Integer>& given, const std::vector<CoordinateMap>& maps,
                                const JobOptions& options, io::WriteOptions& answers);
Generators<Integer> representatives(const Facets<Integer>& given, const std::vector<CoordinateMap>& maps,
                                    const JobOptions& options, io::WriteOptions& answers);

}  // namespace facetry::cli
