// The road from the input to the output.
#include "job.hpp"

#include <chrono>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>

#include "console.hpp"
#include "engines.hpp"
#include "loading.hpp"
#include "numbering.hpp"
#include "pruning.hpp"
#include "rescaling.hpp"
#include "saving.hpp"
#include "signals.hpp"
#include "summary.hpp"

namespace facetry::cli {
namespace {

/// Only the rows of a result are written, and they may be a small part of its memory.
template <class Result>
void drop_incidence(Result& result) {
  result.incidence = {};
  result.ray_incidence = {};
}

class Job {
 public:
  explicit Job(const Arguments& arguments)
      : arguments_(arguments), saver_(arguments), input_(load(arguments)) {
    options_.cancel = &stop_flag();
    if (!arguments.quiet && ProgressBar::possible()) {
      options_.progress = [this](const Progress& progress) { bar_.show(progress); };
    }
  }

  void run() {
    std::visit([this](auto& given) { run_on(given); }, input_.polyhedron);
    const std::chrono::duration<double> elapsed = Clock::now() - start_;
    if (!arguments_.quiet) say(summary_ + rounded(elapsed.count(), elapsed.count() < 10 ? 2 : 6) + " s");
  }

 private:
  using Clock = std::chrono::steady_clock;

  template <template <class> class Description, class Scalar>
  void run_on(Description<Scalar>& given) {
    exact_ = !std::is_same_v<Scalar, double>;
    if (!exact_ && arguments_.to == io::Format::porta)
      throw InvalidInput("PORTA's files hold only exact numbers; use --exact");
    summary_ = describe(given, false) + " in " + std::to_string(detail::space_dimension(given)) + "-D";
    if (!arguments_.convert && !arguments_.remove_redundant && arguments_.projection.empty()) {
      summary_ += "; ";
      return saver_.save(given, {});
    }
    choose_tolerance();
    scales_.apply(given);
    if (arguments_.convert) {
      auto result = convert(given, options_);
      io::WriteOptions answers = answer(given, result);
      given = {};
      drop_incidence(result);
      scales_.undo(result, answers);
      scales_.renormalise(result);
      finish(result, answers);
    } else {
      if (arguments_.remove_redundant) given = pruned(given, options_);
      io::WriteOptions answers;
      scales_.undo(given, answers);
      finish(given, answers);
    }
  }

  void choose_tolerance() {
    if (exact_ && options_.tolerance.value_or(0) > 0) say("the input is exact, so --tolerance has no effect");
    if (options_.tolerance) return;
    options_.tolerance = input_.rounding.tolerance;
    scales_ = Rescaling(input_.rounding.exponents);
    if (options_.tolerance) tell_rounding(*options_.tolerance);
  }

  void tell_rounding(double tolerance) const {
    say("the decimals are taken as rounded to " + std::to_string(input_.rounding.digits) +
        " digits: tolerance " + rounded(tolerance, 2) +
        (input_.rounding.exponents.empty() ? "" : " once the columns are of one size") +
        " (--tolerance or --exact overrides it)");
  }

  template <class Given, class Result>
  io::WriteOptions answer(const Given& given, const Result& result) {
    io::WriteOptions answers;
    if (arguments_.incidence || arguments_.to == io::Format::qhull_incidence) {
      answers.incidence = incidence_of(given, result, input_.file_rows);
    }
    if constexpr (std::is_same_v<Given, Generators<Integer>>) {
      for (Eigen::Index j = 0; j < given.V.cols() && given.V.rows() > 0; ++j) {
        answers.valid_point.emplace_back(given.V(0, j), detail::groups_of(given)[0].denominator(0));
      }
    }
    return answers;
  }

  template <class Result>
  void finish(const Result& result, io::WriteOptions& answers) {
    bar_.wipe();
    if (input_.rounding.digits > 0 && !options_.tolerance) tell_rounding(result.report.tolerance);
    saver_.save(result, std::move(answers));
    summary_ += " -> " + describe(result, true) + "; " + describe(result.report, exact_) + ", ";
  }

  Clock::time_point start_ = Clock::now();
  const Arguments& arguments_;
  Saver saver_;
  io::Input input_;
  Options options_ = arguments_.options;
  ProgressBar bar_;
  Rescaling scales_;
  bool exact_ = true;
  std::string summary_;
};

}  // namespace

void run(const Arguments& arguments) {
  if (!arguments.help.empty()) {
    OutputFile("-").open() << arguments.help;
    return;
  }
  if (arguments.max_seconds) stop_after(*arguments.max_seconds);
  Job(arguments).run();
}

}  // namespace facetry::cli
