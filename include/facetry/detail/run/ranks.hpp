// The processes that share one call, and how they come to one end, whichever of them fails.
#pragma once

#include <algorithm>
#include <chrono>
#include <exception>
#include <new>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "../../errors.hpp"
#include "bytes.hpp"

namespace facetry::detail {

/// How long to sleep between looks for a message: briefly while they come, and longer while none does.
class Backoff {
 public:
  void reset() { pause_ = shortest; }
  std::chrono::microseconds next() { return std::exchange(pause_, std::min(2 * pause_, longest)); }

 private:
  static constexpr std::chrono::microseconds shortest{50};
  static constexpr std::chrono::microseconds longest{1000};
  std::chrono::microseconds pause_ = shortest;
};

/// Rank 0 *leads*: it holds the state, and decides how the call ends. It sends each other rank a *verdict*,
/// the result or an error, and reads on until that rank has answered. So no message is left for the next
/// call. Only the calling thread may use this. A derived class carries the messages.
class Ranks {
 public:
  enum class Tag { input, ready, job, outcome, failure, verdict, farewell };

  struct Message {
    int from;
    Tag tag;
    std::string bytes;
  };

  static constexpr int any = -1;

  Ranks() = default;
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;
  /// This rank's share of its machine.
  virtual int cores() const = 0;
  /// It does not wait. Messages from one rank to another keep their order.
  virtual void send(int to, Tag tag, std::string bytes) = 0;
  /// Moves the sent messages on, and returns whether some still need that.
  virtual bool is_sending() = 0;
  /// Nothing if no message has arrived.
  virtual std::optional<Message> receive(int from) = 0;

  bool leads() const { return rank() == 0; }
  bool has_verdict() const { return verdict_.has_value(); }

  /// The next message of the work itself. On rank 0 the failure of another is thrown.
  std::optional<Message> poll() {
    std::optional<Message> message = has_verdict() ? std::nullopt : receive(any);
    if (message && message->tag == Tag::failure)
      ByteReader(message->bytes).take<Ending>().raise("rank " + std::to_string(message->from) + ": ");
    if (!message || message->tag != Tag::verdict) return message;
    verdict_ = ByteReader(message->bytes).take<Ending>();
    return std::nullopt;
  }

  /// Waits a little. A long message travels only while both ends are awake.
  void pause(Backoff& backoff) {
    is_sending() ? std::this_thread::yield() : std::this_thread::sleep_for(backoff.next());
  }

  /// Gives `body()`. If that throws on any rank, the call ends on all. It may be nested.
  template <class Body>
  static auto together(Ranks* ranks, const Body& body) {
    if (ranks == nullptr) return body();
    ranks->is_open_ = true;
    try {
      auto result = body();
      if (ranks->is_open_) ranks->conclude("");
      return result;
    } catch (...) {
      if (!ranks->is_open_) throw;
      if (!ranks->leads()) ranks->report_failure();
      const Ending verdict = ranks->close(Ending::of_exception());
      if (!ranks->leads()) verdict.raise("");
      throw;
    }
  }

  /// Tells rank 0 of the exception that is being handled.
  void report_failure() { send(0, Tag::failure, bytes_of(Ending::of_exception())); }

  /// Ends the call. Returns the `result` of rank 0, or throws its error.
  std::string conclude(std::string result) {
    Ending verdict = close({Ending::Kind::result, std::move(result)});
    verdict.raise("");
    return std::move(verdict.text);
  }

 private:
  struct Ending {
    enum class Kind { result, invalid_input, overflow, limit, cancelled, other };

    Kind kind;
    std::string text;

    template <class Self, class Archive>
    static void fields(Self& self, Archive& archive) {
      archive(self.kind, self.text);
    }

    static Ending of_exception() {
      try {
        throw;
      } catch (const InvalidInput& error) {
        return {Kind::invalid_input, error.what()};
      } catch (const Overflow& error) {
        return {Kind::overflow, error.what()};
      } catch (const LimitExceeded& error) {
        return {Kind::limit, error.what()};
      } catch (const Cancelled& error) {
        return {Kind::cancelled, error.what()};
      } catch (const std::bad_alloc&) {
        return {Kind::limit, "out of memory"};
      } catch (const std::exception& error) {
        return {Kind::other, error.what()};
      } catch (...) {
        return {Kind::other, "an exception of the caller's ended the call"};
      }
    }

    void raise(const std::string& where) const {
      if (kind == Kind::invalid_input) throw InvalidInput(where + text);
      if (kind == Kind::overflow) throw Overflow(where + text);
      if (kind == Kind::limit) throw LimitExceeded(where + text);
      if (kind == Kind::cancelled) throw Cancelled(where + text);
      if (kind == Kind::other) throw Error(where + text);
    }
  };

  // Passes over what comes before it.
  Message await(int from, Tag tag) {
    for (Backoff backoff;;) {
      std::optional<Message> message = receive(from);
      if (message && message->tag == tag) return std::move(*message);
      if (!message) pause(backoff);
    }
  }

  Ending close(Ending verdict) {
    is_open_ = false;
    if (leads()) {
      for (int other = 1; other < size(); ++other) send(other, Tag::verdict, bytes_of(verdict));
      for (int other = 1; other < size(); ++other) await(other, Tag::farewell);
    } else {
      verdict = verdict_ ? *verdict_ : ByteReader(await(0, Tag::verdict).bytes).take<Ending>();
      verdict_.reset();
      send(0, Tag::farewell, "");
    }
    while (is_sending()) std::this_thread::yield();
    return verdict;
  }

  bool is_open_ = false;
  std::optional<Ending> verdict_;  // that has arrived, and is not yet answered
};

/// Ends the call, and gives every rank the `values` of rank 0.
template <class... Values>
void share_from_leader(Ranks& ranks, Values&... values) {
  const std::string bytes = ranks.conclude(bytes_of(values...));
  if (bytes.empty()) throw InvalidInput("rank 0 was given another input than this rank");
  ByteReader reader(bytes);
  reader(values...);
}

}  // namespace facetry::detail
