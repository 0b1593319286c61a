// Defines what orbits.hpp declares.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "../../run/long_run.hpp"
#include "../exact.hpp"
#include "../given_cone.hpp"
#include "../orbits/expansion.hpp"
#include "../orbits/orbit_index.hpp"
#include "../orbits/search.hpp"
#include "../symmetry/cone_group.hpp"

namespace facetry::detail {

/// It outlives its call.
class FoundOrbits final : public OrbitIndex {
 public:
  FoundOrbits(symmetry::EssentialCone cone, symmetry::Symmetries symmetries,
              std::unique_ptr<orbits::Face> whole)
      : cone_(std::move(cone)),
        symmetries_(std::move(symmetries)),
        whole_(std::move(whole)),
        facets_(whole_->size()) {
    whole_->end_claims();
  }

  /// Files the orbit of each of `facets`, which are in rows of the essential cone. Returns the hull of the
  /// canonical ones.
  Hull<Integer> file(const Incidence& facets, Context& context) {
    const Integer order = whole_->chain().order();
    group::CanonicalImage search(whole_->chain());
    planes_ = Table<Integer>(0, whole_->width());
    for (const IndexRange facet : facets) {
      context.poll();
      const Array<int>& image = search.of({facet.begin(), facet.end()});
      if (!facets_.insert(image).second) continue;
      sizes_.push_back(order / search.stabiliser_order());
      planes_.push_back(orbits::primitive_plane(*whole_, image, context).data());
    }
    return cone_.restore({planes_, facets_.sets()}, context);
  }

  Index width() const override { return cone_.given().rows.width(); }
  const Array<Integer>& sizes() const override { return sizes_; }

  int orbit_of(const Integer* plane) const override {
    const std::optional<Array<int>> on = cone_.rows_on(plane);
    return on ? facets_.find_ascending(group::CanonicalImage(whole_->chain()).of(*on)) : -1;
  }

  void for_each(int orbit, Visit visit, Context& context) const override {
    struct Stopped {};
    orbits::Expansion expansion(whole_->size(), symmetries_.generators, symmetries_.matrices, whole_->width(),
                                context);
    const auto reached = [&](const Integer* plane, IndexRange rows) {
      const auto [lifted, given_rows] = cone_.restore(plane, rows, context);
      if (!visit(lifted[0], range_of(given_rows))) throw Stopped();
    };
    try {
      expansion.add_orbit(planes_[orbit], facets_[orbit], reached);
    } catch (const Stopped&) {
      return;
    }
  }

  Hull<Integer> expand(const Array<int>& orbits, Context& context) const override {
    orbits::Expansion expansion(whole_->size(), symmetries_.generators, symmetries_.matrices, whole_->width(),
                                context);
    Integer total = 0;
    for (const int orbit : orbits) total += sizes_[orbit];
    expansion.reserve(total);
    for (const int orbit : orbits) expansion.add_orbit(planes_[orbit], facets_[orbit]);
    return cone_.restore(expansion.release(), context);
  }

 private:
  symmetry::EssentialCone cone_;
  symmetry::Symmetries symmetries_;
  std::unique_ptr<orbits::Face> whole_;
  group::SetTable facets_;
  Table<Integer> planes_;
  Array<Integer> sizes_;
};

template <class>
SymmetryGroup find_group(GivenCone given, const OrbitOptions& options, Context& context) {
  symmetry::EssentialCone cone(std::move(given.cone), given.layout.generators.has_value(),
                               given.layout.first(), context);
  const symmetry::Symmetries found = symmetry::symmetries_of(cone, options, context);
  return symmetry::in_given_rows(found, cone);
}

template <class>
ConeOrbits find_orbits(GivenCone given, const OrbitOptions& options, Context& context) {
  symmetry::EssentialCone cone(std::move(given.cone), given.layout.generators.has_value(),
                               given.layout.first(), context);
  symmetry::Symmetries symmetries = symmetry::symmetries_of(cone, options, context);
  auto whole = std::make_unique<orbits::Face>(cone.rows(), symmetries.generators, symmetries.order, context);
  ConeOrbits found{{}, symmetry::in_given_rows(symmetries, cone), true, nullptr};
  const bool wants_jobs = options.checkpoint || options.ranks || context.overrides().early_orbits;
  const bool is_plain =
      whole->width() <= 2 || (symmetries.order < tuning::least_order_for_orbits && !wants_jobs);
  Incidence facets;
  std::optional<orbits::Search> search;
  const auto stop = [&] {
    if (!options.keep_incomplete) throw;
    found.is_complete = false;
  };
  try {
    if (!is_plain) {
      note_engine(Engine::orbits, context);
      const std::uint64_t input =
          digest_of(cone.given(), given.layout).add(bytes_of(symmetries.generators)).value();
      LongRun(search.emplace(*whole, context), {"orbits", input}, options, context).run();
    } else if (whole->size() > 0) {
      facets = exact_boundary(cone.rows(), context).incidence;
    }
  } catch (const Cancelled&) {
    stop();
  } catch (const LimitExceeded&) {
    stop();
  }
  if (search) {
    facets = search->facets();
    search->write_report(context.report());
    search.reset();
  }
  if (options.ranks) share_from_leader(*options.ranks, facets, found.is_complete);

  // What is handed over after a stop must not meet the limit again.
  const Options no_limits;
  std::optional<Context> rest;
  const auto index = std::make_shared<FoundOrbits>(std::move(cone), std::move(symmetries), std::move(whole));
  found.representatives = index->file(facets, options.keep_incomplete ? rest.emplace(no_limits) : context);
  found.index = index;
  return found;
}

}  // namespace facetry::detail
