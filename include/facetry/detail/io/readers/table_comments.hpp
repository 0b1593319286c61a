// Tells the comments of a table from rows whose label starts with the same mark, such as `#ff0000`.
#pragma once

#include <algorithm>
#include <string_view>

#include "cells.hpp"

namespace facetry::detail {

/// Whether `line` starts as a comment does. `#,x,y` and `#N/A` do not.
inline bool is_marked(std::string_view line, const io::ReadOptions& options) {
  line = trim(line);
  if (line.empty() || is_digit(line[0])) return false;
  if (begins_with(line, "//") || begins_with(line, "```")) return true;
  if (options.comment_marks) return has_any(line.substr(0, 1), *options.comment_marks);
  const bool is_cell =
      line[0] == '#' && (is_missing_number(first_word(line)) || has_any(line.substr(1, 1), ",;\t"));
  return is_comment_line(line) && !is_cell;
}

inline std::string_view without_mark(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t#%*/"), line.size()));
}

/// Whether the mark is part of the first word, as it would be of a label.
inline bool has_glued_mark(std::string_view line) {
  line = trim(line);
  return line.size() > 1 && has_any(line.substr(0, 1), "#%*") && !has_any(line.substr(1, 1), " \t#%*");
}

/// `#ff0000` or `#12`.
inline bool is_tag(std::string_view cell) {
  return is_colour(cell) || (begins_with(cell, "#") && to_count(cell.substr(1)));
}

}  // namespace facetry::detail
