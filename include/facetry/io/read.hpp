// Reads a polyhedron from a stream or a file.
#pragma once

#include <istream>

#include "input.hpp"
#include "readers/cdd.hpp"

namespace facetry::io {

inline Input read(std::istream& stream, const ReadOptions& options = {}) {
  detail::LineReader lines(stream, options);
  Input input = detail::CddReader(lines).read();
  input.format = Format::cdd;
  input.notes = lines.take_notes();
  return input;
}

}  // namespace facetry::io
