// Writes OFF and OBJ meshes.
#pragma once

#include <algorithm>
#include <string>

#include "../../../io/mesh.hpp"
#include "../signatures.hpp"
#include "../text/decoder.hpp"
#include "rows.hpp"
#include "scalars.hpp"

namespace facetry::detail {

inline void check_writable(const io::Mesh& mesh) {
  const Index n = mesh.vertices.rows();
  if (mesh.vertices.cols() != 2 && mesh.vertices.cols() != 3)
    throw InvalidInput("a mesh needs 2 or 3 coordinates");
  check_block(mesh.vertices, n, mesh.vertices.cols(), "the mesh");
  if (!mesh.numbers.empty() && length(mesh.numbers) != n)
    throw InvalidInput("a mesh needs a number for every vertex, or none");
  for (const Incidence* lists : {&mesh.faces, &mesh.cuts}) {
    for (const IndexRange list : *lists) {
      if (list.empty() || std::any_of(list.begin(), list.end(), [&](int i) { return i < 0 || i >= n; })) {
        throw InvalidInput("a face of the mesh is empty, or lists a vertex that is not there");
      }
    }
  }
}

/// A backslash at the end of an OBJ comment would swallow the next line.
inline void write_mesh_comment(TextWriter& out, const std::string& title) {
  std::string text = printable(title);
  std::replace(text.begin(), text.end(), '\\', '/');
  if (!text.empty()) out << "# " << text << '\n';
}

inline void write_mesh_vertices(TextWriter& out, const io::Mesh& mesh, const char* prefix) {
  out.rows(mesh.vertices.rows(), 3, [&](Text& text, Index i) {
    put_row(text << prefix, mesh.vertices, i, " ");
    text << (mesh.vertices.cols() == 2 ? " 0\n" : "\n");
  });
}

/// It has no comment, since several viewers take none.
inline void write_off(TextWriter& out, const io::Mesh& mesh) {
  const auto sides = static_cast<Index>(mesh.faces.entries());
  const Index edges = mesh.faces.size() > 1 ? sides / 2 : sides > 2 ? sides : std::max<Index>(sides - 1, 0);
  out << "OFF\n" << mesh.vertices.rows() << ' ' << mesh.faces.size() << ' ' << edges << '\n';
  write_mesh_vertices(out, mesh, "");
  write_counted_lists(out, mesh.faces);
}

inline void write_obj(TextWriter& out, const io::Mesh& mesh, const io::WriteOptions& options) {
  write_mesh_comment(out, options.title);
  if (mesh.vertices.rows() == 0) out << obj_empty_set << '\n';
  write_mesh_vertices(out, mesh, "v ");
  out.rows(length(mesh.faces), mean_length(mesh.faces), [&](Text& text, Index f) {
    const IndexRange face = mesh.faces[f];
    text << (face.size() > 2 ? 'f' : face.size() == 2 ? 'l' : 'p');
    for (const int vertex : face) text << ' ' << vertex + 1;
    text << '\n';
  });
}

}  // namespace facetry::detail
