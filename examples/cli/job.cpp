// The road from the input to the output.
#include "job.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "console.hpp"
#include "engines.hpp"
#include "facetry/detail/drive/orbits/counted.hpp"
#include "facetry/detail/run/ledger.hpp"
#include "loading.hpp"
#include "meshing.hpp"
#include "numbering.hpp"
#include "orbits.hpp"
#include "points.hpp"
#include "pruning.hpp"
#include "questions.hpp"
#include "saving.hpp"
#include "signals.hpp"
#include "streaming.hpp"
#include "summary.hpp"

namespace facetry::cli {
namespace {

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
    try {
      std::visit([this](auto& given) { run_on(given); }, input_.polyhedron);
    } catch (const Cancelled&) {
      tell_checkpoint();
      throw;
    } catch (const detail::OutOfRoom& error) {
      tell_checkpoint();
      if (arguments_.stream || arguments_.orbits || !arguments_.convert) throw;
      throw LimitExceeded(error.what() + std::string(exact_ ? "; --stream" : "; --exact --stream") +
                          " holds no result in memory");
    }
    const std::chrono::duration<double> elapsed = Clock::now() - start_;
    if (!arguments_.quiet) say(summary_ + "; " + rounded(std::ceil(1000 * elapsed.count()) / 1000, 7) + " s");
  }

 private:
  using Clock = std::chrono::steady_clock;

  template <template <class> class Description, class Scalar>
  void run_on(Description<Scalar>& given) {
    constexpr bool inequalities = std::is_same_v<Description<Scalar>, Facets<Scalar>>;
    const std::vector<int>& projection = arguments_.projection;
    const Eigen::Index d = coordinates_in(given);
    exact_ = !std::is_same_v<Scalar, double>;
    check_request(d, inequalities);
    summary_ = describe(given, false) + " in " + std::to_string(d) + "-D";
    if (!projection.empty()) summary_ += ", projected to " + std::to_string(projection.size()) + "-D";

    const bool eliminates = inequalities && !projection.empty();
    const bool computes = arguments_.convert || arguments_.remove_redundant || eliminates;
    if (computes) allow_for_rounding();
    if (!projection.empty()) given = Questions<Scalar>::projected(given, projection, options_);
    if (eliminates && arguments_.convert) tell_opening(given.report);
    if (eliminates && given.report.linear_programs > 0)
      summary_ += " by " + counted(given.report.linear_programs, "linear program");
    if constexpr (!std::is_same_v<Scalar, double>) {
      if (arguments_.orbits) return find_orbits(given);
      if (arguments_.stream) return stream_rows_of(given);
      if (wants_only_count()) return count_rows_of(given);
    }
    if (arguments_.convert) return convert_and_answer<Scalar>(given);
    if (computes && !eliminates) given = pruned(given, options_);
    io::WriteOptions answers;
    if constexpr (std::is_same_v<Description<Scalar>, Facets<Integer>>) {
      if (arguments_.to == io::Format::porta && !arguments_.count)
        answers.valid_point = point_in(given, options_);
    }
    if (!computes) return saver_.save(given, answers);
    finish(given, answers);
  }

  // What can be refused without the result is refused before the run.
  void check_request(Eigen::Index d, bool inequalities) const {
    const std::vector<int>& projection = arguments_.projection;
    if (std::any_of(projection.begin(), projection.end(), [&](int j) { return j >= d; })) {
      throw InvalidInput("--project names a coordinate past the input's " + std::to_string(d));
    }
    if (inequalities && !projection.empty() && wants_incidence()) {
      throw InvalidInput(
          "projected inequalities are not rows of the input, so they have no incidence with it");
    }
    if (!projection.empty()) d = static_cast<Eigen::Index>(projection.size());
    if ((saver_.wants_mesh() || saver_.wants_picture()) && d != 2 && d != 3) {
      throw InvalidInput("pictures and meshes need 2 or 3 coordinates, not " + std::to_string(d) +
                         "; see --project");
    }
    if (!exact_ && arguments_.orbits)
      throw InvalidInput("symmetries need exact numbers; use --exact with --orbits");
    if (!exact_ && arguments_.stream) throw InvalidInput("streaming needs exact numbers; use --exact");
    if (!exact_ && arguments_.to == io::Format::porta) {
      throw InvalidInput("PORTA's files hold only exact numbers; use --exact");
    }
  }

  bool wants_incidence() const {
    return arguments_.incidence || arguments_.to == io::Format::qhull_incidence;
  }

  bool wants_triangles() const {
    const io::Format to = arguments_.to;
    return arguments_.triangulate ||
           (to != io::Format::off && to != io::Format::obj && to != io::Format::svg);
  }

  void tell_engine(const Report& report) {
    const bool other = report.engine != Engine::none && report.engine != Engine::branch_search;
    if (options_.method != Method::branch_search || !other) return;
    bar_.wipe();
    say("--method branch was asked for, but the result comes from the " + to_string(report.engine) +
        " engine");
  }

  void tell_checkpoint() {
    if (!options_.checkpoint || ::access(options_.checkpoint->path.c_str(), F_OK) != 0) return;
    bar_.wipe();
    say("the same command goes on from the checkpoint " + options_.checkpoint->path);
  }

  void tell_opening(const Report& report) {
    if (!report.opened_by_tolerance) return;
    bar_.wipe();
    say("the tolerance has made a ray or a line of a far vertex; a smaller --tolerance keeps it");
  }

  void allow_for_rounding() {
    const Options& given = arguments_.options;
    if (exact_ && given.tolerance.value_or(0) > 0) say("the input is exact, so --tolerance has no effect");
    if (exact_ && given.precision.value_or(0) > 0) say("the input is exact, so --precision has no effect");
    if (given.precision || given.tolerance == 0.0) return;
    const io::Rounding& rounding = input_.rounding;
    static_cast<Options&>(options_) = io::with_rounding(options_, rounding);
    std::string allowed = rounding.precision ? "precision " + rounded(*rounding.precision, 2) : "";
    if (rounding.distance)
      allowed += (allowed.empty() ? "tolerance " : ", tolerance ") + rounded(*rounding.distance, 2);
    if (!allowed.empty())
      say(rounding.note + ": " + allowed + " (--precision, --tolerance 0 or --exact overrides it)");
    if (allowed.empty() && !rounding.note.empty() && !given.tolerance && !arguments_.quiet)
      say(rounding.note);
  }

  template <class Scalar, class Given>
  void convert_and_answer(Given& given) {
    auto result = convert(given, options_);
    io::WriteOptions answers;
    if (arguments_.verify) Questions<Scalar>::verify(given, result, options_);
    if (wants_incidence()) answers.incidence = incidence_of(given, result, input_.file_rows);
    if (arguments_.adjacency) answers.adjacency = Questions<Scalar>::adjacency(result, options_);
    if (arguments_.volume) Questions<Scalar>::measure(given, result, options_, answers);
    if constexpr (std::is_same_v<Given, Generators<Integer>>) answers.valid_point = first_point(given);

    Meshes meshes;
    if (saver_.wants_mesh()) meshes.output = mesh_of(given, result, options_, wants_triangles());
    if (saver_.wants_picture()) meshes.picture = mesh_of(given, result, options_, false);
    if constexpr (std::is_same_v<Given, Generators<Scalar>>) {
      for (io::Mesh* mesh : {&meshes.output, &meshes.picture}) {
        for (int& number : mesh->numbers) number = file_row(input_.file_rows, number);
      }
    }
    tell_engine(result.report);

    given = {};
    finish(result, answers, meshes);
  }

  template <class Given>
  void find_orbits(const Given& given) {
    io::WriteOptions answers;
    if (!arguments_.projection.empty() && !std::exchange(input_.maps, {}).empty())
      say("the file's maps do not act on the projection, so its own group is found");
    const auto result = representatives(given, input_.maps, options_, answers);
    if (!arguments_.leads) return;
    if (wants_incidence()) answers.incidence = incidence_of(given, result, input_.file_rows);
    if constexpr (std::is_same_v<Given, Generators<Integer>>) answers.valid_point = first_point(given);
    const std::vector<Integer>& sizes = answers.orbit_sizes;
    const std::string orbits = ", standing for " +
                               to_string(std::accumulate(sizes.begin(), sizes.end(), Integer(0))) +
                               " under " + (input_.maps.empty() ? "a group" : "the file's maps, a group") +
                               " of order " + to_string(*answers.group_order);
    finish(result, answers, {}, orbits);
    if (options_.checkpoint) std::remove(options_.checkpoint->path.c_str());
  }

  template <class Given>
  void stream_rows_of(const Given& given) {
    const std::string result = stream(given, input_.file_rows, arguments_, options_, saver_.output());
    bar_.wipe();
    summary_ += " -> " + result;
  }

  bool wants_only_count() const {
    return arguments_.count && arguments_.convert &&
           !(arguments_.verify || arguments_.volume || saver_.wants_picture());
  }

  // A plain run is the fastest while it is small, and it finds the orbits of a symmetric polytope. Those give
  // the count, unless rays or equations make some planes of the cone no rows of the result.
  template <class Given>
  void count_rows_of(Given& given) {
    constexpr Eigen::Index most_numbers = 1 << 20;  // in the working result: about 40 MB
    detail::Overrides& overrides = options_.detail_overrides;
    overrides.most_rows_to_count = most_numbers / (coordinates_in(given) + 1) + 32 * count_rows(given);
    if constexpr (std::is_same_v<Given, Facets<Integer>>) {
      overrides.count_only = given.Heq.rows() == 0;
    } else {
      overrides.count_only = given.rays.rows() == 0;
    }
    try {
      return convert_and_answer<Integer>(given);
    } catch (const detail::Counted& counted) {
      bar_.wipe();
      saver_.save_count(counted.rows);
      summary_ += " -> " + to_string(counted.rows) + " rows; exact, " + to_string(Engine::orbits);
      return;
    } catch (const detail::OutOfRoom&) {
      if (options_.max_rows) throw;
    }
    overrides = {};
    stream_rows_of(given);
  }

  template <class Result>
  void finish(const Result& result, io::WriteOptions& answers, const Meshes& meshes = {},
              const std::string& remark = "") {
    bar_.wipe();
    tell_opening(result.report);
    saver_.save(result, std::move(answers), meshes);
    summary_ += " -> " + describe(result, true) + remark + "; " + describe(result.report, exact_);
    if (arguments_.verify) summary_ += ", verified";
  }

  Clock::time_point start_ = Clock::now();
  const Arguments& arguments_;
  Saver saver_;
  io::Input input_;
  JobOptions options_ = arguments_.options;
  ProgressBar bar_;
  bool exact_ = true;
  std::string summary_;
};

}  // namespace

void run(const Arguments& arguments) {
  if (!arguments.help.empty()) {
    if (arguments.leads) OutputFile("-").open() << arguments.help;
    return;
  }
  if (arguments.options.checkpoint || arguments.options.ranks) allow_time_to_save();
  if (arguments.max_seconds) stop_after(*arguments.max_seconds);
  Job(arguments).run();
}

}  // namespace facetry::cli
