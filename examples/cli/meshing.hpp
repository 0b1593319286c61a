// The surface of a 2-D or 3-D result, for meshes and pictures.
#pragma once

#include "facetry/io/mesh.hpp"
#include "facetry/options.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// The vertices are numbered as rows of `V`. An unbounded set is cut off by a box around them, and is never
/// triangulated.
template <class Scalar>
io::Mesh mesh_of(const Generators<Scalar>& given, const Facets<Scalar>& result, const Options& options,
                 bool triangulate);

template <class Scalar>
io::Mesh mesh_of(const Facets<Scalar>& given, const Generators<Scalar>& result, const Options& options,
                 bool triangulate);

}  // namespace facetry::cli
