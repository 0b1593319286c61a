// Turns Ctrl-C and its kin into a cancellation, so that the program can tidy up before it ends.
#pragma once

#include <atomic>
#include <string>

namespace facetry::cli {

/// The exit status for any limit, that on time included.
inline constexpr int limit_status = 3;

/// After this, SIGINT, SIGTERM and SIGHUP set `stop_flag`, and the program ends a second later at the latest.
/// A closed pipe and a file size limit become errors of `write`.
void handle_signals();

/// Extends that second to a minute, for a run that has to write a checkpoint.
void allow_time_to_save();

/// Also sets `stop_flag` after this time, whether the program is then reading, computing or writing.
void stop_after(double seconds);

const std::atomic<bool>& stop_flag();

/// Throws `Cancelled` once the flag is set.
void throw_if_stopped();

/// Has a temporary file removed even if the program is ended with no time to tidy up.
void remove_if_stopped(const std::string& path);

/// Says why the flag was set, and ends the program: by the signal, if it was one, so that a shell stops too.
[[noreturn]] void exit_as_stopped();

}  // namespace facetry::cli
