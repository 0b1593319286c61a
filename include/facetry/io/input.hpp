// What a reader is told, and what it returns.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "../coordinate_map.hpp"
#include "../integer.hpp"
#include "../rational.hpp"
#include "../results.hpp"
#include "format.hpp"
#include "rounding.hpp"

namespace facetry::io {

enum class DecimalMark { automatic, point, comma };

struct ReadOptions {
  Format format = Format::automatic;
  bool exact = false;  ///< read decimals as the fractions that they spell, not as doubles
  DecimalMark decimal_mark = DecimalMark::automatic;
  int skip_lines = 0;  ///< lines to drop from the top, whatever they hold
  std::vector<int>
      columns;  ///< the columns of a table or array to read, from 0; empty: all that hold coordinates
  bool inequalities = false;  ///< a table's row `a1 ... ad b` means `a.x <= b`, not a point

  std::string name = "input";                 ///< what messages call the text
  const std::atomic<bool>* cancel = nullptr;  ///< as in `Options`

  /// The characters that make a line of a table a comment. Unset, they are `#`, `%` and `*`, except in a
  /// label.
  std::optional<std::string> comment_marks;
  bool no_header = false;  ///< a table's first row `0,1,2` is a point, not the numbers of the columns
};

using AffineMap = CoordinateMap;

/// A polyhedron as a file gives it: the rows are in the file's order, and may be repeated or redundant.
struct Input {
  /// Only the matrices and vectors are set; `denominators` is empty when all are 1. Exact rows with fractions
  /// are scaled to integers.
  std::variant<Generators<Integer>, Generators<double>, Facets<Integer>, Facets<double>> polyhedron;

  Format format = Format::automatic;  ///< the format that was read
  Rounding rounding;

  /// The rows of the file, from 0, that gave the points, then the rays, then the lines; or the inequalities,
  /// then the equations. Empty when the file has them in that order.
  std::vector<int> file_rows;

  /// What the user should be told: options not acted on, lines and columns left out.
  std::vector<std::string> notes;

  /// The symmetries that a PANDA file states, unchecked. Its `Reduced` rows have been expanded by them.
  std::vector<AffineMap> maps;
};

}  // namespace facetry::io
