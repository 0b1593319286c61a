// The signal handlers.
#include "signals.hpp"

#include <sys/time.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <initializer_list>

#include "facetry/errors.hpp"

namespace facetry::cli {
namespace {

std::atomic<bool> stopped{false};
std::atomic<int> stopping_signal{SIGINT};

std::atomic<std::time_t> stopping_time{0};

// Programs such as timeout send one signal twice, so only a later one shows that the user has lost patience.
void on_signal(int number) {
  const std::time_t now = std::time(nullptr);
  if (!stopped) {
    stopping_signal = number;
    stopping_time = now;
    stopped = true;
  } else if (number != SIGALRM && now > stopping_time + 1) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

// Without SA_RESTART, so that a blocked read returns.
void catch_signal(int number) {
  struct sigaction action = {};
  action.sa_handler = on_signal;

  ::sigaction(number, &action, nullptr);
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

void stop_after(double seconds) {
  const auto microseconds = static_cast<long>(std::min(seconds, 1e8) * 1e6);
  if (microseconds == 0) return on_signal(SIGALRM);
  catch_signal(SIGALRM);
  itimerval timer = {};
  timer.it_value.tv_sec = microseconds / 1'000'000;
  timer.it_value.tv_usec = microseconds % 1'000'000;
  ::setitimer(ITIMER_REAL, &timer, nullptr);
}

const std::atomic<bool>& stop_flag() { return stopped; }

bool out_of_time() { return stopping_signal == SIGALRM; }

void throw_if_stopped() {
  if (stopped) throw Cancelled("interrupted");
}

void die_by_signal() {
  std::signal(stopping_signal, SIG_DFL);
  std::raise(stopping_signal);
  std::_Exit(128 + stopping_signal);
}

}  // namespace facetry::cli
