// Makes a file outlast a loss of power. Standard C++ can only hand it to the system.
#pragma once

#include <cerrno>
#include <cstdio>
#include <string>

#include "compiler.hpp"

#if FACETRY_DETAIL_GNU && (defined(__unix__) || defined(__APPLE__))
#define FACETRY_DETAIL_POSIX 1
#include <fcntl.h>
#include <unistd.h>
#else
#define FACETRY_DETAIL_POSIX 0
#endif

namespace facetry::detail {

/// Returns false, with `errno` set, if the content is not safe.
inline bool sync_file(std::FILE* file) {
  if (std::fflush(file) != 0) return false;
#if FACETRY_DETAIL_POSIX
  return ::fsync(::fileno(file)) == 0 || errno == EINVAL;
#else
  return true;
#endif
}

/// The same for the name of a file, as far as its file system can.
inline void sync_name([[maybe_unused]] const std::string& path) {
#if FACETRY_DETAIL_POSIX
  const int folder = ::open((path.substr(0, path.rfind('/') + 1) + ".").c_str(), O_RDONLY);
  if (folder < 0) return;
  ::fsync(folder);
  ::close(folder);
#endif
}

}  // namespace facetry::detail
