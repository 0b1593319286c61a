// The group of an exact cone, and its facets up to that group.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "../../../symmetry/group.hpp"
#include "../../base/function_ref.hpp"
#include "../../faces/cone.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// Where the caller's rows stand in a cone.
struct RowLayout {
  Index rows = 0;
  std::optional<GeneratorRows> generators;  // nothing for inequalities

  /// The apex, or 1 >= 0, comes before them.
  int first() const { return !generators || generators->apex ? 1 : 0; }
};

struct SymmetricCone {
  Cone<Integer> cone;
  RowLayout layout;
};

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

// As templates, these are compiled only where they are used.
template <class = void>
SymmetryGroup find_group(SymmetricCone given, const OrbitOptions& options, Context& context);
template <class = void>
ConeOrbits find_orbits(SymmetricCone given, const OrbitOptions& options, Context& context);

}  // namespace facetry::detail

#ifndef FACETRY_SEPARATE_COMPILATION
#include "orbits_body.hpp"
#endif
