// Recognises a file's format from its first lines.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string_view>
#include <vector>

#include "cdd.hpp"
#include "mesh.hpp"
#include "porta.hpp"
#include "qhull.hpp"

namespace facetry::detail {

using Preview = std::vector<std::string_view>;

/// A table's row may have the label "begin" too, but not the type of the numbers after it.
inline bool looks_like_cdd(std::string_view line) {
  if (!is_begin(line)) return representation_in(line) != 0;
  take_word(line);
  if (!is_numeral(take_word(line))) return true;
  take_word(line);
  return is_one_of(take_word(line), {"integer", "rational", "real"});
}

inline bool looks_like_obj(const Preview& preview) {
  bool vertices = false;
  Cells words;
  for (const std::string_view line : preview) {
    split_cells(before(line, "#"), ' ', words);
    if (words.empty()) continue;
    if (is_word(words[0], "v") && words.size() >= 4) {
      vertices = true;
    } else if (!is_one_of(words[0],
                          {"vn", "vt", "vp", "f", "l", "p", "o", "g", "s", "mtllib", "usemtl", "v"})) {
      // A title may come first, but no row of a table.
      if (vertices || std::count_if(words.begin(), words.end(), spells_number) > 2) return false;
    }
  }
  return vertices;
}

/// Whether a row is a unit vector and one more number, as each row of Qhull's output `n` is.
inline bool is_unit_normal(std::string_view line) {
  double sum = 0;
  double last = 0;
  for (std::string_view word; !(word = take_qhull_number(line)).empty();) {
    Numeral numeral;
    if (!scan_word(word, numeral) || !numeral.denominator.empty()) return false;
    sum += last * last;
    last = nearest_double(numeral).value_or(2);
  }
  return std::abs(sum - 1) < 1e-12;
}

/// Tells Qhull's files, which open with two counts, from tables, whose rows are all alike.
inline io::Format qhull_or_table(const LineReader& lines, const Preview& preview) {
  Preview rows;
  std::copy_if(preview.begin(), preview.end(), std::back_inserter(rows),
               [](std::string_view line) { return count_qhull_numbers(line) > 0; });
  if (rows.empty()) return io::Format::table;
  const Index opening = count_qhull_numbers(rows[0]);
  const Index header_lines = opening == 1 ? 2 : 1;
  if (opening > 2 || length(rows) < header_lines) return io::Format::table;
  const std::optional<std::int64_t> first = to_count(take_qhull_number(rows[0]));
  std::string_view& line = rows[to_size(header_lines - 1)];
  const std::optional<std::int64_t> second = to_count(take_qhull_number(line));
  if (!first || !second) return io::Format::table;
  const Index more = count_qhull_numbers(line);
  if (more > 0 && more == *second && length(rows) - 1 == *first) return io::Format::qhull_incidence;
  if (more > 0) return io::Format::table;

  rows.erase(rows.begin(), rows.begin() + header_lines);
  const auto [width, count] = qhull_shape(*first, *second, rows.empty() ? 0 : count_qhull_numbers(rows[0]));
  const auto like_the_header = [&](std::string_view row) { return count_qhull_numbers(row) == opening; };
  if (rows.empty()) return count == 0 && opening == 1 ? io::Format::qhull : io::Format::table;
  if (std::all_of(rows.begin(), rows.end(), like_the_header)) {
    const bool fits =
        width == opening && (lines.previewed_all() ? count == length(rows) : count >= length(rows));
    if (!fits) return io::Format::table;
    lines.fail_at(
        0, "the first two numbers may be Qhull's header or coordinates; use --from qhull or --from table");
  }
  const bool all_there = !lines.previewed_all() || length(rows) == count;
  const bool faulty_table =
      opening == 2 && (width == 2 || count_qhull_numbers(rows[0]) != width || !all_there);
  if (width == 0 || count == 0 || faulty_table) return io::Format::table;
  rows.resize(std::min(rows.size(), static_cast<std::size_t>(std::min<std::int64_t>(count, 100))));
  if (width > 2 && !rows.empty() && std::all_of(rows.begin(), rows.end(), is_unit_normal)) {
    lines.fail_at(0,
                  "the rows start with unit vectors, so they may be Qhull's normals or points; use --from "
                  "qhull-n or --from qhull");
  }
  return io::Format::qhull;
}

inline io::Format detect_format(LineReader& lines) {
  const Preview preview = lines.preview();
  const auto any = [&](auto test) { return std::any_of(preview.begin(), preview.end(), test); };
  const auto opens_data = [](std::string_view line) {
    const PortaSection section = porta_section(line);
    return section == PortaSection::points || section == PortaSection::rays ||
           section == PortaSection::constraints;
  };
  if (any(looks_like_cdd)) return io::Format::cdd;
  if (any(opens_data)) return io::Format::porta;
  const auto content = std::find_if(preview.begin(), preview.end(),
                                    [](std::string_view line) { return !table_content(line).empty(); });
  if (content == preview.end()) return lines.previewed_all() ? io::Format::table : io::Format::cdd;
  if (begins_with(trim(*content), "{")) return io::Format::json;
  for (auto line = content; line != preview.end(); ++line) {
    if (after_off_keyword(*line)) return io::Format::off;
    if (count_qhull_numbers(*line) > 0) break;
  }
  const io::ReadOptions& options = lines.options();
  if (!options.columns.empty() || options.inequalities) return io::Format::table;
  return looks_like_obj(preview) ? io::Format::obj : qhull_or_table(lines, preview);
}

}  // namespace facetry::detail
