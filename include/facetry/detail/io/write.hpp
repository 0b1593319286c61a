// Passes a polyhedron or a mesh to the writer of a format.
#pragma once

#include <ostream>
#include <string>
#include <type_traits>
#include <variant>

#include "writers/cdd.hpp"
#include "writers/json.hpp"
#include "writers/linear_forms.hpp"
#include "writers/npy.hpp"
#include "writers/qhull.hpp"
#include "writers/svg.hpp"
#include "writers/table.hpp"
#include "writers/triangles.hpp"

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
    case Format::npy:
      return write_npy(out, polyhedron, options);
    default:
      throw InvalidInput(io::takes_mesh(options.format) ? "OFF, OBJ, STL, PLY and SVG are written from a Mesh"
                                                        : "xyz, array and panda are read, but not written");
  }
}

inline io::WriteOptions with_rounded_answers(io::WriteOptions options) {
  const auto round = [](io::Number& number) {
    if (const auto* const exact = std::get_if<Rational>(&number))
      number = checked_quotient(exact->numerator(), exact->denominator());
  };
  if (options.volume) round(*options.volume);
  for (io::Number& x : options.centroid) round(x);
  return options;
}

/// `Scalar` is `Integer` or `double`.
template <template <class> class Description, class Scalar>
void write_rows(std::ostream& stream, const Description<Scalar>& polyhedron,
                const io::WriteOptions& options) {
  if constexpr (is_exact<Scalar>) {
    if (options.floats) return write_rows(stream, to_doubles(polyhedron), with_rounded_answers(options));
  }
  TextWriter out(stream, options);
  write_as(out, polyhedron, options);
  out.finish();
}

template <template <class> class Description, class Scalar>
void write_description(std::ostream& stream, const Description<Scalar>& polyhedron,
                       const io::WriteOptions& options) {
  check_writable(polyhedron);
  if constexpr (std::is_same_v<Scalar, WrittenScalar<Scalar>>) {
    write_rows(stream, polyhedron, options);
  } else {
    write_rows(stream, to_written(polyhedron), options);
  }
}

template <class Scalar>
void write_facets(std::ostream& stream, const Facets<Scalar>& facets, const io::WriteOptions& options) {
  if (!is_empty_set(facets)) return write_description(stream, facets, options);
  Facets<Scalar> never;
  never.H = facets.Heq;
  never.b = Vector<Scalar>::Constant(1, Scalar(-1));
  write_description(stream, never, options);
}

inline void write_mesh_as(TextWriter& out, const io::Mesh& mesh, const io::WriteOptions& options) {
  using io::Format;
  switch (options.format) {
    case Format::automatic:
    case Format::off:
      return write_off(out, mesh);
    case Format::obj:
      return write_obj(out, mesh, options);
    case Format::stl:
      return write_text_stl(out, mesh);
    case Format::stl_binary:
      return write_binary_stl(out, mesh, options);
    case Format::ply:
    case Format::ply_binary:
      return write_ply(out, mesh, options.format == Format::ply_binary);
    case Format::svg:
      return SvgWriter(out, mesh).write(options.title);
    default:
      throw InvalidInput("a mesh is written as OFF, OBJ, STL, PLY or SVG");
  }
}

inline void write_mesh(std::ostream& stream, const io::Mesh& mesh, const io::WriteOptions& options) {
  check_writable(mesh);
  TextWriter out(stream, options);
  write_mesh_as(out, mesh, options);
  out.finish();
}

inline std::string text_of(const io::Number& number) {
  Text text;
  return std::string((text << number).view());
}

}  // namespace facetry::detail
