// Finds the lines in a cone, and the pointed cone that is left when they are factored out.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "../base/sorting.hpp"
#include "separation.hpp"

namespace facetry::detail::lp {

/// A cone modulo its lines, in coordinates of the quotient space.
template <class Number>
struct Pointed {
  Array<int> lineal;         ///< the given rows that lie in the lines' span, ascending
  Array<int> spanning;       ///< those of them that form a basis of it
  Array<int> others;         ///< the remaining rows, ascending
  Table<Number> rows;        ///< the images of `others`; primitive if exact
  Table<Number> axes;        ///< the images of the given unit vectors: plane `h` lifts to `h . axes[c]`
  Array<Number> functional;  ///< a plane that is positive on every row of `rows`
};

/// Maps rows to a quotient space, one line at a time: by fraction-free elimination, or by a reflection.
template <class Number>
class QuotientMap {
 public:
  QuotientMap(const Table<Number>& rows, double tolerance)
      : images_(rows), count_(rows.rows()), width_(rows.width()), tolerance_(tolerance) {
    for (Index c = 0; c < width_; ++c) images_.add_row()[c] = 1;
  }

  Index width() const { return width_; }
  const Number* image(Index row) const { return images_[row]; }
  const Number* axis(Index c) const { return images_[count_ + c]; }

  Number size(Index row) const { return dot(image(row), image(row), width_); }

  /// A floating image carries the noise of its own row and of every line that was factored out.
  bool vanishes(Index row) const {
    const auto terms = static_cast<double>(1 + 4 * (images_.width() - width_));
    return sign_of(size(row), terms * tolerance_ * tolerance_) == 0;
  }

  void factor_out(Index row, const Context& context) {
    Array<Number> line(image(row), image(row) + width_);
    const Index p = largest_entry(line.data(), width_);
    if constexpr (!is_exact<Number>) {
      line[p] += std::copysign(std::sqrt(size(row)), line[p]);
      normalise_row(line.data(), width_);
    }
    for (Index r = 0; r < images_.rows(); ++r) {
      if (r % 256 == 0 || width_ > wide_rows) context.check();
      Number* x = images_[r];
      if constexpr (is_exact<Number>) {
        bareiss_step(x, line[p], x[p], line.data(), last_pivot_, width_);
      } else {
        add_multiple(x, -2 * dot(line.data(), x, width_), line.data(), width_);
      }
      x[p] = x[width_ - 1];
    }
    last_pivot_ = line[p];
    --width_;
  }

 private:
  Table<Number> images_;  // of the rows, then of the unit vectors
  Index count_;
  Index width_;
  double tolerance_;
  Number last_pivot_ = 1;
};

/// Factors out the span of `lines`, and appends a basis of it to `spanning`. Floating rows go longest first.
template <class Number>
void factor_out_all(const Array<int>& lines, QuotientMap<Number>& quotient, Array<int>& spanning,
                    const Context& context) {
  for (;;) {
    int next = -1;
    for (const int row : lines) {
      if (quotient.vanishes(row)) continue;
      if (next < 0 || (!is_exact<Number> && quotient.size(row) > 2 * quotient.size(next))) next = row;
    }
    if (next < 0) return;
    quotient.factor_out(next, context);
    spanning.push_back(next);
  }
}

/// Sorts the rows into `lineal` and `others` by their images so far.
template <class Number>
void take_images(const QuotientMap<Number>& quotient, Index count, Pointed<Number>& cone) {
  cone.lineal.clear();
  cone.others.clear();
  cone.rows = Table<Number>(0, quotient.width());
  for (int row = 0; row < count; ++row) {
    const bool lineal = quotient.vanishes(row);
    (lineal ? cone.lineal : cone.others).push_back(row);
    if (lineal) continue;
    cone.rows.push_back(quotient.image(row));
    if constexpr (is_exact<Number>) make_primitive(cone.rows[cone.rows.rows() - 1], quotient.width());
  }
}

/// The rows that the last program proved to lie on lines. A floating row with a small multiplier proves
/// little, and waits for a later round.
template <class Number>
Array<int> obstacles(const Separation<Number>& separation, const Array<int>& names) {
  Number least = 0;
  if constexpr (!is_exact<Number>) {
    separation.for_each_obstacle([&](int, Number multiplier) { least = std::max(least, multiplier / 2); });
  }
  Array<int> rows;
  separation.for_each_obstacle([&](int vector, const Number& multiplier) {
    if (multiplier > least) rows.push_back(names[vector]);
  });
  sort_indices(rows);
  return rows;
}

/// The cone of `rows`, in which the rows named by `lines` count with both signs, modulo all its lines.
/// Floating rows are of about unit length, and the result is empty if rounding errors prevent one.
///
/// Either some plane has all rows strictly on one side, or a positive combination of rows is zero and each of
/// its terms lies on a line. So one linear program per round finds such a plane or lowers the dimension.
template <class Number>
std::optional<Pointed<Number>> make_pointed(const Table<Number>& rows, Array<int> lines, double tolerance,
                                            Context& context) {
  Pointed<Number> cone;
  QuotientMap<Number> quotient(rows, tolerance);
  Separation<Precise<Number>> separation;
  for (;;) {
    factor_out_all(lines, quotient, cone.spanning, context);
    take_images(quotient, rows.rows(), cone);
    separation.reset(quotient.width());
    for (Index r = 0; r < cone.rows.rows(); ++r) {
      Precise<Number> weight = 1;
      if constexpr (is_exact<Number>) weight <<= bit_length(cone.rows[r], quotient.width());
      separation.add(cone.rows[r], weight);
    }
    ++context.report().linear_programs;
    const Status status = separation.solve(context, tolerance);
    if (status == Status::optimal) break;
    lines = obstacles(separation, cone.others);
    if (status != Status::not_negative || lines.empty()) return std::nullopt;
  }

  for (Index c = 0; c < quotient.width(); ++c)
    cone.functional.push_back(static_cast<Number>(-separation.normal()[c]));
  normalise_row(cone.functional.data(), quotient.width());
  for (Index r = 0; r < cone.rows.rows(); ++r) {
    if (dot(cone.functional.data(), cone.rows[r], quotient.width()) <= 0) return std::nullopt;
  }
  cone.axes = Table<Number>(0, quotient.width());
  for (Index c = 0; c < rows.width(); ++c) cone.axes.push_back(quotient.axis(c));
  return cone;
}

}  // namespace facetry::detail::lp
