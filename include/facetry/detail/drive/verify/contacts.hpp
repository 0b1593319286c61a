// What can be told from the rows that lie on each claimed row: whether any is wrong, and whether all are
// there.
#pragma once

#include <algorithm>
#include <iterator>
#include <string>

#include "../../../verdict.hpp"
#include "../../faces/closure.hpp"
#include "../../faces/extreme_rows.hpp"
#include "../../faces/neighbours.hpp"
#include "claim.hpp"
#include "gauge.hpp"

namespace facetry::detail {

/// A row of zeros would touch everything.
template <class Number>
Verdict find_zero_ray(const Claim<Number>& claim) {
  const Table<Number>& rows = claim.claimed.rows;
  for (int f = to_int(claim.roles.points); f < rows.rows() && claim.roles.dual; ++f) {
    if (std::all_of(rows[f], rows[f] + rows.width(), [](const Number& x) { return x == 0; }))
      return {Fault::redundant, f, claim.roles.claimed(f) + " is zero"};
  }
  return {};
}

template <class Gauge, class Number>
Verdict check_equations(const Claim<Number>& claim, const Gauge& gauge, Context& context) {
  const Roles& roles = claim.roles;
  for (int e = 0; e < claim.claimed.lines.rows(); ++e) {
    context.poll();
    for (const Table<Number>* table : {&claim.given.rows, &claim.given.lines}) {
      for (Index i = 0; i < table->rows(); ++i) {
        if (gauge.is_on(claim.claimed.lines[e], (*table)[i])) continue;
        const std::string given = table == &claim.given.rows ? roles.given(i) : roles.given_line(i);
        return {Fault::wrong_equation, e,
                roles.claimed_line(e) + (roles.dual ? " crosses " : " fails for ") + given};
      }
    }
  }
  const int e = gauge.first_dependent(claim.claimed.lines);
  if (e < 0) return {};
  return {Fault::wrong_equation, e, roles.claimed_line(e) + " is zero or follows from those before it"};
}

/// Fills `on` with the given rows on each claimed row, unless one is violated.
template <class Gauge, class Number>
Verdict find_contacts(const Claim<Number>& claim, Gauge& gauge, Incidence& on, Context& context) {
  const Roles& roles = claim.roles;
  Contact contact;
  for (int f = 0; f < claim.claimed.rows.rows(); ++f) {
    const auto violation = [&](const std::string& given) {
      return Verdict{Fault::violated, f,
                     roles.claimed(f) + (roles.dual ? " violates " : " cuts off ") + given};
    };
    contact.on.clear();
    gauge.touch(claim.claimed.rows[f], contact);
    if (contact.beyond >= 0) return violation(roles.given(contact.beyond));
    for (Index i = 0; i < claim.given.lines.rows(); ++i) {
      if (!gauge.is_on(claim.claimed.rows[f], claim.given.lines[i])) return violation(roles.given_line(i));
    }
    on.push_back(contact.on);
    if (f % 64 == 0) context.poll();
  }
  return {};
}

template <class Number>
Verdict find_loose(const Claim<Number>& claim, const Incidence& on) {
  const Roles& roles = claim.roles;
  // Where the lines and equations leave no freedom, the one vertex is on no inequality.
  const Index freedom = claim.given.rows.width() - 1 - claim.given.lines.rows() - claim.claimed.lines.rows();
  for (int f = 0; f < length(on); ++f) {
    if (roles.dual ? on[f].empty() && freedom > 0 : on[f].empty() || on[f].front() >= roles.points)
      return {Fault::loose, f,
              roles.claimed(f) + (roles.dual ? " is on no inequality" : " touches no point")};
  }
  return {};
}

inline bool some_list_includes(const Incidence& lists, IndexRange rows) {
  return std::any_of(lists.begin(), lists.end(), [&](IndexRange list) {
    return std::includes(list.begin(), list.end(), rows.begin(), rows.end());
  });
}

/// The rays of a polyhedron make a facet at infinity, which a result leaves out, unless a row has them all.
template <class Number>
void add_infinity(Claim<Number>& claim, Incidence& on) {
  const Array<int> rows = sequence(claim.given.rows.rows());
  const IndexRange rays(rows.data() + claim.roles.points, rows.data() + rows.size());
  if (some_list_includes(on, rays)) return;
  on.push_back(rays);
  claim.claimed.rows.add_row()[0] = 1;
}

/// Whether each ridge of each simplex has one other simplex on it.
inline bool simplices_pair_up(const Incidence& simplices, Context& context) {
  const Incidence neighbours = simplex_neighbours(simplices, context);
  Array<int> left_out;
  for (Index f = 0; f < length(simplices); ++f) {
    const IndexRange own = simplices[f];
    left_out.clear();
    for (const int g : neighbours[f])
      std::set_difference(own.begin(), own.end(), simplices[g].begin(), simplices[g].end(),
                          std::back_inserter(left_out));
    std::sort(left_out.begin(), left_out.end());
    if (!std::equal(own.begin(), own.end(), left_out.begin(), left_out.end())) return false;
  }
  return true;
}

/// Whether the lists prove that valid planes are all the facets of a pointed cone, each once.
inline bool is_closed(const Incidence& lists, const Array<int>& extreme, Index rank, Context& context) {
  if (lists.empty()) return false;
  if (rank > 2 && all_have_size(lists, rank - 1)) return simplices_pair_up(lists, context);
  return closes_up(lists, extreme, rank, context);
}

template <class Number>
Verdict repetition(const Claim<Number>& claim, int f, int g) {
  return {Fault::repeated, std::max(f, g),
          claim.roles.claimed(std::max(f, g)) + " repeats " + claim.roles.claimed(std::min(f, g))};
}

template <class Number>
Verdict find_identical(const Claim<Number>& claim) {
  const Table<Number>& rows = claim.claimed.rows;
  Array<int> order = sequence(rows.rows());
  std::stable_sort(order.begin(), order.end(), [&](int f, int g) {
    return std::lexicographical_compare(rows[f], rows[f + 1], rows[g], rows[g + 1]);
  });
  const auto first = std::adjacent_find(
      order.begin(), order.end(), [&](int f, int g) { return std::equal(rows[f], rows[f + 1], rows[g]); });
  return first == order.end() ? Verdict() : repetition(claim, first[0], first[1]);
}

/// Finds a claimed row that adds nothing: it touches too few given rows, all of them, or only some of those
/// that another touches.
template <class Number, class Judge>
Verdict find_spare(const Claim<Number>& claim, const Incidence& on, const Judge& judge, Context& context) {
  if (Verdict identical = find_identical(claim); !identical) return identical;
  const Roles& roles = claim.roles;
  const Index rows = claim.given.rows.rows();
  const Index needed = claim.given.rows.width() - 1 - claim.given.lines.rows() - claim.claimed.lines.rows();
  const std::string verdict = roles.dual ? " is not extreme: " : " is no facet: ";
  const auto holds = [&](int g, IndexRange list) {
    return std::includes(on[g].begin(), on[g].end(), list.begin(), list.end()) &&
           std::all_of(list.begin(), list.end(), [&](int i) { return judge.is_flush(g, i); });
  };
  Array<Word> digests(length(on));
  for (int f = 0; f < length(on); ++f) {
    if (length(on[f]) < needed)
      return {Fault::redundant, f, roles.claimed(f) + verdict + "it touches too few of the given rows"};
    if (length(on[f]) == rows && holds(f, on[f]))
      return {Fault::redundant, f,
              roles.claimed(f) + (roles.dual ? " lies along a line" : " is an equation, not a facet")};
    for (const int i : on[f]) digests[f] |= Word{1} << (i & 63);
  }
  const Incidence through = on.transposed(to_size(rows));
  const Array<int> all = sequence(length(on));
  for (int f = to_int(length(on)) - 1; f >= 0; --f) {
    IndexRange others(all.data(), all.data() + all.size());
    for (const int i : on[f]) others = through[i].size() < others.size() ? through[i] : others;
    for (const int g : others) {
      if ((digests[f] & ~digests[g]) != 0 || g == f || !holds(g, on[f])) continue;
      if (on[g].size() == on[f].size()) return repetition(claim, f, g);
      return {Fault::redundant, f,
              roles.claimed(f) + verdict + roles.claimed(g) + " touches all that it does, and more"};
    }
    if (f % 64 == 0) context.poll();
  }
  return {};
}

}  // namespace facetry::detail
