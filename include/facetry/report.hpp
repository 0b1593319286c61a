// What a call tells about its own run.
#pragma once

#include <cstdint>
#include <string>

#include "options.hpp"

namespace facetry {

/// The algorithm that produced a result.
enum class Engine {
  none,                ///< the input was too small to need one
  branch_search,       ///< the paper's method
  simplicial,          ///< insertion into a triangulated boundary
  double_description,  ///< insertion into a list of facets
  oracle,              ///< a hull grown from the farthest points in chosen directions
  orbits,              ///< adjacency decomposition under the symmetries
  streaming,           ///< reverse search, or the other engines on pieces
};

/// How signs were decided.
enum class Arithmetic {
  machine_integer,  ///< exactly, in 64 bits
  wide_integer,     ///< exactly, in integers of any size
  filtered,         ///< exactly, in floating point wherever an error bound allows
  tolerant,         ///< by the tolerance, with the outcome checked
  merged,           ///< exactly; facets that agree within the tolerance were then merged
};

struct Report {
  Method method = Method::incremental;  ///< the family that ran; never `automatic`
  Engine engine = Engine::none;
  Arithmetic arithmetic = Arithmetic::machine_integer;

  double tolerance = 0;          ///< the largest distance, in the caller's units, that counted as zero
  bool tolerance_given = false;  ///< `Options` had a tolerance
  double error = 0;              ///< the farthest that a point is outside a row, or off a row that lists it
  bool fell_back = false;  ///< the certificate refused the engines, and the result comes from the exact hull
  int threads = 1;         ///< the threads that took part

  std::int64_t planes = 0;               ///< hyperplanes computed, discarded ones included
  std::int64_t exact_signs = 0;          ///< signs that the floating-point filter left to integers
  std::int64_t edges_by_projection = 0;  ///< edges proved by Theorem 2.1
  std::int64_t edges_by_lp = 0;          ///< edges proved by Theorem 2.2
  std::int64_t linear_programs = 0;

  /// The two parts of the allowance of a floating result: the relative error of the numbers, and a distance.
  /// That is the tolerance that was given, plus the error that an operation took over from its arguments.
  double precision = 0;
  double margin = 0;
  bool opened_by_tolerance = false;  ///< the tolerance made a ray or a line of a far vertex

  /// Of a branch search that ran to its end: the facets that its branches found, and the vertices with too
  /// many branches, whose other facets came from double description.
  std::int64_t facets_by_branches = 0;
  std::int64_t vertices_handed_over = 0;

  /// Of a search for orbits: the faces that it was applied to in turn, the times that it met one of those
  /// again, and the orbits whose hulls a proof made needless.
  std::int64_t faces_decomposed = 0;
  std::int64_t faces_from_bank = 0;
  std::int64_t orbits_spared = 0;

  /// Of a streamed run: the bases that reverse search visited, and the pieces that were tried.
  std::int64_t bases = 0;
  std::int64_t pieces = 0;
};

inline std::string to_string(Method method) {
  if (method == Method::automatic) return "automatic";
  return method == Method::branch_search ? "branch search" : "incremental";
}

inline std::string to_string(Engine engine) {
  switch (engine) {
    case Engine::branch_search:
      return "branch search";
    case Engine::simplicial:
      return "simplicial";
    case Engine::double_description:
      return "double description";
    case Engine::oracle:
      return "oracle";
    case Engine::orbits:
      return "orbits";
    case Engine::streaming:
      return "streaming";
    case Engine::none:
      break;
  }
  return "none";
}

inline std::string to_string(Arithmetic arithmetic) {
  switch (arithmetic) {
    case Arithmetic::machine_integer:
      return "64-bit integers";
    case Arithmetic::wide_integer:
      return "wide integers";
    case Arithmetic::filtered:
      return "filtered floating point";
    case Arithmetic::tolerant:
      return "floating point with a tolerance";
    case Arithmetic::merged:
      break;
  }
  return "exact hull, merged";
}

}  // namespace facetry
