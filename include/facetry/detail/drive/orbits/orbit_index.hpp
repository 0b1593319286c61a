// What a search for orbits leaves to its caller.
#pragma once

#include <memory>

#include "../../../symmetry/group.hpp"
#include "../../base/function_ref.hpp"
#include "../../faces/cone.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// What is known of the orbits once they are found. Any thread may ask it.
class OrbitIndex {
 public:
  /// Takes a plane and its extreme rows, and returns whether to go on.
  using Visit = FunctionRef<bool(const Integer* plane, IndexRange rows)>;

  OrbitIndex() = default;
  OrbitIndex(const OrbitIndex&) = delete;
  OrbitIndex& operator=(const OrbitIndex&) = delete;
  virtual ~OrbitIndex() = default;

  virtual Index width() const = 0;
  virtual const Array<Integer>& sizes() const = 0;
  /// -1 unless `plane` is a facet in one of the orbits.
  virtual int orbit_of(const Integer* plane) const = 0;
  virtual void for_each(int orbit, Visit visit, Context& context) const = 0;
  /// The hull, with the facets of these orbits only.
  virtual Hull<Integer> expand(const Array<int>& orbits, Context& context) const = 0;
};

struct ConeOrbits {
  Hull<Integer> representatives;
  SymmetryGroup group;
  bool is_complete = true;
  std::shared_ptr<const OrbitIndex> index;
};

}  // namespace facetry::detail
