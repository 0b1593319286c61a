// Reads a polyhedron from a stream or a file.
#pragma once

#include <cerrno>
#include <fstream>
#include <istream>
#include <string>
#include <system_error>

#include "../detail/io/read.hpp"
#include "input.hpp"

namespace facetry::io {

/// Reads either description of a polyhedron, in any readable `Format` and any Unicode encoding.
///
/// `integer`, `rational` and PORTA files, and others with no decimal in them, give `Integer`s; the rest give
/// doubles. Throws `InvalidInput` with the line and the cause, `LimitExceeded` or `StreamError`.
inline Input read(std::istream& stream, const ReadOptions& options = {}) {
  return detail::read_input(stream, options);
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
  return detail::read_lists(stream, options);
}

}  // namespace facetry::io
