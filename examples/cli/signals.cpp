// The signal handlers.
#include "signals.hpp"

#include <csignal>
#include <cstdlib>
#include <initializer_list>

#include "facetry/errors.hpp"

namespace facetry::cli {
namespace {

std::atomic<bool> stopped{false};
std::atomic<int> stopping_signal{SIGINT};

void on_signal(int number) {
  stopping_signal = number;
  stopped = true;
}

}  // namespace

void handle_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action = {};
    ::sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // as under nohup
    action.sa_handler = on_signal;
    action.sa_flags = static_cast<int>(SA_RESETHAND);  // and no SA_RESTART: a blocked read must return
    ::sigaction(number, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

const std::atomic<bool>& stop_flag() { return stopped; }

void throw_if_stopped() {
  if (stopped) throw Cancelled("interrupted");
}

void die_by_signal() {
  std::signal(stopping_signal, SIG_DFL);
  std::raise(stopping_signal);
  std::_Exit(128 + stopping_signal);
}

}  // namespace facetry::cli
