// Step 3 of Algorithm 2.1: the depth-first search over the branches at one vertex.
#pragma once

#include <algorithm>

#include "ridges.hpp"
#include "vertex_star.hpp"

namespace facetry::detail::branch {

/// A *branch*, equation (23), is the root and the ends of d - 1 independent edges at it. With it goes the
/// solved system of equation (21): its plane `h`, and for each of its edges a *pivot* `g`, the plane through
/// the centroid and the rest of the branch. Adding a multiple of a pivot turns `h` about that rest.
///
/// The first branch grows an edge at a time. Each later one backs up from an earlier one by an edge, and
/// turns until it meets another. So every branch lies in a facet, and there are no dead ends. The vertex is
/// closed when each ridge of a branch lies on a second one: the branches then cover the whole boundary of its
/// tangent cone.
template <class Number>
class BranchTree {
 public:
  BranchTree(VertexStar<Number>& star, const Context& context)
      : star_(star), context_(context), m_(star.width()), size_(m_ - 2), planes_(0, m_), turned_(m_) {}

  /// Searches at the root of the star, and hands it over rather than make more than `budget` branches.
  Outcome search(Index budget) {
    if (!grow_first_branch()) return Outcome::inconsistent;
    ridges_.reset(size_);
    ridges_.add(branch_);
    stack_.assign(1, Node{0, 0, -1});
    while (!stack_.empty()) {
      const Node node = stack_.back();
      stack_.pop_back();
      // The other branches of a simple vertex all close each other, and need no pivots of their own.
      if (ridges_.first_open(node.branch) < 0) continue;
      if (node.depth > 0) descend(node);
      for (Index place = 0; (place = ridges_.first_open(node.branch)) >= 0;) {
        if (star_.is_too_much_for_probe()) return Outcome::unsuitable;
        if (ridges_.branches() >= budget) return Outcome::handed_over;
        take_up(node.branch);
        if (!turn(place, Goal::facet)) return Outcome::inconsistent;
        if (!ridges_.add(branch_)) return Outcome::handed_over;
        stack_.push_back({ridges_.branches() - 1, node.depth + 1, place});
      }
    }
    return star_.is_too_much_for_probe() ? Outcome::unsuitable : Outcome::closed;
  }

 private:
  enum class Goal { face, facet };

  struct Node {
    Index branch;
    Index depth;
    Index place;  // at which it differs from its parent
  };

  struct Candidate {
    int edge;
    Number height;  // above h
    Number lever;   // how far it is on the negative side of the pivot
  };

  double slack() const { return star_.known().settings.slack; }
  Number value(const Number* plane, int edge) const { return dot(plane, star_.end_of(edge), m_); }

  // The planes of the branch in hand.
  Number* h() { return planes_[depth_ * (size_ + 1)]; }
  Number* pivot(Index place) { return h() + (place + 1) * m_; }

  // Writes the plane through `row` and the meet of `plane` and `about`. `lever` is minus `about` at `row`.
  FACETRY_DETAIL_NOINLINE void turn_onto(const Number* row, const Number* plane, const Number* about,
                                         const Number& lever, Number* out) const {
    const Number height = dot(plane, row, m_);
    if (height == 0) {
      if (out != plane) std::copy_n(plane, m_, out);
    } else if constexpr (is_exact<Number>) {
      combine(out, lever, plane, height, about, m_);
    } else {
      for (Index c = 0; c < m_; ++c) out[c] = lever * plane[c] + height * about[c];
      normalise(out, m_, star_.known().chart.space());
    }
  }

  void negate(Number* plane) const {
    for (Index c = 0; c < m_; ++c) plane[c] = -plane[c];
  }

  // Leaves in the rows after `row_number` planes that vanish on `row`. Returns false if all did before.
  FACETRY_DETAIL_NOINLINE bool eliminate(const Number* row, Index row_number) {
    values_.clear();
    for (Index p = row_number; p < m_; ++p) values_.push_back(dot(planes_[p], row, m_));
    const Index best = lp::largest_entry(values_.data(), values_.size());
    Number* const about = planes_[row_number];
    if (best > 0) std::swap_ranges(about, about + m_, planes_[row_number + best]);
    for (Index p = row_number + 1; p < m_ && values_[best] != 0; ++p)
      turn_onto(row, planes_[p], about, -values_[best], planes_[p]);
    return values_[best] != 0;
  }

  // Starts from any supporting plane at the root, and from pivots that hold only the root and the centroid.
  bool start_planes() {
    const SearchState<Number>& known = star_.known();
    planes_.resize(0);
    for (Index c = 0; c < m_; ++c) planes_.add_row()[c] = 1;
    if (!eliminate(known.chart.rows()[star_.root()], 0) || !eliminate(known.interior.data(), 1)) return false;
    for (Index place = 0; place < size_; ++place) planes_.move_row(place + 2, place + 1);
    depth_ = 0;
    const IndexRange facets = known.F.through(star_.root());
    if (facets.empty()) {
      known.chart.support_at_start(star_.root(), h());
    } else {
      std::copy_n(known.F.found().planes[facets.front()], m_, h());
    }
    return true;
  }

  bool grow_first_branch() {
    if (!start_planes()) return false;
    branch_.assign(size_, -1);
    for (Index place = 0; place < size_; ++place) {
      if (!take_edge_in_plane(place) && !find_next_edge(place)) return false;
      exchange(place, h());
    }
    first_ = branch_;
    ++star_.counts().planes;
    const IndexRange edges = range_of(branch_);
    if (!star_.is_known(edges) && !(star_.supports(h()) && star_.save_facet(h(), edges))) return false;
    // The one edge of a segment lies in no facet.
    return star_.degree() > 0 || star_.leave(h());
  }

  bool is_in_branch(int edge) const {
    return std::find(branch_.begin(), branch_.end(), edge) != branch_.end();
  }

  // An edge that `h` holds already needs no turn, and so no test against the points.
  FACETRY_DETAIL_NOINLINE bool take_edge_in_plane(Index place) {
    Number best = 0;
    for (int edge = 0; edge < star_.degree(); ++edge) {
      if (is_in_branch(edge)) continue;
      const Number side = value(pivot(place), edge);
      if (lp::sign_of(side, slack()) == 0 || lp::magnitude(side) <= lp::magnitude(best) ||
          lp::sign_of(value(h(), edge), slack()) != 0)
        continue;
      best = side;
      branch_[place] = edge;
    }
    if (best > 0) negate(pivot(place));
    return best != 0;
  }

  // A plane that is a facet has the edge that the first branch lacks. Any other has to turn to meet one.
  bool find_next_edge(Index place) {
    if (star_.known().F.through(star_.root()).empty()) return turn(place, Goal::face);
    return star_.leave_within_first_facet(pivot(place)) && take_edge_in_plane(place);
  }

  // Steps 3a to 3c. Puts at `place` of the branch the first edge that `h` meets as it turns. If a point is
  // beyond the turned plane, D lacked an edge, and the step is taken again with that.
  FACETRY_DETAIL_NOINLINE bool turn(Index place, Goal goal) {
    const int left = branch_[place];
    for (;;) {
      context_.check();
      branch_[place] = left;
      const int edge = ratio_test(place, goal);
      if (edge < 0) {
        if (star_.supports(pivot(place))) return false;
      } else {
        branch_[place] = edge;
        if (goal == Goal::facet && star_.is_known(range_of(branch_))) return true;
        if (star_.supports(turned_.data()))
          return goal == Goal::face || star_.save_facet(turned_.data(), range_of(branch_));
      }
      if (!star_.add_edge_beyond()) return false;
    }
  }

  // The known edge with the least turn, or -1 if none is on that side. Leaves its plane in `turned_`.
  int ratio_test(Index place, Goal goal) {
    candidates_.clear();
    for (int edge = 0; edge < star_.degree(); ++edge) {
      if (is_in_branch(edge)) continue;
      const Number lever = -value(pivot(place), edge);
      if (lp::sign_of(lever, slack()) > 0) candidates_.push_back({edge, value(h(), edge), lever});
    }
    if (candidates_.empty()) return -1;
    const Candidate* least = candidates_.begin();
    for (const Candidate* next = least + 1; next != candidates_.end(); ++next) {
      if (next->height * least->lever < least->height * next->lever) least = next;
    }
    turn_onto(star_.end_of(least->edge), h(), pivot(place), least->lever, turned_.data());
    ++star_.counts().planes;
    const Candidate* best = least;
    for (const Candidate& other : candidates_) {
      if (goal == Goal::facet && &other != least &&
          lp::sign_of(value(turned_.data(), other.edge), slack()) <= 0 && wins_tie(other, *best, place))
        best = &other;
    }
    return best->edge;
  }

  // The edges of the first branch come before all others.
  Index rank_of(int edge) const {
    return std::find(first_.begin(), first_.end(), edge) != first_.end() ? edge - star_.degree() : edge;
  }

  // The lexicographic rule, which makes the branches in one facet a triangulation of it. Each edge is thought
  // to be moved towards the centroid, by far more than any of lower rank. An edge that is found later has the
  // highest rank, so it is inside all the branches made so far.
  bool wins_tie(const Candidate& a, const Candidate& b, Index place) {
    Index highest = std::max(rank_of(a.edge), rank_of(b.edge));
    bool wins = rank_of(a.edge) < highest;
    for (Index other = 0; other < size_; ++other) {
      const Index rank = rank_of(branch_[other]);
      if (other == place || rank < highest) continue;
      const Number lead = value(pivot(other), a.edge) * b.lever - value(pivot(other), b.edge) * a.lever;
      int sign = 0;
      if constexpr (is_exact<Number>) {
        sign = lead.sign();
      } else {
        sign = lp::sign_of(lead / (a.lever + b.lever), slack());
      }
      if (sign == 0) continue;
      highest = rank;
      wins = sign > 0;
    }
    return wins;
  }

  // One step of elimination: writes to `out` the planes of the branch that has the new edge at `place`.
  FACETRY_DETAIL_NOINLINE void exchange(Index place, Number* out) {
    const Number* const row = star_.end_of(branch_[place]);
    const Number* const about = pivot(place);
    const Number lever = -dot(about, row, m_);
    for (Index p = 0; p <= size_; ++p) {
      if (p != place + 1) turn_onto(row, h() + p * m_, about, lever, out + p * m_);
    }
    for (Index c = 0; c < m_; ++c) out[(place + 1) * m_ + c] = -about[c];
  }

  FACETRY_DETAIL_NOINLINE void take_up(Index branch) {
    branch_.assign(ridges_.branch(branch).begin(), ridges_.branch(branch).end());
  }

  // The planes of its parent are still in place, since only deeper ones were written after them.
  void descend(const Node& node) {
    planes_.resize(std::max(planes_.rows(), (node.depth + 1) * (size_ + 1)));
    context_.require(0, planes_.bytes());
    take_up(node.branch);
    depth_ = node.depth - 1;
    exchange(node.place, h() + (size_ + 1) * m_);
    depth_ = node.depth;
  }

  VertexStar<Number>& star_;
  const Context& context_;
  Index m_;
  Index size_;  // the edges in a branch
  Ridges ridges_;
  Array<Node> stack_;     // the branches that are still to be searched from
  Index depth_ = 0;       // of the one in hand
  Table<Number> planes_;  // for it and each of its ancestors: h, and then the pivots
  Array<int> first_;
  Array<int> branch_;  // the one that is being made
  Array<Number> turned_;
  Array<Number> values_;
  Array<Candidate> candidates_;
};

}  // namespace facetry::detail::branch
