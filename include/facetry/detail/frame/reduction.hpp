// The record of how a cone was reduced to rows of full rank, and the way back.
#pragma once

#include <utility>

#include "../faces/boundary.hpp"
#include "../faces/cone.hpp"
#include "../linalg/integer_rows.hpp"
#include "../number/scalar_traits.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

/// A change of coordinates: the new ones of a row are its values at the `axes`, which are planes of the old
/// space. It starts as the identity, which costs nothing.
template <class Number>
class AxisMap {
 public:
  AxisMap() = default;
  explicit AxisMap(Table<Number> axes) : axes_(std::move(axes)), identity_(false) {
    for (Index k = 0; k < axes_.rows(); ++k) {
      for (Index j = 0; j < axes_.width(); ++j) {
        if (axes_[k][j] != 0) entries_.push_back({k, j});
      }
    }
  }

  void project(Table<Number>& rows, Context& context) const {
    transform(rows, axes_.rows(), context, [&](const Number* from, Number* to) {
      for (const auto& [k, j] : entries_) to[k] += axes_[k][j] * from[j];
    });
  }

  /// Takes planes of the new space back to the old, where they have the same values.
  void lift(Table<Number>& planes, Context& context) const {
    transform(planes, axes_.width(), context, [&](const Number* from, Number* to) {
      for (const auto& [k, j] : entries_) to[j] += axes_[k][j] * from[k];
    });
  }

 private:
  template <class Map>
  void transform(Table<Number>& table, Index width, Context& context, const Map& map) const {
    if (identity_) return;
    Table<Number> result(table.rows(), width);
    context.for_each(table.rows(), 4 * entries_.size() + 1, [&](Index begin, Index end, int /*worker*/) {
      for (Index i = begin; i < end; ++i) {
        map(table[i], result[i]);
        if constexpr (is_exact<Number>) make_primitive(result[i], width);
      }
    });
    table = std::move(result);
  }

  Table<Number> axes_;
  Array<std::pair<Index, Index>> entries_;  // of axes_ that are not zero
  bool identity_ = true;
};

/// The way back from reduced rows to the cone that they came from.
template <class Number>
struct Reduction {
  AxisMap<Number> modulo_lines;
  AxisMap<Number> onto_span;
  Table<Number> equations;  // of the span, between the two projections
  Index lines = 0;          // the rank of the given lines
  Array<int> sources;       // the given row behind each reduced one; empty if no row was dropped

  /// Drops the rows that are zero, which generate nothing.
  template <class IsZero>
  void drop_zero_rows(Table<Number>& rows, const IsZero& is_zero) {
    Index kept = 0;
    while (kept < rows.rows() && !is_zero(rows[kept])) ++kept;
    if (kept == rows.rows()) return;
    sources = sequence(kept);
    for (Index i = kept + 1; i < rows.rows(); ++i) {
      if (is_zero(rows[i])) continue;
      rows.move_row(i, kept++);
      sources.push_back(to_int(i));
    }
    rows.resize(kept);
  }

  void restore(Hull<Number>& hull, Context& context) {
    onto_span.lift(hull.planes, context);
    modulo_lines.lift(hull.planes, context);
    hull.equations = std::move(equations);
    modulo_lines.lift(hull.equations, context);
    hull.lineality += lines;
    if (!sources.empty()) rename_rows(hull, sources);
  }
};

}  // namespace facetry::detail
