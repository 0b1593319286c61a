// The output of a run with a checkpoint: a file beside the target that grows over several runs.
#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

#include "facetry/detail/base/checksum.hpp"
#include "files.hpp"

namespace facetry::cli {

/// A *mark* is the length and the checksum of the text so far. The checkpoint stores one, and whatever was
/// written after it is cut off again. A lock keeps a second run out.
class PartialFile {
 public:
  /// `target` is a regular file, or none yet. The finished text ends in `tail`.
  PartialFile(std::string target, std::string tail);
  PartialFile(const PartialFile&) = delete;
  PartialFile& operator=(const PartialFile&) = delete;
  ~PartialFile();

  bool is_empty() const { return written_.size() == 0; }

  /// Makes the text so far durable.
  std::string mark();
  /// Throws, and changes nothing, unless the text up to `mark` is there.
  void rewind(const std::string& mark);

  /// If it throws, none of `text` counts.
  void append(std::string_view text);
  /// Adds the tail, and replaces the target.
  void commit();

 private:
  off_t size() const;
  bool is_named() const;
  void open();
  bool reads_as(Descriptor& file, const std::string& mark);
  [[noreturn]] void refuse(const std::string& fault) const;

  std::string target_;
  std::string path_;
  std::string tail_;
  Descriptor file_;
  detail::Checksum written_;
  bool is_own_ = false;         // its text is that of this run's checkpoint
  bool was_committed_ = false;  // by a run that was killed before it had removed its checkpoint
};

}  // namespace facetry::cli
