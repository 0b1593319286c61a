// Instantiates the library's writers.
#include "saving.hpp"

#include <string>
#include <vector>

#include "console.hpp"
#include "facetry/io/write.hpp"
#include "signals.hpp"
#include "summary.hpp"

namespace facetry::cli {
namespace {

using io::Format;

void tell_volume(const io::Number& volume, const std::vector<io::Number>& centroid) {
  std::string text = "volume " + io::to_text(volume) + (centroid.empty() ? "" : ", centroid");
  for (const io::Number& x : centroid) text += " " + io::to_text(x);
  say(text);
}

}  // namespace

Saver::Saver(const Arguments& arguments) : arguments_(arguments), output_(arguments.output) {
  if (!arguments.picture.empty()) picture_.emplace(arguments.picture);
}

bool Saver::wants_mesh() const { return !arguments_.count && io::takes_mesh(arguments_.to); }

template <class Result>
void Saver::save(const Result& result, io::WriteOptions answers, const Meshes& meshes) {
  const Format format = answers.format = arguments_.to;
  answers.threads = arguments_.options.threads;
  answers.cancel = &stop_flag();
  answers.floats = arguments_.floats;
  answers.note = say;
  if (arguments_.input != "-") answers.title = arguments_.input.substr(arguments_.input.rfind('/') + 1);

  if (arguments_.count) {
    output_.open() << std::to_string(count_rows(result)) + "\n";
  } else if (wants_mesh()) {
    if (format != Format::svg && !meshes.output.cuts.empty())
      throw InvalidInput("the set is unbounded, so it has no mesh; --svg draws a part of it");
    io::write(output_.open(), meshes.output, answers);
  } else {
    io::write(output_.open(), result, answers);
  }
  if (picture_) {
    answers.format = Format::svg;
    io::write(picture_->open(), meshes.picture, answers);
    picture_->commit();
  }
  output_.commit();

  const bool has_room =
      format == Format::cdd || format == Format::porta || format == Format::json || format == Format::text;
  if (answers.volume && (arguments_.count || !has_room)) tell_volume(*answers.volume, answers.centroid);
}

void Saver::save_count(const Integer& rows) {
  output_.open() << to_string(rows) + "\n";
  output_.commit();
}

template void Saver::save(const Facets<Integer>&, io::WriteOptions, const Meshes&);
template void Saver::save(const Facets<double>&, io::WriteOptions, const Meshes&);
template void Saver::save(const Generators<Integer>&, io::WriteOptions, const Meshes&);
template void Saver::save(const Generators<double>&, io::WriteOptions, const Meshes&);

}  // namespace facetry::cli
