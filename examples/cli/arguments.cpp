// Declares the flags, and refuses combinations that make no sense.
#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <string_view>

#include "facetry/detail/io/text/limits.hpp"
#include "facetry/detail/io/text/words.hpp"
#include "facetry/detail/run/ranks.hpp"
#include "facetry/version.hpp"
#include "files.hpp"

namespace facetry::cli {
namespace {

using io::Format;
using io::format_named;
using io::format_of_file;

constexpr std::string_view both_ways =
    "cdd, porta, qhull, qhull-n, csv, tsv, table, text, json, npy, off, obj, stl, ply";
constexpr std::string_view only_read = "panda, xyz, array";
constexpr std::string_view only_written = "stl-binary, ply-binary, qhull-fv, svg";

bool is_written(Format format) {
  return format != Format::panda && format != Format::xyz && format != Format::array;
}

bool is_one_of(Format format, std::initializer_list<Format> formats) {
  return std::find(formats.begin(), formats.end(), format) != formats.end();
}

void require(bool condition, const std::string& message) {
  if (!condition) throw UsageError(message);
}

/// "1,3-5" gives 0, 2, 3, 4.
std::vector<int> parse_list(const std::string& flag, std::string_view text) {
  const std::string rule = flag + " takes different numbers from 1, such as 1,3 or 2-4";
  std::vector<int> indices;
  for (std::string_view item; !(item = detail::take_word(text)).empty();) {
    const std::size_t dash = item.find('-');
    const std::int64_t first = detail::to_count(item.substr(0, dash)).value_or(0);
    const std::int64_t last =
        dash == std::string_view::npos ? first : detail::to_count(item.substr(dash + 1)).value_or(0);
    require(first >= 1 && last >= first && last <= 2 * detail::limits::dimension, rule);
    for (auto index = static_cast<int>(first - 1); index < last; ++index) {
      require(std::count(indices.begin(), indices.end(), index) == 0, rule);
      indices.push_back(index);
    }
  }
  require(!indices.empty(), rule);
  return indices;
}

/// A number, 0 or more. What follows it is left in `text`.
double take_amount(std::string_view& text, const std::string& rule) {
  const std::string copy(text);
  char* end = nullptr;
  errno = 0;
  const double amount = std::strtod(copy.c_str(), &end);  // the program never leaves the C locale
  const bool underflow = errno == ERANGE && amount == 0;
  require(end != copy.c_str() && !underflow && amount >= 0 && std::isfinite(amount), rule);
  text.remove_prefix(static_cast<std::size_t>(end - copy.c_str()));
  return amount;
}

double parse_amount(const std::string& flag, std::string_view text) {
  const std::string rule = flag + " takes a number, 0 or more";
  const double amount = take_amount(text, rule);
  require(text.empty(), rule);
  return amount;
}

std::int64_t parse_count(const std::string& flag, std::string_view text, double most) {
  const double amount = parse_amount(flag, text);
  require(amount == std::floor(amount), flag + " takes a whole number");
  return static_cast<std::int64_t>(std::min(amount, most));
}

std::size_t parse_bytes(std::string_view text) {
  const std::string rule = "--max-memory takes a size with a unit, such as 500M or 2G";
  const double amount = take_amount(text, rule);
  const std::size_t unit =
      text.empty() ? std::string_view::npos : std::string_view("bkmgt").find(detail::to_lower(text[0]));
  require(unit != std::string_view::npos && detail::is_one_of(text.substr(1), {"", "b", "ib"}), rule);
  return static_cast<std::size_t>(std::min(std::ldexp(amount, 10 * static_cast<int>(unit)), 1e18));
}

Method parse_method(std::string_view text) {
  if (text == "automatic") return Method::automatic;
  if (text == "branch") return Method::branch_search;
  require(text == "incremental", "--method takes automatic, branch or incremental");
  return Method::incremental;
}

/// Gives the file that `path` leads to. The run's own files have names with ".facetry-".
std::string checkpoint_file(const std::string& path, const std::string& output) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const auto place = [&](const std::string& name) {
    fs::path found = fs::weakly_canonical(fs::absolute(follow_links(name), ignored), ignored);
    require(found.extension().string().rfind(".facetry-", 0) != 0,
            "the name " + name + " is kept for the files of a run");
    return found;
  };
  const fs::path file = place(path);
  require(file.empty() || file != place(output), "--checkpoint and -o name the same file");
  require(!fs::exists(file, ignored) || fs::is_regular_file(file, ignored),
          "--checkpoint takes a regular file");
  return follow_links(path);
}

class Parser {
 public:
  explicit Parser(const std::shared_ptr<detail::Ranks>& ranks) {
    arguments_.options.ranks = ranks;
    arguments_.leads = !ranks || ranks->leads();
    app_.name(ranks ? "facetry-mpi" : "facetry");
    app_.description(
        "Converts points and rays to the facets of their hull, and inequalities to vertices and rays.");
    app_.footer("Exit status: 0 done, 1 bad input or I/O, 2 bad usage, 3 a limit.");
    app_.get_formatter()->column_width(28);
    app_.set_version_flag("--version", std::string("facetry ") + FACETRY_VERSION);
    declare_input();
    declare_output();
    declare_questions();
    declare_run();
    declare_long_runs();
  }

  Arguments parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
      arguments_.help = app_.help();
    } catch (const CLI::CallForVersion& version) {
      arguments_.help = std::string(version.what()) + "\n";
    } catch (const CLI::ParseError& error) {
      throw UsageError(error.what());
    }
    if (arguments_.help.empty()) {
      settle_output();
      settle_long_runs();
      check_combinations();
    }
    return arguments_;
  }

 private:
  using Setter = std::function<void(const std::string&)>;

  CLI::Option* option(const char* name, const char* value, const std::string& help, const Setter& set) {
    return app_.add_option_function<std::string>(name, set, help)->type_name(value)->group(group_);
  }

  void flag(const char* name, bool& target, const char* help) {
    app_.add_flag_callback(
            name, [&target] { target = true; }, help)
        ->group(group_);
  }

  void declare_input() {
    group_ = "Input";
    option("FILE", "", "The input; - or nothing for standard input", [&](auto& text) { input_ = text; });
    const std::string formats = std::string(both_ways) + ", " + std::string(only_read);
    option("--from", "FORMAT", formats + " (default: by content)", [this, formats](auto& text) {
      arguments_.reading.format = format_named(text).value_or(Format::svg);
      require(!is_one_of(arguments_.reading.format, {Format::svg, Format::qhull_incidence}),
              "--from takes one of " + formats);
    });
    flag("--exact", arguments_.reading.exact, "Read decimals as exact fractions");
    option("--decimal", "point|comma", "The decimal mark, where it is ambiguous", [&](auto& text) {
      require(text == "point" || text == "comma", "--decimal takes point or comma");
      arguments_.reading.decimal_mark = text == "point" ? io::DecimalMark::point : io::DecimalMark::comma;
    });
    option("--skip", "N", "Drop the first N lines", [&](auto& text) {
      arguments_.reading.skip_lines = static_cast<int>(parse_count("--skip", text, 1e9));
    });
    option("--columns", "LIST", "The columns of a table or array to read, such as 2-4",
           [&](auto& text) { arguments_.reading.columns = parse_list("--columns", text); });
    flag("--inequalities", arguments_.reading.inequalities,
         "A row a1 ... ad b of a table or array means a.x <= b");
    flag("--no-header", arguments_.reading.no_header, "A table's first row 0,1,2 is a point, not a header");
    option("--comments", "MARKS", "The characters that start a comment in a table, or none", [&](auto& text) {
      arguments_.reading.comment_marks = text == "none" ? "" : text;
      require(text == "none" ||
                  std::all_of(text.begin(), text.end(),
                              [](char c) { return std::ispunct(static_cast<unsigned char>(c)) != 0; }),
              "--comments takes marks such as '#%', or none");
    });
  }

  void declare_output() {
    group_ = "Output";
    option("-o,--output", "OUT", "Write to OUT, which is replaced only on success", [&](auto& text) {
      require(!text.empty(), "-o takes a file name");
      arguments_.output = text;
    });
    const std::string formats = std::string(both_ways) + ", " + std::string(only_written);
    option("--to", "FORMAT", formats + " (default: OUT's suffix, or cdd)", [this, formats](auto& text) {
      to_ = format_named(text);
      require(to_ && is_written(*to_), "--to takes one of " + formats);
    });
    flag("--floats", arguments_.floats,
         "Write 1/3 as 0.333..., and tables as plain numbers for numpy.loadtxt");
    flag("--triangulate", arguments_.triangulate,
         "Cut the faces of OFF and OBJ into triangles, as those of STL and PLY are");
    option("--svg", "[X.svg]", "Draw a 2-D or 3-D result: as the output, or in X.svg as well",
           [&](auto& text) { svg_ = text; })
        ->expected(0, 1);
    flag("--count", arguments_.count, "Print only the number of rows, equations and lines aside");
    flag("-q,--quiet", arguments_.quiet, "No summary and no progress bar");
  }

  void declare_questions() {
    group_ = "Questions";
    flag("--incidence", arguments_.incidence, "List the essential input rows that meet each output row");
    flag("--adjacency", arguments_.adjacency, "List the neighbours of each output row");
    flag("--volume", arguments_.volume, "Give the volume and the centroid");
    flag("--verify", arguments_.verify, "Check the result independently before writing it");
    option("--project", "LIST", "First project onto these coordinates, such as 1,3",
           [&](auto& text) { arguments_.projection = parse_list("--project", text); });
    flag("--orbits", arguments_.orbits, "Write one row of each orbit of the symmetries, with the sizes");
    flag("--remove-redundant", arguments_.remove_redundant,
         "Do not convert: write the input's essential rows");
    flag("--no-convert", no_convert_, "Do not convert: write all the input's rows");
  }

  void declare_run() {
    group_ = "The run";
    Options& options = arguments_.options;
    option("--method", "NAME", "automatic (default), branch or incremental",
           [&](auto& text) { options.method = parse_method(text); });
    option("--threads", "N", "The most threads to use (default 0: every core)",
           [&](auto& text) { options.threads = static_cast<int>(parse_count("--threads", text, 1e6)); });
    option("--tolerance", "T", "The distance that counts as zero in decimal input",
           [&](auto& text) { options.tolerance = parse_amount("--tolerance", text); });
    option("--precision", "P", "The relative error of decimal input (default: from its digits)",
           [&](auto& text) {
             options.precision = parse_amount("--precision", text);
             require(*options.precision < 1, "--precision takes a relative error below 1, such as 1e-6");
           });
    option("--max-seconds", "S", "Give up after this time",
           [&](auto& text) { arguments_.max_seconds = parse_amount("--max-seconds", text); });
    option("--max-rows", "N", "Give up if the working result outgrows N rows",
           [&](auto& text) { options.max_rows = parse_count("--max-rows", text, 1e18); });
    option("--max-memory", "SIZE", "Give up if the working storage outgrows SIZE, such as 2G",
           [&](auto& text) { options.max_bytes = parse_bytes(text); });
  }

  void declare_long_runs() {
    group_ = "Long runs on exact input";
    flag("--stream", arguments_.stream, "Write rows as they are found, in any order and in little memory");
    flag("--estimate", arguments_.estimate, "Predict the rows and the time of --stream by sampling");
    option("--checkpoint", "PATH", "Keep the state of --stream or --orbits in PATH, and resume from it",
           [&](auto& text) {
             require(!text.empty(), "--checkpoint takes a file name");
             arguments_.options.checkpoint.emplace().path = text;
           });
    option("--checkpoint-every", "SECONDS", "The time between two checkpoints (default 60)",
           [&](auto& text) { checkpoint_every_ = parse_amount("--checkpoint-every", text); });
  }

  void settle_long_runs() {
    Arguments& a = arguments_;
    std::optional<Checkpoint>& checkpoint = a.options.checkpoint;
    require(checkpoint || !checkpoint_every_, "--checkpoint-every needs --checkpoint");
    if (checkpoint_every_) checkpoint->every_seconds = *checkpoint_every_;
    require(!a.estimate || !(checkpoint || a.options.ranks), "--estimate takes no checkpoint and no ranks");
    a.stream = a.stream || a.estimate || (!a.orbits && (a.options.ranks || (checkpoint && a.count)));
    require(!checkpoint || a.stream || a.orbits, "--checkpoint needs --stream or --orbits");
    if (checkpoint && a.leads) checkpoint->path = checkpoint_file(checkpoint->path, a.output);
    if (!a.stream) return;
    require(!a.orbits, "--orbits excludes --stream and --estimate");
    require(a.convert && a.picture.empty() && !(a.adjacency || a.volume || a.verify || a.floats),
            "--stream converts and keeps no row, so it takes no question but --incidence, no picture and no "
            "--floats");
    require(a.count || is_one_of(a.to, {Format::cdd, Format::csv, Format::tsv, Format::table}),
            "--stream writes cdd, csv, tsv or table");
  }

  void settle_output() {
    if (svg_ && format_of_file(*svg_) == Format::svg) {
      arguments_.picture = *svg_;
    } else if (svg_) {
      // The word after a bare --svg is the input.
      require(svg_->empty() || !input_, "the file name after --svg must end in .svg");
      require(to_.value_or(Format::svg) == Format::svg, "--svg needs a file name, X.svg, to go with --to");
      if (!svg_->empty()) input_ = svg_;
      to_ = Format::svg;
    }
    arguments_.input = input_.value_or("-");
    const Format by_suffix = format_of_file(arguments_.output).value_or(Format::cdd);
    arguments_.to = to_.value_or(is_written(by_suffix) ? by_suffix : Format::cdd);
    arguments_.convert = !no_convert_ && !arguments_.remove_redundant;
  }

  void check_combinations() const {
    const Arguments& a = arguments_;
    const bool lists = a.incidence || a.adjacency;
    const bool drawn = io::takes_mesh(a.to);
    require(!(a.reading.exact && a.options.tolerance.value_or(0) > 0),
            "--exact and --tolerance exclude each other");
    require(!(a.reading.exact && a.options.precision.value_or(0) > 0),
            "--exact and --precision exclude each other");
    require(!(no_convert_ && a.remove_redundant), "--no-convert and --remove-redundant exclude each other");
    require(a.convert || !(lists || a.volume || a.verify || drawn || !a.picture.empty() ||
                           a.to == Format::qhull_incidence),
            "incidence, adjacency, volume, verification, pictures and meshes need the conversion");
    require(!a.orbits || (a.convert && !(a.adjacency || a.volume || a.verify || drawn || !a.picture.empty())),
            "--orbits gives only some rows of the conversion, so it takes no question but --incidence, and "
            "no picture");
    require(!a.orbits || a.count || is_one_of(a.to, {Format::cdd, Format::porta, Format::json, Format::text}),
            "only cdd, porta, json and text have room for the sizes of --orbits");
    require(!(a.count && (lists || to_)), "--count prints only a number, so it takes no format and no lists");
    require(!(lists && (drawn || is_one_of(a.to, {Format::csv, Format::tsv, Format::table, Format::npy}))),
            "tables, meshes and pictures have no room for --incidence or --adjacency; try --to json");
    require(!a.triangulate || (drawn && a.to != Format::svg),
            "--triangulate is for meshes, such as --to obj");
    require(!(a.floats && a.to == Format::porta),
            "PORTA's files hold only exact numbers, so they take no --floats");
  }

  CLI::App app_;
  std::string group_;
  Arguments arguments_;
  std::optional<std::string> input_;
  std::optional<std::string> svg_;
  std::optional<Format> to_;
  std::optional<double> checkpoint_every_;
  bool no_convert_ = false;
};

}  // namespace

Arguments parse_arguments(int argc, const char* const* argv, const std::shared_ptr<detail::Ranks>& ranks) {
  Arguments arguments = Parser(ranks).parse(argc, argv);
  if (arguments.leads) return arguments;
  arguments.output = "-";
  arguments.quiet = true;
  arguments.max_seconds.reset();
  arguments.options.checkpoint.reset();
  return arguments;
}

}  // namespace facetry::cli
