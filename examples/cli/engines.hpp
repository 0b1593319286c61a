// The two conversions, for the two scalars that the program uses. They are compiled once, in engines.cpp.
#pragma once

#include "facetry/integer.hpp"
#include "facetry/options.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

Facets<Integer> convert(const Generators<Integer>& generators, const Options& options);
Facets<double> convert(const Generators<double>& generators, const Options& options);
Generators<Integer> convert(const Facets<Integer>& facets, const Options& options);
Generators<double> convert(const Facets<double>& facets, const Options& options);

}  // namespace facetry::cli
