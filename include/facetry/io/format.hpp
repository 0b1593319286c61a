// The file formats.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "../errors.hpp"

namespace facetry::io {

/// A stream could not be opened, read or written.
class StreamError : public Error {
 public:
  using Error::Error;
};

enum class Format {
  automatic,        ///< reading: recognised from the content; writing: `cdd`
  cdd,              ///< .ext and .ine, as cddlib and lrs have them
  porta,            ///< .poi and .ieq
  qhull,            ///< Qhull's input for points; inequalities are written as `qhull_normals`
  qhull_normals,    ///< Qhull's output `n`
  qhull_incidence,  ///< Qhull's output `Fv`, which has no coordinates
  csv,              ///< a table; in reading, all three tables stand for any separator
  tsv,
  table,  ///< separated by spaces
  off,
  obj,
  json,
  text,        ///< `x1 + 2 x2 <= 3`, or `point (1/2, 0)`
  svg,         ///< written only
  stl,         ///< written as text, with every digit; in reading, it stands for both kinds, and so does `ply`
  stl_binary,  ///< its numbers are `float`
  ply,
  ply_binary,
  npy,    ///< NumPy's file of one array
  xyz,    ///< read only: a table whose rows are x, y, z and then anything
  array,  ///< read only: an array as Python, MATLAB, Julia or Mathematica print it
  panda,  ///< read only; PANDA reads what `porta` writes
};

/// The format with this name or suffix, such as "csv" or "ine", in any letter case.
inline std::optional<Format> format_named(std::string_view name) {
  using Named = std::pair<std::string_view, Format>;
  constexpr Named names[] = {{"cdd", Format::cdd},
                             {"ine", Format::cdd},
                             {"ext", Format::cdd},
                             {"lrs", Format::cdd},
                             {"porta", Format::porta},
                             {"poi", Format::porta},
                             {"ieq", Format::porta},
                             {"panda", Format::panda},
                             {"qhull", Format::qhull},
                             {"qhull-n", Format::qhull_normals},
                             {"qhull-fv", Format::qhull_incidence},
                             {"csv", Format::csv},
                             {"tsv", Format::tsv},
                             {"table", Format::table},
                             {"xyz", Format::xyz},
                             {"xyzn", Format::xyz},
                             {"xyzrgb", Format::xyz},
                             {"off", Format::off},
                             {"obj", Format::obj},
                             {"stl", Format::stl},
                             {"stl-binary", Format::stl_binary},
                             {"ply", Format::ply},
                             {"ply-binary", Format::ply_binary},
                             {"npy", Format::npy},
                             {"array", Format::array},
                             {"json", Format::json},
                             {"text", Format::text},
                             {"svg", Format::svg}};
  const auto same = [](char c, char lower) { return (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) == lower; };
  for (const auto& [known, format] : names) {
    if (std::equal(name.begin(), name.end(), known.begin(), known.end(), same)) return format;
  }
  return std::nullopt;
}

/// The format that the suffix of `path` stands for.
inline std::optional<Format> format_of_file(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string_view::npos ? std::nullopt : format_named(path.substr(dot + 1));
}

/// Whether the format is written from a `Mesh`.
constexpr bool takes_mesh(Format format) {
  return format == Format::off || format == Format::obj || format == Format::svg || format == Format::stl ||
         format == Format::stl_binary || format == Format::ply || format == Format::ply_binary;
}

}  // namespace facetry::io
