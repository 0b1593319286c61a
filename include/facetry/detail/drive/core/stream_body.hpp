// Defines what stream.hpp declares.
#pragma once

#include <string>
#include <utility>

#include "../../run/long_run.hpp"
#include "../stream/estimator.hpp"
#include "../stream/search.hpp"
#include "hull.hpp"

namespace facetry::detail {

template <class Number = Integer>
Hull<Number> whole_hull(const stream::Source& source, Context& context) {
  const std::optional<GeneratorRows>& generators = source.layout().generators;
  return generators ? hull_of_generators<Number>(source.cone(), generators->points, context)
                    : hull_of_constraints<Number>(source.cone(), false, context);
}

template <class>
stream::Summary stream_rows(GivenCone given, stream::Outlet& outlet, const JobOptions& options,
                            Context& context) {
  if (options.scaling != Scaling::natural)
    throw InvalidInput("streamed rows come only in the natural scaling");
  const stream::Source source(std::move(given));
  stream::Summary summary{source.head(context), 0, true};
  stream::Search search(source, summary.head, whole_hull<>, outlet, context);
  context.report().engine = Engine::streaming;
  context.report().arithmetic = Arithmetic::filtered;
  try {
    LongRun(search, {outlet.content(), digest_of(source.cone(), source.layout()).value()}, options, context)
        .run();
  } catch (const stream::Stopped&) {
    summary.is_complete = false;
  }
  summary.rows = search.rows();
  if (options.ranks) share_from_leader(*options.ranks, summary.rows, summary.is_complete);
  return summary;
}

template <class>
RunEstimate estimate_rows(GivenCone given, stream::Outlet& outlet, Context& context) {
  const stream::Source source(std::move(given));
  const stream::Head head = source.head(context);
  if (head.is_empty) return {0, 0, 0, 0, 1, true};
  const auto worker = stream::Search(source, head, whole_hull<>, outlet, context).worker();
  Context own(context, Context::Job{true});
  return stream::Estimator(*worker, own).run();
}

}  // namespace facetry::detail
