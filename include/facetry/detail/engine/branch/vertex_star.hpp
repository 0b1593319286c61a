// The edges and the facets at one vertex: its row of D and its column of F, as far as they are known.
#pragma once

#include <algorithm>

#include "../../linalg/fit.hpp"
#include "ratio_test.hpp"
#include "search_state.hpp"

namespace facetry::detail::branch {

/// The vertex is the *root*. Edges are numbered in the order in which they become known, and all planes that
/// are passed in go through the root.
template <class Number>
class VertexStar {
 public:
  FACETRY_DETAIL_NOINLINE VertexStar(const SearchState<Number>& known, const Context& context)
      : known_(known),
        context_(context),
        edge_test_(known.chart, context),
        ratio_test_(known.chart, known.settings.slack, context) {}

  /// Steps 1 and 2 of Algorithm 2.1: the facets that F has through `root`, and the edges to `ends`.
  FACETRY_DETAIL_NOINLINE void start(int root, IndexRange ends) {
    root_ = root;
    result_ = {};
    result_.facets.planes = Table<Number>(0, width());
    edge_facets_ = Table<Word>(0, words_for(facets() + 1));
    section_face_.reset(0);
    for (const int j : ends) add_edge(j);
  }

  FACETRY_DETAIL_NOINLINE VertexResult<Number> finish(Outcome outcome) {
    result_.outcome = outcome;
    return std::move(result_);
  }

  const SearchState<Number>& known() const { return known_; }
  Index width() const { return known_.chart.rows().width(); }
  int root() const { return root_; }
  Index degree() const { return result_.neighbours.size(); }
  /// The row of the far end of an edge.
  const Number* end_of(Index edge) const { return known_.chart.rows()[result_.neighbours[edge]]; }
  Counts& counts() { return result_.counts; }

  /// Whether a known facet holds all these edges. If they span a plane, that is the facet.
  FACETRY_DETAIL_NOINLINE bool is_known(IndexRange edges) {
    if (edges.empty()) return facets() > 0;
    common_.assign(words_for(facets()), ~Word{0});
    for (const int edge : edges) {
      for (Index w = 0; w < common_.size(); ++w) common_[w] &= edge_facets_[edge][w];
    }
    return std::any_of(common_.begin(), common_.end(), [](Word word) { return word != 0; });
  }

  /// Equation (22), `U h <= 1`: whether no point is beyond the plane.
  FACETRY_DETAIL_NOINLINE bool supports(const Number* plane) {
    const double slack = known_.settings.slack;
    const bool certain = known_.blocks.estimate(plane, slack, context_.simd(), sides_);
    unresolved_plane_ = sides_.below.empty() ? plane : nullptr;
    if (!certain) lp::decide_sides(known_.chart.rows(), plane, slack, sides_);
    return sides_.below.empty();
  }

  /// After `supports(plane)`: saves the facet, which `edges` span. Returns false if its points do not fit it.
  FACETRY_DETAIL_NOINLINE bool save_facet(const Number* plane, IndexRange edges) {
    const Index number = facets();
    make_room_for_bit(edge_facets_, number);
    for (Index edge = 0; edge < degree(); ++edge) {
      if (sides_.on.contains(result_.neighbours[edge])) set_bit(edge_facets_[edge], number);
    }
    sides_.on.list(points_);
    Table<Number>& planes = result_.facets.planes;
    planes.push_back(plane);
    result_.facets.incidence.push_back(points_);
    context_.require(known_.F.size(), planes.bytes() + result_.facets.incidence.entries() * sizeof(int));
    const auto is_on = [&](int edge) { return has_bit(edge_facets_[edge], number); };
    if (!sides_.on.contains(root_) || !std::all_of(edges.begin(), edges.end(), is_on)) return false;
    if constexpr (!is_exact<Number>) {
      if (points_.size() < width() - 1) return false;
      fit_.fit(known_.chart.rows(), known_.chart.space(), points_);
      fit_.replace(planes[planes.rows() - 1]);
      return fit_.residual() <= known_.settings.tolerance;
    }
    return true;
  }

  /// After `supports` has said no: adds an edge that is beyond that plane. Returns false if none is new.
  FACETRY_DETAIL_NOINLINE bool add_edge_beyond() {
    const int j = find_edge();
    const Array<int>& ends = result_.neighbours;
    if (j < 0 || std::find(ends.begin(), ends.end(), j) != ends.end()) return false;
    add_edge(j);
    return true;
  }

  /// Adds an edge that leaves a plane. There are points on whichever side the interior is.
  FACETRY_DETAIL_NOINLINE bool leave(const Number* plane) {
    turned_.assign(plane, plane + width());
    if (dot(plane, known_.interior.data(), width()) > 0) {
      for (Number& x : turned_) x = -x;
    }
    return !supports(turned_.data()) && add_edge_beyond();
  }

  /// The same within the first facet that F has through the root, which must not lie in the plane.
  bool leave_within_first_facet(const Number* plane) {
    supports(plane);
    const RowSet& facet = known_.F.points(known_.F.through(root_).front(), spare_);
    if (!sides_.below.meets(facet)) {
      // All of the facet that is off the plane is above it, so the other side counts as beyond.
      sides_.below = facet;
      sides_.below.subtract(sides_.on);
      sides_.below.for_each([&](int k) { sides_.values[k] = -sides_.values[k]; });
      unresolved_plane_ = nullptr;
    }
    return add_edge_beyond();
  }

  /// In high dimensions a few edges too many can already mean a great many facets.
  bool is_too_much_for_probe(Index planes = 0) const {
    if (!known_.settings.probe) return false;
    const Index most = known_.settings.probe->degree;
    return degree() > most || planes > most * most;
  }

 private:
  // Those of F come first, and then the new ones.
  Index facets() const { return length(known_.F.through(root_)) + result_.facets.planes.rows(); }

  FACETRY_DETAIL_NOINLINE void add_edge(int j) {
    const IndexRange at_root = known_.F.through(root_);
    Word* shared = edge_facets_.add_row();
    const int* next = at_root.begin();
    for (const int facet : known_.F.through(j)) {
      while (next != at_root.end() && *next < facet) ++next;
      if (next != at_root.end() && *next == facet) set_bit(shared, next - at_root.begin());
    }
    Index number = length(at_root);
    for (const IndexRange points : result_.facets.incidence) {
      if (std::binary_search(points.begin(), points.end(), j)) set_bit(shared, number);
      ++number;
    }
    result_.neighbours.push_back(j);
  }

  // If a face through the root has a point beyond the last plane, it has an edge at the root beyond it. So
  // the search and the tests keep to the smallest such face that F can name. Gives -1 if no candidate passes.
  int find_edge() {
    face_.fill(known_.chart.size());
    for (const int facet : known_.F.through(root_)) {
      const RowSet& points = known_.F.points(facet, spare_);
      if (!sides_.below.meets(points)) continue;
      sides_.below.intersect(points);
      face_.intersect(points);
    }
    face_.list(points_);
    sides_.below.list(candidates_);
    if (candidates_.size() > 1) prepare_ratio_test();

    constexpr int most_floating_attempts = 64;
    for (int attempt = 0; !candidates_.empty() && (is_exact<Number> || attempt < most_floating_attempts);
         ++attempt) {
      const int j = ratio_test_.propose(candidates_, sides_.values);
      if (edge_test_.test(root_, j, points_, result_.counts) != EdgeProof::none) {
        return *std::find_if(candidates_.begin(), candidates_.end(),
                             [&](int k) { return known_.chart.same_point(k, j); });
      }
      candidates_.erase(std::find(candidates_.begin(), candidates_.end(), j));
    }
    return -1;
  }

  // Turns the values of the candidates into depths, and finds a section unless the last one serves.
  void prepare_ratio_test() {
    for (const int k : candidates_) sides_.values[k] /= -known_.weights[k];
    if constexpr (is_exact<Number>) {
      // Rounded values say nothing when all are within their error.
      int shift = 0;
      for (Index c = 0; c < candidates_.size() && unresolved_plane_ != nullptr; ++c) {
        const int k = candidates_[c];
        const Integer value = dot(unresolved_plane_, known_.chart.rows()[k], width());
        const Integer& weight = known_.chart.weight(k);
        const int bits = weight.bit_length();
        if (c == 0) shift = bits - value.bit_length();
        sides_.values[k] = -value.to_real<double>(shift - bits) / weight.to_real<double>(-bits);
      }
    }
    if (face_ == section_face_) return;
    ratio_test_.look_from(root_, points_, result_.counts);
    section_face_ = face_;
  }

  const SearchState<Number>& known_;
  const Context& context_;
  EdgeTest<Number> edge_test_;
  RatioTest<Number> ratio_test_;
  PlaneFit<std::conditional_t<is_exact<Number>, double, Number>> fit_;

  int root_ = 0;
  VertexResult<Number> result_;
  Table<Word> edge_facets_;  // for each edge, which of the facets through the root hold it
  lp::Sides sides_;
  const Number* unresolved_plane_ = nullptr;  // the last plane, if doubles saw no point beyond it
  RowSet face_;
  RowSet section_face_;  // the face that the ratio test has a section for
  RowSet spare_;
  Array<int> points_;
  Array<int> candidates_;
  Array<Word> common_;
  Array<Number> turned_;
};

}  // namespace facetry::detail::branch
