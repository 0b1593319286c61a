// Reads the vertices of OFF and OBJ meshes. Their faces say nothing about the hull.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cells.hpp"
#include "row_collector.hpp"

namespace facetry::detail {

/// If `line` opens an OFF file, what follows the keyword; the counts may be on the same line, even with no
/// gap.
inline std::optional<std::string_view> after_off_keyword(std::string_view line) {
  line = trim(line);
  for (const std::string_view prefix : {"st", "c", "n", "4", "n"}) {
    if (begins_with(line, prefix)) line.remove_prefix(prefix.size());
  }
  if (!begins_with(line, "off")) return std::nullopt;
  const std::string_view next = first_word(before(line.substr(3), "#"));
  return next.empty() || to_count(next) ? std::optional(line.substr(3)) : std::nullopt;
}

/// Moves to the next line that is more than a comment.
inline bool next_mesh_line(LineReader& lines, Cells& words) {
  words.clear();
  for (std::string_view line; words.empty() && lines.next(line);) split_cells(before(line, "#"), ' ', words);
  return !words.empty();
}

inline void add_vertex(const LineReader& lines, RowCollector& rows, const Cells& words, Index first) {
  const Index d = rows.width() - 1;
  if (words.size() < first + d) {
    lines.fail("the vertex has " + counted(words.size() - first, "number") + ", but needs " +
               std::to_string(d));
  }
  rows.add(numeral_one);
  std::string scratch;
  for (Index j = 0; j < d; ++j) {
    Numeral numeral;
    scan_or_fail(lines, words[first + j], scratch, numeral);
    rows.add(numeral);
  }
}

inline io::Input read_off(LineReader& lines) {
  std::string_view line;
  while (!after_off_keyword(line)) {
    if (!lines.next(line)) lines.fail_at(0, "there is no 'OFF' line");
  }
  const std::string_view rest = after_off_keyword(line).value_or("");
  const std::string_view keyword = line.substr(0, static_cast<std::size_t>(rest.data() - line.data()));
  if (has_any(keyword, "4"))
    lines.fail("4OFF may mean homogeneous or four-dimensional vertices; use OFF or nOFF");
  const bool any_dimension = keyword.find("nOFF") != std::string_view::npos;

  Cells words;
  split_cells(before(rest, "#"), ' ', words);
  Array<std::int64_t> counts = any_dimension ? Array<std::int64_t>() : Array<std::int64_t>{3};
  do {
    for (const std::string_view word : words) counts.push_back(to_count(word).value_or(-1));
  } while (counts.size() < 3 && next_mesh_line(lines, words));
  if (counts.size() < 3 || counts.size() > 4 || std::count(counts.begin(), counts.end(), -1) > 0) {
    lines.fail("'OFF' must be followed by the numbers of vertices, faces and edges");
  }

  RowCollector rows(lines, counts[0], Numbers::by_content);
  rows.expect(counts[1]);
  for (Index width = 0; rows.rows() < counts[1]; width = words.size()) {
    if (!next_mesh_line(lines, words))
      lines.fail("the file stops at vertex " + std::to_string(rows.rows() + 1) + " of " +
                 std::to_string(counts[1]));
    if (width != 0 && words.size() != width) {
      lines.fail("vertex " + std::to_string(rows.rows() + 1) + " has " + counted(words.size(), "number") +
                 ", but the one before has " + std::to_string(width));
    }
    add_vertex(lines, rows, words, 0);
  }
  // A wrong count would drop vertices, or make vertices of faces.
  std::int64_t faces = 0;
  while (next_mesh_line(lines, words)) ++faces;
  if (faces != counts[2]) {
    lines.fail(counted(faces, "line") + " follow the vertices, but the header says " +
               counted(counts[2], "face"));
  }
  return rows.to_generators();
}

inline io::Input read_obj(LineReader& lines) {
  RowCollector rows(lines, 3, Numbers::by_content);
  for (Cells words; next_mesh_line(lines, words);) {
    if (!is_word(words[0], "v")) continue;
    const auto is_one = [](std::string_view word) {
      return before(word, ".") == "1" && !has_any(word.substr(1), "123456789");
    };
    if (words.size() == 5 && !is_one(words[4])) {
      lines.fail(
          "the vertex has a fourth number, which OBJ keeps for curves; for points in 4-D use --from table");
    }
    add_vertex(lines, rows, words, 1);
  }
  if (rows.rows() == 0) lines.fail_at(0, "there are no 'v' lines");
  return rows.to_generators();
}

}  // namespace facetry::detail
