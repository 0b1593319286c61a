// Finds a facet that cuts a vector off, among the facets through given rows.
#pragma once

#include <algorithm>
#include <cmath>

#include "../../base/hash_index.hpp"
#include "dual_basis.hpp"

namespace facetry::detail::orbits {

/// The simplex method on a basis of rows. If the vector has a negative coordinate, the plane of that slot
/// cuts it off and holds all other rows of the basis. So it is a facet, or else a row below it enters.
///
/// Doubles choose the first pivots, for a vector moved a little inwards so that none is degenerate. The rule
/// of the least index, which cannot cycle, ends what they leave. Every answer rests on exact signs.
template <class Number>
class Separator {
 public:
  /// `through` are independent. `rows` have full rank, and must outlive this.
  Separator(const Rows<Number>& rows, const Array<int>& through, const Context& context)
      : rows_(rows), m_(rows.width()), basis_(rows.table(), rows.limit(), context), context_(context) {
    basis_.add(through, m_);
    for (int slot = 0; slot < m_; ++slot) {
      if (basis_.row(slot) < 0) slots_.push_back(slot);
    }
    basis_.add(sequence(rows.size()), m_);
    inwards_.resize(m_);
    for (const int slot : slots_) {
      const double weight = 1 + static_cast<double>(hash_of_member(slot) % 1024) / 1024;
      for (Index c = 0; c < m_; ++c) inwards_[c] += weight * static_cast<double>(rows[basis_.row(slot)][c]);
    }
  }

  /// The plane of a facet that is negative at `x`, good until the next call; null if there is none.
  const Number* separate(const Number* x) {
    if (const Number* plane = context_.overrides().unguided ? nullptr : propose(x);
        plane != nullptr && dot(plane, x, m_) < 0)
      return plane;
    for (;;) {
      basis_.measure(x);
      Index slot = -1;
      for (const int s : slots_) {
        if (basis_.value(s) < 0 && (slot < 0 || basis_.row(s) < basis_.row(slot))) slot = s;
      }
      if (slot < 0) return nullptr;
      const Number* const plane = basis_.plane(slot);
      if (lowest_value(plane) == 0) return plane;
      const auto is_below = [](const Number& value) { return value < 0; };
      basis_.measure_row(to_int(std::find_if(values_.begin(), values_.end(), is_below) - values_.begin()));
      basis_.enter(slot);
    }
  }

  /// The rows on the facet that was found last.
  Array<int> facet() const {
    Array<int> on;
    for (int row = 0; row < rows_.size(); ++row) {
      if (values_[row] == 0) on.push_back(row);
    }
    return on;
  }

  Work work() const { return work_ + basis_.work(); }

 private:
  static constexpr double nudge = 1e-7;  // far above rounding, and far below the gaps of short integers
  static constexpr Index proposals_per_column = 50;

  Number lowest_value(const Number* plane) {
    work_ += rows_.cost() + 20 * m_;
    return rows_.evaluate(plane, context_.simd(), values_);
  }

  // A facet that seems to cut `x` off, or null.
  const Number* propose(const Number* x) {
    target_.resize(m_);
    for (Index c = 0; c < m_; ++c) target_[c] = static_cast<double>(x[c]) + nudge * inwards_[c];
    Index slot = -1;
    for (Index pivots = 0; pivots < proposals_per_column * m_ && !slots_.empty(); ++pivots) {
      basis_.estimate(target_.data(), coordinates_);
      if (slot < 0 || coordinates_[slot] >= 0) {
        slot = *std::min_element(slots_.begin(), slots_.end(),
                                 [&](int a, int b) { return coordinates_[a] < coordinates_[b]; });
      }
      if (!(coordinates_[slot] < 0)) break;
      const Number* const plane = basis_.plane(slot);
      const Number lowest = lowest_value(plane);
      if (lowest == 0) return plane;
      basis_.measure_row(to_int(std::find(values_.begin(), values_.end(), lowest) - values_.begin()));
      basis_.enter(leaving_slot(slot));
    }
    return nullptr;
  }

  // The first coordinate to reach zero as the weight of the measured row grows: that of `slot`, or a positive
  // one.
  Index leaving_slot(Index slot) const {
    double least = coordinates_[slot] / basis_.value(slot);
    for (const int s : slots_) {
      const double rate = basis_.value(s);
      if (!(coordinates_[s] >= 0 && rate > 0 && coordinates_[s] < least * rate)) continue;
      least = coordinates_[s] / rate;
      slot = s;
    }
    return slot;
  }

  const Rows<Number>& rows_;
  Index m_;
  DualBasis<Number> basis_;
  Array<int> slots_;  // whose rows may leave
  Array<double> inwards_;
  Array<double> target_;
  Array<double> coordinates_;  // of the target, each times a positive factor
  Array<Number> values_;       // of the plane that was measured last
  Work work_ = 0;
  const Context& context_;
};

}  // namespace facetry::detail::orbits
