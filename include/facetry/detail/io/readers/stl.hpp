// Reads the corners of the triangles in STL files, text and binary.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

#include "../signatures.hpp"
#include "../text/binary.hpp"
#include "mesh.hpp"

namespace facetry::detail {

inline constexpr BinaryType stl_count = {BinaryType::unsigned_integer, 4};
inline constexpr BinaryType stl_number = {BinaryType::floating, 4};

/// Binary STL has no signature, and its free text may even start with "solid". It is known by a count that
/// fits the length or is no text, and by coordinates that are not the subnormal floats that wide text makes.
inline bool looks_like_binary_stl(Source& source) {
  const std::string_view head = source.peek(Source::block_bytes);
  if (head.size() < stl_header_bytes) return false;
  const std::uint64_t count = stl_count.bits_at(head.data() + stl_text_bytes);
  const auto size = source.peeked_all() ? head.size() : static_cast<std::uint64_t>(source.bytes());
  const bool fits = size == stl_header_bytes + stl_triangle_bytes * count;
  if (!fits && (count == 0 || head[stl_header_bytes - 1] != 0)) return false;

  int usual = 0;
  int odd = 0;
  const std::size_t shown = std::min<std::size_t>((head.size() - stl_header_bytes) / stl_triangle_bytes, 20);
  for (std::size_t k = 0; k < 9 * shown; ++k) {
    const char* const corners = head.data() + stl_header_bytes + k / 9 * stl_triangle_bytes + 12;
    const double x = std::abs(stl_number.real_at(corners + k % 9 * 4));
    ++(x == 0 || (x > 1e-30 && x < 1e30) ? usual : odd);
  }
  return fits ? odd <= usual : usual > 0 && odd == 0;
}

inline io::Input read_binary_stl(Source& source) {
  const std::string_view header = source.take(stl_header_bytes);
  if (header.size() < stl_header_bytes)
    source.fail("the file is too short for binary STL, and has no 'solid' line");
  const auto count = static_cast<std::int64_t>(stl_count.bits_at(header.data() + stl_text_bytes));
  RowCollector rows(source, 3, Numbers::real);
  rows.set_storage(Storage::float32);
  rows.expect(3 * count);
  for (std::int64_t read = 0; read < count; ++read) {
    const std::string_view triangle = source.take(stl_triangle_bytes);
    if (triangle.size() < stl_triangle_bytes) {
      source.fail("as binary STL, the file stops at triangle " + std::to_string(read + 1) + " of " +
                  std::to_string(count) + "; is it cut short?");
    }
    for (std::size_t k = 3; k < 12; ++k) {  // after the normal
      if (k % 3 == 0) rows.add(numeral_one);
      rows.add(stl_number.real_at(triangle.data() + 4 * k));
    }
  }
  if (source.peek(stl_triangle_bytes).size() >= stl_triangle_bytes) {
    source.fail("more follows the " + counted(count, "triangle") + " that the STL header counts");
  }
  return rows.to_generators();
}

inline bool looks_like_text_stl(const Preview& preview) {
  bool solid = false;
  for (std::string_view line : preview) {
    const std::string_view word = take_word(line);
    if (solid &&
        (is_word(word, "endsolid") || (is_word(word, "facet") && is_word(take_word(line), "normal"))))
      return true;
    solid = solid || is_word(word, "solid");
  }
  return false;
}

inline io::Input read_text_stl(LineReader& lines) {
  for (std::string_view line; !is_word(first_word(line), "solid");) {
    if (!lines.next(line)) lines.fail_at(0, "there is no 'solid' line");
  }
  RowCollector rows(lines, 3, Numbers::by_content);
  rows.set_storage(Storage::printed);
  bool open = true;
  for (Cells words; next_mesh_line(lines, words);) {
    if (is_word(words[0], "vertex")) {
      if (words.size() > 4)
        lines.fail("the vertex has " + counted(words.size() - 1, "number") + ", but needs 3");
      add_vertex(lines, rows, words, 1);
    } else if (is_one_of(words[0], {"facet", "outer", "endloop", "endfacet", "end"})) {
      if (std::any_of(words.begin(), words.end(),
                      [](std::string_view word) { return is_word(word, "vertex"); }))
        lines.fail("each 'vertex' must start a line");
    } else if (!is_one_of(words[0], {"solid", "endsolid", "color"})) {
      lines.fail(in_quotes(words[0]) + " is no keyword of STL");
    }
    open = !is_word(words[0], "endsolid") && !(is_word(words[0], "end") && is_word(words.back(), "solid"));
  }
  if (open) lines.fail("the file stops with no 'endsolid'; is it cut short?");
  return rows.to_generators();
}

}  // namespace facetry::detail
