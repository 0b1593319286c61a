// Recognises a file's format: by what its first bytes or lines show, and failing that by its suffix.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "arrays.hpp"
#include "cdd.hpp"
#include "foreign.hpp"
#include "mesh.hpp"
#include "ply.hpp"
#include "porta_sections.hpp"
#include "qhull_detection.hpp"
#include "stl.hpp"
#include "table_comments.hpp"
#include "text.hpp"

namespace facetry::detail {

/// The format, if it is a binary one. It takes no byte.
inline std::optional<io::Format> detect_binary_format(Source& source) {
  using io::Format;
  const Format given = source.options().format;
  const bool automatic = given == Format::automatic;
  const std::string_view head = source.peek(Source::block_bytes);
  if (given == Format::npy || (automatic && head.substr(0, npy_magic.size()) == npy_magic))
    return Format::npy;
  if ((automatic || given == Format::ply || given == Format::ply_binary) && looks_like_binary_ply(source))
    return Format::ply_binary;
  if (automatic) refuse_foreign_bytes(source);
  const bool stl = given == Format::stl || given == Format::stl_binary;
  if ((automatic || stl) && looks_like_binary_stl(source)) return Format::stl_binary;
  const bool named_stl = stl || (automatic && io::format_of_file(source.options().name) == Format::stl);
  return named_stl && has_part(head, std::string_view("\0\0\0\0", 4)) ? std::optional(Format::stl_binary)
                                                                      : std::nullopt;
}

/// A table's row may have the label "begin" too, but not the type of the numbers after it.
inline bool looks_like_cdd(std::string_view line) {
  if (is_comment_line(line)) return false;
  if (!is_begin(line)) return representation_in(line) != 0 || has_part(line, "-representation begin");
  take_word(line);
  if (!is_numeral(take_word(line))) return true;
  take_word(line);
  return is_one_of(take_word(line), {"integer", "rational", "real"});
}

inline bool looks_like_json(const Preview& preview) {
  bool open = false;
  for (std::string_view line : preview) {
    line = trim(line);
    if (line.empty() || is_comment_line(line)) continue;
    if (!open && line[0] != '{' && !has_any(line, "[{") && !starts_with_number(line)) continue;  // a title
    if (!open && line[0] != '{') return false;
    if (!std::exchange(open, true)) line = trim(line.substr(1));
    if (!line.empty())
      return line[0] == '}' || (has_any(line.substr(0, 1), "\"'") && !starts_with_number(line.substr(1)));
  }
  return false;
}

inline bool is_content(std::string_view line) {
  return !first_word(line).empty() && (!is_comment_line(line) || is_tag(first_word(line)));
}

/// A table's row may have the label "OFF" too, but then the rows around it have labels.
inline bool opens_off(Preview::const_iterator line, const Preview& preview) {
  const std::optional<std::string_view> counts = after_off_keyword(*line);
  if (!counts) return false;
  const auto next = std::find_if(line + 1, preview.end(), is_content);
  if (first_word(before(*counts, "#")).empty()) return true;
  const auto is_row = [](std::string_view text) { return is_content(text) && has_adjacent_numbers(text); };
  return std::none_of(preview.begin(), line, is_row) &&
         (next == preview.end() || spells_number(first_word(*next)));
}

/// The formats whose files open with a keyword, after any titles.
inline std::optional<io::Format> format_by_first_word(const Preview& preview) {
  for (auto line = preview.begin(); line != preview.end() && !starts_with_number(*line); ++line) {
    if (opens_off(line, preview)) return io::Format::off;
    const auto is_element = [](std::string_view later) {
      return is_one_of(first_word(later), {"element", "end_header"});
    };
    if (is_word(trim(*line), "ply"))
      return std::any_of(line, preview.end(), is_element) ? std::optional(io::Format::ply) : std::nullopt;
  }
  return std::nullopt;
}

/// A file with none of the marks of its suffix's format is not read as a table, whose rows mean other things.
inline io::Format format_by_suffix(const LineReader& lines) {
  using io::Format;
  const std::string& name = lines.options().name;
  const Format format = io::format_of_file(name).value_or(Format::table);
  if (ends_with(name, ".pts")) return Format::xyz;
  if (format == Format::text) return Format::table;
  if (is_table(format) || format == Format::panda || format == Format::array) return format;
  lines.fail_at(0, "the content is not that of a " + name.substr(name.rfind('.')) + " file" +
                       (format == Format::cdd ? ", which has a 'begin' line" : "") +
                       "; if it is a table, use --from table");
}

inline io::Format detect_text_format(LineReader& lines) {
  using io::Format;
  const Preview preview = lines.preview();
  const auto any = [&](auto test) { return std::any_of(preview.begin(), preview.end(), test); };
  const io::ReadOptions& options = lines.options();
  const bool columns = !options.columns.empty() || options.inequalities;
  if (looks_like_json(preview)) return Format::json;
  if (any(looks_like_cdd)) return Format::cdd;
  if (const std::optional<Format> format = format_by_first_word(preview)) return *format;
  if (looks_like_text_stl(preview)) return Format::stl;
  if (!columns) refuse_foreign_text(lines, preview);
  const std::optional<Format> sections = porta_or_panda(preview);
  if (sections == Format::porta || (sections && !columns)) return *sections;
  if (looks_like_arrays(preview)) return Format::array;
  if (!columns && looks_like_obj(preview)) return Format::obj;
  if (looks_like_text(preview)) return Format::text;
  if (columns) return Format::table;
  if (!lines.previewed_all() && !any(is_content))
    return Format::cdd;  // only its comments run to such lengths
  const std::optional<Format> qhull = QhullDetection(lines, preview).run();
  return qhull ? *qhull : any(is_content) ? format_by_suffix(lines) : Format::table;
}

}  // namespace facetry::detail
