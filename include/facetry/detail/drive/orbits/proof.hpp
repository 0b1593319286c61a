// The proof that no facet is missing, which spares the largest facets their hulls. docs/symmetry.md has the
// argument.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "face.hpp"
#include "findings.hpp"
#include "separator.hpp"
#include "span_hull.hpp"
#include "tuning.hpp"

namespace facetry::detail::orbits {

/// The *spared* facets are whole orbits. Every other facet that is known, or is met here, must have all its
/// ridges crossed. Then an unknown facet through some rows would show as a ray of the cone that the spared
/// facets through those rows bound: one that is no row, and that no other facet reaches.
template <class Number>
class Proof {
 public:
  /// `spared` has a facet of each orbit. `rows` and `findings` must outlive this.
  Proof(const Rows<Number>& rows, const Array<Permutation>& generators, const Incidence& spared,
        Findings& findings, Context& context)
      : rows_(rows), findings_(findings), spared_(rows.size()), memory_(context.ledger()) {
    for (const IndexRange facet : spared) {
      spared_.insert_orbit({facet.begin(), facet.end()}, generators, [&](Index from, Index /*generator*/) {
        if (from % 256 != 0) return;
        context.poll();
        memory_.resize(2 * spared_.bytes());
      });
    }
    through_row_ = spared_.sets().transposed(to_size(rows.size()));
    planes_.resize(spared_.size());
    memory_.resize(2 * spared_.bytes() + to_size(rows.size() * words_for(spared_.size())) * sizeof(Word));
    bits_ = Table<Word>(rows.size(), words_for(spared_.size()));
    for (int facet = 0; facet < spared_.size(); ++facet) {
      for (const int row : spared_[facet]) set_bit(bits_[row], facet);
    }
    work_ = tuning::work_per_spared_row * static_cast<Work>(spared_.sets().entries());
  }

  /// The claim that no facet at all is unknown.
  Claim root() const { return {{}, Array<Word>(words_for(rows_.size())), {}}; }

  /// Proves `claim`, or appends to `claims` some from which it follows.
  void advance(Claim claim, Array<Claim>& claims, Context& context) {
    context.poll();
    if (!apply_exclusions(claim)) return;
    const Array<int> facets = facets_through(claim.through);
    const Index freedom = rows_.width() - claim.through.size();
    if (facets.empty() || freedom <= 2) {
      check_rays(claim.through, facets, unlimited, context);
      return;
    }
    Exclusion own{findings_.search().of(claim.through), Array<Word>(claim.excluded.size())};
    const Permutation to_canonical = findings_.search().element();
    group::RowOrbits orbits(rows_.size(), findings_.search().stabiliser());
    const Array<int> branches = choose_branches(facets, orbits, claim.excluded);
    const Work budget =
        context.overrides().long_proof ? 0 : tuning::budget_for_rays(facets.size(), freedom, branches.size());
    if (branches.empty() || (budget > 0 && check_rays(claim.through, facets, budget, context))) return;
    claim.exclusions.push_back(std::move(own));
    const auto exclude = [&](int row) {
      set_bit(claim.excluded.data(), row);
      set_bit(claim.exclusions.back().excluded.data(), to_canonical[row]);
    };
    for_each_bit(claim.excluded.data(), claim.excluded.size(), exclude);
    for (const int leader : branches) {
      claims.push_back(claim);
      claims.back().through.push_back(leader);
      for (int row = leader, left = orbits.size(leader); left > 0; ++row) {
        if (orbits.leader(row) != leader) continue;
        exclude(row);
        --left;
      }
    }
  }

  /// Counted since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 private:
  static constexpr Index facets_compared = 32;
  static constexpr Index most_rows_in_subsets = 8;

  // Looks for images of the exclusions among the subsets of `through` that have its last row. Returns false
  // if one of them proves the claim.
  bool apply_exclusions(Claim& claim) {
    const Array<int>& through = claim.through;
    const Index others = std::min(through.size() - 1, most_rows_in_subsets);
    Array<int> subset;
    for (Word mask = 0; others > 0 && mask < Word{1} << others; ++mask) {
      subset = {through.back()};
      for_each_bit(&mask, 1, [&](int k) { subset.push_back(through[k]); });
      if (subset.size() == through.size()) continue;
      const Exclusion& known = claim.exclusions[subset.size()];
      if (count_bits(known.excluded.data(), known.excluded.size()) == 0 ||
          !(findings_.search().of(subset) == known.rows))
        continue;
      const Permutation back = group::inverse_of(findings_.search().element());
      for_each_bit(known.excluded.data(), known.excluded.size(),
                   [&](int row) { set_bit(claim.excluded.data(), back[row]); });
      work_ += 8 * rows_.size();
      if (std::any_of(through.begin(), through.end(),
                      [&](int row) { return has_bit(claim.excluded.data(), row); }))
        return false;
    }
    return true;
  }

  Array<int> facets_through(const Array<int>& through) {
    if (through.empty()) return sequence(spared_.size());
    Array<int> facets(through_row_[through.back()].begin(), through_row_[through.back()].end());
    work_ += 4 * facets.size();
    for (const int row : through) {
      const auto is_lost = [&](int facet) { return !has_bit(bits_[row], facet); };
      facets.erase(std::remove_if(facets.begin(), facets.end(), is_lost), facets.end());
    }
    return facets;
  }

  // An unknown facet has a row off each known one. This takes the known one that leaves the least to do, and
  // gives a row of each orbit off it, those on the fewest spared facets first. It closes `excluded` under the
  // orbits.
  Array<int> choose_branches(Array<int> facets, group::RowOrbits& orbits, Array<Word>& excluded) {
    const Index n = rows_.size();
    Array<int> degrees(n);
    for (const int facet : facets) {
      for (const int row : spared_[facet]) ++degrees[row];
      work_ += length(spared_[facet]);
    }
    for_each_bit(excluded.data(), excluded.size(),
                 [&](int row) { set_bit(excluded.data(), orbits.leader(row)); });
    Array<int> open;
    for (int row = 0; row < n; ++row) {
      if (has_bit(excluded.data(), orbits.leader(row))) {
        set_bit(excluded.data(), row);
      } else if (orbits.leader(row) == row) {
        open.push_back(row);
      }
    }
    const Index compared = std::min(facets.size(), facets_compared);
    std::partial_sort(facets.begin(), facets.begin() + compared, facets.end(), [&](int a, int b) {
      return std::pair(spared_[b].size(), a) < std::pair(spared_[a].size(), b);
    });
    Array<int> best;
    double least = std::numeric_limits<double>::infinity();
    Array<int> on;
    Array<int> off;
    for (Index k = 0; k < compared; ++k) {
      on.assign(n, 0);
      for (const int row : spared_[facets[k]]) ++on[orbits.leader(row)];
      off.clear();
      double cost = 0;
      for (const int leader : open) {
        if (on[leader] == orbits.size(leader)) continue;
        off.push_back(leader);
        cost += tuning::weight_of_branch(degrees[leader]);
      }
      if (cost < least) best.swap(off);
      least = std::min(least, cost);
    }
    std::sort(best.begin(), best.end(),
              [&](int a, int b) { return std::pair(degrees[a], a) < std::pair(degrees[b], b); });
    work_ += 2000 + 4 * n * compared;
    return best;
  }

  const Array<Number>& plane_of(int facet, const Context& context) {
    if (planes_[facet].empty()) {
      planes_[facet] = facet_plane(Array<int>(spared_[facet].begin(), spared_[facet].end()), rows_, context);
      work_ += rows_.cost() + 3 * rows_.width() * BasisPlanes<Number>::cost(rows_.width());
    }
    return planes_[facet];
  }

  // For each row, the places among `facets` of those that it is on. Such a set names a face of their cone.
  group::SetTable contacts_of_rows(const Array<int>& facets, Index least) {
    Incidence lists;
    for (const int facet : facets) lists.push_back(spared_[facet]);
    group::SetTable contacts(facets.size());
    Array<int> places;
    for (const IndexRange list : lists.transposed(to_size(rows_.size()))) {
      if (length(list) < least) continue;
      places.assign(list.begin(), list.end());
      contacts.insert(places);
    }
    work_ += 6 * static_cast<Work>(lists.entries());
    return contacts;
  }

  // Shows that each ray of the cone of `facets` is a row or is reached by another facet, which it files.
  // Returns false if listing the rays needs more than `budget`.
  bool check_rays(const Array<int>& through, const Array<int>& facets, Work budget, Context& context) {
    const Index m = rows_.width();
    Table<Number> planes(0, m);
    for (const int facet : facets) planes.push_back(plane_of(facet, context).data());
    const Array<int> all = sequence(facets.size());
    SpanHull<Number> cone(planes, all, m - through.size(), limit_for(planes), context);
    std::optional<Separator<Number>> separator;
    Table<Number> cuts(0, m);
    // Whether a facet is below `bound` at `x`. The last one to serve is tried first.
    const auto is_cut = [&](const Number* x, int bound) {
      for (Index k = cuts.rows() - 1; k >= 0; --k) {
        work_ += m / 2;
        if (dot(cuts[k], x, m) >= bound) continue;
        std::swap_ranges(cuts[k], cuts[k + 1], cuts[(k + cuts.rows()) / 2]);
        return true;
      }
      if (!separator) separator.emplace(rows_, through, context);
      const Number* const plane = separator->separate(x);
      if (plane == nullptr) return false;
      cuts.push_back(plane);
      findings_.add(separator->facet(), 0);
      return true;
    };
    // If the cone has a line that the true one lacks, only that line can be such a ray.
    for (Index slot = 0; slot < m && cone.basis().rank() + through.size() < m; ++slot) {
      if (cone.basis().row(slot) >= 0) continue;
      const Number* const free = cone.basis().plane(slot);
      Array<Number> line(free, free + m);
      is_cut(line.data(), 0);
      for (Number& x : line) x = -x;
      is_cut(line.data(), 0);
    }
    bool is_done = true;
    if (cuts.rows() == 0) {
      std::optional<group::SetTable> contacts;
      Array<int> places;
      is_done = cone.emit(budget, [&](const Number* ray, IndexRange on) {
        if (!contacts) contacts = contacts_of_rows(facets, cone.basis().rank() - 1);
        places.assign(on.begin(), on.end());
        if (contacts->find(places) < 0) is_cut(ray, 1);
      });
    }
    work_ += cone.work() + (separator ? separator->work() : 0);
    return is_done;
  }

  const Rows<Number>& rows_;
  Findings& findings_;
  group::SetTable spared_;
  Incidence through_row_;        // for each row, the spared facets that it is on
  Table<Word> bits_;             // the same as sets of bits
  Array<Array<Number>> planes_;  // of the spared facets; empty until needed
  MemoryClaim memory_;
  Work work_ = 0;
};

}  // namespace facetry::detail::orbits
