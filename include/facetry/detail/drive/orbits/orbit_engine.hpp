// The search for orbits as an engine of the schedule, which gives all facets.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "../../lp/pointed.hpp"
#include "../../run/job_queue.hpp"
#include "../symmetry/modular_colours.hpp"
#include "../symmetry/row_index.hpp"
#include "../symmetry/symmetries.hpp"
#include "counted.hpp"
#include "expansion.hpp"
#include "search.hpp"

namespace facetry::detail::orbits {

/// Any group will do here, so it takes the rows as they are, in their primitive scale and with the redundant
/// ones.
class OrbitEngine {
 public:
  /// Null unless the cone is pointed, and a large group is found within `budget`. The rows have full rank.
  static std::unique_ptr<OrbitEngine> find(const Table<Integer>& given, Work budget, Context& context) {
    symmetry::RowIndex distinct(given.width());
    Array<int> sources;
    for (int row = 0; row < given.rows(); ++row) {
      if (distinct.insert(given[row]).second) sources.push_back(row);
    }
    const Table<Integer>& rows = distinct.rows();
    const Index n = rows.rows();
    std::optional<symmetry::Symmetries> found = symmetry::search_symmetries(
        rows, symmetry::ModularColours::of(rows, Array<Integer>(n, 1), Array<int>(n), context), budget,
        context);
    if (!found || (found->order < tuning::least_order_for_expansion && !context.overrides().early_orbits))
      return nullptr;
    const auto has_lead = [&](int row) { return given[row][0] > 0; };
    if (!std::all_of(sources.begin(), sources.end(), has_lead) &&
        !lp::make_pointed(rows, {}, 0, context)->lineal.empty())
      return nullptr;
    return std::make_unique<OrbitEngine>(rows, std::move(sources), std::move(*found), context);
  }

  OrbitEngine(const Table<Integer>& rows, Array<int> sources, symmetry::Symmetries symmetries,
              Context& context)
      : sources_(std::move(sources)),
        symmetries_(std::move(symmetries)),
        whole_(rows, symmetries_.generators, symmetries_.order, context),
        search_(whole_, context),
        queue_(search_, context),
        context_(context) {}

  Work work() const { return search_.work(); }

  EngineState advance(Work budget) {
    return queue_.run_until(std::min(budget, unlimited - work()) + work()) ? EngineState::done
                                                                           : EngineState::paused;
  }

  Boundary<Integer> release() {
    search_.write_report(context_.report());
    group::CanonicalImage images(whole_.chain());
    Integer total = 0;
    for (const IndexRange facet : search_.facets()) {
      images.of({facet.begin(), facet.end()});
      total += symmetries_.order / images.stabiliser_order();
    }
    if (context_.overrides().count_only) throw Counted{total};
    Expansion expansion(whole_.size(), symmetries_.generators, symmetries_.matrices, whole_.width(),
                        context_);
    expansion.reserve(total);
    for (const IndexRange facet : search_.facets())
      expansion.add_orbit(primitive_plane(whole_, {facet.begin(), facet.end()}, context_).data(), facet);
    Boundary<Integer> boundary = expansion.release();
    if (sources_.back() >= sources_.size()) boundary.incidence = renumbered(boundary.incidence, sources_);
    return boundary;
  }

 private:
  Array<int> sources_;  // the first given row for each distinct one
  symmetry::Symmetries symmetries_;
  Face whole_;
  Search search_;
  JobQueue<Search> queue_;
  Context& context_;
};

}  // namespace facetry::detail::orbits
