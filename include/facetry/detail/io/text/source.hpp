// The bytes of a stream, read in blocks, and messages that say where in it something is.
#pragma once

#include <cstdint>
#include <istream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../../../errors.hpp"
#include "../../../io/input.hpp"
#include "decoder.hpp"
#include "limits.hpp"
#include "words.hpp"

namespace facetry::detail {

class Source {
 public:
  static constexpr std::size_t block_bytes = 1 << 16;

  /// Both arguments must outlive the source.
  Source(std::istream& stream, const io::ReadOptions& options) : stream_(stream), options_(options) {
    measure();
  }

  const io::ReadOptions& options() const { return options_; }

  /// At least `count` bytes, or all that are left, without moving on. They are valid until the next call.
  /// Memory grows with the bytes that arrive, so a count from the file may be passed unchecked.
  std::string_view peek(std::size_t count) {
    while (raw_.size() - at_ < count && !ended_) read_block();
    return std::string_view(raw_).substr(at_);
  }

  /// The next `count` bytes, or all that are left.
  std::string_view take(std::size_t count) {
    const std::string_view bytes = peek(count).substr(0, count);
    at_ += bytes.size();
    return bytes;
  }

  /// Whether `peek` gives all that is left.
  bool peeked_all() const { return ended_; }

  /// The length of the stream, or 0 if it cannot tell.
  std::int64_t bytes() const { return bytes_; }

  /// The number of the line that messages are about, from 1; 0 stands for the whole file.
  std::int64_t number() const { return number_; }
  void set_number(std::int64_t line) { number_ = line; }

  /// Throws `Cancelled` if the caller has asked for that.
  void poll() const {
    if (options_.cancel != nullptr && *options_.cancel) throw Cancelled("reading was cancelled");
  }

  /// Throws `InvalidInput` about the current line, or about `line`.
  [[noreturn]] void fail(const std::string& what) const { fail_at(number_, what); }
  [[noreturn]] void fail_at(std::int64_t line, const std::string& what) const {
    throw InvalidInput(where(line) + printable(what));
  }

  [[noreturn]] void refuse(const std::string& quantity, std::int64_t limit) const {
    throw LimitExceeded(where(number_) + quantity + " is over the limit of " + std::to_string(limit));
  }

  /// Records a remark for the user, unless there are too many to read already.
  void note(const std::string& what) { note_at(number_, what); }
  void note_at(std::int64_t line, const std::string& what) {
    if (notes_.size() < most_notes) notes_.push_back(where(line) + printable(what));
  }
  std::vector<std::string> take_notes() { return std::move(notes_); }

 private:
  static constexpr std::size_t most_notes = 100;

  std::string where(std::int64_t line) const {
    return printable(options_.name) + (line > 0 ? ":" + std::to_string(line) : "") + ": ";
  }

  void measure() {
    if (!stream_) throw io::StreamError(where(0) + "the stream cannot be read");
    std::streambuf& buffer = *stream_.rdbuf();
    const std::streamoff here = buffer.pubseekoff(0, std::ios::cur, std::ios::in);
    if (here < 0) return;
    const std::streamoff end = buffer.pubseekoff(0, std::ios::end, std::ios::in);
    buffer.pubseekpos(here, std::ios::in);
    if (end > here) bytes_ = end - here;
  }

  // Drops the bytes already taken and appends a block.
  void read_block() {
    raw_.erase(0, std::exchange(at_, 0));
    const std::size_t kept = raw_.size();
    raw_.resize(kept + block_bytes);
    stream_.read(raw_.data() + kept, block_bytes);
    poll();
    if (stream_.bad()) throw io::StreamError(where(0) + "reading failed");
    raw_.resize(kept + static_cast<std::size_t>(stream_.gcount()));
    ended_ = !stream_;
  }

  std::istream& stream_;
  const io::ReadOptions& options_;
  std::string raw_;
  std::size_t at_ = 0;
  bool ended_ = false;
  std::int64_t bytes_ = 0;
  std::int64_t number_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace facetry::detail
