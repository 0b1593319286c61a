// What every engine is.
//
// An engine finds the facets of the cone of a table of rows of full rank. It borrows the table, which must
// outlive it, and it has these members:
//
//     EngineState advance(Work budget)   works until the budget is spent, and by at least one step
//     Work work() const                  what it has spent so far
//     void emit(FacetSink<Number>)       hands over the facets that it has now, and can go on afterwards
//     release()                          gives up the facets without copying them, and is then of no more use
//
// An insertion engine also has `add_rows()`, which takes in the rows that were appended to the table. Between
// steps its facets are those of the rows inserted so far. An engine holds no threshold for giving way to
// another: the schedule passes it those. Branch search alone uses a second engine, at single vertices.
#pragma once

#include <limits>

#include "../../incidence.hpp"
#include "../base/function_ref.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

enum class EngineState {
  done,        // every row is dealt with
  paused,      // the budget is spent
  unsuitable,  // it met the limit that it was given, or its decisions by tolerance contradict each other
};

inline constexpr Work one_step = 1;
inline constexpr Work unlimited = std::numeric_limits<Work>::max();

/// Takes a plane, and the ascending rows on it. Both are good only during the call.
template <class Number>
using FacetSink = FunctionRef<void(const Number* plane, IndexRange rows)>;

/// The loop of `advance`. `step()` gives the state after one more step.
template <class AnyEngine, class Step>
EngineState spend(Work budget, const AnyEngine& engine, const Step& step) {
  const Work before = engine.work();
  EngineState state = step();
  while (state == EngineState::paused && engine.work() - before < budget) state = step();
  return state;
}

}  // namespace facetry::detail
