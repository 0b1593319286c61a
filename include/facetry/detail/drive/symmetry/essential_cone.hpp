// The extreme rows of a cone, modulo its lines and within its span: the rows that its symmetries permute.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../../frame/exact_reduction.hpp"
#include "../redundancy/irredundant.hpp"
#include "row_index.hpp"

namespace facetry::detail::symmetry {

/// It reduces the cone as a plain conversion does, so that planes come back in the same form. For generators,
/// column 0 stays the one that is 0 in a ray.
class EssentialCone {
 public:
  /// The caller's rows start at `first`. Until `prune`, only repeats are left out.
  EssentialCone(Cone<Integer> cone, bool has_generators, int first, Context& context)
      : given_(cone),
        has_generators_(has_generators),
        first_(first),
        outer_(reduce_to_full_rank(cone, context)),
        index_(cone.rows.width()) {
    for (int row = 0; row < cone.rows.rows(); ++row) {
      if (row % 1024 == 0) context.poll();
      if (index_.insert(cone.rows[row]).second)
        sources_.push_back(outer_.sources.empty() ? row : outer_.sources[row]);
    }
    outer_.sources = {};
  }

  const Cone<Integer>& given() const { return given_; }
  bool has_generators() const { return has_generators_; }
  int first() const { return first_; }
  /// They have full rank. There are none if the polyhedron is empty.
  const Table<Integer>& rows() const { return index_.rows(); }
  /// The first given row behind each of them, ascending.
  const Array<int>& sources() const { return sources_; }

  /// Factors out the lines that the rows hide, and drops the rows that are not extreme. Returns whether there
  /// were any.
  bool prune(Context& context) {
    const Index m = rows().width();
    if (rows().rows() == 0) return false;
    const redundancy::Irredundant found = redundancy::reduce_exactly<Integer>({rows(), {0, m}}, context);
    const bool drops = found.extreme.size() < rows().rows();
    Cone<Integer> kept{{0, m}, {0, m}};
    for (const int row : found.spanning) kept.lines.push_back(rows()[row]);
    for (const int row : found.extreme) kept.rows.push_back(rows()[row]);
    inner_ = reduce_to_full_rank(kept, context);
    index_ = RowIndex(kept.rows.width());
    Array<int> sources;
    // Inequalities have no solution if 1 >= 0 lies on a line.
    const bool is_empty = !has_generators_ && is_zero(reduced(given_.rows, 1, context));
    for (Index k = 0; k < found.extreme.size() && !is_empty; ++k) {
      index_.insert(kept.rows[k]);
      sources.push_back(sources_[found.extreme[k]]);
    }
    sources_ = std::move(sources);
    return drops || is_empty;
  }

  /// The first `count` rows of the given space, as primitive rows of the reduced one. Nothing if one is
  /// outside the span.
  std::optional<Table<Integer>> reduced(Table<Integer> rows, Index count, Context& context) const {
    rows.resize(count);
    for (Index i = 0; i < count; ++i) make_primitive(rows[i], rows.width());
    outer_.modulo_lines.project(rows, context);
    for (Index e = 0; e < outer_.equations.rows(); ++e) {
      for (Index i = 0; i < count; ++i) {
        if (!dot(outer_.equations[e], rows[i], rows.width()).is_zero()) return std::nullopt;
      }
    }
    outer_.onto_span.project(rows, context);
    inner_.modulo_lines.project(rows, context);
    return rows;
  }

  static bool is_zero(const std::optional<Table<Integer>>& rows) {
    return rows &&
           std::all_of((*rows)[0], (*rows)[rows->rows()], [](const Integer& x) { return x.is_zero(); });
  }

  /// Which of `rows()` a reduced row is, or -1.
  int find(const Integer* row) const { return index_.find(row); }

  /// Those of `rows()` that are on a plane of the given space. Nothing if it cuts the cone.
  std::optional<Array<int>> rows_on(const Integer* plane) const {
    Array<int> on;
    const int* source = sources_.begin();
    for (Index i = 0; i < given_.rows.rows() + given_.lines.rows(); ++i) {
      const int side = dot(plane, row_or_line(given_, i), given_.rows.width()).sign();
      if (side < 0 || (side > 0 && i >= given_.rows.rows())) return std::nullopt;
      if (source == sources_.end() || *source != i) continue;
      if (side == 0) on.push_back(to_int(source - sources_.begin()));
      ++source;
    }
    return on;
  }

  /// From some facets of `rows()` to a hull of the given cone.
  Hull<Integer> restore(Boundary<Integer> boundary, Context& context) const {
    Hull<Integer> hull{
        std::move(boundary.planes), {}, sources_, renumbered(boundary.incidence, sources_), inner_.lines};
    inner_.modulo_lines.lift(hull.planes, context);
    Reduction<Integer>(outer_).restore(hull, context);
    return hull;
  }

  /// The same for one facet: a table of one plane, and its given rows.
  std::pair<Table<Integer>, Array<int>> restore(const Integer* plane, IndexRange on, Context& context) const {
    Table<Integer> planes(0, rows().width());
    planes.push_back(plane);
    for (const AxisMap<Integer>* map : {&inner_.modulo_lines, &outer_.onto_span, &outer_.modulo_lines})
      map->lift(planes, context);
    Array<int> given_rows;
    for (const int row : on) given_rows.push_back(sources_[row]);
    return {std::move(planes), std::move(given_rows)};
  }

 private:
  Cone<Integer> given_;
  bool has_generators_;
  int first_;
  Reduction<Integer> outer_;  // by the given lines, and onto the span
  Reduction<Integer> inner_;  // by the hidden lines
  RowIndex index_;
  Array<int> sources_;
};

}  // namespace facetry::detail::symmetry
