// Writes either description of a polyhedron.
#pragma once

#include <ostream>
#include <string>

#include "../detail/io/write.hpp"
#include "mesh.hpp"
#include "output.hpp"

namespace facetry::io {

/// Writes the inequalities, then the equations. The empty set is written as `0 <= -1`.
///
/// Floating scalars are written as doubles, with the fewest digits that read back the same; rows of fractions
/// are scaled to integers. Throws `InvalidInput`, before it writes, if the format cannot hold the polyhedron,
/// and `StreamError` if the stream fails.
template <class Scalar>
void write(std::ostream& stream, const Facets<Scalar>& facets, const WriteOptions& options = {}) {
  detail::write_facets(stream, facets, options);
}

/// Writes the points, then the rays, then the lines, in the same way.
template <class Scalar>
void write(std::ostream& stream, const Generators<Scalar>& generators, const WriteOptions& options = {}) {
  detail::write_description(stream, generators, options);
}

/// Writes a mesh as OFF, which is the default, OBJ, STL or PLY, or draws it as SVG. For STL each face is cut
/// into a fan of triangles.
inline void write(std::ostream& stream, const Mesh& mesh, const WriteOptions& options = {}) {
  detail::write_mesh(stream, mesh, options);
}

/// `number` as the writers spell it.
inline std::string to_text(const Number& number) { return detail::text_of(number); }

}  // namespace facetry::io
