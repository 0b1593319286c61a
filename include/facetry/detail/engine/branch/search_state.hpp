// What a branch search is asked to do, what it knows so far, and what the search at one vertex adds to that.
#pragma once

#include <optional>

#include "../../linalg/row_blocks.hpp"
#include "graph.hpp"
#include "known_facets.hpp"

namespace facetry::detail::branch {

enum class Outcome {
  closed,
  handed_over,   ///< the branches did not close the vertex within their budget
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
    [[maybe_unused]] int bits_before = 0;
    for (Index k = 0; k < chart.size(); ++k) {
      if (k % 4096 == 0) context.check();
      for (Index c = 0; c < interior.size(); ++c) interior[c] += chart.rows()[k][c];
      const int bits = blocks.push_back(chart.rows()[k]);
      if constexpr (is_exact<Number>) {
        // The rows of whole points mostly have one weight and one length.
        const bool as_before = k > 0 && bits == bits_before && chart.weight(k) == chart.weight(k - 1);
        weights.push_back(as_before ? double{weights.back()}
                                    : chart.weight(k).template to_real<double>(-bits));
        bits_before = bits;
      } else {
        weights.push_back(static_cast<double>(chart.weight(k)));
      }
    }
    lp::normalise_row(interior.data(), interior.size());
  }

  const Chart<Number>& chart;
  Settings settings;
  Array<Number> interior;  // the sum of the rows: for points, their centroid v0
  lp::RowBlocks blocks;
  Array<double> weights;  // in the scale of each row of `blocks`
  Graph D;
  KnownFacets<Number> F;
};

template <class Number>
struct VertexResult {
  Outcome outcome = Outcome::closed;
  Array<int> neighbours;
  Boundary<Number> facets;  // through the vertex, and not in F
  Counts counts;
};

}  // namespace facetry::detail::branch
