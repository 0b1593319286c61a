// The road from the input to the output.
#include "job.hpp"

#include <type_traits>
#include <variant>

#include "console.hpp"
#include "engines.hpp"
#include "facetry/io/write.hpp"
#include "files.hpp"
#include "loading.hpp"
#include "rescaling.hpp"
#include "signals.hpp"

namespace facetry::cli {
namespace {

template <class Scalar>
Eigen::Index count_rows(const Facets<Scalar>& facets) {
  return facets.H.rows();
}

template <class Scalar>
Eigen::Index count_rows(const Generators<Scalar>& generators) {
  return generators.V.rows() + generators.rays.rows();
}

template <template <class> class Description, class Scalar>
void run_on(Description<Scalar>& given, const io::Rounding& rounding, const Arguments& arguments,
            OutputFile& output) {
  Options options = arguments.options;
  options.cancel = &stop_flag();
  const bool rescaled = !options.tolerance && !rounding.exponents.empty();
  if (!options.tolerance) options.tolerance = rounding.tolerance;
  if constexpr (std::is_same_v<Scalar, double>) {
    if (rescaled) rescale(given, rounding.exponents, 1);
  }
  auto result = convert(given, options);
  given = {};
  if constexpr (std::is_same_v<Scalar, double>) {
    if (rescaled) rescale(result, rounding.exponents, -1);
    if (rescaled) normalise(result);
  }
  io::WriteOptions writing;
  writing.threads = options.threads;
  if (arguments.count) {
    output.open() << std::to_string(count_rows(result)) + "\n";
  } else {
    io::write(output.open(), result, writing);
  }
  output.commit();
  const Report& report = result.report;
  if (!arguments.quiet)
    say(std::to_string(count_rows(result)) + " rows; " + name(report.engine) + ", " +
        name(report.arithmetic) + ", tolerance " + rounded(report.tolerance, 2));
}

}  // namespace

void run(const Arguments& arguments) {
  if (!arguments.help.empty()) {
    OutputFile("-").open() << arguments.help;
    return;
  }
  OutputFile output(arguments.output);
  io::Input input = load(arguments);
  std::visit([&](auto& given) { run_on(given, input.rounding, arguments, output); }, input.polyhedron);
}

}  // namespace facetry::cli
