// Symmetries: those that a caller gives, and those that a call finds.
#pragma once

#include <optional>
#include <vector>

#include "../coordinate_map.hpp"
#include "../integer.hpp"
#include "../job_options.hpp"

namespace facetry {

/// Row `i` goes to row `permutation[i]`. The rows are the points and then the rays, or the inequalities.
using Permutation = std::vector<int>;

/// Affine maps of a polyhedron onto itself, as they permute its rows. Repeated and redundant rows stay in
/// place.
struct SymmetryGroup {
  Integer order = 1;
  std::vector<Permutation> generators;  ///< each was checked exactly

  /// The group was found, and has every symmetry. This is false for a given group, and for the rare set whose
  /// rays or inequalities have no scale that all symmetries keep.
  bool is_full = true;
};

struct OrbitOptions : JobOptions {
  OrbitOptions() = default;
  OrbitOptions(const Options& options) : JobOptions(options) {}
  OrbitOptions(const JobOptions& options) : JobOptions(options) {}

  /// If either is set, the group is the one that they generate together. One that is no symmetry throws
  /// `InvalidInput`, with its place in the list.
  std::optional<std::vector<Permutation>> permutations;
  std::optional<std::vector<CoordinateMap>> maps;

  /// If the search is cancelled or passes a limit, it returns the orbits so far, and does not throw.
  bool keep_incomplete = false;
};

}  // namespace facetry
