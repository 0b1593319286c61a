// The inequalities of an affine image, by Fourier and Motzkin's elimination with redundancy removal.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "../drive/core/redundancy.hpp"
#include "../linalg/numbers.hpp"
#include "form.hpp"

namespace facetry::detail {

/// It starts from the rows in `(y, x)`, with the equations `y = A x + t`, and takes out one `x` at a time: by
/// an equation if one has it, and otherwise by adding each row that bounds it below to each that bounds it
/// above. A floating entry that cancels down to the uncertainty of its terms is zero.
template <class S>
class Elimination {
 public:
  /// The options of `context` are those of computed rows.
  Elimination(const Constraints<S>& given, Context& context)
      : k_(given.map->rows()), m_(1 + k_ + given.unknowns()), context_(context) {
    const auto add = [&](std::vector<Row>& rows, const FieldFor<S>* from, Index own) {
      Array<FieldFor<S>> lifted(1 + k_);
      lifted[0] = from[0];
      if (own >= 0) lifted[1 + own] = -1;
      lifted.append(from + 1, from + 1 + given.unknowns());
      Row row{Array<Number>(m_)};
      write_row<FieldFor<S>>(row.numbers.data(), m_, [&](Index c) { return lifted[c]; });
      if (is_floating<S> && own < 0) row.error = given.error * length_of(from + 1, given.unknowns());
      rows.push_back(std::move(row));
    };
    for (Index i = 0; i < given.cone.rows.rows(); ++i) add(rows_, given.cone.rows[i], -1);
    for (Index i = 0; i < given.cone.lines.rows(); ++i) add(equations_, given.cone.lines[i], -1);
    for (Index k = 0; k < k_; ++k) add(equations_, (*given.map)[k], k);
  }

  /// The rows of the image, some of which may be redundant.
  Constraints<S> run() {
    for (bool is_pruned = false; m_ > 1 + k_;) {
      note_uncertainty();
      if (substitute()) continue;
      if (is_pruned) {
        combine_pairs();
      } else {
        prune();
      }
      is_pruned = !is_pruned;
    }
    Constraints<S> image(k_);
    image.mark_computed();
    const auto append = [&](Table<FieldFor<S>>& table, const Row& row) {
      std::copy(row.numbers.begin(), row.numbers.end(), table.add_row());
      if (const long double length = row.error > 0 ? length_of(row.numbers.data() + 1, k_) : 0; length > 0)
        image.error = std::min(std::max(image.error, row.error / length), most_error);
    };
    for (const Row& row : rows_) append(image.cone.rows, row);
    for (const Row& row : equations_) append(image.cone.lines, row);
    return image;
  }

 private:
  using Number = lp::Precise<S>;

  struct Row {
    Array<Number> numbers;
    long double error = 0;             // of its value
    Array<long double> uncertainty{};  // of each entry
  };

  Cone<Number> cone() const {
    Cone<Number> cone{Table<Number>(0, m_), Table<Number>(0, m_)};
    for (const Row& row : rows_) cone.rows.push_back(row.numbers.data());
    for (const Row& row : equations_) cone.lines.push_back(row.numbers.data());
    return cone;
  }

  void note_uncertainty() {
    if constexpr (is_floating<S>) {
      const Allowance<long double> allowance = allowance_of<S>(cone(), context_.options());
      sizes_ = allowance.sizes();
      for (std::vector<Row>* rows : {&rows_, &equations_}) {
        for (Row& row : *rows) {
          row.uncertainty.assign(m_, 0);
          if (context_.options().tolerance != 0.0)
            allowance.write_rounding(row.numbers.data(), row.uncertainty.data());
          for (Index c = 1; c < m_; ++c) {
            if (std::abs(row.numbers[c]) <= row.uncertainty[c] / 4) row.numbers[c] = 0;
          }
        }
      }
    }
  }

  // A positive multiple of `own` plus the multiple of `other` that clears `column`.
  Row cleared(const Row& own, const Row& other, Index column) const {
    const Number a = lp::magnitude(other.numbers[column]);
    const Number b = other.numbers[column] > 0 ? -own.numbers[column] : own.numbers[column];
    Row row{Array<Number>(m_)};
    if constexpr (is_exact<S>) {
      combine(row.numbers.data(), a, own.numbers.data(), b, other.numbers.data(), m_);
    } else {
      for (Index c = 0; c < m_; ++c) {
        const long double value = a * own.numbers[c] + b * other.numbers[c];
        const bool is_noise = std::abs(value) <= a * own.uncertainty[c] + std::abs(b) * other.uncertainty[c];
        row.numbers[c] =
            c == column || (is_noise && own.numbers[c] != 0 && other.numbers[c] != 0) ? 0 : value;
      }
      const long double unit = unit_for(largest_magnitude(row.numbers.data() + 1, m_ - 1));
      scale(row.numbers.data(), unit, m_);
      row.error = unit * (a * own.error + std::abs(b) * other.error);
    }
    return row;
  }

  void drop(Index column) {
    for (std::vector<Row>* rows : {&rows_, &equations_}) {
      for (Row& row : *rows) row.numbers.erase(row.numbers.begin() + column);
    }
    --m_;
  }

  // How good a pivot an entry is; 0 if it is none.
  long double share(const Row& row, Index column) const {
    if constexpr (is_exact<S>) {
      return row.numbers[column].is_zero() ? 0 : 1;
    } else {
      long double largest = 0;
      for (Index c = 1; c < m_; ++c) largest = std::max(largest, std::abs(row.numbers[c]) / sizes_[c]);
      return largest > 0 ? std::abs(row.numbers[column]) / sizes_[column] / largest : 0;
    }
  }

  bool substitute() {
    auto best = equations_.end();
    Index column = 0;
    long double most = 0;
    for (auto equation = equations_.begin(); equation != equations_.end(); ++equation) {
      context_.poll();
      for (Index c = 1 + k_; c < m_; ++c) {
        if (const long double own = share(*equation, c); own > most)
          std::tie(best, column, most) = std::tuple(equation, c, own);
      }
    }
    if (most == 0) return false;
    const Row pivot = std::move(*best);
    equations_.erase(best);
    for (std::vector<Row>* rows : {&rows_, &equations_}) {
      for (Row& row : *rows) {
        if (row.numbers[column] != 0) row = cleared(row, pivot, column);
      }
    }
    drop(column);
    return true;
  }

  // Takes the column that makes the fewest new rows.
  void combine_pairs() {
    Index column = 0;
    Work least = 0;
    for (Index c = 1 + k_; c < m_; ++c) {
      const Work lower =
          std::count_if(rows_.begin(), rows_.end(), [&](const Row& row) { return row.numbers[c] > 0; });
      const Work upper =
          std::count_if(rows_.begin(), rows_.end(), [&](const Row& row) { return row.numbers[c] < 0; });
      if (const Work growth = lower * upper - lower - upper; column == 0 || growth < least)
        std::tie(column, least) = std::pair(c, growth);
    }
    require_numbered(length(rows_) + least);
    const auto count = static_cast<Index>(length(rows_) + least);
    context_.require(count, to_size(count) * to_size(4 * m_) * sizeof(Number));
    std::vector<Row> next;
    for (const Row& row : rows_) {
      context_.poll();
      if (row.numbers[column] == 0) next.push_back(row);
      if (!(row.numbers[column] > 0)) continue;
      for (const Row& other : rows_) {
        if (other.numbers[column] < 0) next.push_back(cleared(row, other, column));
      }
    }
    rows_ = std::move(next);
    drop(column);
  }

  // Hidden equations become given ones.
  void prune() {
    const redundancy::Irredundant found =
        irredundant_rows<CoreScalar<S>>(numbers_of<S>(cone(), context_), std::nullopt, context_);
    std::vector<Row> rows{rows_.front()};
    std::vector<Row> equations;
    if (found.is_empty_set()) {
      equations.push_back(rows_.front());
    } else {
      for (const int row : found.extreme) {
        if (row > 0) rows.push_back(rows_[to_size(row)]);
      }
      for (const int row : found.spanning)
        equations.push_back(row < length(rows_) ? rows_[to_size(row)]
                                                : equations_[to_size(row) - rows_.size()]);
    }
    rows_ = std::move(rows);
    equations_ = std::move(equations);
  }

  Index k_;
  Index m_;
  std::vector<Row> rows_;  // the first is 1 >= 0
  std::vector<Row> equations_;
  Array<long double> sizes_;  // of the columns
  Context& context_;
};

}  // namespace facetry::detail
