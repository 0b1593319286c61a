// Reads NumPy's .npy files: a magic string, a version, a Python dictionary, and the numbers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "../signatures.hpp"
#include "../text/binary.hpp"
#include "array_rows.hpp"

namespace facetry::detail {

class NpyReader {
 public:
  explicit NpyReader(Source& source) : source_(source) { read_header(); }

  io::Input read() {
    const BinaryType type = number_type();
    const std::vector<std::int64_t> sizes = shape();
    const bool by_columns = begins_with(value_of("fortran_order"), "true");
    const bool floating = type.kind == BinaryType::floating;
    ArrayRows rows(source_, sizes[0], sizes[1], floating ? Numbers::real : Numbers::exact,
                   has_part(header_, npy_inequalities_remark));
    rows.collector().set_storage(!floating || type.size == 8 ? Storage::binary
                                 : type.size == 4            ? Storage::float32
                                                             : Storage::float16);

    const char* const data = take_numbers(sizes[0], sizes[1], type.size).data();
    const auto count = static_cast<std::size_t>(sizes[0]);
    const auto width = static_cast<std::size_t>(sizes[1]);
    for (std::size_t i = 0; i < count; ++i) {
      const auto at = [&](int j) {
        return data + type.size * (by_columns ? to_size(j) * count + i : i * width + to_size(j));
      };
      if (floating) rows.add([&](int j) { return type.real_at(at(j)); });
      if (!floating) rows.add([&](int j) { return Rational(type.integer_at(at(j))); });
      source_.poll();
    }
    return rows.finish();
  }

 private:
  std::string_view take_header_bytes(std::size_t count) {
    const std::string_view bytes = source_.take(count);
    if (bytes.size() < count) source_.fail("the file stops in its header; is it cut short?");
    return bytes;
  }

  void read_header() {
    if (source_.take(npy_magic.size()) != npy_magic)
      source_.fail("this is no .npy file; --from names another format");
    const int version = static_cast<unsigned char>(take_header_bytes(2)[0]);
    if (version < 1 || version > 3)
      source_.fail("version " + std::to_string(version) + " of .npy is not known");
    const BinaryType size = {BinaryType::unsigned_integer, version == 1 ? 2U : 4U};
    header_ = take_header_bytes(static_cast<std::size_t>(size.bits_at(take_header_bytes(size.size).data())));
  }

  // The header from the value of `key` on.
  std::string_view value_of(const std::string& key) const {
    const std::size_t colon = header_.find(':', header_.find(key));
    if (colon == std::string::npos) source_.fail("the header has no '" + key + "'");
    return trim(std::string_view(header_).substr(colon + 1));
  }

  // Such as '<f8': the byte order, the kind and the size.
  BinaryType number_type() const {
    std::string_view text = value_of("descr");
    if (begins_with(text, "[")) {
      source_.fail(
          "the array has named fields; save a plain one, as np.column_stack or a frame's to_numpy gives");
    }
    const std::string_view name = take_word(text, "'\"");
    const std::string_view code = name.substr(has_any(name.substr(0, 1), "<>|=") ? 1 : 0);
    if (!is_one_of(code, {"f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1"}) ||
        code[0] != to_lower(code[0])) {
      source_.fail("the array's type " + in_quotes(name) + " is not read; save it after .astype(float)");
    }
    const auto kind = code[0] == 'f'   ? BinaryType::floating
                      : code[0] == 'i' ? BinaryType::signed_integer
                                       : BinaryType::unsigned_integer;
    return {kind, to_size(code[1] - '0'), name[0] == '>'};
  }

  std::vector<std::int64_t> shape() const {
    std::string_view text = before(value_of("shape"), ")");
    std::vector<std::int64_t> sizes;
    for (std::string_view word; !(word = take_word(text, "( ,L")).empty();) {  // Python 2 wrote 3L
      sizes.push_back(to_count(word).value_or(-1));
      if (sizes.back() < 0) source_.fail("the shape has " + in_quotes(word) + ", which is no size");
    }
    if (sizes.size() != 2) {
      source_.fail("the array has " + counted(length(sizes), "dimension") +
                   ", but needs 2, with a row for each point; save it after .reshape(-1, d)");
    }
    return sizes;
  }

  std::string_view take_numbers(std::int64_t count, std::int64_t width, std::size_t size) {
    const auto row_bytes = static_cast<std::uint64_t>(width) * size;
    const std::uint64_t addressable = std::numeric_limits<std::size_t>::max() / 2;
    const auto rows = static_cast<std::uint64_t>(count);
    const auto needed =
        static_cast<std::size_t>(rows > addressable / row_bytes ? addressable : rows * row_bytes);
    const std::string_view bytes = source_.take(needed + 1);
    if (bytes.size() < needed) {
      source_.fail("the file stops after " +
                   counted(static_cast<std::int64_t>(bytes.size() / size), "number") + ", but the shape is " +
                   std::to_string(count) + " x " + std::to_string(width) + "; is it cut short?");
    }
    if (bytes.size() > needed) source_.fail("more follows the array; save one array to a file");
    return bytes;
  }

  Source& source_;
  std::string header_;
};

}  // namespace facetry::detail
