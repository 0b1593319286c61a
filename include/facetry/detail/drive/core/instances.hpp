// The explicit instantiations of this folder's functions, for <facetry/src.hpp> and facetry::compiled.
#pragma once

#include "../low/facets.hpp"
#include "../low/vertices.hpp"
#include "hull.hpp"
#include "hull_body.hpp"
#include "low.hpp"
#include "oracles.hpp"
#include "oracles_body.hpp"
#include "orbits.hpp"
#include "orbits_body.hpp"
#include "redundancy.hpp"
#include "redundancy_body.hpp"
#include "stream.hpp"
#include "stream_body.hpp"
#include "verdict.hpp"
#include "verdict_body.hpp"

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define FACETRY_DETAIL_COMPILE_FOR(Scalar)                                                               \
  namespace facetry::detail {                                                                            \
  template Hull<NumberFor<Scalar>> hull_of_generators<Scalar>(Cone<NumberFor<Scalar>>, Index, Context&); \
  template Hull<NumberFor<Scalar>> hull_of_constraints<Scalar>(Cone<NumberFor<Scalar>>, bool, Context&); \
  template redundancy::Irredundant irredundant_rows<Scalar>(const Cone<NumberFor<Scalar>>&,              \
                                                            std::optional<Index>, Context&);             \
  template std::unique_ptr<Oracle> program_oracle<Scalar>(Cone<NumberFor<Scalar>>,                       \
                                                          const Table<FieldFor<Scalar>>&, Context&);     \
  template std::optional<Hull<NumberFor<Scalar>>> hull_of_patches<Scalar>(Cone<NumberFor<Scalar>>,       \
                                                                          const Incidence&, Context&);   \
  template Verdict verdict_on<Scalar>(Claim<NumberFor<Scalar>>, const Report&, Context&);                \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define FACETRY_DETAIL_COMPILE_LOW(D)                                                                \
  namespace facetry::detail::low {                                                                   \
  template bool find_facets<D>(const MatrixView&, const Accuracy<double>&, const Output&, Context&); \
  template bool find_vertices<D>(const MatrixView&, const MatrixView&, const Accuracy<double>&,      \
                                 const Output&, Context&);                                           \
  }

#define FACETRY_DETAIL_COMPILE_STAGES(Number) template class facetry::detail::StageWork<Number>;

// Three parts that share little, so that a build can compile them side by side.
#define FACETRY_DETAIL_COMPILE_EXACT                                                                         \
  namespace facetry::detail {                                                                                \
  template Hull<Integer> solve_exactly(Cone<Integer>, Context&);                                             \
  template std::optional<Hull<Integer>> solve_by_oracle(Cone<Integer>, Context&);                            \
  template std::unique_ptr<Oracle> exact_program(const Cone<Integer>&, const Table<long double>&, Context&); \
  template std::unique_ptr<Oracle> floating_program<>(FloatingRows, const Table<long double>&, Context&);    \
  template std::unique_ptr<Oracle> sum_oracle<>(Summands, Context&);                                         \
  template OracleFindings generators_by<>(Oracle&, Context&);                                                \
  template redundancy::Irredundant redundancy::reduce_exactly(Cone<Integer>, Context&);                      \
  }                                                                                                          \
  FACETRY_DETAIL_COMPILE_JOBS                                                                                \
  FACETRY_DETAIL_COMPILE_STAGES(facetry::Integer)                                                            \
  FACETRY_DETAIL_COMPILE_FOR(Integer)
#define FACETRY_DETAIL_COMPILE_JOBS                                                                \
  namespace facetry::detail {                                                                      \
  template SymmetryGroup find_group<>(GivenCone, const OrbitOptions&, Context&);                   \
  template ConeOrbits find_orbits<>(GivenCone, const OrbitOptions&, Context&);                     \
  template stream::Summary stream_rows<>(GivenCone, stream::Outlet&, const JobOptions&, Context&); \
  template RunEstimate estimate_rows<>(GivenCone, stream::Outlet&, Context&);                      \
  }
#define FACETRY_DETAIL_COMPILE_DOUBLE                                                                \
  template std::optional<facetry::detail::OracleFindings> facetry::detail::tolerant_generators_by<>( \
      Oracle&, Context&);                                                                            \
  FACETRY_DETAIL_COMPILE_STAGES(double)                                                              \
  FACETRY_DETAIL_COMPILE_FOR(float)                                                                  \
  FACETRY_DETAIL_COMPILE_FOR(double)
#define FACETRY_DETAIL_COMPILE_LONG_DOUBLE   \
  FACETRY_DETAIL_COMPILE_LOW(2)              \
  FACETRY_DETAIL_COMPILE_LOW(3)              \
  FACETRY_DETAIL_COMPILE_STAGES(long double) \
  FACETRY_DETAIL_COMPILE_FOR(long double)
