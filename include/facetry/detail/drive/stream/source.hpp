// The input of a streamed run, which all its threads share.
#pragma once

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>

#include "../given_cone.hpp"
#include "../symmetry/essential_cone.hpp"
#include "bounded_run.hpp"
#include "outlet.hpp"

namespace facetry::detail::stream {

class Source {
 public:
  explicit Source(GivenCone given) : given_(std::move(given)) {}

  const Cone<Integer>& cone() const { return given_.cone; }
  const RowLayout& layout() const { return given_.layout; }

  /// It takes one linear program for each hidden line, and one more.
  Head head(Context& context) const {
    Cone<Integer> reduced = cone();
    Reduction<Integer> reduction = reduce_to_full_rank(reduced, context);
    Head head{{Table<Integer>(0, reduced.rows.width()), {}, {}, {}, 0}, cone().rows.rows() == 0};
    const lp::Pointed<Integer> pointed = *lp::make_pointed(reduced.rows, {}, 0, context);
    head.hull.lineality = pointed.spanning.size();
    // Inequalities have no solution if 1 >= 0 lies on a line.
    if (!layout().generators)
      head.is_empty = pointed.others.empty() || pointed.others.front() != 0 ||
                      (!reduction.sources.empty() && reduction.sources.front() != 0);
    reduction.restore(head.hull, context);
    return head;
  }

  /// The extreme rows, which tasks count. They take a linear program for each row, so a result that is
  /// computed whole does without them.
  const symmetry::EssentialCone& essential(Context& context) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!essential_) {
      Options limits;
      limits.max_bytes = context.options().max_bytes;
      within(limits, context, [&](Context& own) {
        symmetry::EssentialCone found(cone(), layout().generators.has_value(), layout().first(), own);
        found.prune(own);
        essential_ = std::move(found);
      });
    }
    return *essential_;
  }

  /// Whether the facet whose first extreme row is `first` of the given ones is a row of the result. With no
  /// point on it, it lies at infinity.
  bool lists(std::optional<int> first) const {
    return !layout().generators || (first && *first < layout().generators->points);
  }

 private:
  GivenCone given_;
  mutable std::mutex mutex_;
  mutable std::optional<symmetry::EssentialCone> essential_;
};

}  // namespace facetry::detail::stream
