// The POSIX calls behind files.hpp.
#include "files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "facetry/io/format.hpp"
#include "signals.hpp"

namespace facetry::cli {
namespace {

/// With its last slash; empty for the current folder.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// Names such as /dev/stdout stand for a descriptor that is open already, whatever it leads to.
bool names_a_descriptor(const std::string& path) {
  return path == "/dev/stdout" || path == "/dev/stderr" || path.rfind("/dev/fd/", 0) == 0 ||
         path.rfind("/proc/self/fd/", 0) == 0;
}

}  // namespace

void fail_to(const std::string& action, const std::string& name, int error) {
  throw io::StreamError("cannot " + action + " " + name + ": " + std::generic_category().message(error));
}

std::string follow_links(std::string path) {
  for (int hops = 0; hops < 40; ++hops) {
    std::string target(PATH_MAX, '\0');
    const ssize_t size = ::readlink(path.c_str(), target.data(), target.size());
    if (size < 0) return path;
    target.resize(static_cast<std::size_t>(size));
    path = target[0] == '/' ? target : folder_of(path).append(target);
  }
  fail_to("write", path, ELOOP);
}

Descriptor::~Descriptor() {
  if (descriptor_ > STDERR_FILENO) ::close(descriptor_);
}

void Descriptor::adopt(int descriptor, std::string name) {
  if (descriptor < 0) fail_to("open", name);
  descriptor_ = descriptor;
  name_ = std::move(name);
}

// Network file systems report a full disk only now.
void Descriptor::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail_to("write", name_);
}

void Descriptor::sync_to_disk() const {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail_to("write", name_);
}

void Descriptor::retry_or_fail(const char* action, short event) const {
  if (errno != EINTR && errno != EAGAIN) fail_to(action, name_);
  pollfd ready = {descriptor_, event, 0};
  if (errno == EAGAIN) ::poll(&ready, 1, -1);
}

std::streamsize Descriptor::xsgetn(char* data, std::streamsize count) {
  std::streamsize done = 0;
  while (done < count) {
    throw_if_stopped();
    const ssize_t got = ::read(descriptor_, data + done, static_cast<std::size_t>(count - done));
    if (got == 0) break;
    got > 0 ? void(done += got) : retry_or_fail("read", POLLIN);
  }
  return done;
}

std::streamsize Descriptor::xsputn(const char* data, std::streamsize count) {
  for (std::streamsize done = 0; done < count;) {
    throw_if_stopped();
    const ssize_t put = ::write(descriptor_, data + done, static_cast<std::size_t>(count - done));
    put >= 0 ? void(done += put) : retry_or_fail("write", POLLOUT);
  }
  return count;
}

Descriptor::pos_type Descriptor::seekoff(off_type offset, std::ios::seekdir from,
                                         std::ios::openmode /*mode*/) {
  return ::lseek(descriptor_, offset,
                 from == std::ios::beg   ? SEEK_SET
                 : from == std::ios::cur ? SEEK_CUR
                                         : SEEK_END);
}

Descriptor::pos_type Descriptor::seekpos(pos_type position, std::ios::openmode mode) {
  return seekoff(position, std::ios::beg, mode);
}

InputFile::InputFile(const std::string& path) {
  path == "-" ? file_.adopt(STDIN_FILENO, "standard input")
              : file_.adopt(::open(path.c_str(), O_RDONLY), path);
  stream_.exceptions(std::ios::badbit);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  stream_.exceptions(std::ios::badbit);
  if (path_ == "-") return;
  struct stat status = {};
  const bool exists = ::stat(path_.c_str(), &status) == 0;
  if (exists && S_ISDIR(status.st_mode)) fail_to("write", path_, EISDIR);
  if (exists ? ::access(path_.c_str(), W_OK) != 0 : errno != ENOENT) fail_to("write", path_);
  if (names_a_descriptor(path_) || (exists && !S_ISREG(status.st_mode))) return;
  target_ = follow_links(path_);
  if (::access((folder_of(target_) + ".").c_str(), W_OK) != 0) fail_to("write in the folder of", path_);
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

std::ostream& OutputFile::open() {
  if (path_ == "-") {
    file_.adopt(STDOUT_FILENO, "standard output");
  } else if (target_.empty()) {
    file_.adopt(::open(path_.c_str(), O_WRONLY | O_APPEND), path_);
  } else {
    open_temporary();
  }
  return stream_;
}

void OutputFile::open_temporary() {
  std::string name = folder_of(target_) + ".facetry-XXXXXX";
  file_.adopt(::mkstemp(name.data()), path_);
  temporary_ = std::move(name);
  remove_if_stopped(temporary_);
  take_permissions(file_, target_);
}

void take_permissions(const Descriptor& file, const std::string& target) {
  struct stat old = {};
  if (::stat(target.c_str(), &old) == 0) {
    const bool same_group = ::fchown(file.number(), old.st_uid, old.st_gid) == 0 ||
                            ::fchown(file.number(), static_cast<uid_t>(-1), old.st_gid) == 0;
    ::fchmod(file.number(), old.st_mode & (same_group ? 0777U : 0707U));
  } else {
    const mode_t mask = ::umask(0);
    ::umask(mask);
    ::fchmod(file.number(), 0666U & ~mask);
  }
}

void OutputFile::commit() {
  // Without the sync, a crash soon after the rename could leave neither the old content nor the new.
  const bool replaces = !temporary_.empty() && ::access(target_.c_str(), F_OK) == 0;
  if (replaces) file_.sync_to_disk();
  if (path_ != "-") file_.close();
  if (temporary_.empty()) return;
  throw_if_stopped();
  if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail_to("replace", path_);
  temporary_.clear();
}

}  // namespace facetry::cli
