// Replaces an engine's own lists by those that the allowance gives.
#pragma once

#include <atomic>
#include <utility>

#include "certificate.hpp"

namespace facetry::detail {

/// Admits each plane, and gives it the list of all the rows that it touches. Marks the rows that come within
/// `wide_margin` allowances of a plane that they do not touch.
template <class Real>
bool list_contacts(const FloatingCone<Real>& input, const Certificate<Real>& certificate,
                   CertifiedHull<Real>& result, Array<char>& near_misses, Context& context) {
  struct Lister {
    typename Certificate<Real>::Worker worker;
    Array<int> found;  // for each of its planes in turn: the plane, a count, and that many rows
    Array<int> near_misses;
  };
  Hull<Real>& hull = result.hull;
  const Contacts<Real> contacts(input.cone.rows, certificate.other_rows(), input.allowance, context,
                                hull.planes.rows());
  std::atomic<bool> holds{true};
  Array<Lister> listers;
  context.for_each(
      hull.planes.rows(), contacts.cost() + 8 * input.width() * input.width(), listers,
      [&](Index begin, Index end, Lister& lister) {
        for (Index f = begin; f < end && holds; ++f) {
          if (!certificate.admits(hull.planes[f], hull.incidence[f], contacts, wide_margin, lister.worker))
            holds = false;
          const Index start = lister.found.size();
          lister.found.push_back(to_int(f));
          lister.found.push_back(0);
          for (const auto& contact : lister.worker.search.found)
            (contact.touches() ? lister.found : lister.near_misses).push_back(contact.row);
          lister.found[start + 1] = to_int(lister.found.size() - start - 2);
        }
      });
  if (!holds) return false;

  Incidence touching;
  touching.reserve(hull.incidence.size(), hull.incidence.entries());
  Array<Index> read(listers.size());
  for (Index f = 0, w = 0; f < hull.planes.rows(); ++f) {
    while (read[w] == listers[w].found.size() || listers[w].found[read[w]] != f) w = (w + 1) % listers.size();
    const int* const entry = &listers[w].found[read[w]];
    touching.push_back(IndexRange(entry + 2, entry + 2 + entry[1]));
    read[w] += 2 + entry[1];
  }
  hull.incidence = std::move(touching);
  for (const Lister& lister : listers) {
    result.findings.add(lister.worker.findings);
    for (const int row : lister.near_misses) near_misses[row] = 1;
  }
  return true;
}

}  // namespace facetry::detail
