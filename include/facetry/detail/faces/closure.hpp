// Proves from the incidence alone that a list of facets misses none.
#pragma once

#include <algorithm>
#include <atomic>

#include "../../incidence.hpp"
#include "boundary.hpp"
#include "faces.hpp"
#include "ridge_search.hpp"

namespace facetry::detail {

/// Take a face X, some of its facets, and a vertex v of X. The list is complete if it has a facet without v,
/// and the list that it induces on each such facet is complete in turn: the facets without v are connected,
/// and every other facet borders on one of them, so a missing facet would leave one of those short of a
/// ridge. The descent ends at simplices, whose facets are known.
class ClosureCheck {
 public:
  /// `incidence` lists the vertices of each facet of a pointed cone of the given rank. They are numbered from
  /// 0.
  ClosureCheck(const Incidence& incidence, Index vertices, Index rank, Context& context)
      : words_(words_for(vertices)),
        sets_(length(incidence), padded_words(vertices)),
        sizes_(length(incidence)),
        rank_(rank),
        vertices_(vertices),
        context_(context) {
    Array<int> degrees(vertices);
    for (Index f = 0; f < sets_.rows(); ++f) {
      sizes_[f] = to_int(length(incidence[f]));
      for (const int vertex : incidence[f]) {
        set_bit(sets_[f], vertex);
        ++degrees[vertex];
      }
    }
    apex_ = std::max_element(degrees.begin(), degrees.end()) - degrees.begin();
  }

  /// Whether every facet is there, once.
  bool passes() {
    const Index facets = sets_.rows();
    if (rank_ <= 2) return facets == rank_ && vertices_ == rank_;
    if (facets < rank_ || *std::min_element(sizes_.begin(), sizes_.end()) < rank_ - 1) return false;
    Index with_apex = 0;
    for (Index f = 0; f < facets; ++f) with_apex += static_cast<Index>(has_bit(sets_[f], apex_));
    if (with_apex == facets) return false;
    RidgeSearch search(sets_, sizes_, context_);
    const Index cost = search.prepare(sequence(facets), rank_ - 2, words_, &context_);
    std::atomic<bool> closed{true};
    Array<Worker> workers;
    context_.for_each(facets, cost + 100, workers, [&](Index begin, Index end, Worker& worker) {
      for (int f = to_int(begin); f < end && closed; ++f) {
        search.find_candidates(f, worker.search);
        if (!facet_is_closed(f, worker)) closed = false;
      }
    });
    return closed;
  }

 private:
  struct Worker {
    RidgeSearch::Scratch search;
    FaceStack stack;
    FaceMemo memo;
    Array<Word> digests;  // of the facets of each face in the memo
    Index visits = 0;
  };

  bool facet_is_closed(int f, Worker& worker) const {
    for (const int g : worker.search.candidates) {
      if (is_subset(sets_[f], sets_[g], words_)) return false;
    }
    if (has_bit(sets_[f], apex_)) return true;
    FaceStack& stack = worker.stack;
    stack.reset(words_);
    stack.push(sets_[f]);
    for (const int g : worker.search.candidates) stack.push_common(sets_[f], sets_[g]);
    return is_closed(0, rank_ - 1, worker);
  }

  // The sets above the face on the stack are its intersections with its neighbours.
  bool is_closed(Index face, Index rank, Worker& worker) const {
    FaceStack& stack = worker.stack;
    const Index cuts = face + 1;
    // A pyramid is closed if its base is, and a simplex is a pyramid over each of its facets.
    rank -= stack.strip_apexes(face);
    if (stack.size_of(face) <= rank || rank <= 2) return stack.size_of(face) == 0 && rank == 0;
    if (++worker.visits % 1024 == 0) context_.check();

    stack.keep_maximal(context_.simd(), cuts);
    const Index end = stack.top();
    // A face that was closed elsewhere is closed here only if its neighbours here cut out the same facets.
    const auto [known, is_new] = worker.memo.insert(stack[face], words_, rank);
    if (!is_new) return worker.digests[known] == stack.digest(cuts);
    worker.digests.push_back(stack.digest(cuts));
    const int apex = stack.commonest(cuts);
    bool descended = false;
    for (Index facet = cuts; facet < end; ++facet) {
      if (has_bit(stack[facet], apex)) continue;
      descended = true;
      stack.push_again(facet);
      stack.push_cuts(context_.simd(), facet, cuts, end, rank - 2);
      if (!is_closed(end, rank - 1, worker)) return false;
      stack.pop_to(end);
    }
    return descended;
  }

  Index words_;
  Table<Word> sets_;
  Array<int> sizes_;
  Index rank_;
  Index vertices_;
  Index apex_ = 0;
  Context& context_;
};

/// Whether some list is inside another, or repeats it. `holders` is the transpose of `lists`.
inline bool has_nested_lists(const Incidence& lists, const Incidence& holders, const Context& context) {
  for (int f = 0; f < length(lists); ++f) {
    const IndexRange own = lists[f];
    if (own.empty()) return true;
    for (const int g : holders[own.front()]) {
      if (g != f && std::includes(lists[g].begin(), lists[g].end(), own.begin(), own.end())) return true;
    }
    context.check();
  }
  return false;
}

/// Whether `incidence`, which lists the ascending `vertices` on each facet of a pointed cone of the given
/// rank, has every facet once.
///
/// The facets leave a gap exactly if they bound a cone with a vertex that is not listed. So the dual cone,
/// whose facets are the vertices, answers as well, and the descent is far shorter on the side with fewer
/// vertices.
inline bool closes_up(const Incidence& incidence, const Array<int>& vertices, Index rank, Context& context) {
  Array<int> numbers(vertices.empty() ? 0 : vertices.back() + 1);
  for (int i = 0; i < vertices.size(); ++i) numbers[vertices[i]] = i;
  const Incidence facets = renumbered(incidence, numbers);
  if (length(facets) >= vertices.size()) return ClosureCheck(facets, vertices.size(), rank, context).passes();
  const Incidence dual = facets.transposed(to_size(vertices.size()));
  return !has_nested_lists(facets, dual, context) &&
         ClosureCheck(dual, length(facets), rank, context).passes();
}

}  // namespace facetry::detail
