// Switches with which the tests force, on small inputs, the paths that only rare inputs take.
#pragma once

#include <cstdint>
#include <limits>

#include "../platform/simd.hpp"

namespace facetry::detail {

enum class ForcedEngine { none, simplicial, double_description, local };

/// From inequalities to their affine image.
enum class ImageRoad { none, vertices, oracle, elimination };

/// For a streamed run, which then does not try the whole hull either.
enum class StreamRoad { none, parts, walk, pieces };

struct Overrides {
  // These change how a step is computed, and leave the schedule as it is shipped.
  Simd simd = Simd::avx512;      // the strongest kernels allowed
  bool wide = false;             // start in wide integers
  bool bulk_kernels = false;     // filters, trees, radix sort and bit columns, however small the input
  bool always_share = false;     // threads, however small the work
  bool always_report = false;    // the progress callback at every poll
  bool early_hand_over = false;  // branch search hands every vertex over after its first branch
  bool early_bland = false;      // Bland's rule from the first degenerate pivot
  bool unguided = false;         // exact programs pivot with no proposal from doubles

  // Each of these changes one decision of the schedule.
  ForcedEngine engine = ForcedEngine::none;  // which incremental engine runs
  bool no_head_start = false;                // the insertion orders race from the first row
  bool early_second_try = false;             // the race gives way to the simplicial engine after a few rows
  bool merge = false;                        // go straight to the exact hull and merge it
  bool no_low_road = false;                  // two and three dimensions go the way of all others
  bool early_oracle = false;                 // the oracle engine overtakes the others at their first row
  ImageRoad road = ImageRoad::none;          // for an image; `oracle` also takes every sum

  // These decide for the search for orbits.
  bool early_orbits = false;      // it runs whatever the group, and overtakes double description at once
  bool early_refinement = false;  // the search for the group splits by whole cells from the start
  int orbit_depth = -1;      // from 0: it descends into every facet but a simplex, down to this depth only
  bool early_proof = false;  // at that depth, a proof spares every facet but a simplex
  bool long_proof = false;   // a proof branches for as long as it can
  bool no_proof = false;     // no facet is spared
  bool no_bank = false;      // each face is solved anew

  // These decide for streaming and checkpoints.
  StreamRoad stream_road = StreamRoad::none;
  int rows_of_piece = 0;                   // if positive, a piece with a larger hull is cut
  bool short_jobs = false;                 // a job is one basis or one piece
  void (*at_checkpoint_step)() = nullptr;  // before and after each step of writing one

  // For the program's --count.
  bool count_only = false;  // where the search for orbits overtakes, it throws `Counted` and expands nothing
  std::int64_t most_rows_to_count =
      std::numeric_limits<std::int64_t>::max();  // `max_rows`, but not for its jobs
};

}  // namespace facetry::detail
