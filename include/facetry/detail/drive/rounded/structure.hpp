// The lines and the equations that a cone of exactly read rows has within their noise.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../../lp/separation.hpp"
#include "noise.hpp"

namespace facetry::detail::rounded {

/// Elimination with complete pivoting, which stops when all rows are within noise of the span.
class NoisySpan {
 public:
  NoisySpan(const Noise& noise, const Context& context)
      : noise_(noise), context_(context), m_(noise.width()), planes_(m_, m_), free_(sequence(m_)) {
    for (Index c = 0; c < m_; ++c) planes_[c][c] = 1;
  }

  /// Spends column 0 on a row that has an entry there, so that it stays a coordinate.
  void start_with(const Integer* row) { take(row, 0); }

  /// Returns the positions of the rows that it took.
  Array<int> add(const Array<Noise::Row>& rows) {
    Array<int> taken;
    while (const std::optional<std::pair<int, Index>> pivot = strongest(rows)) {
      taken.push_back(pivot->first);
      take(rows[pivot->first].exact, pivot->second);
    }
    return taken;
  }

  /// The columns that follow from the others, and for each the equation that says how.
  const Array<int>& free_columns() const { return free_; }
  const Integer* equation(int column) const { return planes_[column]; }

 private:
  std::optional<std::pair<int, Index>> strongest(const Array<Noise::Row>& rows) const {
    std::optional<std::pair<int, Index>> best;
    Noise::Real most = 0;
    // Column 0 is spent last. Its plane then stays a point near the origin, where offsets are not lost in
    // noise.
    for (Index place = free_.size() - 1; place >= 0 && !(best && free_[place] == 0); --place) {
      const Noise::Row plane(planes_[free_[place]], m_);
      for (int k = 0; k < rows.size(); ++k) {
        if (k % 256 == 0) context_.check();
        const Noise::Real strength = noise_.strength(rows[k], plane);
        if (strength <= most || noise_.side(rows[k], plane) == 0) continue;
        most = strength;
        best = {k, place};
      }
    }
    return best;
  }

  void take(const Integer* row, Index place) {
    const Integer* const pivot = planes_[free_[place]];
    free_.erase(free_.begin() + place);
    const Integer height = dot(pivot, row, m_);
    for (const int c : free_) {
      const Integer value = dot(planes_[c], row, m_);
      if (!value.is_zero()) combine(planes_[c], height, planes_[c], -value, pivot, m_);
    }
  }

  const Noise& noise_;
  const Context& context_;
  Index m_;
  Table<Integer> planes_;
  Array<int> free_;
};

inline Array<Noise::Row> rounded_rows(const Table<Integer>& table) {
  Array<Noise::Row> rows;
  for (Index k = 0; k < table.rows(); ++k) rows.push_back({table[k], table.width()});
  return rows;
}

/// The lines that are left when those within noise of the span of the others are dropped.
inline Table<Integer> independent_lines(const Table<Integer>& lines, const Noise& noise,
                                        const Context& context) {
  Table<Integer> kept(0, lines.width());
  for (const int k : NoisySpan(noise, context).add(rounded_rows(lines))) kept.push_back(lines[k]);
  return kept;
}

/// Rows of which a positive combination is nearly zero, modulo the lines; none if there are no such rows.
/// "Nearly" is halfway to the noise in digits, and the caller has the last word.
inline Array<int> opposed_rows(const Cone<Integer>& cone, const Noise& noise, const Context& context) {
  const Index m = cone.rows.width();
  lp::Separation<Integer> program;
  program.reset(m);
  for (Index l = 0; l < cone.lines.rows(); ++l) program.pin(cone.lines[l]);
  Array<int> rows;
  for (int k = 0; k < cone.rows.rows(); ++k) {
    const int bits = lp::bit_length(cone.rows[k], m);
    if (bits == 0 || (noise.given() == Given::generators && !cone.rows[k][0].is_zero())) continue;
    program.add(cone.rows[k], Integer(1) << bits);
    rows.push_back(k);
  }
  if (rows.empty()) return {};
  if (program.solve(context, 0) == lp::Status::optimal &&
      program.optimum().bit_length() > program.denominator().bit_length() - noise.bits() / 2)
    return {};

  Array<std::pair<int, int>> terms;  // the size of each in bits, and its row
  program.for_each_obstacle([&](int vector, const Integer& multiplier) {
    const Index k = vector - 2 * cone.lines.rows();
    if (k >= 0 && !multiplier.is_zero())
      terms.push_back({multiplier.bit_length() + lp::bit_length(cone.rows[rows[k]], m), rows[k]});
  });
  Array<int> opposed;
  for (const auto& [bits, row] : terms) {
    if (bits >= std::max_element(terms.begin(), terms.end())->first - noise.bits() / 2)
      opposed.push_back(row);
  }
  return opposed;
}

/// Makes lines of the rows that lie along one within noise, as two inequalities that state an equation do.
/// Such a row is left as a row of zeros.
inline void find_lines(Cone<Integer>& cone, const Noise& noise, const Context& context) {
  cone.lines = independent_lines(cone.lines, noise, context);
  for (;;) {
    const Array<int> opposed = opposed_rows(cone, noise, context);
    Table<Integer> lines = cone.lines;
    for (const int row : opposed) lines.push_back(cone.rows[row]);
    Table<Integer> independent = independent_lines(lines, noise, context);
    if (opposed.empty() || independent.rows() == lines.rows()) return;
    cone.lines = std::move(independent);
    for (const int row : opposed) std::fill_n(cone.rows[row], cone.rows.width(), Integer());
  }
}

/// Returns the equations that all rows satisfy within noise, and clears the columns that those determine.
/// Row 0 has a leading entry.
inline Table<Integer> flatten(Cone<Integer>& cone, const Noise& noise, const Context& context) {
  const Index m = cone.rows.width();
  NoisySpan span(noise, context);
  span.start_with(cone.rows[0]);
  span.add(rounded_rows(cone.lines));
  span.add(rounded_rows(cone.rows));
  Table<Integer> equations(0, m);
  for (const int column : span.free_columns()) equations.push_back(span.equation(column));
  for (Table<Integer>* table : {&cone.rows, &cone.lines}) {
    for (Index k = 0; k < table->rows() && equations.rows() > 0; ++k) {
      for (const int column : span.free_columns()) (*table)[k][column] = 0;
      make_primitive((*table)[k], m);
    }
  }
  return equations;
}

}  // namespace facetry::detail::rounded
