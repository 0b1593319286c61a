// Writes STL and PLY meshes, as text and in binary.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

#include "../signatures.hpp"
#include "../text/binary.hpp"
#include "mesh.hpp"

namespace facetry::detail {

using Corners = std::array<int, 3>;

/// A fan for each face. STL has nothing but triangles.
inline Array<Corners> triangles_of(const io::Mesh& mesh) {
  Array<Corners> triangles;
  for (const IndexRange face : mesh.faces) {
    if (face.size() < 3)
      throw InvalidInput(
          "STL holds only triangles, and this is a point or a segment; PLY, OFF and OBJ hold those");
    for (std::size_t k = 2; k < face.size(); ++k) triangles.push_back({face[0], face[k - 1], face[k]});
  }
  return triangles;
}

inline Eigen::Vector3d vertex_in_space(const io::Mesh& mesh, Index i) {
  return {mesh.vertices(i, 0), mesh.vertices(i, 1), mesh.vertices.cols() == 3 ? mesh.vertices(i, 2) : 0};
}

/// The sides are scaled first, so that no size overflows. It is 0 if the corners are in a line.
inline Eigen::Vector3d unit_normal(const io::Mesh& mesh, const Corners& corners) {
  const auto shrunk = [](const Eigen::Vector3d& x) -> Eigen::Vector3d {
    return x.isZero(0) ? x : Eigen::Vector3d(x / x.cwiseAbs().maxCoeff());
  };
  const auto side = [&](int to) {
    return shrunk(vertex_in_space(mesh, to) / 2 - vertex_in_space(mesh, corners[0]) / 2);
  };
  const Eigen::Vector3d u = side(corners[1]);
  const Eigen::Vector3d v = side(corners[2]);
  return shrunk({u.y() * v.z() - u.z() * v.y(), u.z() * v.x() - u.x() * v.z(), u.x() * v.y() - u.y() * v.x()})
      .normalized();
}

/// It has no title, since readers look for keywords anywhere in the first line.
inline void write_text_stl(TextWriter& out, const io::Mesh& mesh) {
  const Array<Corners> triangles = triangles_of(mesh);
  const auto put = [](Text& text, const char* keyword, const Eigen::Vector3d& x) {
    text << keyword << x.x() << ' ' << x.y() << ' ' << x.z() << '\n';
  };
  out << "solid hull\n";
  out.rows(triangles.size(), 12, [&](Text& text, Index t) {
    put(text, "facet normal ", unit_normal(mesh, triangles[t]));
    text << "  outer loop\n";
    for (const int corner : triangles[t]) put(text, "    vertex ", vertex_in_space(mesh, corner));
    text << "  endloop\nendfacet\n";
  });
  out << "endsolid hull\n";
}

inline void write_binary_stl(TextWriter& out, const io::Mesh& mesh, const io::WriteOptions& options) {
  const Array<Corners> triangles = triangles_of(mesh);
  bool rounded = false;
  for (const double x : mesh.vertices.reshaped()) {
    if (std::abs(x) > std::numeric_limits<float>::max())
      throw Overflow("a number is outside the range of a float, which is all that binary STL holds");
    rounded = rounded || static_cast<float>(x) != x;
  }
  if (rounded) tell(options, "binary STL holds floats, so the coordinates are rounded to 7 digits");
  const auto put = [](Text& text, const Eigen::Vector3d& x) {
    for (const double entry : x)
      text.bytes(BinaryType::same_bits<std::uint32_t>(static_cast<float>(entry)), 4);
  };
  std::string header = "binary STL by facetry";
  header.resize(stl_text_bytes, ' ');
  (out << header).bytes(to_size(triangles.size()), 4);
  out.rows(triangles.size(), 12, [&](Text& text, Index t) {
    put(text, unit_normal(mesh, triangles[t]));
    for (const int corner : triangles[t]) put(text, vertex_in_space(mesh, corner));
    text.bytes(0, 2);
  });
}

/// A point or a segment is its vertices alone.
inline void write_ply(TextWriter& out, const io::Mesh& mesh, bool binary) {
  Incidence faces;
  std::size_t longest = 0;
  for (const IndexRange face : mesh.faces) {
    if (face.size() >= 3) faces.push_back(face);
    longest = std::max(longest, face.size());
  }
  const int length_bytes = longest > 255 ? 4 : 1;
  out << "ply\nformat " << (binary ? "binary_little_endian" : "ascii") << " 1.0\nelement vertex "
      << mesh.vertices.rows() << "\nproperty double x\nproperty double y\nproperty double z\nelement face "
      << faces.size() << "\nproperty list " << (length_bytes == 1 ? "uchar" : "int")
      << " int vertex_indices\nend_header\n";
  if (!binary) {
    write_mesh_vertices(out, mesh, "");
    return write_counted_lists(out, faces);
  }
  out.rows(mesh.vertices.rows(), 3, [&](Text& text, Index i) {
    for (const double x : vertex_in_space(mesh, i)) text.bytes(BinaryType::same_bits<std::uint64_t>(x), 8);
  });
  out.rows(length(faces), mean_length(faces), [&](Text& text, Index f) {
    text.bytes(faces[f].size(), length_bytes);
    for (const int vertex : faces[f]) text.bytes(to_size(vertex), 4);
  });
}

}  // namespace facetry::detail
