// Redundancy removal on either description. It is compiled once, in pruning.cpp.
#pragma once

#include <vector>

#include "facetry/options.hpp"
#include "facetry/rational.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// The essential rows, with `dimension` and `report`.
template <class Scalar>
Facets<Scalar> pruned(const Facets<Scalar>& given, const Options& options);

template <class Scalar>
Generators<Scalar> pruned(const Generators<Scalar>& given, const Options& options);

/// A point that meets the constraints, or no coordinates if the origin does or none does.
std::vector<Rational> point_in(Facets<Integer> facets, const Options& options);

}  // namespace facetry::cli
