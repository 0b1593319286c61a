// The file formats.
#pragma once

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
  json,  ///< written only
  text,  ///< written only: `x1 + 2 x2 <= 3`
  svg,   ///< written only
};

}  // namespace facetry::io
