// The signal handlers.
#include "signals.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <initializer_list>
#include <string_view>

#include "facetry/errors.hpp"

namespace facetry::cli {
namespace {

std::atomic<bool> stopped{false};
std::atomic<int> stopping_signal{SIGINT};
std::atomic<unsigned> seconds_to_stop{1};

struct Scrap {
  std::atomic<bool> exists{false};
  std::array<char, PATH_MAX> path{};
};
std::array<Scrap, 2> scraps;  // of the output and of the picture

void on_signal(int number);

// Without SA_RESTART, so that a blocked read returns.
void catch_signal(int number) {
  struct sigaction action = {};
  action.sa_handler = on_signal;
  ::sigaction(number, &action, nullptr);
}

void print(std::string_view text) {
  [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, text.data(), text.size());
}

// The flag is polled between steps, and one step on huge numbers can be long. So a second after the flag is
// set, the alarm ends the program wherever it is.
void on_signal(int number) {
  if (!stopped) {
    stopping_signal = number;
    stopped = true;
    catch_signal(SIGALRM);
    ::alarm(seconds_to_stop);
  } else if (number == SIGALRM) {
    for (const Scrap& scrap : scraps) {
      if (scrap.exists) ::unlink(scrap.path.data());
    }
    if (::tcgetpgrp(STDERR_FILENO) >= 0) print("\r\033[K");  // the progress bar
    exit_as_stopped();
  }
}

}  // namespace

void handle_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action = {};
    ::sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN) catch_signal(number);  // nohup has them ignored
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void allow_time_to_save() { seconds_to_stop = 60; }

void stop_after(double seconds) {
  const auto microseconds = static_cast<long long>(std::min(seconds, 1e8) * 1e6);
  if (microseconds == 0) return on_signal(SIGALRM);
  catch_signal(SIGALRM);
  itimerval timer = {};
  timer.it_value.tv_sec = static_cast<time_t>(microseconds / 1'000'000);
  timer.it_value.tv_usec = static_cast<suseconds_t>(microseconds % 1'000'000);
  ::setitimer(ITIMER_REAL, &timer, nullptr);
}

const std::atomic<bool>& stop_flag() { return stopped; }

void throw_if_stopped() {
  if (stopped) throw Cancelled("interrupted");
}

void remove_if_stopped(const std::string& path) {
  for (Scrap& scrap : scraps) {
    if (scrap.exists || path.size() >= scrap.path.size()) continue;
    scrap.path[path.copy(scrap.path.data(), path.size())] = '\0';
    scrap.exists = true;
    return;
  }
}

void exit_as_stopped() {
  if (stopping_signal == SIGALRM) {
    print("facetry: the time limit of --max-seconds was passed\n");
    std::_Exit(limit_status);
  }
  print("facetry: interrupted\n");
  std::signal(stopping_signal, SIG_DFL);
  std::raise(stopping_signal);
  std::_Exit(128 + stopping_signal);
}

}  // namespace facetry::cli
