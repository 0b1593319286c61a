// The bases on a path of reverse search, where all their minors are short: whole dictionaries, in doubles
// that hold whole numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "ratio_filter.hpp"
#include "short_start.hpp"

namespace facetry::detail::stream {

/// It has the members of `LongPath`, and throws `TooLong` where it cannot go on.
///
/// An exchange is a step of Bareiss's elimination. Its quotients are whole, and have an error of at most 4
/// roundings of twice the largest square over the determinant. While that is below a half, rounding them is
/// exact, and a minor of two rows, which is a multiple of the determinant, has a clear sign.
class ShortPath {
 public:
  /// `rows` must outlive this.
  ShortPath(const Table<Integer>& rows, Simd simd)
      : rows_(rows), columns_(rows.rows() - rows.width()), simd_(simd), filter_(columns_, simd) {}

  Index bytes_of_basis(Index slots) const {
    return (slots + 1) * padded(columns_ + 1) * Index{sizeof(double)};
  }
  Work work_of_basis(Index slots) const { return slots * (40 + columns_ / 3); }

  void start(const Array<int>& root, Index fixed, Context& context) {
    start_ = ShortStart(rows_, root, fixed, context);
    Basis top{Table<double>(root.size() - fixed, padded(columns_ + 1)),
              {},
              Array<int>(rows_.rows() + 1),
              start_.index(),
              true};
    for (const int row : root) top.column_of[row] = -1;
    for (int row = 0; row <= rows_.rows(); ++row) {
      if (top.column_of[row] < 0) continue;
      const int column = top.column_of[row] = to_int(top.rows.size());
      top.rows.push_back(row);
      for (Index k = 0; k < top.cells.rows(); ++k) {
        const double entry = row < rows_.rows() ? start_.entry(k, row) : k == 0 ? 0 : top.determinant;
        if (!(entry * entry <= most_square * top.determinant && top.determinant <= most_square))
          throw TooLong();
        top.cells[k][column] = entry;
      }
    }
    root_.assign(root.begin() + fixed, root.end());
    path_.clear();
    path_.push_back(std::move(top));
  }

  bool is_zero_at_top(Index slot, int row) const {
    return path_.front().cells[slot][path_.front().column_of[row]] == 0;
  }

  void exchange(Index from, Index slot, int leaving, int entering, Index to) {
    if (!path_[from].is_short) throw TooLong();
    if (to == path_.size()) path_.push_back(path_.front());
    const Basis& old = path_[from];
    Basis& next = path_[to];
    const int column = old.column_of[entering];
    const double determinant = std::abs(old.cells[slot][column]);
    const double square =
        dispatch<Exchange>(simd_, old.cells, old.determinant, slot, column, columns_ + 1, next.cells);
    next.determinant = determinant;
    next.is_short = square <= most_square * determinant;
    if (to != from) {
      next.rows = old.rows;
      next.column_of = old.column_of;
    }
    next.rows[column] = leaving;
    next.column_of[leaving] = std::exchange(next.column_of[entering], -1);
  }

  void load(Index depth, const Array<int>& /*basis*/) {
    loaded_ = &path_[depth];
    if (!loaded_->is_short) throw TooLong();
    name(filter_.load(loaded_->cells[0], nullptr, {}), ties_);
  }

  const Array<int>& ties() const { return ties_; }

  const Integer* facet() {
    heights_.resize(root_.size());
    for (Index k = 1; k < root_.size(); ++k)
      heights_[k] = loaded_->column_of[root_[k]] < 0 ? 0 : at(0, root_[k]);
    heights_[0] = loaded_->determinant;
    return start_.plane_with(heights_);
  }

  int sign(Index k, int i) const { return static_cast<int>(at(k, i) > 0) - static_cast<int>(at(k, i) < 0); }

  int minor_sign(Index k, Index l, int i, int j) const {
    const double minor = at(k, i) * at(l, j) - at(k, j) * at(l, i);
    return static_cast<int>(2 * minor > loaded_->determinant) -
           static_cast<int>(2 * minor < -loaded_->determinant);
  }

  const Array<int>& blockers(Index k) {
    return name(filter_.steepest(loaded_->cells[k], nullptr), blockers_);
  }

 private:
  static constexpr double most_square = 0x1p48;  // over the determinant

  struct Basis {
    Table<double> cells;  // for each slot, its plane at the rows outside the basis, and last at the objective
    Array<int> rows;      // of those columns
    Array<int> column_of;  // each row, or -1
    double determinant;
    bool is_short;
  };

  // The row that leaves takes the column of the one that enters. Returns the largest square of an entry.
  struct Exchange {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static double run(const Table<double>& from, double determinant, Index slot,
                                            int column, Index used, Table<double>& to) {
      using Group = RowGroup<Bytes>;
      using Vector = typename Group::Vector;
      constexpr double rounder = 0x1.8p52;  // a sum with it has no fraction
      const Index count = (used + Group::lanes - 1) / Group::lanes;
      const double sign = from[slot][column] < 0 ? -1 : 1;
      const double weight = sign * from[slot][column] / determinant;
      const Vector* const edge = Group::at(from[slot]);
      Vector largest{};
      for (Index step = 1; step <= from.rows(); ++step) {
        const Index k = slot + step - (slot + step < from.rows() ? 0 : from.rows());  // the edge goes last
        const double own = k == slot ? 0 : weight;
        const double other = k == slot ? sign : -sign * from[k][column] / determinant;
        const double at_leaving = k == slot ? sign * determinant : -sign * from[k][column];
        const Vector* const plane = Group::at(from[k]);
        Vector* const out = Group::at(to[k]);
        Vector squares = Vector{} + at_leaving * at_leaving;
        for (Index v = 0; v < count; ++v) {
          const Vector entry = (plane[v] * own + edge[v] * other + rounder) - rounder;
          out[v] = entry;
          squares = entry * entry > squares ? entry * entry : squares;
        }
        to[k][column] = at_leaving;
        largest = squares > largest ? squares : largest;
      }
      return fold_max<Bytes>(&largest);
    }
  };

  double at(Index k, int row) const { return loaded_->cells[k][loaded_->column_of[row]]; }

  const Array<int>& name(const Array<int>& columns, Array<int>& rows) const {
    rows.clear();
    for (const int column : columns) rows.push_back(loaded_->rows[column]);
    return rows;
  }

  const Table<Integer>& rows_;
  Index columns_;  // but for the objective
  Simd simd_;
  RatioFilter filter_;
  ShortStart start_;
  Array<int> root_;  // but for its fixed rows
  Array<Basis> path_;
  const Basis* loaded_ = nullptr;
  Array<int> ties_;
  Array<int> blockers_;
  Array<double> heights_;
};

}  // namespace facetry::detail::stream
