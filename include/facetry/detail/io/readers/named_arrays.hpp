// Makes a polyhedron of parsed arrays: of a lone one, or of several whose names say what each holds.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "array_literal.hpp"
#include "array_rows.hpp"
#include "relation.hpp"

namespace facetry::detail {

inline std::string title_of(const ArrayLiteral& array) {
  return array.name.empty() ? "the array" : in_quotes(array.name);
}

/// Appends the numbers of a row of `array`.
inline void scan_row(const ArrayLiteral& array, std::string_view row, Array<Numeral>& numbers) {
  for (std::string_view word; !(word = take_word(row, " ")).empty();) {
    Numeral numeral;
    scan_word(word, numeral);
    numeral.exponent += array.power_of_ten;
    numeral.decimal = numeral.decimal || array.power_of_ten != 0;
    numbers.push_back(numeral);
  }
}

/// The length that all rows have, or 0 if there are none.
inline Index width_of(const Source& source, const ArrayLiteral& array) {
  const auto width = [&](std::size_t i) {
    return std::count(array.rows[i].begin(), array.rows[i].end(), ' ');
  };
  const Index first = array.rows.empty() ? 0 : width(0);
  for (std::size_t i = 1; i < array.rows.size(); ++i) {
    if (width(i) == first) continue;
    source.fail_at(array.line, "row " + std::to_string(i + 1) + " of " + title_of(array) + " has " +
                                   counted(width(i), "number") + ", but row 1 has " + std::to_string(first));
  }
  return first;
}

/// Each row is a point, unless the options say otherwise.
inline io::Input input_of(Source& source, const ArrayLiteral& array) {
  source.set_number(array.line);
  ArrayRows rows(source, length(array.rows), width_of(source, array), Numbers::by_content);
  Array<Numeral> numbers;
  for (const std::string& row : array.rows) {
    numbers.clear();
    scan_row(array, row, numbers);
    rows.add([&](int j) { return numbers[j]; });
    source.poll();
  }
  return rows.finish();
}

class NamedArrays {
 public:
  /// `offsets`, and the parts from `equation_offsets` on, are vectors.
  enum Part {
    points,
    rays,
    lines,
    normals,
    offsets,
    equation_normals,
    equation_offsets,
    xs,
    ys,
    zs,
    part_count
  };

  /// The names are those of this library's results, and of MATLAB's and SciPy's `linprog`.
  static std::optional<Part> part_named(std::string_view name) {
    if (is_one_of(name, {"v", "vertices", "verts", "points", "pts"})) return points;
    if (is_word(name, "rays")) return rays;
    if (is_word(name, "lines")) return lines;
    if (is_one_of(name, {"h", "a", "a_ub"})) return normals;
    if (is_one_of(name, {"b", "b_ub"})) return offsets;
    if (is_one_of(name, {"heq", "aeq", "a_eq"})) return equation_normals;
    if (is_one_of(name, {"beq", "b_eq"})) return equation_offsets;
    if (is_one_of(name, {"x", "xs"})) return xs;
    if (is_one_of(name, {"y", "ys"})) return ys;
    if (is_one_of(name, {"z", "zs"})) return zs;
    return std::nullopt;
  }

  explicit NamedArrays(Source& source) : source_(source) {}

  void add(Part part, ArrayLiteral array) {
    if (has(part))
      source_.fail_at(array.line, title_of(array) + " gives again what " + title_of(parts_[part]) + " gave");
    parts_[part] = std::move(array);
  }

  /// `dimension` is needed only if no array has a row.
  io::Input to_input(std::optional<std::int64_t> dimension, Numbers numbers) {
    source_.set_number(0);
    if (has(xs) || has(ys) || has(zs)) add(points, joined_axes());
    const bool generators = has(points) || has(rays) || has(lines);
    const bool constraints = has(normals) || has(offsets) || has(equation_normals) || has(equation_offsets);
    if (generators && constraints)
      source_.fail("there are both points and inequalities; keep one of the two");
    if (!generators && !constraints) {
      source_.fail(
          "there is no array of points, named V or vertices, none named x and y, and no pair for A x <= b, "
          "named A and b");
    }
    if (!source_.options().columns.empty() || (generators && source_.options().inequalities)) {
      source_.fail("--columns and --inequalities are for one array, and here the names say what is what");
    }
    RowCollector rows(source_, common_width(dimension), numbers);
    if (generators) {
      for (const Part part : {points, rays, lines}) add_generators(rows, part);
      return rows.to_generators();
    }
    add_constraints(rows, parts_[normals], parts_[offsets], Relation::at_most);
    add_constraints(rows, parts_[equation_normals], parts_[equation_offsets], Relation::equal);
    return rows.to_inequalities();
  }

 private:
  bool has(Part part) const { return parts_[part].line != 0; }

  // The points whose coordinates are in one vector for each axis.
  ArrayLiteral joined_axes() const {
    if (!has(xs) || !has(ys))
      source_.fail("arrays of single coordinates must be named x and y, or x, y and z");
    ArrayLiteral joined = {parts_[xs].name, parts_[xs].line, {}};
    for (const Part axis : {xs, ys, zs}) {
      const ArrayLiteral& array = parts_[axis];
      if (!has(axis)) break;
      if ((array.rows.size() > 1 && width_of(source_, array) > 1) || array.power_of_ten != 0)
        source_.fail_at(array.line,
                        title_of(array) + " must be a plain vector, with one coordinate of each point");
      std::size_t count = 0;
      for (std::string_view row : array.rows) {
        for (std::string_view word; !(word = take_word(row, " ")).empty(); ++count) {
          if (count == joined.rows.size()) joined.rows.emplace_back();
          joined.rows[count].append(word) += ' ';
        }
      }
    }
    const auto is_complete = [&](const std::string& row) {
      return std::count(row.begin(), row.end(), ' ') == (has(zs) ? 3 : 2);
    };
    if (!std::all_of(joined.rows.begin(), joined.rows.end(), is_complete))
      source_.fail_at(joined.line, "the vectors of the coordinates differ in length");
    return joined;
  }

  std::int64_t common_width(std::optional<std::int64_t> width) const {
    for (const Part part : {points, rays, lines, normals, equation_normals}) {
      const ArrayLiteral& array = parts_[part];
      if (array.rows.empty()) continue;
      if (!width && array.rows[0].empty())
        source_.fail_at(array.line, "row 1 of " + title_of(array) + " is empty");
      const Index own = width_of(source_, array);
      if (own != width.value_or(own)) {
        source_.fail_at(array.line, "the rows of " + title_of(array) + " have " + counted(own, "number") +
                                        ", but there are " + counted(width.value_or(0), "coordinate"));
      }
      width = own;
    }
    if (!width) source_.fail("the arrays are empty, so the number of coordinates is not known");
    return *width;
  }

  void add_generators(RowCollector& rows, Part part) {
    Array<Numeral> numbers;
    for (const std::string& row : parts_[part].rows) {
      numbers = {part == points ? numeral_one : numeral_zero};
      scan_row(parts_[part], row, numbers);
      if (part == lines) rows.mark_linear(rows.rows());
      for (const Numeral& numeral : numbers) rows.add(numeral);
      source_.poll();
    }
  }

  void add_constraints(RowCollector& rows, const ArrayLiteral& A, const ArrayLiteral& b, Relation relation) {
    Array<Numeral> right;
    for (const std::string& row : b.rows) scan_row(b, row, right);
    if (right.size() != length(A.rows)) {
      source_.fail_at(std::max(A.line, b.line), "the coefficients have " + counted(length(A.rows), "row") +
                                                    ", but the right sides have " +
                                                    counted(right.size(), "number"));
    }
    Array<Numeral> numbers;
    for (Index i = 0; i < right.size(); ++i, numbers.clear()) {
      scan_row(A, A.rows[to_size(i)], numbers);
      numbers.push_back(right[i]);
      add_constraint(rows, numbers, relation);
      source_.poll();
    }
  }

  Source& source_;
  std::array<ArrayLiteral, part_count> parts_;
};

}  // namespace facetry::detail
