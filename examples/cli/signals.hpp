// Turns Ctrl-C and its kin into a cancellation, so that the program can tidy up before it ends.
#pragma once

#include <atomic>

namespace facetry::cli {

/// After this, SIGINT, SIGTERM and SIGHUP set `stop_flag`, and another, seconds later, ends the program at
/// once. A closed pipe and a file size limit become errors of `write`.
void handle_signals();

/// Also sets `stop_flag` after this time, whether the program is then reading, computing or writing.
void stop_after(double seconds);

const std::atomic<bool>& stop_flag();

/// Whether it was the time limit that set the flag.
bool out_of_time();

/// Throws `Cancelled` once the flag is set.
void throw_if_stopped();

/// Ends the program by the signal that stopped it, so that a calling shell stops too.
[[noreturn]] void die_by_signal();

}  // namespace facetry::cli
