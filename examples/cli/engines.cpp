// Instantiates the library's entry points.
#include "engines.hpp"

#include "facetry/facetry.hpp"

namespace facetry::cli {

Facets<Integer> convert(const Generators<Integer>& generators, const Options& options) {
  return enumerate_facets(generators, options);
}

Facets<double> convert(const Generators<double>& generators, const Options& options) {
  return enumerate_facets(generators, options);
}

Generators<Integer> convert(const Facets<Integer>& facets, const Options& options) {
  return enumerate_vertices(facets, options);
}

Generators<double> convert(const Facets<double>& facets, const Options& options) {
  return enumerate_vertices(facets, options);
}

}  // namespace facetry::cli
