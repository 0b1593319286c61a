// Names the road for floating scalars of the caller's own, so that other calls need not read it.
#pragma once

namespace facetry::detail {

/// Defined in rounded/road.hpp, which <facetry/custom_scalar.hpp> includes.
template <class Scalar>
struct RoundedRoad;

}  // namespace facetry::detail
