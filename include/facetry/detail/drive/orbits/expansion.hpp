// From one facet to all of its orbit.
#pragma once

#include <algorithm>
#include <utility>

#include "../../engine/engine.hpp"
#include "../../faces/boundary.hpp"
#include "../../group/set_table.hpp"
#include "../../linalg/integer_rows.hpp"

namespace facetry::detail::orbits {

/// Applies each generator to each facet that it has. The rows tell whether an image is new, and only then is
/// its plane computed.
class Expansion {
 public:
  /// Each generator permutes `n` rows of width `m`, and has a matrix that acts on planes. The generators must
  /// outlive this.
  Expansion(Index n, const Array<group::Permutation>& generators, const Array<Table<Integer>>& matrices,
            Index m, Context& context)
      : generators_(generators), facets_(n), planes_(0, m), memory_(context.ledger()), context_(context) {
    for (const Table<Integer>& matrix : matrices) {
      Array<Entry> entries;
      for (int r = 0; r < m; ++r) {
        for (int c = 0; c < m; ++c) {
          if (!matrix[r][c].is_zero()) entries.push_back({r, c, matrix[r][c]});
        }
      }
      matrices_.push_back(std::move(entries));
    }
  }

  /// Throws at once if so many facets are beyond a limit.
  void reserve(const Integer& facets) {
    const auto count = static_cast<Index>(std::min(facets, Integer(most_numbered + 1)).to_int64());
    context_.require(count, to_size(count) * to_size(planes_.width()) * sizeof(Integer));
    planes_.reserve(count);
  }

  /// Hands each facet to `reached` as it is found, the given one first.
  void add_orbit(const Integer* plane, IndexRange rows, FacetSink<Integer> reached) {
    planes_.push_back(plane);
    reached(plane, rows);
    facets_.insert_orbit({rows.begin(), rows.end()}, generators_, [&](Index from, Index generator) {
      if (planes_.rows() % 256 == 0) {
        context_.require(planes_.rows());
        memory_.resize(planes_.bytes() + facets_.bytes());
        context_.poll();
      }
      Integer* const image = planes_.add_row();
      for (const auto& [r, c, factor] : matrices_[generator]) image[r] += factor * planes_[from][c];
      make_primitive(image, planes_.width());
      reached(image, facets_[planes_.rows() - 1]);
    });
  }

  void add_orbit(const Integer* plane, IndexRange rows) {
    add_orbit(plane, rows, [](const Integer* /*plane*/, IndexRange /*rows*/) {});
  }

  Boundary<Integer> release() { return {std::move(planes_), facets_.release()}; }

 private:
  struct Entry {
    int row;
    int column;
    Integer factor;
  };

  const Array<group::Permutation>& generators_;
  Array<Array<Entry>> matrices_;
  group::SetTable facets_;
  Table<Integer> planes_;
  MemoryClaim memory_;
  Context& context_;
};

}  // namespace facetry::detail::orbits
