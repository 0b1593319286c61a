// Whether facets that were merged still meet in faces, as those of a polytope do.
#pragma once

#include <algorithm>

#include "../../incidence.hpp"
#include "../run/context.hpp"
#include "faces.hpp"

namespace facetry::detail {

/// A closed surface can still have two facets that share a diagonal of one of them. Each largest
/// intersection of a face with the other facets must be a face of the next lower rank.
class IntersectionCheck {
 public:
  /// `facets` has ascending lists of rows below `rows`, and must outlive this. The check goes `levels` down.
  IntersectionCheck(const Incidence& facets, Index rows, Index levels, Context& context)
      : facets_(facets),
        through_(facets.transposed(to_size(rows))),
        levels_(levels),
        places_(length(facets), -1),
        context_(context) {}

  /// Those of the `suspects` that fail, as facets of a cone of the given rank.
  Array<int> faults(const Array<int>& suspects, Index rank) {
    Array<int> found;
    for (const int f : suspects) {
      if (length(facets_[f]) < rank) continue;  // any vertices of a simplex make a face
      context_.poll();
      start(f);
      if (!is_face(0, rank - 1, levels_)) found.push_back(f);
    }
    return found;
  }

 private:
  // Puts facet `f` on the stack, and above it what it shares with each other facet.
  void start(int f) {
    const IndexRange own = facets_[f];
    Table<Word> cuts(1, words_for(length(own)));
    met_.clear();
    for (Index i = 0; i < length(own); ++i) {
      set_bit(cuts[0], i);
      for (const int g : through_[own[i]]) {
        if (g == f) continue;
        if (places_[g] < 0) {
          places_[g] = to_int(cuts.rows());
          met_.push_back(g);
          cuts.add_row();
        }
        set_bit(cuts[places_[g]], i);
      }
    }
    for (const int g : met_) places_[g] = -1;
    stack_.reset(cuts.width());
    for (Index k = 0; k < cuts.rows(); ++k) {
      stack_.push(cuts[k]);
      if (stack_.size_of(stack_.top() - 1) < 2) stack_.pop_to(stack_.top() - 1);
    }
  }

  // The sets above `face` on the stack are its intersections with the facets that do not hold it.
  bool is_face(Index face, Index rank, Index levels) {
    const Index size = stack_.size_of(face);
    if (size <= rank || rank <= 2) return size == rank;
    if (levels == 0) return true;
    const Index cuts = stack_.top();
    for (Index i = face + 1; i < cuts; ++i) stack_.push_again(i);
    stack_.keep_maximal(context_.simd(), cuts);
    const Index end = stack_.top();
    if (rank == 3 ? end - cuts != size : end - cuts <= rank) return false;
    Index corners = 0;
    for (Index child = cuts; child < end; ++child) corners += stack_.size_of(child);
    if (rank == 4 && 2 * (size + end - cuts - 2) != corners) return false;  // Euler's relation
    for (Index child = cuts; child < end; ++child) {
      stack_.push_again(child);
      for (Index i = face + 1; i < cuts && stack_.size_of(child) >= rank; ++i) {
        stack_.push_cuts(context_.simd(), end, i, i + 1, 2);
        const Index last = stack_.top() - 1;
        if (last > end && stack_.size_of(last) == stack_.size_of(end)) stack_.pop_to(last);
      }
      if (!is_face(end, rank - 1, levels - 1)) return false;
      stack_.pop_to(end);
    }
    return true;
  }

  const Incidence& facets_;
  Incidence through_;  // the facets at each row
  Index levels_;
  Array<int> places_;  // of each facet among the cuts in hand, or -1
  Array<int> met_;
  FaceStack stack_;
  Context& context_;
};

/// The facets round which the lists of a closed surface are not those of a polytope: the facet is no polytope
/// itself, or the figure of one of its vertices is none. Only facets that are no simplices can be at fault.
inline Array<int> false_faces(const Incidence& facets, Index rows, Index rank, Index levels,
                              Context& context) {
  Array<int> faults = IntersectionCheck(facets, rows, levels, context).faults(sequence(length(facets)), rank);
  if (!faults.empty() || levels == 1) return faults;
  const Incidence figures = facets.transposed(to_size(rows));
  Array<int> vertices;
  for (int row = 0; row < rows; ++row) {
    const IndexRange at = figures[row];
    if (std::any_of(at.begin(), at.end(), [&](int f) { return length(facets[f]) >= rank; }))
      vertices.push_back(row);
  }
  for (const int row : IntersectionCheck(figures, length(facets), levels, context).faults(vertices, rank))
    faults.append(figures[row].begin(), figures[row].end());
  return faults;
}

}  // namespace facetry::detail
