// The file formats, and the limits on what is read.
#pragma once

#include <cstdint>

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

/// Input past one of these throws `LimitExceeded` before anything is allocated for it.
namespace limits {
inline constexpr std::int64_t dimension = 5'000;
inline constexpr std::int64_t rows = 1'000'000'000;
inline constexpr std::int64_t digits = 20'000;  ///< of one number, and of a row's common denominator
inline constexpr std::int64_t exponent = 5'000;
inline constexpr std::int64_t line_bytes = std::int64_t{256} << 20;
}  // namespace limits

}  // namespace facetry::io
