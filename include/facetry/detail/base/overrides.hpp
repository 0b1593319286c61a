// Switches with which the tests force, on small inputs, the paths that only rare inputs take.
#pragma once

#include "../platform/simd.hpp"

namespace facetry::detail {

enum class ForcedEngine { none, simplicial, double_description };

struct Overrides {
  Simd simd = Simd::avx512;                  // the strongest kernels allowed
  ForcedEngine engine = ForcedEngine::none;  // which incremental engine runs
  bool wide = false;                         // start in wide integers
  bool merge = false;                        // go straight to the exact hull and merge it
  bool eager = false;                        // use threads and bulk paths however small the work
  int frames = 64;                           // how many frames floating inequalities are tried in
};

}  // namespace facetry::detail
