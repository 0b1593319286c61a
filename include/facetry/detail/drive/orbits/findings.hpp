// Turns the facets that a job meets into its list of orbits.
#pragma once

#include <utility>

#include "../../group/canonical_image.hpp"
#include "../../group/set_table.hpp"
#include "jobs.hpp"

namespace facetry::detail::orbits {

/// One thread's, for one face. Most ridges lead to a few large facets, whose images it remembers.
class Findings {
 public:
  /// `chain` must outlive this.
  explicit Findings(const group::StabiliserChain& chain)
      : n_(chain.rows()),
        generators_(chain.generators()),
        order_(static_cast<double>(chain.order())),
        search_(chain),
        met_(n_),
        images_(n_) {}

  group::CanonicalImage& search() { return search_; }
  double group_order() const { return order_; }

  void add(const Array<int>& facet, Work arrivals) {
    const int known = met_.find(facet);
    const int orbit = known >= 0 ? orbit_of_met_[known] : identify(facet);
    int& place = orbits_[orbit].place;
    if (place < 0) {
      place = to_int(list_.size());
      list_.push_back({{images_[orbit].begin(), images_[orbit].end()}, orbits_[orbit].stabiliser, 0});
      listed_.push_back(orbit);
    }
    list_[place].arrivals += arrivals;
  }

  /// Those since the last call.
  Array<Finding> take() {
    for (const int orbit : std::exchange(listed_, {})) orbits_[orbit].place = -1;
    if (images_.bytes() > most_bytes) {
      met_ = images_ = group::SetTable(n_);
      orbit_of_met_.clear();
      orbits_.clear();
    }
    return std::exchange(list_, {});
  }

 private:
  static constexpr double largest_remembered = 20'000;  // in a larger orbit, a facet is seldom met twice
  static constexpr std::size_t most_bytes = 1 << 23;

  struct Orbit {
    double stabiliser;
    int place;  // in `list_`, or -1
    Work work;  // of finding its canonical image, again and again
  };

  // Once the searches for an orbit have cost as much as listing it would, it is listed.
  int identify(const Array<int>& facet) {
    const Work before = search_.work();
    const auto [number, is_new] = images_.insert(search_.of(facet));
    if (is_new) orbits_.push_back({static_cast<double>(search_.stabiliser_order()), -1, 0});
    Orbit& orbit = orbits_[number];
    orbit.work += search_.work() - before;
    const double rows = order_ / orbit.stabiliser * static_cast<double>(facet.size());
    if (order_ > largest_remembered * orbit.stabiliser ||
        static_cast<double>(met_.bytes()) + rows * sizeof(int) > most_bytes)
      return number;
    const Index first = met_.size();
    met_.insert(facet);
    if (static_cast<double>(orbit.work) > 4 * rows * static_cast<double>(generators_.size())) {
      group::SetTable all(n_);
      all.insert_orbit(facet, generators_, [](Index /*from*/, Index /*generator*/) {});
      for (const IndexRange image : all.sets()) met_.insert({image.begin(), image.end()});
    }
    for (Index k = first; k < met_.size(); ++k) orbit_of_met_.push_back(number);
    return number;
  }

  Index n_;
  const Array<group::Permutation>& generators_;
  double order_;
  group::CanonicalImage search_;
  group::SetTable met_;
  Array<int> orbit_of_met_;
  group::SetTable images_;
  Array<Orbit> orbits_;  // of the images
  Array<Finding> list_;
  Array<int> listed_;
};

}  // namespace facetry::detail::orbits
