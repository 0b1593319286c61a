// A result as text, a row at a time. Equations and lines come first, since only they are known beforehand.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "facetry/detail/io/writers/table.hpp"
#include "facetry/detail/operations/streamed_rows.hpp"
#include "numbering.hpp"

namespace facetry::cli {

class RowText {
 public:
  /// Stands for the number of rows, and has room for it.
  static constexpr std::string_view unknown_count = "*****              ";

  /// `format` is cdd or a table. With `file_rows`, which must outlive this, each row has its incidence.
  RowText(io::Format format, detail::RowLayout layout, const std::vector<int>* file_rows)
      : is_cdd_(format == io::Format::cdd),
        separator_(detail::separator_of(format)),
        layout_(layout),
        file_rows_(file_rows) {}

  std::string name() const {
    const char* const table = separator_ == "," ? "csv" : separator_ == "\t" ? "tsv" : "table";
    return std::string("rows as ") + (is_cdd_ ? "cdd" : table) +
           (file_rows_ != nullptr ? " with incidence" : "");
  }

  std::string tail() const { return is_cdd_ ? "end\n" : ""; }

  std::string head(detail::stream::Head head) const {
    const Eigen::Index m = head.hull.planes.width();
    detail::Table<Integer>& linear = head.hull.equations;
    if (head.is_empty) linear.resize(0);
    detail::Text text;
    is_cdd_ ? put_cdd_head(text, linear.rows(), m)
            : put_column_names(text, m - 1, !has_facets() && !head.is_empty);
    for (Eigen::Index i = 0; i < linear.rows(); ++i) {
      detail::normalise_two_sided(linear[i], m);
      for (Eigen::Index j = 0; j < m && has_facets(); ++j) linear[i][j] = -linear[i][j];
      put_row(text, linear[i], m, true);
    }
    if (head.is_empty && has_facets()) {
      detail::Array<Integer> never(m);
      never[0] = -1;
      put_row(text, never.data(), m, false);
    }
    return std::string(text.view());
  }

  void put(detail::Text& text, const Integer* plane, Eigen::Index m, IndexRange rows) const {
    put_row(text, plane, m, false);
    if (file_rows_ == nullptr) return;
    std::vector<int> list;
    for (const int row : rows) {
      if (row >= layout_.first()) list.push_back(file_row(*file_rows_, row - layout_.first()));
    }
    std::sort(list.begin(), list.end());
    text << "* incidence:";
    for (const int row : list) text << ' ' << row + 1;
    text << '\n';
  }

 private:
  bool has_facets() const { return layout_.generators.has_value(); }

  void put_cdd_head(detail::Text& text, Eigen::Index linear, Eigen::Index m) const {
    text << (has_facets() ? 'H' : 'V') << "-representation\n";
    if (linear > 0) {
      text << "linearity " << linear;
      for (Eigen::Index i = 1; i <= linear; ++i) text << ' ' << i;
      text << '\n';
    }
    text << "begin\n" << unknown_count << ' ' << m << " rational\n";
  }

  // Whether there are rays is not known yet, so every row of a set names its kind.
  void put_column_names(detail::Text& text, Eigen::Index d, bool has_kinds) const {
    if (has_kinds) text << "kind" << separator_;
    for (Eigen::Index j = 1; j <= d; ++j)
      text << (j > 1 ? separator_ : "") << (has_facets() ? 'a' : 'x') << j;
    if (has_facets()) text << separator_ << "relation" << separator_ << 'b';
    text << '\n';
  }

  void put_row(detail::Text& text, const Integer* row, Eigen::Index m, bool is_linear) const {
    const char gap = separator_[0];
    if (has_facets() && is_cdd_) {
      text << row[0];
      for (Eigen::Index j = 1; j < m; ++j) text << gap << row[j];
    } else if (has_facets()) {
      for (Eigen::Index j = 1; j < m; ++j) text.negated(row[j]) << gap;
      text << (is_linear ? "=" : "<=") << gap << row[0];
    } else {
      const bool is_point = !row[0].is_zero();
      const char* const kind = is_point ? "point" : is_linear ? "line" : "ray";
      text << (!is_cdd_ ? kind : is_point ? "1" : "0");
      for (Eigen::Index j = 1; j < m; ++j)
        is_point ? (text << gap).fraction(row[j], row[0]) : text << gap << row[j];
    }
    text << '\n';
  }

  bool is_cdd_;
  std::string_view separator_;
  detail::RowLayout layout_;
  const std::vector<int>* file_rows_;
};

}  // namespace facetry::cli
