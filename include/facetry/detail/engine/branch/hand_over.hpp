// Closes a vertex that has too many branches, by giving its tangent cone to the double description engine.
#pragma once

#include <optional>
#include <type_traits>

#include "../../linalg/exact_basis.hpp"
#include "../../linalg/real_basis.hpp"
#include "../double_description/double_description.hpp"
#include "../planes/exact_planes.hpp"
#include "vertex_star.hpp"

namespace facetry::detail::branch {

/// The engine gets the known edges, as rows modulo the root. Each facet of their cone is either one of the
/// polytope, or has an edge beyond it, which the engine gets next. That cone lies within the tangent cone, so
/// the two are equal once no edge is added.
template <class Number>
class HandOver {
 public:
  /// For the calling thread only, since the engine shares out its own work.
  HandOver(VertexStar<Number>& star, Context& context)
      : star_(star),
        context_(context),
        root_(star.known().chart.rows()[star.root()]),
        m_(star.width()),
        dropped_(star.known().chart.space() == Space::affine ? 0 : lp::largest_entry(root_, m_)),
        lifted_(m_) {
    edges_.rows = Table<Number>(0, m_ - 1);
  }

  Outcome run() {
    const std::optional<InitialSimplex<Number>> simplex = span_the_space();
    if (!simplex) return Outcome::inconsistent;
    DoubleDescription<Planes> engine(planes(), sequence(star_.degree()), *simplex, context_);
    for (;;) {
      EngineState state = EngineState::paused;
      while (state == EngineState::paused) {
        state = engine.advance(one_step);
        if (star_.is_too_much_for_probe(engine.facets())) return Outcome::unsuitable;
      }
      bool fits = state == EngineState::done;
      engine.emit([&](const Number* plane, IndexRange on) { fits = fits && test_facet(plane, on); });
      if (!fits) return Outcome::inconsistent;
      if (edges_.rows.rows() == star_.degree()) return Outcome::closed;
      take_new_edges();
      engine.add_rows();
    }
  }

 private:
  struct ExactRows {
    Table<Integer> rows;
  };
  using Planes = std::conditional_t<is_exact<Number>, ExactPlanes, TolerantPlanes<Number>>;

  Planes planes() const {
    if constexpr (is_exact<Number>) {
      return {edges_.rows, context_.overrides().wide};
    } else {
      return Planes(edges_);
    }
  }

  FACETRY_DETAIL_NOINLINE void take_new_edges() {
    while (edges_.rows.rows() < star_.degree()) {
      const Number* const end = star_.end_of(edges_.rows.rows());
      Number* const row = edges_.rows.add_row();
      for (Index c = 0, to = 0; c < m_; ++c) {
        if (c != dropped_) row[to++] = end[c] * root_[dropped_] - root_[c] * end[dropped_];
      }
      if constexpr (is_exact<Number>) make_primitive(row, m_ - 1);
    }
  }

  // The plane through the root that has the same signs at the ends as `plane` has at the edges.
  FACETRY_DETAIL_NOINLINE const Number* lift(const Number* plane) {
    lifted_[dropped_] = 0;
    for (Index c = 0; c < m_; ++c) {
      if (c == dropped_) continue;
      lifted_[c] = *plane * root_[dropped_];
      lifted_[dropped_] -= *plane++ * root_[c];
    }
    lp::normalise_row(lifted_.data(), m_, star_.known().chart.space());
    return lifted_.data();
  }

  // The branches may all have been in one facet, and then edges that leave it are still to be found.
  std::optional<InitialSimplex<Number>> span_the_space() {
    for (Index attempt = 0; attempt < m_; ++attempt) {
      take_new_edges();
      const Array<int> all = sequence(star_.degree());
      if constexpr (is_exact<Number>) {
        ExactBasis basis(m_ - 1);
        basis.add(edges_.rows, all, context_);
        if (basis.free().empty()) return first_simplex(edges_.rows, all, context_);
        if (!star_.leave(lift(basis.planes()[basis.free().front()]))) break;
      } else {
        edges_.space = Space::conic;
        edges_.tolerance = 2 * star_.known().settings.tolerance;  // an edge has the noise of both its ends
        RealBasis<Number> basis(edges_.rows, Space::conic);
        basis.span(edges_.tolerance, context_);
        edges_.thickness = basis.thickness();
        if (basis.rank() == m_ - 1) return basis.simplex(&context_);
        if (!star_.leave(lift(basis.plane(basis.rank())))) break;
      }
    }
    return std::nullopt;
  }

  bool test_facet(const Number* plane, IndexRange on) {
    context_.check();
    if (star_.is_known(on)) return true;
    const Number* const lifted = lift(plane);
    for (Index edge = edges_.rows.rows(); edge < star_.degree(); ++edge) {
      if (lp::sign_of(dot(lifted, star_.end_of(edge), m_), star_.known().settings.slack) < 0) return true;
    }
    return star_.supports(lifted) ? star_.save_facet(lifted, on) : star_.add_edge_beyond();
  }

  VertexStar<Number>& star_;
  Context& context_;
  const Number* root_;
  Index m_;
  Index dropped_;  // a column in which the root is not zero
  std::conditional_t<is_exact<Number>, ExactRows, RealRows<Number>> edges_;  // those that the engine has
  Array<Number> lifted_;
};

}  // namespace facetry::detail::branch
