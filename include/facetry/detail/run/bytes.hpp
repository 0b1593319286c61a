// Values as bytes that are the same on every machine, for checkpoints and for messages between ranks.
//
// An integer is folded so that its sign is the lowest bit, and written in groups of 7 bits, lowest first. A
// double goes as its bits, and a list as its length and its items. A struct takes part by a static member
// `fields(self, archive)`, which passes its members to `archive(...)` and so serves both directions.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "../../errors.hpp"
#include "../../incidence.hpp"
#include "../base/array.hpp"

namespace facetry::detail {

class ByteWriter {
 public:
  /// Appends to `bytes`, which must outlive this.
  explicit ByteWriter(std::string& bytes) : bytes_(bytes) {}

  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

 private:
  template <class T>
  void put(const T& value) {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      const auto bits = static_cast<std::uint64_t>(value);
      std::uint64_t rest = (bits << 1) ^ (0 - (bits >> 63));
      for (; rest >= 128; rest >>= 7) bytes_.push_back(static_cast<char>(rest | 128));
      bytes_.push_back(static_cast<char>(rest));
    } else {
      T::fields(value, *this);
    }
  }

  void put(double value) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    put(bits);
  }

  void put(const std::string& text) {
    put(text.size());
    bytes_ += text;
  }

  template <class List>
  void put_list(const List& list) {
    put(list.size());
    for (const auto& item : list) put(item);
  }

  template <class T>
  void put(const Array<T>& list) {
    put_list(list);
  }
  void put(const IndexRange& list) { put_list(list); }
  void put(const Incidence& lists) { put_list(lists); }

  template <class T>
  void put(const std::shared_ptr<const T>& pointer) {
    put(pointer != nullptr);
    if (pointer) put(*pointer);
  }

  std::string& bytes_;
};

class ByteReader {
 public:
  /// The bytes must outlive this. Throws `InvalidInput` where they end too soon.
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::string_view rest() const { return rest_; }

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

  template <class T>
  T take() {
    T value{};
    get(value);
    return value;
  }

 private:
  void require(std::uint64_t bytes) const {
    if (bytes > rest_.size()) throw InvalidInput("a checkpoint or a message ends too soon");
  }

  // Each item has a byte at least.
  Index take_length() {
    const auto count = take<std::uint64_t>();
    require(count);
    return static_cast<Index>(count);
  }

  template <class T>
  void get(T& value) {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      std::uint64_t folded = 0;
      for (int shift = 0, byte = 128; byte >= 128 && shift < 64; shift += 7) {
        require(1);
        byte = static_cast<unsigned char>(rest_.front());
        rest_.remove_prefix(1);
        folded |= static_cast<std::uint64_t>(byte & 127) << shift;
      }
      value = static_cast<T>((folded >> 1) ^ (0 - (folded & 1)));
    } else {
      T::fields(value, *this);
    }
  }

  void get(double& value) {
    const auto bits = take<std::uint64_t>();
    std::memcpy(&value, &bits, sizeof bits);
  }

  void get(std::string& text) {
    const std::size_t count = to_size(take_length());
    text = rest_.substr(0, count);
    rest_.remove_prefix(count);
  }

  template <class T>
  void get(Array<T>& list) {
    list.resize(take_length());
    for (T& item : list) get(item);
  }

  void get(Incidence& lists) {
    lists = {};
    for (Index left = take_length(); left > 0; --left) lists.push_back(take<Array<int>>());
  }

  template <class T>
  void get(std::shared_ptr<const T>& pointer) {
    pointer = take<bool>() ? std::make_shared<const T>(take<T>()) : nullptr;
  }

  std::string_view rest_;
};

template <class... Values>
std::string bytes_of(const Values&... values) {
  std::string bytes;
  ByteWriter writer(bytes);
  writer(values...);
  return bytes;
}

}  // namespace facetry::detail
