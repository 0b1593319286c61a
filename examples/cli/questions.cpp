// Instantiates the library's operations.
#include "questions.hpp"

#include "facetry/operations/adjacency.hpp"
#include "facetry/operations/set_algebra.hpp"
#include "facetry/operations/volume.hpp"
#include "facetry/verify.hpp"

namespace facetry::cli {
namespace {

template <class Scalar>
void record(const Measure<Scalar>& measure, io::WriteOptions& answers) {
  answers.volume = measure.volume;
  answers.centroid.assign(measure.centroid.begin(), measure.centroid.end());
}

void insist_on(const Verdict& verdict) {
  if (!verdict) throw Error("the result failed verification, and is not written: " + verdict.message);
}

}  // namespace

template <class Scalar>
Generators<Scalar> Questions<Scalar>::projected(const V& given, const std::vector<int>& coordinates,
                                                const Options& /*options*/) {
  V shadow;
  shadow.V = given.V(Eigen::indexing::all, coordinates);
  shadow.denominators = given.denominators;
  shadow.rays = given.rays(Eigen::indexing::all, coordinates);
  shadow.lines = given.lines(Eigen::indexing::all, coordinates);
  return shadow;
}

template <class Scalar>
Facets<Scalar> Questions<Scalar>::projected(const H& given, const std::vector<int>& coordinates,
                                            const Options& options) {
  return project(Polyhedron<Scalar>(given, options), coordinates).facets(options);
}

template <class Scalar>
Incidence Questions<Scalar>::adjacency(const H& result, const Options& options) {
  return facet_neighbours(result, options);
}

template <class Scalar>
Incidence Questions<Scalar>::adjacency(const V& result, const Options& options) {
  return vertex_neighbours(result, options);
}

template <class Scalar>
void Questions<Scalar>::measure(const V& given, const H& result, const Options& options,
                                io::WriteOptions& answers) {
  record(facetry::measure(given, result, options), answers);
}

template <class Scalar>
void Questions<Scalar>::measure(const H& /*given*/, const V& result, const Options& options,
                                io::WriteOptions& answers) {
  record(facetry::measure(result, options), answers);
}

template <class Scalar>
void Questions<Scalar>::verify(const V& given, const H& result, const Options& options) {
  insist_on(facetry::verify(given, result, options));
}

template <class Scalar>
void Questions<Scalar>::verify(const H& given, const V& result, const Options& options) {
  insist_on(facetry::verify(given, result, options));
}

template struct Questions<Integer>;
template struct Questions<double>;

}  // namespace facetry::cli
