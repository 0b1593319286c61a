// The short road for floating polytopes in two and three dimensions. It reads the caller's matrices in place
// and writes straight into the result. It declines whatever is flat, unbounded, invalid or in doubt.
#pragma once

#include "../../base/matrix_view.hpp"
#include "../../frame/accuracy.hpp"
#include "../../run/context.hpp"
#include "../low/destination.hpp"

namespace facetry::detail::low {

/// Each returns false, with nothing written, if it declines. There are more than `D` rows.
template <int D>
bool find_facets(const MatrixView& points, const Accuracy<double>& accuracy, const Output& output,
                 Context& context);

template <int D>
bool find_vertices(const MatrixView& H, const MatrixView& b, const Accuracy<double>& accuracy,
                   const Output& output, Context& context);

}  // namespace facetry::detail::low

#ifndef FACETRY_SEPARATE_COMPILATION
#include "../low/facets.hpp"
#include "../low/vertices.hpp"
#endif
