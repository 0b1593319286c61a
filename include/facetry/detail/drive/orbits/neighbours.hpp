// The orbits next to one facet: across each of its ridges lies one other facet.
#pragma once

#include <algorithm>
#include <iterator>

#include "face.hpp"
#include "findings.hpp"
#include "span_hull.hpp"

namespace facetry::detail::orbits {

template <class Number>
class Neighbours {
 public:
  /// All arguments must outlive this.
  Neighbours(const Rows<Number>& rows, const Array<int>& facet, Findings& findings, Context& context)
      : rows_(rows),
        facet_(facet),
        hull_(rows.table(), facet, rows.width() - 1, rows.limit(), context),
        findings_(findings),
        context_(context) {
    facet_plane(hull_.basis(), rows, context, heights_);
    for (int row = 0; row < rows.size(); ++row) {
      if (heights_[row] != 0) off_.push_back(row);
    }
  }

  /// Takes the hull of the facet, and crosses one ridge of each orbit of its stabiliser. Returns false if the
  /// hull needs more than `budget`.
  bool cross_all(Work budget) {
    findings_.search().of(facet_);
    const Array<Permutation> stabiliser = findings_.search().stabiliser();
    group::SetTable crossed(rows_.size());
    MemoryClaim memory(context_.ledger());
    Array<int> ridge;
    return hull_.emit(budget, [&](const Number* plane, IndexRange on) {
      ridge.assign(on.begin(), on.end());
      if (!stabiliser.empty()) {
        const Index before = crossed.size();
        crossed.insert_orbit(ridge, stabiliser, [](Index /*from*/, Index /*generator*/) {});
        work_ += 4 * ridge.size() * (1 + stabiliser.size());
        if (crossed.size() == before) return;
        memory.resize(crossed.bytes());
      }
      turn(plane);
    });
  }

  /// Crosses the ridge with these rows.
  void cross(const Array<int>& ridge) {
    DualBasis<Number> basis(rows_.table(), rows_.limit(), context_);
    basis.add(ridge, rows_.width() - 2);
    Array<char> is_on(rows_.size());
    for (const int row : ridge) is_on[row] = 1;
    const int other = *std::find_if(facet_.begin(), facet_.end(), [&](int row) { return is_on[row] == 0; });
    basis.add({other}, rows_.width());
    work_ += basis.work();
    turn(basis.plane(basis.slot_of(other)));
  }

  Work work() const { return work_ + hull_.work(); }

 private:
  // `plane` vanishes on the ridge, and is positive on the rest of the facet. Turned about the ridge, it last
  // meets the rows at which it is least, relative to their height over the facet.
  void turn(const Number* plane) {
    rows_.evaluate(plane, context_.simd(), values_);
    // An engine may leave out rows that are not extreme, so those of the ridge are taken anew.
    neighbour_.clear();
    std::copy_if(facet_.begin(), facet_.end(), std::back_inserter(neighbour_),
                 [&](int row) { return values_[row] == 0; });
    const Index on_ridge = neighbour_.size();
    Product<Number> value = values_[off_.front()];
    Product<Number> height = heights_[off_.front()];
    for (const int row : off_) {
      const Product<Number> excess = values_[row] * height - value * heights_[row];
      if (excess > 0) continue;
      if (excess < 0) {
        value = values_[row];
        height = heights_[row];
        neighbour_.resize(on_ridge);
      }
      neighbour_.push_back(row);
    }
    findings_.add(neighbour_, 1);
    work_ += rows_.cost() + 4 * neighbour_.size() + 200;
    context_.poll();
  }

  const Rows<Number>& rows_;
  const Array<int>& facet_;
  SpanHull<Number> hull_;
  Array<Number> heights_;
  Array<int> off_;  // the rows that are not on the facet
  Array<Number> values_;
  Array<int> neighbour_;
  Work work_ = 0;
  Findings& findings_;
  Context& context_;
};

}  // namespace facetry::detail::orbits
