// The search at one vertex: finds its edges and the facets through it that F does not have yet.
#pragma once

#include <algorithm>
#include <optional>

#include "../../linalg/fit.hpp"
#include "../../linalg/row_blocks.hpp"
#include "graph.hpp"
#include "known_facets.hpp"
#include "ratio_test.hpp"
#include "vertex_cone.hpp"

namespace facetry::detail::branch {

enum class Outcome {
  closed,
  unsuitable,    ///< a probe met input that another engine does better
  inconsistent,  ///< decisions by tolerance contradict each other
};

/// Where a run that only tries whether the input suits it gives up.
struct ProbeLimits {
  Index degree;       // the most edges at a vertex
  double facet_size;  // the fewest points on a facet, on average
};

struct Settings {
  double tolerance = 0;  // the points of a floating facet must fit a plane within this
  double slack = 0;      // points within this of a branch's plane are taken to be on it
  std::optional<ProbeLimits> probe;
  const Incidence* given = nullptr;  // a D to take edges from before testing any pair
};

/// What all threads read while vertices are searched.
template <class Number>
struct SearchState {
  SearchState(const Chart<Number>& points, const Settings& chosen, const Context& context)
      : chart(points),
        settings(chosen),
        interior(points.rows().width()),
        D(points.size(), points.rows().width() - 1),
        F(points.size(), points.rows().width()) {
    blocks.reset(chart.rows().width(), chart.size());
    weights.reserve(chart.size());
    for (Index k = 0; k < chart.size(); ++k) {
      if (k % 4096 == 0) context.check();
      for (Index c = 0; c < interior.size(); ++c) interior[c] += chart.rows()[k][c];
      const int bits = blocks.push_back(chart.rows()[k]);
      if constexpr (is_exact<Number>) {
        weights.push_back(chart.weight(k).template to_real<double>(-bits));
      } else {
        weights.push_back(static_cast<double>(chart.weight(k)));
      }
    }
  }

  const Chart<Number>& chart;
  Settings settings;
  Array<Number> interior;  // the sum of the rows
  lp::RowBlocks blocks;
  Array<double> weights;  // in the scale of each row of `blocks`
  Graph D;
  KnownFacets<Number> F;
};

template <class Number>
struct VertexResult {
  Outcome outcome = Outcome::closed;
  Array<int> neighbours;
  Boundary<Number> facets;
  Counts counts;
};

/// Grows the cone of the known edges until each of its planes is a facet. That cone lies within the vertex's
/// own, so the two are then equal: no edge and no facet through the vertex is missing.
template <class Number>
class VertexSearch {
 public:
  VertexSearch(const SearchState<Number>& known, const Context& context)
      : known_(known),
        context_(context),
        cone_(known.chart, known.settings.slack, context),
        edge_test_(known.chart, context),
        ratio_test_(known.chart, known.settings.slack, context) {}

  VertexResult<Number> run(int root) {
    root_ = root;
    result_ = {};
    result_.facets.planes = Table<Number>(0, width());
    cone_.start(root);
    edge_facets_ = Table<Word>(0, words_for(length(known_.F.through(root))));
    section_face_.reset(0);
    result_.outcome = grow();
    result_.neighbours = cone_.edges();
    return std::move(result_);
  }

 private:
  Index width() const { return known_.chart.rows().width(); }

  Outcome grow() {
    const Settings& settings = known_.settings;
    for (const int j : settings.given ? (*settings.given)[root_] : known_.D.neighbours(root_)) add_edge(j);

    for (Index confirmed = 0; cone_.equations().rows() > 0 || confirmed < cone_.planes().rows();) {
      context_.check();
      if (is_too_degenerate()) return Outcome::unsuitable;
      if (const Index equations = cone_.equations().rows(); equations > 0) {
        if (!leave(cone_.equations()[0]) || cone_.equations().rows() == equations)
          return Outcome::inconsistent;
      } else if (is_known(confirmed)) {
        ++confirmed;
      } else if (classify(cone_.planes()[confirmed])) {
        if (!record_facet(confirmed++)) return Outcome::inconsistent;
      } else {
        const int j = find_edge();
        if (j < 0 || add_edge(j) != confirmed) return Outcome::inconsistent;
      }
    }
    return Outcome::closed;
  }

  // In high dimensions a few edges too many can already mean a great many planes.
  bool is_too_degenerate() const {
    if (!known_.settings.probe) return false;
    const Index most = known_.settings.probe->degree;
    return cone_.edges().size() > most || cone_.planes().rows() > most * most;
  }

  // Adds an edge that leaves a plane. There are points on whichever side the interior is.
  bool leave(const Number* plane) {
    turned_.assign(plane, plane + width());
    if (dot(plane, known_.interior.data(), width()) > 0) {
      for (Number& x : turned_) x = -x;
    }
    if (classify(turned_.data())) return false;
    const int j = find_edge();
    if (j >= 0) add_edge(j);
    return j >= 0;
  }

  Index add_edge(int j) {
    const IndexRange at_root = known_.F.through(root_);
    Word* shared = edge_facets_.add_row();
    const int* next = at_root.begin();
    for (const int facet : known_.F.through(j)) {
      while (next != at_root.end() && *next < facet) ++next;
      if (next != at_root.end() && *next == facet) set_bit(shared, next - at_root.begin());
    }
    return cone_.add(j, result_.counts.planes);
  }

  // The edges in a plane span it, so a facet that holds them all is that plane.
  bool is_known(Index plane) {
    if (known_.F.through(root_).empty()) return false;
    common_.assign(edge_facets_.width(), ~Word{0});
    for_each_bit(cone_.tight()[plane], cone_.tight().width(), [&](int edge) {
      for (Index w = 0; w < common_.size(); ++w) common_[w] &= edge_facets_[edge][w];
    });
    return std::any_of(common_.begin(), common_.end(), [](Word word) { return word != 0; });
  }

  // Sorts all points by the plane, and returns whether none is beyond it. Leaves the depths of those that
  // are.
  bool classify(const Number* plane) {
    const double slack = known_.settings.slack;
    const bool certain = known_.blocks.estimate(plane, slack, context_.simd(), sides_);
    unresolved_plane_ = sides_.below.empty() ? plane : nullptr;
    if (!certain) lp::decide_sides(known_.chart.rows(), plane, slack, sides_);
    return sides_.below.empty();
  }

  bool record_facet(Index p) {
    sides_.on.list(points_);
    Table<Number>& planes = result_.facets.planes;
    planes.push_back(cone_.planes()[p]);
    result_.facets.incidence.push_back(points_);
    context_.require(known_.F.size(), planes.bytes() + result_.facets.incidence.entries() * sizeof(int));
    if constexpr (!is_exact<Number>) {
      for (Index e = 0; e < cone_.edges().size(); ++e) {
        if (sides_.on.contains(cone_.edges()[e]) != has_bit(cone_.tight()[p], e)) return false;
      }
      if (!sides_.on.contains(root_) || points_.size() < width() - 1) return false;
      fit_.fit(known_.chart.rows(), known_.chart.space(), points_);
      fit_.replace(planes[planes.rows() - 1]);
      return fit_.residual() <= known_.settings.tolerance;
    }
    return true;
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
  VertexCone<Number> cone_;
  EdgeTest<Number> edge_test_;
  RatioTest<Number> ratio_test_;
  PlaneFit<std::conditional_t<is_exact<Number>, double, Number>> fit_;

  int root_ = 0;
  VertexResult<Number> result_;
  Table<Word> edge_facets_;  // for each edge, which of the known facets through the root hold it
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
