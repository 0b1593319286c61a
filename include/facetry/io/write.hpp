// Writes either description of a polyhedron.
#pragma once

#include <ostream>
#include <type_traits>

#include "../detail/io/writers/cdd.hpp"
#include "../detail/io/writers/json.hpp"
#include "../detail/io/writers/linear_forms.hpp"
#include "../detail/io/writers/mesh.hpp"
#include "../detail/io/writers/qhull.hpp"
#include "../detail/io/writers/scalars.hpp"
#include "../detail/io/writers/svg.hpp"
#include "../detail/io/writers/table.hpp"
#include "mesh.hpp"
#include "output.hpp"

namespace facetry::detail {

template <class Description>
void write_as(TextWriter& out, const Description& polyhedron, const io::WriteOptions& options) {
  using io::Format;
  switch (options.format) {
    case Format::automatic:
    case Format::cdd:
      return write_cdd(out, polyhedron, options);
    case Format::porta:
      return write_porta(out, polyhedron, options);
    case Format::qhull:
    case Format::qhull_normals:
      return write_qhull(out, polyhedron, options);
    case Format::qhull_incidence:
      if (!options.incidence) throw InvalidInput("Qhull's output Fv needs WriteOptions::incidence");
      return write_qhull_extras(out, options);
    case Format::csv:
    case Format::tsv:
    case Format::table:
      return write_table(out, polyhedron, options);
    case Format::json:
      return write_json(out, polyhedron, options);
    case Format::text:
      return write_text(out, polyhedron, options);
    case Format::off:
    case Format::obj:
    case Format::svg:
      break;
  }
  throw InvalidInput("OFF, OBJ and SVG are written from a Mesh");
}

template <template <class> class Description, class Scalar>
void write_description(std::ostream& stream, const Description<Scalar>& polyhedron,
                       const io::WriteOptions& options) {
  check_writable(polyhedron);
  TextWriter out(stream, options);
  if constexpr (std::is_same_v<Scalar, WrittenScalar<Scalar>>) {
    write_as(out, polyhedron, options);
  } else {
    write_as(out, to_written(polyhedron), options);
  }
  out.finish();
}

}  // namespace facetry::detail

namespace facetry::io {

/// Writes the inequalities, then the equations. The empty set is written as `0 <= -1`.
///
/// Floating scalars are written as doubles, with the fewest digits that read back the same; rows of fractions
/// are scaled to integers. Throws `InvalidInput`, before it writes, if the format cannot hold the polyhedron,
/// and `StreamError` if the stream fails.
template <class Scalar>
void write(std::ostream& stream, const Facets<Scalar>& facets, const WriteOptions& options = {}) {
  if (!detail::is_empty_set(facets)) return detail::write_description(stream, facets, options);
  Facets<Scalar> never;
  never.H = facets.Heq;
  never.b = Vector<Scalar>::Constant(1, Scalar(-1));
  detail::write_description(stream, never, options);
}

/// Writes the points, then the rays, then the lines, in the same way.
template <class Scalar>
void write(std::ostream& stream, const Generators<Scalar>& generators, const WriteOptions& options = {}) {
  detail::write_description(stream, generators, options);
}

/// Writes a mesh as `Format::off`, which is the default, or `Format::obj`, or draws it as `Format::svg`.
inline void write(std::ostream& stream, const Mesh& mesh, const WriteOptions& options = {}) {
  detail::check_writable(mesh);
  detail::TextWriter out(stream, options);
  if (options.format == Format::svg) {
    detail::SvgWriter(out, mesh).write(options.title);
  } else if (options.format == Format::obj) {
    detail::write_obj(out, mesh, options);
  } else if (options.format == Format::off || options.format == Format::automatic) {
    detail::write_off(out, mesh);
  } else {
    throw InvalidInput("a mesh is written as OFF, OBJ or SVG");
  }
  out.finish();
}

}  // namespace facetry::io
