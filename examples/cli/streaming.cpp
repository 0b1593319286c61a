// Leads the rows of a streamed run into the output.
#include "streaming.hpp"

#include <cmath>
#include <cstdio>
#include <fstream>
#include <optional>
#include <ostream>
#include <utility>

#include "console.hpp"
#include "partial_file.hpp"
#include "row_text.hpp"
#include "summary.hpp"

namespace facetry::cli {
namespace {

class TextOutlet final : public detail::stream::Outlet {
 public:
  TextOutlet(RowText text, OutputFile& output) : text_(text), output_(output) {}

  /// From now on the rows go to a file that outlasts the run.
  void attach(Checkpoint& checkpoint) {
    if (output_.target().empty())
      throw UsageError(
          "--checkpoint needs -o and a regular file, since rows that have left cannot be taken back");
    partial_.emplace(output_.target(), text_.tail());
    checkpoint.mark = [this] { return partial_->mark(); };
    checkpoint.rewind = [this](const std::string& mark) { partial_->rewind(mark); };
  }

  std::string content() const override { return text_.name(); }

  void encode(const Integer* plane, Eigen::Index width, IndexRange rows, std::string& bytes) const override {
    thread_local detail::Text line;
    line.clear();
    text_.put(line, plane, width, rows);
    bytes += line.view();
  }

  void begin(const detail::stream::Head& head) override {
    if (!partial_) stream_ = &output_.open();
    const std::string text = text_.head(head);
    count_at_ = text.find(RowText::unknown_count);
    if (!partial_ || partial_->is_empty()) write(text);
  }

  void deliver(detail::stream::Batch& batch) override { write(batch.bytes); }

  void commit() {
    if (partial_) return partial_->commit();
    write(text_.tail());
    output_.commit();
  }

  /// Other programs need the number of rows, and a file can be given it at last. It is good either way.
  void fill_in(std::int64_t count) const {
    if (count_at_ == std::string::npos || output_.target().empty()) return;
    std::string number = std::to_string(count);
    number.resize(RowText::unknown_count.size(), ' ');
    std::fstream(output_.target(), std::ios::in | std::ios::out | std::ios::binary)
            .seekp(static_cast<std::streamoff>(count_at_))
        << number;
  }

 private:
  void write(std::string_view text) {
    if (partial_) return partial_->append(text);
    stream_->write(text.data(), static_cast<std::streamsize>(text.size()));
  }

  RowText text_;
  OutputFile& output_;
  std::ostream* stream_ = nullptr;
  std::optional<PartialFile> partial_;
  std::size_t count_at_ = std::string::npos;
};

// An error of more than a half says only that the figure is a guess.
std::string roughly(double value, double error) {
  const std::string figure = "about " + rounded(value, 2);
  if (error > 0.5) return figure + ", which is a guess: it could be many times that";
  return figure + (error > 0 ? ", give or take " + rounded(std::ceil(100 * error), 2) + "%" : "");
}

std::string write_estimate(const RunEstimate& estimate, OutputFile& output) {
  const std::string rows = estimate.is_exact ? "exactly " + rounded(estimate.rows, 17)
                                             : roughly(estimate.rows, estimate.rows_error);
  output.open() << "rows: " + rows +
                       "\nseconds on one thread: " + roughly(estimate.seconds, estimate.seconds_error) + "\n";
  output.commit();
  return estimate.is_exact
             ? "every row was counted"
             : "an estimate from " + counted(estimate.samples, "sample") + ", more often low than high";
}

}  // namespace

template <class Given>
std::string stream(const Given& given, const std::vector<int>& file_rows, const Arguments& arguments,
                   JobOptions options, OutputFile& output) {
  detail::Context context(options);
  detail::GivenCone cone = detail::given_cone(given, context);
  const bool has_facets = cone.layout.generators.has_value();
  detail::stream::Counter counter;
  TextOutlet text({arguments.to, cone.layout, arguments.incidence ? &file_rows : nullptr}, output);
  detail::stream::Outlet& outlet = arguments.count ? static_cast<detail::stream::Outlet&>(counter) : text;
  if (arguments.estimate)
    return write_estimate(detail::estimate_rows(std::move(cone), outlet, context), output);

  if (options.checkpoint && !arguments.count && arguments.leads) text.attach(*options.checkpoint);
  const detail::stream::Summary summary = detail::stream_rows(std::move(cone), outlet, options, context);
  if (!arguments.leads) return "";
  // The empty set is written as one inequality.
  const std::int64_t rows = summary.rows + (summary.head.is_empty && has_facets ? 1 : 0);
  const Eigen::Index linear = summary.head.is_empty ? 0 : summary.head.hull.equations.rows();
  if (arguments.count) {
    output.open() << std::to_string(rows) + "\n";
    output.commit();
  } else {
    text.commit();
  }
  if (options.checkpoint) std::remove(options.checkpoint->path.c_str());
  text.fill_in(rows + linear);
  const std::string result = summary.head.is_empty ? "the empty set"
                                                   : std::to_string(rows) + (rows == 1 ? " row" : " rows") +
                                                         and_also(linear, has_facets ? "equation" : "line");
  return result + "; " + describe(context.report(), true);
}

template std::string stream(const Generators<Integer>&, const std::vector<int>&, const Arguments&, JobOptions,
                            OutputFile&);
template std::string stream(const Facets<Integer>&, const std::vector<int>&, const Arguments&, JobOptions,
                            OutputFile&);

}  // namespace facetry::cli
