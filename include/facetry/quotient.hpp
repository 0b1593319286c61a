// The type in which a volume or a centroid is returned.
#pragma once

#include "detail/number/field.hpp"

namespace facetry {

/// The type of a quotient of scalars: `Rational` for integer types, and otherwise the scalar itself.
template <class Scalar>
using Quotient = detail::QuotientFor<Scalar>;

}  // namespace facetry
