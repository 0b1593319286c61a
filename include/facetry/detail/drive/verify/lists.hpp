// Holds the index lists of a result against those that its numbers imply.
#pragma once

#include <algorithm>
#include <functional>
#include <string>

#include "contacts.hpp"

namespace facetry::detail {

/// What the numbers of a right result imply.
struct Implied {
  Incidence on;         // every given row on each claimed row, and on the facet at infinity
  Incidence incidence;  // the extreme ones among those
  Array<int> extreme;
  Index rank = 0;
  bool closed = false;  // the incidence is that of a pointed cone
};

class ListCheck {
 public:
  ListCheck(const ClaimedLists& lists, const Implied& implied, const Roles& roles, Index claimed_rows)
      : lists_(lists), implied_(implied), roles_(roles), rows_(claimed_rows) {}

  /// Within a tolerance, which of two close rows is the extreme one is a matter of choice. Then the lists
  /// need only be true, and as complete as the numbers are clear.
  Verdict run(bool exact, Context& context) const {
    if (Verdict verdict = find_untrue(); !verdict) return verdict;
    if (!exact && implied_.closed && (compare() || closes(context))) return {};
    if (exact || implied_.closed) return compare();
    const Incidence through =
        lists_.incidence.transposed(lists_.extreme.empty() ? 0 : to_size(lists_.extreme.back() + 1));
    for (const int i : lists_.extreme) {
      if (through[i].empty() && !has(range(implied_.extreme), i) && length(implied_.on) > 2)
        return fault(-1, roles_.given(i) + " is in " + extreme_name() + ", but in no list of the incidence");
    }
    return {};
  }

  /// Whether the lists are true, and close up by themselves.
  bool proves_complete(Context& context) const { return find_untrue() && closes(context); }

 private:
  Verdict find_untrue() const {
    if (length(lists_.incidence) != rows_)
      return fault(-1, "the incidence does not have one list for each row");
    const IndexRange extreme = range(lists_.extreme);
    if (!is_ascending(extreme)) return fault(-1, extreme_name() + " is not an ascending list of given rows");
    for (int f = 0; f < rows_; ++f) {
      if (!is_ascending(lists_.incidence[f]))
        return fault(f, list_name(f) + " is not an ascending list of given rows");
      for (const int i : lists_.incidence[f]) {
        if (!has(implied_.on[f], i))
          return fault(f, list_name(f) + " names " + roles_.given(i) + ", which it does not touch");
        if (!has(extreme, i))
          return fault(f, list_name(f) + " names " + roles_.given(i) + ", which is not in " + extreme_name());
      }
    }
    return {};
  }

  static IndexRange range(const Array<int>& list) { return {list.data(), list.data() + list.size()}; }
  static bool has(IndexRange list, int i) { return std::binary_search(list.begin(), list.end(), i); }
  static bool is_ascending(IndexRange list) {
    return list.empty() || (list.front() >= 0 && std::adjacent_find(list.begin(), list.end(),
                                                                    std::greater_equal<>()) == list.end());
  }
  static Verdict fault(int row, std::string message) { return {Fault::wrong_lists, row, std::move(message)}; }

  std::string extreme_name() const {
    return roles_.dual ? "the list of facets" : "the list of vertices and rays";
  }
  std::string list_name(int f) const { return "the incidence of " + roles_.claimed(f); }

  // The claimed list, with the row that results never name.
  Array<int> completed(IndexRange claimed, IndexRange implied) const {
    Array<int> list(roles_.hidden && has(implied, 0) ? 1 : 0, 0);
    for (const int row : claimed) list.push_back(row);
    return list;
  }

  Verdict difference(int row, const std::string& name, IndexRange claimed, IndexRange implied) const {
    const Array<int> list = completed(claimed, implied);
    const auto [own, other] = std::mismatch(list.begin(), list.end(), implied.begin(), implied.end());
    if (own != list.end() && (other == implied.end() || *own < *other))
      return fault(row, name + " should not have " + roles_.given(*own));
    return other == implied.end() ? Verdict() : fault(row, name + " lacks " + roles_.given(*other));
  }

  Verdict compare() const {
    Verdict verdict = difference(-1, extreme_name(), range(lists_.extreme), range(implied_.extreme));
    for (int f = 0; f < rows_ && verdict; ++f) {
      const Array<int> list = completed(lists_.incidence[f], implied_.incidence[f]);
      if (!std::equal(list.begin(), list.end(), implied_.incidence[f].begin(), implied_.incidence[f].end()))
        verdict = difference(f, list_name(f), lists_.incidence[f], implied_.incidence[f]);
    }
    return verdict;
  }

  // Whether the claimed lists are a face lattice in their own right.
  bool closes(Context& context) const {
    const Array<int> extreme = completed(range(lists_.extreme), range(implied_.extreme));
    Incidence incidence;
    for (int f = 0; f < rows_; ++f)
      incidence.push_back(completed(lists_.incidence[f], implied_.incidence[f]));
    const IndexRange rays(std::lower_bound(range(extreme).begin(), range(extreme).end(), roles_.points),
                          range(extreme).end());
    if (!roles_.dual && !some_list_includes(incidence, rays)) incidence.push_back(rays);
    const Incidence through = incidence.transposed(to_size(extreme.empty() ? 0 : extreme.back() + 1));
    return std::all_of(extreme.begin(), extreme.end(),
                       [&](int i) { return length(through[i]) + 1 >= implied_.rank; }) &&
           !incidence.empty() &&
           unclosed_facets(incidence, extreme, implied_.rank, Lists::any, context).empty();
  }

  const ClaimedLists& lists_;
  const Implied& implied_;
  const Roles& roles_;
  Index rows_;
};

}  // namespace facetry::detail
