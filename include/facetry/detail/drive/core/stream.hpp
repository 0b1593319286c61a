// The facets of an exact cone as a stream, and an estimate of their number.
#pragma once

#include "../../../estimate.hpp"
#include "../../../job_options.hpp"
#include "../../run/context.hpp"
#include "../given_cone.hpp"
#include "../stream/outlet.hpp"

namespace facetry::detail {

// As templates, these are compiled only where they are used.
template <class = void>
stream::Summary stream_rows(GivenCone given, stream::Outlet& outlet, const JobOptions& options,
                            Context& context);
template <class = void>
RunEstimate estimate_rows(GivenCone given, stream::Outlet& outlet, Context& context);

}  // namespace facetry::detail

#ifndef FACETRY_SEPARATE_COMPILATION
#include "stream_body.hpp"
#endif
