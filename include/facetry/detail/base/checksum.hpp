// A 64-bit checksum of bytes, against damage and mix-ups. Checkpoints store it, so it must never change.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace facetry::detail {

/// Each step is one-to-one, so a change within one word of 8 bytes always shows. The value does not depend on
/// how the bytes are cut into parts, nor on the machine.
class Checksum {
 public:
  Checksum& add(std::string_view bytes) {
    const char* at = bytes.data();
    const char* const end = at + bytes.size();
    while (at < end && size_ % 8 != 0) add_byte(*at++);
    for (; end - at >= 8; at += 8, size_ += 8) state_ = mixed(state_, word_at(at));
    while (at < end) add_byte(*at++);
    return *this;
  }

  std::uint64_t size() const { return size_; }
  std::uint64_t value() const { return mixed(mixed(state_, rest_), size_); }

  /// Eight bytes, lowest first.
  static std::uint64_t word_at(const char* at) {
    const auto byte = [at](int k) { return std::uint64_t{static_cast<unsigned char>(at[k])} << 8 * k; };
    return byte(0) | byte(1) | byte(2) | byte(3) | byte(4) | byte(5) | byte(6) | byte(7);
  }

 private:
  static std::uint64_t mixed(std::uint64_t state, std::uint64_t word) {
    state = (state ^ word) * 0x9e3779b97f4a7c15U;
    return state ^ (state >> 29);
  }

  void add_byte(char byte) {
    rest_ |= std::uint64_t{static_cast<unsigned char>(byte)} << 8 * (size_ % 8);
    if (++size_ % 8 != 0) return;
    state_ = mixed(state_, rest_);
    rest_ = 0;
  }

  std::uint64_t state_ = 1;
  std::uint64_t rest_ = 0;  // the bytes after the last whole word
  std::uint64_t size_ = 0;
};

}  // namespace facetry::detail
