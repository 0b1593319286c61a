// The oracles, and the generators that one leads to.
#pragma once

#include <memory>
#include <optional>

#include "../../faces/cone.hpp"
#include "../../number/field.hpp"
#include "../../run/context.hpp"
#include "../oracle/summands.hpp"

namespace facetry::detail {

/// The image of a cone of inequalities, the first of which is 1 >= 0. Row `k` of `map` is the offset and the
/// coefficients of coordinate `k`. `context` must outlive the oracle.
template <class Scalar>
std::unique_ptr<Oracle> program_oracle(Cone<NumberFor<Scalar>> cone, const Table<FieldFor<Scalar>>& map,
                                       Context& context);

/// The hull of the points that an oracle has led to, from its `patches`; nothing if those do not fit.
template <class Scalar>
std::optional<Hull<NumberFor<Scalar>>> hull_of_patches(Cone<NumberFor<Scalar>> cone, const Incidence& patches,
                                                       Context& context);

// The rest are templates only so that they are compiled where they are used.

/// `generators_by` for a program on floating rows, by the tolerant engine; nothing if that is unsuitable or
/// refused.
template <class = void>
std::optional<OracleFindings> tolerant_generators_by(Oracle& oracle, Context& context);

template <class = void>
std::unique_ptr<Oracle> sum_oracle(Summands summands, Context& context);

template <class = void>
OracleFindings generators_by(Oracle& oracle, Context& context);

}  // namespace facetry::detail

#ifndef FACETRY_SEPARATE_COMPILATION
#include "oracles_body.hpp"
#endif
