// Writes the result where and how the command line says.
#pragma once

#include <optional>

#include "arguments.hpp"
#include "facetry/io/mesh.hpp"
#include "facetry/io/output.hpp"
#include "files.hpp"

namespace facetry::cli {

/// Each is needed only if the `Saver` wants it.
struct Meshes {
  io::Mesh output;
  io::Mesh picture;
};

class Saver {
 public:
  /// Throws at once if a file could not be written.
  explicit Saver(const Arguments& arguments);

  /// Whether the output is a mesh or a picture, and whether a picture goes with another output.
  bool wants_mesh() const;
  bool wants_picture() const { return picture_.has_value(); }

  /// `Result` is `Facets` or `Generators` of `Integer` or `double`. No file is replaced until all are
  /// written.
  template <class Result>
  void save(const Result& result, io::WriteOptions answers, const Meshes& meshes = {});

  OutputFile& output() { return output_; }

  /// Writes the number of rows.
  void save_count(const Integer& rows);

 private:
  const Arguments& arguments_;
  OutputFile output_;
  std::optional<OutputFile> picture_;
};

}  // namespace facetry::cli
