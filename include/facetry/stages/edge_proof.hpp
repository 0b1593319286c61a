// What the edge detector says about a pair of points.
#pragma once

namespace facetry {

/// What Theorem 2.1 says of a pair of points.
enum class ProjectionVerdict { edge, not_edge, undecided };

/// Whether a pair of points is an edge, and by which theorem.
enum class EdgeProof { none, projection, linear_program };

}  // namespace facetry
