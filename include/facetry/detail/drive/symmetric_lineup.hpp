// The engines for a caller's own exact rows: those for any rows, and the search for orbits.
#pragma once

#include <memory>

#include "exact.hpp"
#include "orbits/orbit_engine.hpp"

namespace facetry::detail {

struct SymmetricLineup : ExactLineup {
  SymmetricLineup(const Table<Integer>& rows, Context& context)
      : ExactLineup(rows, context), context_(context) {}

  static constexpr bool has_orbits = true;

  /// Null unless a large group is found within `budget`.
  std::unique_ptr<orbits::OrbitEngine> orbits(Work budget) const {
    return orbits::OrbitEngine::find(rows(), budget, context_);
  }

 private:
  Context& context_;
};

}  // namespace facetry::detail
