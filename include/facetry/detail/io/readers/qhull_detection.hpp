// Tells Qhull's files, which have no keyword, from tables and from each other.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string_view>

#include "qhull.hpp"
#include "table_comments.hpp"

namespace facetry::detail {

class QhullDetection {
 public:
  QhullDetection(const LineReader& lines, const Preview& preview)
      : lines_(lines), all_(lines.previewed_all()) {
    std::copy_if(preview.begin(), preview.end(), std::back_inserter(rows_),
                 [](std::string_view line) { return count_qhull_numbers(line) > 0; });
    const auto first_row = std::find_if(preview.begin(), preview.end(), starts_with_number);
    if (std::any_of(preview.begin(), first_row, names_columns) ||
        2 * std::count_if(rows_.begin(), rows_.end(), has_number_after_text) > length(rows_))
      rows_.clear();
    named_in_comment_ = first_row != preview.begin() && lists_coordinates(without_mark(first_row[-1]));
  }

  /// Nothing, unless the file opens with counts that its rows bear out.
  std::optional<io::Format> run() {
    if (is_bare_off()) return io::Format::off;
    if (has_interior_point()) return io::Format::qhull_normals;
    const Index opening = numbers_in(0);
    const Index header_lines = opening == 1 ? 2 : 1;
    if (opening == 0 || opening > 2 || length(rows_) < header_lines) return std::nullopt;
    const std::optional<std::int64_t> first = count_at(0, 0);
    const std::optional<std::int64_t> second = opening == 1 ? count_at(1, 0) : count_at(0, 1);
    if (!first || !second) return std::nullopt;
    const Index more = opening == 1 ? numbers_in(1) - 1 : 0;
    if (more > 0 && more == *second && length(rows_) - 1 == *first) return io::Format::qhull_incidence;
    if (more > 0) return std::nullopt;
    rows_.erase(rows_.begin(), rows_.begin() + header_lines);
    if (opening == 2) refuse_integer_matrix(*first, *second);
    const auto [width, count] = qhull_shape(*first, *second, numbers_in(0));
    return judge_rows(opening, width, count);
  }

 private:
  // Qhull would take a table's header for a comment, and so too a row from its label or relation on.
  static bool names_columns(std::string_view line) { return is_one_of(first_word(line), {"x", "x1", "a1"}); }

  static bool has_number_after_text(std::string_view line) {
    for (std::string_view ahead = line; !take_qhull_number(ahead).empty();) line = ahead;
    if (is_one_of(first_word(line), {"#", "//", "rbox"})) return false;
    for (std::string_view word; !(word = take_word(line)).empty();) {
      if (is_numeral(word)) return true;
    }
    return false;
  }

  Index numbers_in(std::size_t row) const { return row < rows_.size() ? count_qhull_numbers(rows_[row]) : 0; }

  std::optional<std::int64_t> count_at(std::size_t row, int place) const {
    std::string_view line = row < rows_.size() ? rows_[row] : std::string_view();
    for (; place > 0; --place) take_qhull_number(line);
    return to_count(take_qhull_number(line));
  }

  // `qconvex o`: the dimension, then the numbers of points, facets and ridges.
  bool is_bare_off() const {
    if (numbers_in(0) != 1 || numbers_in(1) != 3 || count_at(0, 0) != numbers_in(2) || !count_at(1, 2))
      return false;
    const std::int64_t points = count_at(1, 0).value_or(0);
    const std::int64_t lines = 2 + points + count_at(1, 1).value_or(0);
    if (points == 0 || (all_ ? lines != length(rows_) : lines < length(rows_))) return false;
    if (2 + points >= length(rows_)) return !all_;
    const auto facet = static_cast<std::size_t>(2 + points);
    return count_at(facet, 0) == numbers_in(facet) - 1;
  }

  // `qconvex FV n`, and qhalf's input: "d 1", a point, and then normals.
  bool has_interior_point() const {
    const Index d = numbers_in(1);
    const bool sizes = numbers_in(2) == 2 || (numbers_in(2) == 1 && numbers_in(3) == 1);
    return numbers_in(0) == 2 && count_at(0, 0) == d && count_at(0, 1) == 1 && sizes &&
           count_at(2, 0) == d + 1 && numbers_in(numbers_in(2) == 2 ? 3 : 4) == d + 1;
  }

  // Qhull accepts its two counts in either order, but "rows columns" over integers is how LattE and 4ti2
  // write inequalities, rays and lattices. Two columns may be a table as well, which `judge_rows` tells.
  void refuse_integer_matrix(std::int64_t count, std::int64_t width) const {
    const auto is_row = [&](std::string_view row) {
      return count_qhull_numbers(row) == width && !has_any(row, ".,");
    };
    if (width <= 2 || rows_.empty() || (all_ ? count != length(rows_) : count < length(rows_)) ||
        !std::all_of(rows_.begin(), rows_.end(), is_row) ||
        io::format_of_file(lines_.options().name) == io::Format::qhull)
      return;
    lines_.fail_at(0,
                   "the numbers of rows and columns come first, as in a matrix of LattE or 4ti2, which does "
                   "not say what its rows mean; for points use --from qhull, and otherwise put the rows in "
                   "an .ine or .ext file");
  }

  // A unit vector and one more number, as in Qhull's output `n`; or 0 <= -1 in that form.
  static bool is_unit_normal(std::string_view line) {
    double sum = 0;
    double last = 0;
    for (std::string_view word; !(word = take_qhull_number(line)).empty();) {
      sum += last * last;
      last = has_any(word, "/") ? 2 : rough_value(word).value_or(2);
    }
    return std::abs(sum - 1) < 1e-12 || (sum == 0 && last == 1);
  }

  std::optional<io::Format> judge_rows(Index opening, std::int64_t width, std::int64_t count) {
    const std::optional<io::Format> named = io::format_of_file(lines_.options().name);
    if (rows_.empty())
      return count == 0 && opening == 1 ? points_or_normals(named, "there are no rows")
                                        : std::optional<io::Format>();
    const auto like_the_header = [&](std::string_view row) { return count_qhull_numbers(row) == opening; };
    if (std::all_of(rows_.begin(), rows_.end(), like_the_header)) {
      const bool fits = width == opening && (all_ ? count == length(rows_) : count >= length(rows_));
      if (!fits || named_in_comment_ || (named && is_table(*named))) return std::nullopt;
      if (named == io::Format::qhull || named == io::Format::qhull_normals) return named;
      lines_.fail_at(
          0, "the first two numbers may be Qhull's header or coordinates; use --from qhull or --from table");
    }
    const bool all_there = !all_ || length(rows_) == count;
    const bool faulty_table = opening == 2 && (width == 2 || numbers_in(0) != width || !all_there);
    if (width == 0 || count == 0 || faulty_table) return std::nullopt;
    rows_.resize(std::min(rows_.size(), static_cast<std::size_t>(std::min<std::int64_t>(count, 100))));
    const bool normals =
        (width > 2 || (width == 2 && count <= 2)) && std::all_of(rows_.begin(), rows_.end(), is_unit_normal);
    return normals ? points_or_normals(named, "the rows start with unit vectors") : io::Format::qhull;
  }

  io::Format points_or_normals(std::optional<io::Format> named, const std::string& why) const {
    if (named == io::Format::qhull_normals) return io::Format::qhull_normals;
    lines_.fail_at(0, why + ", so this may be Qhull's normals or points; use --from qhull-n or --from qhull");
  }

  const LineReader& lines_;
  bool all_;
  bool named_in_comment_ = false;  // as by `# x1 x2` just above the first numbers
  Preview rows_;                   // the lines that start with a number
};

}  // namespace facetry::detail
