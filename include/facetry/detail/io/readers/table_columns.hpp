// Decides which columns of a table are left out. That takes evidence: a column in doubt stops the reading.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "table_constraints.hpp"
#include "table_header.hpp"
#include "table_labels.hpp"

namespace facetry::detail {

class ColumnChoice {
 public:
  /// With `cloud`, the file is known to hold x, y and z and then other things.
  ColumnChoice(Source& source, const TableSample& sample, TableLayout& layout, bool cloud)
      : source_(source), sample_(sample), layout_(layout), header_(sample, layout), cloud_(cloud) {}

  void run() {
    check_empty_columns();
    check_header_fits();
    LabelCheck(source_, sample_, layout_, header_).run();
    if (header_.is_short()) fail_in_doubt(0, "has no name, or the last has none");
    for (const int j : Array<int>(layout_.numbers)) {
      if (layout_.numbers.size() > 1 && is_named_as_labels(j)) layout_.leave_out(j);
    }
    judge_counting_column();
    for (int j = 0; j < layout_.roles.size(); ++j) {
      if (layout_.roles[j] == Role::label)
        source_.note_at(0, column_name(j) + " is taken as labels; --columns chooses others");
    }
    if (!layout_.inequalities) leave_out_attributes();
    const bool known = layout_.inequalities;
    ConstraintNames(source_, sample_, layout_, header_).run();
    if (layout_.inequalities != known) LabelCheck(source_, sample_, layout_, header_).run();
  }

 private:
  [[noreturn]] void fail_in_doubt(int column, const std::string& why) const {
    source_.fail_at(0, column_name(column) + " " + why + ", so it may be labels or a coordinate; use " +
                           layout_.columns_flag(column) + " or " + layout_.columns_flag());
  }

  bool has_name(std::initializer_list<std::string_view> names) const {
    return std::any_of(layout_.numbers.begin(), layout_.numbers.end(),
                       [&](int j) { return is_one_of(header_.name(j), names); });
  }

  bool others_are_coordinates(int column) const {
    return layout_.numbers.size() > 2 &&
           std::all_of(layout_.numbers.begin(), layout_.numbers.end(),
                       [&](int j) { return j == column || names_a_coordinate(header_.name(j)); });
  }

  // An empty column would otherwise lower the dimension unnoticed.
  void check_empty_columns() const {
    for (Index j = 0; j < header_.size() && names_a_coordinate(header_.name(layout_.numbers.back())); ++j) {
      if (!names_a_coordinate(header_.name(j)) || is_one_of(header_.name(j), {"i", "n"}) ||
          sample_.filled(j) > 0)
        continue;
      source_.fail_at(header_.line(),
                      "the column " + in_quotes(header_.name(j)) + " is empty; --columns chooses others");
    }
  }

  // Decimal commas or spaces within numbers make more columns than there are names.
  void check_header_fits() const {
    if (header_.exists() || sample_.titles.empty()) return;
    const TableLine& title = sample_.titles.back();
    const Cells& names = title.cells;
    if (names.size() < 2 || names.size() >= layout_.numbers.size() || title.has_number()) return;
    const std::string mismatch = in_quotes(title.text) + " has " + counted(names.size(), "name") + " for " +
                                 counted(layout_.numbers.size(), "column");
    if (std::all_of(names.begin(), names.end(), names_an_axis)) {
      source_.fail_at(title.number,
                      mismatch + "; if the numbers have not fallen apart, use " + layout_.columns_flag());
    }
    if (layout_.separator != ' ' && !has_any(title.text, " ")) source_.note_at(title.number, mismatch);
  }

  bool is_named_as_labels(int j) const {
    if (!header_.exists()) return false;
    const std::string_view name = header_.name(j);
    const bool unnamed = name.empty() && j == layout_.numbers.front();
    const Naming naming = unnamed ? Naming::label : naming_of(name);
    if (naming == Naming::other) return false;
    const std::string called = unnamed ? "has no name" : "is named " + in_quotes(name);
    if (!sample_.is_whole(j)) {
      if (naming != Naming::label) return false;
      fail_in_doubt(j, called + " but has fractions");
    }
    const bool pixels = is_word(name, "row") && has_name({"col", "column"});
    const bool item = naming == Naming::item && (layout_.separator != ' ' || others_are_coordinates(j));
    const bool bare = naming == Naming::item || is_one_of(name, {"no", "number"});
    const bool numbers_the_rows = bare ? sample_.counts_from(j) || others_are_coordinates(j)
                                       : sample_.counts_from(j) && others_are_coordinates(j);
    if (pixels || (naming != Naming::label && !item && !numbers_the_rows)) fail_in_doubt(j, called);
    return true;
  }

  // The one quantity that is often sampled in steps of 1.
  static bool names_a_time(std::string_view name) {
    return is_one_of(before(name, " _(["),
                     {"time", "second", "minute", "hour", "day", "week", "month", "year", "age"});
  }

  // Small steps of 1 that do not start at 0 or 1 are usual in a coordinate.
  void judge_counting_column() {
    const int first = layout_.numbers.front();
    const std::optional<std::int64_t> start = sample_.counts_from(first);
    if (layout_.numbers.size() < 2 || !start || (*start > 1 && *start < 100)) return;
    const std::string_view name = header_.name(first);
    const bool counter = is_one_of(name, {"i", "n", "k"}) && names_an_axis(header_.name(layout_.numbers[1]));
    if ((names_a_coordinate(name) && !counter) || axis_named(name) >= 0) return;
    if (header_.exists() && others_are_coordinates(first)) {
      if (names_a_time(name)) fail_in_doubt(first, "counts the rows, but is named " + in_quotes(name));
      return layout_.leave_out(first);
    }
    if (layout_.numbers.size() < 3 || (cloud_ && layout_.numbers.size() == 3)) return;
    if (sample_.rows.size() >= 4) fail_in_doubt(first, "counts the rows");
    source_.note_at(0, column_name(first) + " is taken as a coordinate; if it counts the rows, use " +
                           layout_.columns_flag(first));
  }

  void leave_out_attributes() {
    const bool axes = has_axis(0) && has_axis(1);
    if (cloud_ && !axes && layout_.numbers.size() > 3 && starts_with_integers())
      fail_in_doubt(layout_.numbers[0], "has integers before three decimals");
    const bool rgb = has_name({"r"}) && has_name({"g"}) && has_name({"b"});
    const auto is_attribute = [&](std::string_view name) {
      return (cloud_ && axis_named(name) < 0) || (rgb && is_one_of(name, {"r", "g", "b", "a"})) ||
             begins_with(name, "normal") ||
             is_one_of(name, {"nx", "ny", "nz", "red", "green", "blue", "alpha", "rgb", "rgba", "colour",
                              "color", "intensity"});
    };
    const std::string all = layout_.columns_flag();
    const Array<int> numbers = layout_.numbers;
    for (Index k = 0; k < numbers.size(); ++k) {
      if (axes ? is_attribute(header_.name(numbers[k])) : cloud_ && k >= 3) layout_.leave_out(numbers[k]);
    }
    if (layout_.numbers.size() < numbers.size()) {
      source_.note_at(0, "colours, normals and the like are left out, as by " + layout_.columns_flag() +
                             "; " + all + " reads all");
    } else if (!header_.exists() && may_be_a_cloud()) {
      source_.fail_at(0, "the columns after the third may be colours or normals; use --from xyz, or " + all +
                             " if all are coordinates");
    }
    if (axes && axis_named(header_.name(layout_.numbers[0])) > 0)
      source_.note_at(header_.line(),
                      "the coordinates keep the order of the columns; --columns gives another");
    for (const int j : layout_.numbers) {
      const std::string_view name = header_.name(j);
      if (!axes || names_a_coordinate(name) || axis_named(name) >= 0) continue;
      source_.note_at(0, column_name(j) + ", " + in_quotes(name) + ", is taken as a coordinate too; " +
                             layout_.columns_flag(j) + " leaves it out");
    }
  }

  bool has_axis(int axis) const {
    return std::any_of(layout_.numbers.begin(), layout_.numbers.end(),
                       [&](int j) { return axis_named(header_.name(j)) == axis; });
  }

  // As atomic numbers or the numbers of points stand before x, y and z.
  bool starts_with_integers() const {
    const auto decimals = [&](Index k) {
      return sample_.count(layout_.numbers[k], [](std::string_view cell) { return has_any(cell, ".,"); });
    };
    return decimals(0) == 0 && decimals(1) > 0 && decimals(3) > 0 && sample_.rows.size() > 1;
  }

  // Whether three adjacent columns of numbers, from the `k`th on, pass `test` in every row.
  template <class Test>
  bool all_triples(Index k, Test test) const {
    return std::all_of(sample_.rows.begin(), sample_.rows.end(), [&](const TableLine& row) {
      const auto value = [&](Index j) { return rough_value(row.cell(layout_.numbers[k + j])).value_or(-2); };
      return test(std::array<double, 3>{value(0), value(1), value(2)});
    });
  }

  // x, y and z with decimals, and then a colour in bytes or from 0 to 1, or a unit normal. With both, and an
  // intensity, there are ten columns.
  bool may_be_a_cloud() const {
    const Index width = layout_.numbers.size();
    if (width < 6 || width > 10 || sample_.is_whole(layout_.numbers[0])) return false;
    using Triple = std::array<double, 3>;
    const auto bytes = [](const Triple& c) {
      return std::all_of(c.begin(), c.end(),
                         [](double x) { return x >= 0 && x < 256 && x == std::floor(x); });
    };
    const auto shares = [](const Triple& c) {
      return std::all_of(c.begin(), c.end(), [](double x) { return x >= 0 && x <= 1; });
    };
    const auto normal = [](const Triple& n) { return std::abs(std::hypot(n[0], n[1], n[2]) - 1) < 5e-3; };
    const bool in_unit_cube = all_triples(0, shares);
    const auto attribute_at = [&](Index k) {
      return all_triples(k, bytes) || all_triples(k, normal) || (!in_unit_cube && all_triples(k, shares));
    };
    return sample_.rows.size() > 2 && (attribute_at(3) || attribute_at(width - 3));
  }

  Source& source_;
  const TableSample& sample_;
  TableLayout& layout_;
  TableHeader header_;
  bool cloud_;
};

}  // namespace facetry::detail
