// Finds the title that names the columns of a table, and says what the names mean.
#pragma once

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

#include "table_layout.hpp"
#include "table_sample.hpp"

namespace facetry::detail {

inline bool names_an_axis(std::string_view name) {
  return names_a_coordinate(name) && has_any(name.substr(0, 1), "xyzXYZ");
}

/// 0, 1 or 2 for x, y and z, with or without a unit, and for ParaView's `Points:0`; otherwise -1.
inline int axis_named(std::string_view name) {
  if (name.size() == 8 && begins_with(name, "points") && has_any(name.substr(7), "012")) return name[7] - '0';
  return names_an_axis(name) && !has_digit(name) ? to_lower(name[0]) - 'x' : -1;
}

/// How surely a name says that its column holds labels.
enum class Naming {
  other,
  number,  ///< "mach number" and "refractive index" are quantities, "part number" is not
  item,    ///< "point", "row"
  label,   ///< "id", "point number", and what pandas calls an index
};

inline Naming naming_of(std::string_view name) {
  const auto is_item = [](std::string_view word) {
    return is_one_of(word, {"point", "pt", "vertex", "node", "row"});
  };
  const std::string_view first = before(name, " _-.");
  const std::string_view last = name.substr(name.find_last_of(" _-") + 1);
  const bool camel_case =
      name.size() > 3 && (ends_with(name, "Id") || (ends_with(name, "ID") && name[name.size() - 3] >= 'a'));
  if (is_one_of(last, {"id", "idx", "#", "no.", "nr", "nr.", "label", "name"}) || camel_case ||
      is_one_of(name,
                {"index", "fid", "objectid", "rowid", "class", "classification", "cluster", "category"}) ||
      begins_with(name, "unnamed: ") || (begins_with(name, "level_") && to_count(last)))
    return Naming::label;
  if (is_one_of(last, {"number", "num", "no", "index"}))
    return is_item(first) ? Naming::label : Naming::number;
  return is_item(name) ? Naming::item : Naming::other;
}

class TableHeader {
 public:
  /// Of the titles that have a cell for each column of numbers, it is the one with most names that are known.
  TableHeader(const TableSample& sample, const TableLayout& layout) : sample_(sample), layout_(layout) {
    for (const TableLine& title : sample.titles) consider(title);
    if (sample.comment.empty() || exists()) return;
    TableLine comment = {0, sample.comment, {}};
    split_cells(trim(comment.text), sample.separator, comment.cells);
    consider(comment);
  }

  bool exists() const { return score_ >= 0; }
  std::int64_t line() const { return names_.number; }
  Index size() const { return names_.cells.size(); }
  std::string_view name(Index column) const { return names_.cell(column); }

  /// Whether the header is one name short, and nothing shows that the first column is the one without.
  bool is_short() const { return short_; }

 private:
  // Between spaces, "x (mm)" and "Point ID" have fallen into two cells each.
  void join_words(TableLine& title) const {
    Cells joined;
    Index spare = title.cells.size() - sample_.rows.back().cells.size();
    for (const std::string_view cell : title.cells) {
      const bool continues = has_any(cell.substr(0, 1), "([") || naming_of(cell) == Naming::label ||
                             naming_of(cell) == Naming::number;
      if (joined.empty() || spare <= 0 || !continues) {
        joined.push_back(cell);
        continue;
      }
      const char* const start = joined.back().data();
      joined.back() = {start, static_cast<std::size_t>(cell.data() + cell.size() - start)};
      --spare;
    }
    title.cells = std::move(joined);
  }

  void consider(TableLine title) {
    if (sample_.separator == ' ') join_words(title);
    Cells& cells = title.cells;
    bool is_short = false;
    if (cells.size() == layout_.numbers.back() &&
        !cells.empty()) {  // R and pandas print no name over the index
      const bool aligned =
          sample_.separator == ' ' && (title.text[0] == '"' || (title.number > 0 && is_blank(title.text[0])));
      const bool index = layout_.starts_with_text || sample_.counts_from(0).value_or(2) <= 1;
      const bool known =
          std::all_of(cells.begin(), cells.end(), names_a_coordinate) || title.numbers_its_cells(0);
      if (!(known && cells.size() > 1) && !(aligned && index)) return;
      is_short = !aligned && !index;
      cells.push_back({});
      std::rotate(cells.begin(), cells.end() - 1, cells.end());
    }
    const auto is_shorter = [&](const TableLine& row) { return row.cells.size() < cells.size(); };
    if (title.cell(layout_.numbers.back()).empty() ||
        (sample_.separator == ' ' && std::all_of(sample_.rows.begin(), sample_.rows.end(), is_shorter)))
      return;

    const auto is_known = [](std::string_view name) {
      return names_a_coordinate(name) || naming_of(name) != Naming::other;
    };
    std::set<std::string_view> different(cells.begin(), cells.end());
    different.erase("");
    const bool units =
        length(different) + std::count(cells.begin(), cells.end(), "") < cells.size();  // "m,m"
    const Index score = units ? 0 : 1 + std::count_if(cells.begin(), cells.end(), is_known);
    if (score <= score_) return;
    score_ = score;
    short_ = is_short;
    names_ = std::move(title);
  }

  const TableSample& sample_;
  const TableLayout& layout_;
  TableLine names_ = {0, {}, {}};
  Index score_ = -1;
  bool short_ = false;
};

}  // namespace facetry::detail
