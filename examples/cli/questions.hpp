// The library's operations on an input and its conversion. They are compiled once, in questions.cpp.
#pragma once

#include <vector>

#include "facetry/io/output.hpp"
#include "facetry/options.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// Each question for either direction of conversion.
template <class Scalar>
struct Questions {
  using V = Generators<Scalar>;
  using H = Facets<Scalar>;

  /// Points and rays keep their rows; inequalities come out with none to spare.
  static V projected(const V& given, const std::vector<int>& coordinates, const Options& options);
  static H projected(const H& given, const std::vector<int>& coordinates, const Options& options);

  static Incidence adjacency(const H& result, const Options& options);
  static Incidence adjacency(const V& result, const Options& options);

  /// Sets the volume and the centroid of `answers`.
  static void measure(const V& given, const H& result, const Options& options, io::WriteOptions& answers);
  static void measure(const H& given, const V& result, const Options& options, io::WriteOptions& answers);

  /// Throws `Error` with the fault, if there is one.
  static void verify(const V& given, const H& result, const Options& options);
  static void verify(const H& given, const V& result, const Options& options);
};

}  // namespace facetry::cli
