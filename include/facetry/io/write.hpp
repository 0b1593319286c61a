// Writes either description of a polyhedron.
#pragma once

#include <ostream>

#include "output.hpp"
#include "writers/cdd.hpp"

namespace facetry::io {

template <class Scalar>
void write(std::ostream& stream, const Facets<Scalar>& facets, const WriteOptions& options = {}) {
  if (detail::is_empty_set(facets)) {
    Facets<Scalar> never;
    never.H = facets.Heq;
    never.b = Vector<Scalar>::Constant(1, Scalar(-1));
    return write(stream, never, options);
  }
  detail::TextWriter out(stream, options);
  detail::write_cdd(out, facets, options);
  out.finish();
}

template <class Scalar>
void write(std::ostream& stream, const Generators<Scalar>& generators, const WriteOptions& options = {}) {
  detail::TextWriter out(stream, options);
  detail::write_cdd(out, generators, options);
  out.finish();
}

}  // namespace facetry::io
