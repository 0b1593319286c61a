// The POSIX calls behind partial_file.hpp.
#include "partial_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <thread>
#include <utility>

#include "console.hpp"
#include "facetry/detail/platform/files.hpp"
#include "facetry/detail/run/bytes.hpp"

namespace facetry::cli {
namespace {

std::string next_bytes(Descriptor& file, std::uint64_t most) {
  std::string bytes(static_cast<std::size_t>(std::min<std::uint64_t>(most, 1 << 18)), '\0');
  bytes.resize(
      static_cast<std::size_t>(file.sgetn(bytes.data(), static_cast<std::streamsize>(bytes.size()))));
  return bytes;
}

}  // namespace

PartialFile::PartialFile(std::string target, std::string tail)
    : target_(std::move(target)), path_(target_ + ".facetry-part"), tail_(std::move(tail)) {
  open();
}

PartialFile::~PartialFile() {
  if (is_named() && size() == 0) ::unlink(path_.c_str());
}

off_t PartialFile::size() const {
  struct stat own = {};
  return ::fstat(file_.number(), &own) == 0 ? own.st_size : -1;
}

bool PartialFile::is_named() const {
  struct stat own = {};
  struct stat named = {};
  return ::fstat(file_.number(), &own) == 0 && ::lstat(path_.c_str(), &named) == 0 &&
         own.st_ino == named.st_ino && own.st_dev == named.st_dev;
}

// A run that was just killed may hold its lock a moment longer, and one that ends takes the file away from
// under the lock. Some file systems have no locks.
void PartialFile::open() {
  for (int tries = 0; tries < 200; ++tries) {
    if (file_.number() >= 0) file_.close();
    file_.adopt(::open(path_.c_str(), O_RDWR | O_NOFOLLOW | O_CREAT, 0600), path_);
    const bool is_free = ::flock(file_.number(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
    if (is_free && is_named()) return take_permissions(file_, target_);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  throw InvalidInput("another run is writing " + path_);
}

void PartialFile::refuse(const std::string& fault) const {
  throw InvalidInput("the rows of the checkpoint belong in " + path_ + ", which " + fault +
                     "; give the same -o as before, or remove the checkpoint to start again");
}

bool PartialFile::reads_as(Descriptor& file, const std::string& mark) {
  const auto size = detail::ByteReader(mark).take<std::uint64_t>();
  written_ = {};
  for (std::string bytes; !(bytes = next_bytes(file, size - written_.size())).empty();) written_.add(bytes);
  return detail::bytes_of(written_.size(), written_.value()) == mark;
}

// Only a new run marks before it rewinds. Any text that it finds belongs to another checkpoint.
std::string PartialFile::mark() {
  if (!std::exchange(is_own_, true) && size() > 0) {
    if (::rename(path_.c_str(), (path_ + "-old").c_str()) != 0) fail_to("move", path_);
    say("the checkpoint is new, so the rows of an earlier run were moved from " + path_ + " to " + path_ +
        "-old");
    open();
  }
  file_.sync_to_disk();
  return detail::bytes_of(written_.size(), written_.value());
}

void PartialFile::rewind(const std::string& mark) {
  if (reads_as(file_, mark)) {
    if (::ftruncate(file_.number(), static_cast<off_t>(written_.size())) != 0) fail_to("write", path_);
  } else {
    if (size() > 0) refuse("is damaged or cut short");
    if (::access(target_.c_str(), R_OK) != 0) refuse("is missing");
    Descriptor target;
    target.adopt(::open(target_.c_str(), O_RDONLY), target_);
    was_committed_ = reads_as(target, mark) && next_bytes(target, tail_.size() + 1) == tail_;
    if (!was_committed_) refuse("is missing");
  }
  is_own_ = true;
}

void PartialFile::append(std::string_view text) {
  if (was_committed_) refuse("is missing");
  file_.sputn(text.data(), static_cast<std::streamsize>(text.size()));
  if (is_empty()) detail::sync_name(path_);
  written_.add(text);
}

// The tail is not counted, so that a failure here leaves the last mark good.
void PartialFile::commit() {
  if (was_committed_) return;
  file_.sputn(tail_.data(), static_cast<std::streamsize>(tail_.size()));
  file_.sync_to_disk();
  if (::rename(path_.c_str(), target_.c_str()) != 0) fail_to("replace", target_);
  detail::sync_name(target_);
}

}  // namespace facetry::cli
