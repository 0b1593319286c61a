// The lines of a stream, read in blocks, and messages that say which line is meant.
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

class LineReader {
 public:
  /// Both arguments must outlive the reader.
  LineReader(std::istream& stream, const io::ReadOptions& options) : stream_(stream), options_(options) {
    measure();
    std::string_view line;
    for (int skipped = 0; skipped < options.skip_lines && next(line);) ++skipped;
  }

  const io::ReadOptions& options() const { return options_; }

  /// Sets `line` to the next line, without its end. It is valid until the next call.
  bool next(std::string_view& line) {
    const std::size_t end = end_of_next_line();
    if (end == std::string_view::npos) return false;
    line = {text_.data() + at_, end - at_};
    at_ = end + 1;
    ++number_;
    return true;
  }

  /// The lines to come, or the first few thousand, without moving on. They are valid until `next` is called.
  std::vector<std::string_view> preview() {
    end_of_next_line();
    while (text_.size() - at_ < preview_bytes && !ended_) read_block();
    std::vector<std::string_view> lines;
    std::string_view rest = std::string_view(text_).substr(at_);
    for (std::size_t end = 0; (end = rest.find('\n')) != std::string_view::npos;
         rest.remove_prefix(end + 1)) {
      lines.push_back(rest.substr(0, end));
    }
    return lines;
  }

  /// Whether `preview` gave all that there is.
  bool previewed_all() const { return ended_; }

  /// The length of the stream, or 0 if it cannot tell.
  std::int64_t bytes() const { return bytes_; }

  /// The number of the last line read, from 1.
  std::int64_t number() const { return number_; }

  /// Throws `InvalidInput` about the last line read, or about `line`; 0 stands for the whole file.
  [[noreturn]] void fail(const std::string& what) const { fail_at(number_, what); }
  [[noreturn]] void fail_at(std::int64_t line, const std::string& what) const {
    throw InvalidInput(where(line) + what);
  }

  [[noreturn]] void refuse(const std::string& quantity, std::int64_t limit) const {
    throw LimitExceeded(where(number_) + quantity + " is over the limit of " + std::to_string(limit));
  }

  /// Records a remark for the user, unless there are too many to read already.
  void note(const std::string& what) { note_at(number_, what); }
  void note_at(std::int64_t line, const std::string& what) {
    if (notes_.size() < most_notes) notes_.push_back(where(line) + what);
  }
  std::vector<std::string> take_notes() { return std::move(notes_); }

 private:
  static constexpr std::size_t block_bytes = 1 << 16;
  static constexpr std::size_t preview_bytes = 1 << 17;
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

  // Reads on until a whole line is there; `npos` at the end of the stream.
  std::size_t end_of_next_line() {
    std::size_t end = std::string_view(text_).find('\n', at_);
    while (end == std::string_view::npos && !ended_) {
      const std::size_t searched = text_.size() - at_;
      if (searched > limits::line_bytes) refuse("the next line's length in bytes", limits::line_bytes);
      read_block();
      end = text_.find('\n', searched);
    }
    return end;
  }

  // Drops the lines already read and appends a block. The last line is given an end.
  void read_block() {
    text_.erase(0, std::exchange(at_, 0));
    const std::size_t kept = raw_.size();
    raw_.resize(kept + block_bytes);
    stream_.read(raw_.data() + kept, block_bytes);
    if (options_.cancel != nullptr && *options_.cancel) throw Cancelled("reading was cancelled");
    if (stream_.bad()) throw io::StreamError(where(0) + "reading failed");
    raw_.resize(kept + static_cast<std::size_t>(stream_.gcount()));
    ended_ = !stream_;
    raw_.erase(0, decoder_.decode(raw_, !ended_, text_));
    if (decoder_.binary()) fail_at(0, "this is not a text file; unpack it, or save it as text or CSV");
    if (ended_ && !raw_.empty()) fail_at(0, "the file ends in the middle of a character; is it cut short?");
    if (ended_ && !text_.empty() && text_.back() != '\n') text_ += '\n';
  }

  std::istream& stream_;
  const io::ReadOptions& options_;
  Decoder decoder_;
  std::string raw_;
  std::string text_;
  std::size_t at_ = 0;
  bool ended_ = false;
  std::int64_t bytes_ = 0;
  std::int64_t number_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace facetry::detail
