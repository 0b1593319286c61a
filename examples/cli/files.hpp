// The program's input and output: streams whose failures name their cause, and files replaced all at once.
#pragma once

#include <cerrno>
#include <istream>
#include <ostream>
#include <streambuf>
#include <string>

namespace facetry::cli {

/// Throws `io::StreamError`.
[[noreturn]] void fail_to(const std::string& action, const std::string& name, int error = errno);

/// Where symbolic links lead, whether or not a file is there yet.
std::string follow_links(std::string path);

/// An unbuffered stream buffer, for callers that move whole blocks. Failures throw `io::StreamError`.
class Descriptor : public std::streambuf {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() override;

  /// Takes over the result of a call that opens `name`, which may have failed.
  void adopt(int descriptor, std::string name);
  void close();
  void sync_to_disk() const;

  const std::string& name() const { return name_; }
  int number() const { return descriptor_; }

 protected:
  std::streamsize xsgetn(char* data, std::streamsize count) override;
  std::streamsize xsputn(const char* data, std::streamsize count) override;
  pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode mode) override;
  pos_type seekpos(pos_type position, std::ios::openmode mode) override;

 private:
  void retry_or_fail(const char* action, short event) const;

  int descriptor_ = -1;
  std::string name_;
};

/// Gives `file` the owner and permissions of `target`, which it is to replace, as far as the system allows.
void take_permissions(const Descriptor& file, const std::string& target);

/// `path`, or standard input for "-".
class InputFile {
 public:
  explicit InputFile(const std::string& path);

  std::istream& stream() { return stream_; }
  const std::string& name() const { return file_.name(); }

 private:
  Descriptor file_;
  std::istream stream_{&file_};
};

/// `path`, or standard output for "-". A regular file keeps its old content until `commit`; devices and pipes
/// are written as they are.
class OutputFile {
 public:
  /// Throws at once if the file could not be written, so that no long run is wasted. Creates nothing.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// The regular file that is to be replaced; empty for any other output.
  const std::string& target() const { return target_; }

  std::ostream& open();
  void commit();

 private:
  void open_temporary();

  std::string path_;
  std::string target_;
  std::string temporary_;  // while it exists
  Descriptor file_;
  std::ostream stream_{&file_};
};

}  // namespace facetry::cli
