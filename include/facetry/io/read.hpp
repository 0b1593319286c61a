// Reads a polyhedron from a stream or a file.
#pragma once

#include <cerrno>
#include <fstream>
#include <istream>
#include <string>
#include <system_error>

#include "../detail/io/readers/cdd.hpp"
#include "../detail/io/readers/detection.hpp"
#include "../detail/io/readers/mesh.hpp"
#include "../detail/io/readers/porta.hpp"
#include "../detail/io/readers/qhull.hpp"
#include "../detail/io/readers/table.hpp"
#include "input.hpp"

namespace facetry::detail {

inline io::Input read_as(io::Format format, LineReader& lines) {
  using io::Format;
  if (format == Format::csv || format == Format::tsv || format == Format::table)
    return TableReader(lines).read();
  if (!lines.options().columns.empty() || lines.options().inequalities) {
    lines.fail_at(0,
                  "--columns and --inequalities are for tables, and this is none; --from table says it is");
  }
  switch (format) {
    case Format::cdd:
      return CddReader(lines).read();
    case Format::porta:
      return PortaReader(lines).read();
    case Format::qhull:
      return QhullReader(lines).read_points();
    case Format::qhull_normals:
      return QhullReader(lines).read_normals();
    case Format::off:
      return read_off(lines);
    case Format::obj:
      return read_obj(lines);
    case Format::qhull_incidence:
      lines.fail_at(0, "this is Qhull's output Fv, which has no coordinates");
    default:
      lines.fail_at(0, "JSON, SVG and inequalities as text are written, but not read");
  }
}

}  // namespace facetry::detail

namespace facetry::io {

/// Reads either description of a polyhedron, in any readable `Format` and any Unicode encoding.
///
/// `integer`, `rational` and PORTA files, and others with no decimal in them, give `Integer`s; the rest give
/// doubles. Throws `InvalidInput` with the line and the cause, `LimitExceeded` or `StreamError`.
inline Input read(std::istream& stream, const ReadOptions& options = {}) {
  detail::LineReader lines(stream, options);
  const Format format = options.format == Format::automatic ? detail::detect_format(lines) : options.format;
  Input input = detail::read_as(format, lines);
  if (input.format == Format::automatic) input.format = format;
  input.notes = lines.take_notes();
  return input;
}

/// The same for the file at `path`, which messages then name.
inline Input read_file(const std::string& path, ReadOptions options = {}) {
  std::ifstream file(path, std::ios::binary);
  if (file) {  // libc++ opens a folder, and takes the failure to read it for the end of a file.
    errno = 0;
    if (file.peek() == std::ifstream::traits_type::eof() && errno == EISDIR) file.setstate(std::ios::badbit);
  }
  if (!file) throw StreamError("cannot open " + path + ": " + std::generic_category().message(errno));
  options.name = path;
  return read(file, options);
}

/// Reads Qhull's output `Fv`: for each facet, its vertices as rows of the input, from 0.
inline Incidence read_incidence(std::istream& stream, const ReadOptions& options = {}) {
  detail::LineReader lines(stream, options);
  return detail::QhullReader(lines).read_lists();
}

}  // namespace facetry::io
