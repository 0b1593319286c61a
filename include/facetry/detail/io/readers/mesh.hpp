// Reads the vertices of OFF and OBJ meshes. Their faces say nothing about the hull.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "../signatures.hpp"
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

/// A wrong count would drop vertices, or make vertices of faces. A face is a length, that many numbers on any
/// number of lines, and perhaps a colour.
inline void check_off_faces(LineReader& lines, std::int64_t announced) {
  std::int64_t faces = 0;
  std::int64_t missing = 0;
  for (Cells words; next_mesh_line(lines, words);) {
    if (missing <= 0) {
      missing = 1 + to_count(words[0]).value_or(0);
      ++faces;
    }
    missing -= words.size();
  }
  if (faces != announced) {
    lines.fail("the vertices are followed by " + counted(faces, "face") + ", but the header says " +
               counted(announced, "face"));
  }
}

/// Qhull writes the dimension in place of the keyword.
inline io::Input read_off(LineReader& lines) {
  const Preview preview = lines.preview();
  const auto has_keyword = [](std::string_view line) { return after_off_keyword(line).has_value(); };
  const bool bare = std::none_of(preview.begin(), preview.end(), has_keyword);
  std::string_view line;
  while (bare ? !to_count(trim(line)) : !has_keyword(line)) {
    if (!lines.next(line) || (bare && has_adjacent_numbers(before(line, "#"))))
      lines.fail_at(0, "there is no 'OFF' line");
  }
  const std::string_view rest = after_off_keyword(line).value_or(line);
  const std::string_view keyword = line.substr(0, static_cast<std::size_t>(rest.data() - line.data()));
  if (has_any(keyword, "4"))
    lines.fail("4OFF may mean homogeneous or four-dimensional vertices; use OFF or nOFF");
  const bool any_dimension = bare || has_part(keyword, "nOFF");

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
  rows.set_storage(Storage::printed);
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
  check_off_faces(lines, counts[2]);
  return rows.to_generators();
}

inline bool is_obj_keyword(std::string_view word) {
  return is_one_of(word,
                   {"v",      "vn",         "vt",        "vp",     "f",        "l",        "p",    "o",
                    "g",      "s",          "mtllib",    "usemtl", "cstype",   "deg",      "bmat", "step",
                    "curv",   "curv2",      "surf",      "parm",   "trim",     "hole",     "scrv", "sp",
                    "end",    "con",        "mg",        "bevel",  "c_interp", "d_interp", "lod",  "maplib",
                    "usemap", "shadow_obj", "trace_obj", "ctech",  "stech"});
}

/// The OBJ writer's only line for a mesh with no vertices.
inline bool is_empty_obj(std::string_view line) { return line == obj_empty_set; }

/// A table may have the labels v and f too, but then among more others. Programs add keywords of their own.
inline bool looks_like_obj(const Preview& preview) {
  Index vertices = 0;
  Index others = 0;  // lines that could be a table's rows
  bool surface = false;
  bool continued = false;
  Cells words;
  for (const std::string_view line : preview) {
    split_cells(before(line, "#"), ' ', words);
    if (words.empty() || std::exchange(continued, ends_with(words.back(), "\\"))) continue;
    surface = surface || is_one_of(words[0], {"f", "vn", "vt", "mtllib"});
    if (is_word(words[0], "v") && (words.size() >= 4 || continued)) {
      ++vertices;
    } else if (!is_obj_keyword(words[0])) {
      const bool title = vertices == 0 && std::count_if(words.begin(), words.end(), spells_number) <= 2;
      others += title ? 0 : 1;
      if (others > vertices + 1) return false;
    }
  }
  if (others > 0) return surface && vertices > 1 && vertices >= others;
  return vertices > 0 || std::any_of(preview.begin(), preview.end(), is_empty_obj);
}

/// Moves to the next `v` statement. A backslash at the end of a line continues it, in `joined`.
/// `told` is set once an unknown keyword has had its note.
inline bool next_obj_vertex(LineReader& lines, Cells& words, std::string& joined, bool& told) {
  for (bool continued = false; next_mesh_line(lines, words);) {
    if (is_word(words[0], "v")) break;
    if (!continued && starts_with_number(words[0]))
      lines.fail("a line of OBJ starts with a keyword such as 'v'");
    if (!continued && !is_obj_keyword(words[0]) && words.size() > 3 && spells_number(words.back()) &&
        !std::exchange(told, true))
      lines.note(in_quotes(words[0]) + " is no keyword of OBJ, so such lines are left out");
    continued = ends_with(words.back(), "\\");
  }
  if (words.empty() || !ends_with(words.back(), "\\")) return !words.empty();
  joined.clear();
  do {
    for (const std::string_view word : words) joined.append(before(word, "\\")) += ' ';
  } while (ends_with(words.back(), "\\") && next_mesh_line(lines, words));
  split_cells(joined, ' ', words);
  return true;
}

inline io::Input read_obj(LineReader& lines) {
  const Preview preview = lines.preview();
  const bool may_be_empty = std::any_of(preview.begin(), preview.end(), is_empty_obj);
  RowCollector rows(lines, 3, Numbers::by_content);
  rows.set_storage(Storage::printed);
  std::string joined;
  bool told = false;
  for (Cells words; next_obj_vertex(lines, words, joined, told);) {
    const auto is_one = [](std::string_view word) {
      return before(word, ".") == "1" && !has_any(word.substr(1), "123456789");
    };
    if (words.size() == 5 && !is_one(words[4])) {
      lines.fail(
          "the vertex has a fourth number, which OBJ keeps for curves; for points in 4-D use --from table");
    }
    add_vertex(lines, rows, words, 1);
  }
  if (rows.rows() == 0 && !may_be_empty) lines.fail_at(0, "there are no 'v' lines");
  return rows.to_generators();
}

}  // namespace facetry::detail
