// A cone or one of its faces, with its group.
#pragma once

#include <algorithm>
#include <cfenv>
#include <memory>
#include <optional>
#include <utility>

#include "../../base/sorting.hpp"

#include "../../group/canonical_image.hpp"
#include "../../linalg/exact_basis.hpp"
#include "dual_basis.hpp"

namespace facetry::detail::orbits {

using group::Permutation;
using group::StabiliserChain;

/// A pointed cone in coordinates in which it has full rank. It never changes, so threads share it.
class Face {
 public:
  /// The whole cone. The order of the group is found if it is not given.
  Face(const Table<Integer>& rows, const Array<Permutation>& generators, const std::optional<Integer>& order,
       Context& context)
      : Face(sequence(rows.rows()), rows, generators, order, StabiliserChain::Completeness::proved, context) {
  }

  /// The face of `whole` with these ascending rows, and its stabiliser. A chain that fell short would only
  /// split orbits.
  Face(const Face& whole, const Array<int>& members, Context& context)
      : Face(members, whole.rows_of(members, context), whole.stabiliser_on(members), std::nullopt,
             StabiliserChain::Completeness::likely, context) {}

  Index size() const { return members_.size(); }
  Index width() const { return long_rows_.width(); }
  /// Its rows, as rows of the whole cone.
  const Array<int>& members() const { return members_; }
  const StabiliserChain& chain() const { return chain_; }

  /// Lets it outlive the call.
  void end_claims() {
    memory_.resize(0);
    chain_.end_claim();
  }

  /// Gives `task(rows)`, on short rows if it can do with those.
  template <class Task>
  auto with_rows(const Task& task) const {
    try {
      if (short_rows_) return task(*short_rows_);
    } catch (const TooLong&) {
      return task(long_rows_);
    }
    return task(long_rows_);
  }

 private:
  Face(Array<int> members, const Table<Integer>& rows, const Array<Permutation>& generators,
       const std::optional<Integer>& order, StabiliserChain::Completeness completeness, Context& context)
      : members_(std::move(members)),
        memory_(context.ledger(), 3 * rows.bytes() / 2),
        long_rows_(rows),
        chain_(rows.rows(), generators, order, completeness, context) {
    try {
      if (!context.overrides().wide && std::fegetround() == FE_TONEAREST) short_rows_.emplace(rows);
    } catch (const TooLong&) {
      return;
    }
  }

  Table<Integer> rows_of(const Array<int>& members, Context& context) const {
    ExactBasis span(width());
    span.add(long_rows_.table(), members, context);
    Array<int> columns = span.taken();
    sort_indices(columns);
    Table<Integer> rows(members.size(), columns.size());
    for (Index i = 0; i < rows.rows(); ++i) {
      for (Index k = 0; k < rows.width(); ++k) rows[i][k] = long_rows_[members[i]][columns[k]];
    }
    return rows;
  }

  Array<Permutation> stabiliser_on(const Array<int>& members) const {
    group::CanonicalImage search(chain_);
    search.of(members);
    Array<int> places(size());
    for (int k = 0; k < members.size(); ++k) places[members[k]] = k;
    Array<Permutation> generators;
    for (const Permutation& generator : search.stabiliser()) {
      generators.push_back(members);
      group::apply(generator.data(), generators.back());
      group::apply(places.data(), generators.back());
    }
    return generators;
  }

  Array<int> members_;
  MemoryClaim memory_;
  Rows<Integer> long_rows_;
  std::optional<Rows<Short>> short_rows_;
  StabiliserChain chain_;
};

/// The plane of the facet whose rows `basis` holds, and its `heights` at all rows, none of them negative.
template <class Number>
Array<Number> facet_plane(DualBasis<Number>& basis, const Rows<Number>& rows, const Context& context,
                          Array<Number>& heights) {
  const Number* const free = basis.plane(basis.slot_of(-1));
  Array<Number> plane(free, free + rows.width());
  if (rows.evaluate(free, context.simd(), heights) < 0) {
    for (Number& x : plane) x = -x;
    for (Number& x : heights) x = -x;
  }
  return plane;
}

/// The same from the rows on the facet.
template <class Number>
Array<Number> facet_plane(const Array<int>& facet, const Rows<Number>& rows, const Context& context) {
  DualBasis<Number> basis(rows.table(), rows.limit(), context);
  basis.add(facet, rows.width() - 1);
  Array<Number> heights;
  return facet_plane(basis, rows, context, heights);
}

inline Array<Integer> primitive_plane(const Face& face, const Array<int>& facet, const Context& context) {
  Array<Integer> plane(face.width());
  face.with_rows([&](const auto& rows) {
    const auto entries = facet_plane(facet, rows, context);
    std::copy(entries.begin(), entries.end(), plane.begin());
  });
  return plane;
}

}  // namespace facetry::detail::orbits
