// Proves from the incidence alone that a list of facets misses none.
#pragma once

#include <algorithm>
#include <atomic>

#include "../../incidence.hpp"
#include "boundary.hpp"
#include "faces.hpp"
#include "neighbours.hpp"
#include "ridge_search.hpp"
#include "surface.hpp"

namespace facetry::detail {

/// What the lists are known to be.
enum class Lists {
  true_facets,  ///< each is that of a facet, but some may be missing
  any,          ///< they may overlap, as those of facets merged by a tolerance can
};

/// Take a face X, some of its facets, and a vertex v of X. The list is complete if it has a facet without v,
/// and the list that it induces on each such facet is complete in turn: the facets without v are connected,
/// and every other facet borders on one of them, so a missing facet would leave one of those short of a
/// ridge. The descent ends at simplices, whose facets are known.
class Descent {
 public:
  /// Starts on a facet, as a set of `words` words. Faces are remembered from one facet to the next unless the
  /// vertices have been `renumbered`.
  void start(const Word* facet, Index words, bool renumbered) {
    if (renumbered && !digests_.empty()) {
      memo_ = {};
      digests_.clear();
    }
    words_ = words;
    stack_.reset(words);
    stack_.push(facet);
  }

  /// Adds what the facet shares with another.
  void add_cut(const Word* facet, const Word* other) { stack_.push_common(facet, other); }

  /// Whether the cuts are all the facets of the facet, which has the given rank.
  bool closes(Index rank, Lists lists, const Context& context) {
    return (lists == Lists::true_facets || has_each_ridge_once(context.simd())) &&
           is_closed(0, rank, context);
  }

 private:
  bool has_each_ridge_once(Simd simd) {
    const Index cuts = stack_.top();
    for (Index i = 1; i < cuts; ++i) stack_.push_again(i);
    stack_.keep_maximal(simd, cuts);
    Index copies = 0;
    for (Index ridge = cuts; ridge < stack_.top(); ++ridge) {
      for (Index i = 1; i < cuts; ++i)
        copies += static_cast<Index>(is_subset(stack_[ridge], stack_[i], words_));
    }
    const Index ridges = stack_.top() - cuts;
    stack_.pop_to(cuts);
    return copies == ridges;
  }

  // The sets above the face on the stack are its intersections with its neighbours.
  bool is_closed(Index face, Index rank, const Context& context) {
    const Index cuts = face + 1;
    // A pyramid is closed if its base is, and a simplex is a pyramid over each of its facets.
    rank -= stack_.strip_apexes(face);
    if (stack_.size_of(face) <= rank || rank <= 2) return stack_.size_of(face) == 0 && rank == 0;
    if (++visits_ % 1024 == 0) {
      context.check();
      context.require(0, to_size(digests_.size() * (words_ + 4)) * sizeof(Word));
    }
    stack_.keep_maximal(context.simd(), cuts);
    const Index end = stack_.top();

    // The memory only saves work, so the verdict does not depend on which thread has met which face.
    const auto [known, is_new] = memo_.insert(stack_[face], words_, rank);
    if (is_new) {
      digests_.push_back(stack_.digest(cuts));
    } else if (digests_[known] == stack_.digest(cuts)) {
      return true;
    }

    const int apex = stack_.commonest(cuts);
    bool descended = false;
    for (Index facet = cuts; facet < end; ++facet) {
      if (has_bit(stack_[facet], apex)) continue;
      descended = true;
      stack_.push_again(facet);
      stack_.push_cuts(context.simd(), facet, cuts, end, rank - 2);
      if (!is_closed(end, rank - 1, context)) return false;
      stack_.pop_to(end);
    }
    return descended;
  }

  FaceStack stack_;
  FaceMemo memo_;
  Array<Word> digests_;  // of the facets of each face in the memo
  Index words_ = 0;
  Work visits_ = 0;
};

/// Runs the descent on the facets of a pointed cone of rank 3 or more, whose vertices are numbered from 0.
class ClosureCheck {
 public:
  /// `facets` must outlive this.
  ClosureCheck(const Incidence& facets, Index vertices, Index rank, Lists lists, Context& context)
      : facets_(facets), vertices_(vertices), rank_(rank), lists_(lists), context_(context) {}

  bool passes() {
    Array<int> degrees(vertices_);
    for (const IndexRange on : facets_) {
      if (length(on) < rank_ - 1) return false;
      for (const int vertex : on) ++degrees[vertex];
    }
    if (length(facets_) < rank_) return false;
    apex_ = to_int(std::max_element(degrees.begin(), degrees.end()) - degrees.begin());
    if (degrees[apex_] == length(facets_)) return false;
    // Bit sets over all the vertices are faster, as long as they take no more than a few times the lists.
    const bool dense =
        Work{length(facets_)} * words_for(vertices_) <= 4 * static_cast<Work>(facets_.entries());
    return dense ? passes_densely() : passes_sparsely();
  }

 private:
  bool needs_descent(int f) const {
    return lists_ == Lists::any || !std::binary_search(facets_[f].begin(), facets_[f].end(), apex_);
  }

  bool passes_densely() {
    struct Worker {
      RidgeSearch::Scratch search;
      Descent descent;
    };
    const Index count = length(facets_);
    const Index words = words_for(vertices_);
    // The search for ridges keeps a second copy of the sets, by vertex.
    const MemoryClaim claim(context_.ledger(), 2 * to_size(count * padded_words(vertices_)) * sizeof(Word));
    Table<Word> sets(count, padded_words(vertices_));
    Array<int> sizes(count);
    for (Index f = 0; f < count; ++f) {
      sizes[f] = to_int(length(facets_[f]));
      for (const int vertex : facets_[f]) set_bit(sets[f], vertex);
    }
    RidgeSearch search(sets, sizes, context_);
    const auto cost = search.prepare(sequence(count), rank_ - 2, words, &context_);
    std::atomic<bool> closed{true};
    Array<Worker> workers;
    context_.for_each(count, cost + 100, workers, [&](Index begin, Index end, Worker& worker) {
      for (int f = to_int(begin); f < end && closed; ++f) {
        search.find_candidates(f, worker.search);
        worker.descent.start(sets[f], words, false);
        for (const int g : worker.search.candidates) {
          if (is_subset(sets[f], sets[g], words)) closed = false;
          worker.descent.add_cut(sets[f], sets[g]);
        }
        if (closed && needs_descent(f) && !worker.descent.closes(rank_ - 1, lists_, context_)) closed = false;
      }
    });
    return closed;
  }

  // Each facet numbers its own vertices.
  bool passes_sparsely() {
    SparseRidges search(facets_, vertices_, rank_ - 2);
    Descent descent;
    Array<Word> all;
    Array<Word> shared;
    for (int f = 0; f < length(facets_); ++f) {
      if (f % 256 == 0) context_.poll();
      const IndexRange own = facets_[f];
      const Index words = words_for(length(own));
      const Array<int>& neighbours = search.neighbours(f);
      context_.require(0, 4 * to_size(neighbours.size() * (words + 1)) * sizeof(Word));
      all.assign(words, 0);
      for (Index i = 0; i < length(own); ++i) set_bit(all.data(), i);
      descent.start(all.data(), words, true);
      for (const int g : neighbours) {
        shared.assign(words, 0);
        const bool is_shorter = facets_[g].size() < own.size();
        const IndexRange longer = is_shorter ? own : facets_[g];
        for (const int& vertex : is_shorter ? facets_[g] : own) {
          const int* const at = std::lower_bound(longer.begin(), longer.end(), vertex);
          if (at != longer.end() && *at == vertex)
            set_bit(shared.data(), (is_shorter ? at : &vertex) - own.begin());
        }
        if (shared == all) return false;
        descent.add_cut(all.data(), shared.data());
      }
      if (needs_descent(f) && !descent.closes(rank_ - 1, lists_, context_)) return false;
    }
    return true;
  }

  const Incidence& facets_;
  Index vertices_;
  Index rank_;
  Lists lists_;
  int apex_ = 0;
  Context& context_;
};

/// Whether some list is inside another, or repeats it. `holders` is the transpose of `lists`.
inline bool has_nested_lists(const Incidence& lists, const Incidence& holders, const Context& context) {
  for (int f = 0; f < length(lists); ++f) {
    const IndexRange own = lists[f];
    if (own.empty()) return true;
    const int rarest = *std::min_element(own.begin(), own.end(),
                                         [&](int a, int b) { return holders[a].size() < holders[b].size(); });
    for (const int g : holders[rarest]) {
      if (g != f && std::includes(lists[g].begin(), lists[g].end(), own.begin(), own.end())) return true;
    }
    if (f % 64 == 0) context.check();
  }
  return false;
}

/// The edges of a polygon that do not join two vertices, each of which has one other edge. If there are none,
/// but the edges make several rings, all of them.
inline Array<int> polygon_faults(const Incidence& edges, Index vertices) {
  const Incidence ends = edges.transposed(to_size(vertices));
  Array<int> faults;
  for (int e = 0; e < length(edges); ++e) {
    if (edges[e].size() != 2 || ends[edges[e][0]].size() != 2 || ends[edges[e][1]].size() != 2)
      faults.push_back(e);
  }
  if (!faults.empty() || edges.empty()) return faults;
  Index ring = 0;
  for (int e = 0, vertex = edges[0][0]; ring == 0 || e != 0; ++ring) {
    vertex = edges[e][0] + edges[e][1] - vertex;
    e = ends[vertex][0] + ends[vertex][1] - e;
  }
  return ring >= 3 && ring == length(edges) ? faults : sequence(length(edges));
}

/// `incidence` lists the ascending `vertices` on each facet of a pointed cone of the given rank. Returns the
/// facets round which the lists do not close up: none if every facet is there once, and all where the test
/// cannot tell which.
///
/// The facets leave a gap exactly if they bound a cone with a vertex that is not listed. So the dual cone,
/// whose facets are the vertices, answers as well, and the descent is far shorter on the side with fewer
/// vertices.
inline Array<int> unclosed_facets(const Incidence& incidence, const Array<int>& vertices, Index rank,
                                  Lists lists, Context& context) {
  Array<int> numbers(vertices.empty() ? 0 : vertices.back() + 1);
  for (int i = 0; i < vertices.size(); ++i) numbers[vertices[i]] = i;
  const Incidence facets = renumbered(incidence, numbers);
  const auto all_unless = [&](bool closed) { return closed ? Array<int>() : sequence(length(facets)); };
  if (rank <= 2) {
    return all_unless(
        length(facets) == rank && vertices.size() == rank &&
        (rank < 2 || (facets.entries() == 2 && facets[0].size() == 1 && facets[0] != facets[1])));
  }
  if (rank == 3) return polygon_faults(facets, vertices.size());
  if (rank == 4) return Surface(facets, vertices.size()).faults();
  if (length(facets) >= vertices.size())
    return all_unless(ClosureCheck(facets, vertices.size(), rank, lists, context).passes());
  const Incidence dual = facets.transposed(to_size(vertices.size()));
  return all_unless(!has_nested_lists(facets, dual, context) &&
                    ClosureCheck(dual, length(facets), rank, lists, context).passes());
}

/// Whether `incidence` has every facet once, given that each of its lists is a facet's.
inline bool closes_up(const Incidence& incidence, const Array<int>& vertices, Index rank, Context& context) {
  return !incidence.empty() &&
         unclosed_facets(incidence, vertices, rank, Lists::true_facets, context).empty();
}

/// Up to this rank the descent costs a share of the hull. Beyond it, it can meet exponentially more faces
/// than there are facets.
inline constexpr Index cheap_descent_rank = 7;

}  // namespace facetry::detail
