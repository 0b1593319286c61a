// The lines of a source that holds text.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "decoder.hpp"
#include "source.hpp"

namespace facetry::detail {

using Preview = std::vector<std::string_view>;

/// It takes no byte until a line is asked for, so the source can be examined first.
class LineReader : public Source {
 public:
  using Source::Source;

  /// Drops the lines that `ReadOptions::skip_lines` asks for.
  void skip_lines() {
    std::string_view line;
    for (int skipped = 0; skipped < options().skip_lines && next(line);) ++skipped;
  }

  /// Sets `line` to the next line, without its end. It is valid until the next call.
  bool next(std::string_view& line) {
    const std::size_t end = end_of_next_line();
    if (end == std::string_view::npos) return false;
    line = {text_.data() + at_, end - at_};
    at_ = end + 1;
    set_number(number() + 1);
    return true;
  }

  /// The lines to come, or the first few thousand, without moving on. They are valid until `next` is called.
  Preview preview() {
    end_of_next_line();
    while (text_.size() - at_ < preview_bytes && !ended_) decode_block();
    Preview lines;
    std::string_view rest = std::string_view(text_).substr(at_);
    for (std::size_t end = 0; (end = rest.find('\n')) != std::string_view::npos;
         rest.remove_prefix(end + 1)) {
      lines.push_back(rest.substr(0, end));
    }
    return lines;
  }

  /// Whether `preview` gave all that there is.
  bool previewed_all() const { return ended_; }

 private:
  static constexpr std::size_t preview_bytes = 1 << 17;

  // Reads on until a whole line is there; `npos` at the end of the stream.
  std::size_t end_of_next_line() {
    std::size_t end = std::string_view(text_).find('\n', at_);
    while (end == std::string_view::npos && !ended_) {
      const std::size_t searched = text_.size() - at_;
      if (searched > limits::line_bytes) refuse("the next line's length in bytes", limits::line_bytes);
      decode_block();
      end = text_.find('\n', searched);
    }
    return end;
  }

  // Drops the lines already read and appends a block. The last line is given an end.
  void decode_block() {
    text_.erase(0, std::exchange(at_, 0));
    const std::string_view raw = peek(block_bytes);
    ended_ = peeked_all();
    const std::size_t used = take(decoder_.decode(raw, !ended_, text_)).size();
    if (decoder_.binary())
      fail_at(0, "this is not a text file, nor STL, PLY or .npy; save it as text or CSV");
    if (ended_ && used < raw.size())
      fail_at(0, "the file ends in the middle of a character; is it cut short?");
    if (ended_ && !text_.empty() && text_.back() != '\n') text_ += '\n';
  }

  Decoder decoder_;
  std::string text_;
  std::size_t at_ = 0;
  bool ended_ = false;
};

}  // namespace facetry::detail
