// Formats text in memory, on several threads if there is much of it, and passes it to a stream in blocks.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>

#include "../../../integer.hpp"
#include "../../../io/output.hpp"
#include "../../run/context.hpp"
#include "decimal.hpp"

namespace facetry::detail {

/// A growing buffer. It has a cache line to itself, since neighbours in an array are filled by other threads.
class alignas(64) Text {
 public:
  std::string_view view() const { return {buffer_.data(), size_}; }
  void clear() { size_ = 0; }

  Text& operator<<(char c) {
    *room(1) = c;
    ++size_;
    return *this;
  }

  Text& operator<<(std::string_view text) {
    return end_at(std::copy(text.begin(), text.end(), room(text.size())));
  }
  Text& operator<<(const char* text) { return *this << std::string_view(text); }
  Text& operator<<(const std::string& text) { return *this << std::string_view(text); }
  Text& operator<<(double x) { return end_at(decimal::write(room(decimal::room), x)); }
  Text& operator<<(const Integer& x) { return put(storage(x), false); }

  template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0>
  Text& operator<<(T x) {
    return *this << Integer(x);
  }

  Text& operator<<(const Rational& x) {
    *this << x.numerator();
    return x.denominator() == 1 ? *this : *this << '/' << x.denominator();
  }

  Text& operator<<(const io::Number& number) {
    return std::visit([this](const auto& x) -> Text& { return *this << x; }, number);
  }

  /// The lowest `count` bytes of `bits`, lowest first.
  Text& bytes(std::uint64_t bits, int count) {
    char* out = room(8);
    for (; count > 0; --count, bits >>= 8) *out++ = static_cast<char>(bits & 0xff);
    return end_at(out);
  }

  Text& negated(double x) { return *this << -x; }
  Text& negated(const Integer& x) { return put(storage(x), true); }

  /// `numerator / denominator`, in lowest terms. The denominator is positive.
  Text& fraction(const Integer& numerator, const Integer& denominator) {
    if (denominator == 1 || numerator.is_zero()) return *this << numerator;
    const Integer common = gcd(numerator, denominator);
    if (common == 1) return *this << numerator << '/' << denominator;
    *this << numerator / common;
    return common == denominator ? *this : *this << '/' << denominator / common;
  }
  Text& fraction(double numerator, double denominator) {
    return *this << (denominator == 1 ? numerator : numerator / denominator);
  }

 private:
  Text& put(const IntegerStorage& x, bool negated) {
    return end_at(wide::write_decimal(room(wide::decimal_room(x)), x, negated));
  }

  char* room(std::size_t count) {
    if (buffer_.size() - size_ < count) grow(count);
    return buffer_.data() + size_;
  }

  FACETRY_DETAIL_NOINLINE void grow(std::size_t count) { buffer_.resize(2 * size_ + count + 256); }

  Text& end_at(const char* end) {
    size_ = static_cast<std::size_t>(end - buffer_.data());
    return *this;
  }

  std::string buffer_;
  std::size_t size_ = 0;
};

class TextWriter {
 public:
  TextWriter(std::ostream& stream, const io::WriteOptions& options)
      : stream_(stream), options_(options_for(options)), context_(options_) {}

  template <class T>
  Text& operator<<(const T& item) {
    return text_ << item;
  }

  /// Writes `format(text, i)` for each `i` below `count`, in order. A row has about `numbers` numbers.
  template <class Format>
  void rows(Index count, Index numbers, const Format& format) {
    const auto put_row = [&](Text& text, Index i) {
      if (options_.cancel != nullptr && options_.cancel->load(std::memory_order_relaxed)) context_.check();
      format(text, i);
    };
    const Index piece_rows = std::max<Index>(piece_numbers / (numbers + 1), 1);
    if (count <= piece_rows) {
      for (Index i = 0; i < count; ++i) put_row(text_, i);
      return;
    }
    send(text_);
    Array<Text> pieces(options_.threads == 1 ? 1 : batch_pieces);
    for (Index first = 0; first < count; first += pieces.size() * piece_rows) {
      const Index used = std::min(pieces.size(), (count - first + piece_rows - 1) / piece_rows);
      context_.for_each(used, piece_numbers * number_cost, [&](Index begin, Index end, int /*worker*/) {
        for (Index piece = begin; piece < end; ++piece) {
          const Index start = first + piece * piece_rows;
          for (Index i = start; i < std::min(start + piece_rows, count); ++i) put_row(pieces[piece], i);
        }
      });
      for (Index piece = 0; piece < used; ++piece) send(pieces[piece]);
    }
  }

  /// Throws `StreamError` unless the stream has taken everything.
  void finish() {
    send(text_);
    if (!stream_.flush()) throw io::StreamError("writing failed");
  }

 private:
  static constexpr Index piece_numbers = 16'384;
  static constexpr Index batch_pieces = 16;
  static constexpr Index number_cost = 20;  // nanoseconds

  static Options options_for(const io::WriteOptions& from) {
    Options options;
    options.threads = from.threads;
    options.cancel = from.cancel;
    return options;
  }

  void send(Text& text) {
    context_.check();
    if (!stream_.write(text.view().data(), length(text.view()))) throw io::StreamError("writing failed");
    text.clear();
  }

  Text text_;
  std::ostream& stream_;
  Options options_;
  Context context_;
};

}  // namespace facetry::detail
