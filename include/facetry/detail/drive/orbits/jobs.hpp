// The jobs of a search for orbits, and their outcomes. Both are plain lists of rows: given the cone and its
// group, a job needs nothing else.
#pragma once

#include <memory>

#include "../../../incidence.hpp"
#include "../../base/bits.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::orbits {

/// No unknown facet has all of some rows and one of those that are `excluded`.
struct Exclusion {
  Array<int> rows;  // canonical
  Array<Word> excluded;

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.rows, self.excluded);
  }
};

/// To be proved: no unknown facet has all the rows of `through`. It may lean on what earlier claims prove.
struct Claim {
  Array<int> through;
  Array<Word> excluded;         // beside `through`
  Array<Exclusion> exclusions;  // beside its first few rows, and so beside every image of those

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.through, self.excluded, self.exclusions);
  }
};

struct Job {
  enum class Kind {
    seed,   // finds some facet
    hull,   // takes the hull of `facet` within the budget, and crosses its ridges
    name,   // gives the canonical image of `facet` in the whole cone
    cross,  // crosses the ridges of `facet`, which `sets` has for that image, one of each orbit
    probe,  // starts a proof that spares the facets in `sets` their hulls, and estimates its work
    prove,  // goes on with that proof from `claims`, for about the budget
  };

  Kind kind = Kind::seed;
  std::shared_ptr<const Array<int>> face;  // rows of the whole cone; other rows are counted within it
  Array<int> facet;
  std::shared_ptr<const Incidence> sets;
  Array<Claim> claims;
  Work budget = 0;

  int problem = 0;  // where the outcome belongs
  int orbit = 0;

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.kind, self.face, self.facet, self.sets, self.claims, self.budget);
  }
};

/// An orbit of facets that a job has met.
struct Finding {
  Array<int> facet;  // canonical
  double stabiliser;
  Work arrivals;  // how many ridges led to it

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.facet, self.stabiliser, self.arrivals);
  }
};

struct Outcome {
  bool is_finished = true;  // a hull was within its budget
  Array<Finding> findings;
  Array<int> name;
  Array<Claim> claims;  // that are left
  double estimate = 0;  // of the work of proving those
  double group_order = 1;
  bool is_wide = false;  // it needed long integers
  Work work = 0;

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.is_finished, self.findings, self.name, self.claims, self.estimate, self.group_order,
            self.is_wide, self.work);
  }
};

}  // namespace facetry::detail::orbits
