// What `verify` says about a result.
#pragma once

#include <string>

namespace facetry {

/// What is wrong with a result. A *row* is an inequality of a `Facets`, or a vertex or a ray of a
/// `Generators`.
enum class Fault {
  none,
  malformed,         ///< the shapes of the result disagree, or it holds NaN or infinity
  violated,          ///< the row cuts off a point or a ray; or it is a vertex or a ray outside an inequality
  loose,             ///< the row holds but touches nothing, as a plane that was moved outwards does
  redundant,         ///< the row holds and touches, but it is no facet, or no vertex or extreme ray
  repeated,          ///< the row is an earlier one again
  missing,           ///< a facet, or a vertex or a ray, is not listed
  wrong_equation,    ///< an equation or a line does not hold, or follows from the earlier ones
  missing_equation,  ///< the set is flatter, or has more lines, than the result says
  wrong_lists,       ///< the numbers are right, but not the index lists, `dimension` or `bounded`
};

struct Verdict {
  Fault fault = Fault::none;
  /// The row at fault, with the rays of a `Generators` after its vertices; for `wrong_equation`, the row of
  /// `Heq` or of `lines`; -1 if there is none to name.
  int row = -1;
  std::string message;  ///< empty if the result is right

  /// Whether the result is right.
  explicit operator bool() const { return fault == Fault::none; }
};

}  // namespace facetry
